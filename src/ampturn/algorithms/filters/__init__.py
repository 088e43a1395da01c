"""Filters that follow the power frequency."""
