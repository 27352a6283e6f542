"""Weights → free surface → floating position → GZ curve. Pure functions of the model."""
