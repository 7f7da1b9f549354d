"""The story of the relaxation procedure, for the regret and the rate."""
