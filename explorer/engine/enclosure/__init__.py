"""A box around all optimal plans of a linear program with intervals in any of its numbers."""
