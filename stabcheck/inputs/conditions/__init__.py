"""A condition file or form, with its cargo lists → a condition."""
