"""The boxes of a bay plan: where each stands, and what they add up to."""
