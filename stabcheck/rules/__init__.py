"""Criteria and their expressions → an assessment. Pure."""
