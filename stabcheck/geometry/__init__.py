"""Shapes cut by a waterline. Pure numpy."""
