"""A simulated transformer, and the means to test a relay with it."""
