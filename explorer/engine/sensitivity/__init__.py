"""Sensitivity analysis: how the optimum responds to a change of one cost, right-hand side or matrix entry."""
