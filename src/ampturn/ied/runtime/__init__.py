"""The protection process, its shared memory and its supervisor."""
