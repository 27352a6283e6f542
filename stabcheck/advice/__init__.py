"""What do I change? Ballast that makes a condition pass, or else the weight to lower or land."""
