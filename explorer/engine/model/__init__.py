"""A problem as matrices, with the optimality cone of a plan and its error bounds."""
