"""Bytes → text, numbers and keys. It knows no ships."""
