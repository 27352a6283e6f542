"""Finds errors in a ship's fixed data, by what the physics of any hull or tank demands."""
