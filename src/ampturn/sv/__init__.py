"""Decode, encode and align Sampled Values."""
