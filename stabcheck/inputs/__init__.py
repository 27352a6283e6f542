"""Bytes → model and criteria. Units and conventions are converted here, once."""
