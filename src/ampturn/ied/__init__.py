"""The device and its command line."""
