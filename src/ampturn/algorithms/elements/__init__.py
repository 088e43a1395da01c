"""The protection elements: one struct and one step function each."""
