"""Sensitivity analysis: how the optimum responds to a change of one cost, right-hand side or matrix entry.

Other analyses get the range of each cost from `run.cost_ranges`, at any size.
"""
