"""Limits on the optimal plans of a large model, which hold at every moment and tighten with time."""
