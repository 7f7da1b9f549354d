"""The story of a test of necessary optimality."""
