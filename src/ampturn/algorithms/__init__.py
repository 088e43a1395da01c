"""Balance equations, filters, protection elements and learning. No I/O."""
