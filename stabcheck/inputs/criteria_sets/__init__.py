"""A criteria file → a set of criteria."""
