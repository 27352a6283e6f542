"""The files that a yard or a designer delivered → the start of a vessel file."""
