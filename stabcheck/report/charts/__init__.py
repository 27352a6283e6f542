"""Curves and drawings, as shapes for the templates."""
