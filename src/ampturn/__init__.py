"""Ampturn: a transformer protection IED for digital substation test labs."""

__version__ = "0.1.0"
