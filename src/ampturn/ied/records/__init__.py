"""Disturbance records and captures."""
