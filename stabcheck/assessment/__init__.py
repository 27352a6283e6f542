"""The whole check: one stage, then the passage, the observations and the doubts over it. Pure."""
