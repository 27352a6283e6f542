"""Frozen values in metres, tonnes and degrees.

x runs forward from the aft perpendicular, y to starboard and z up from the baseline.
Trim is positive by the stern and heel positive to starboard.
"""
