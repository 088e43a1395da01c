"""Transformers as coils on core legs, and the differential equations that follow from them."""
