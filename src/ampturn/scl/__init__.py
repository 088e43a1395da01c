"""Read, check and write SCL."""
