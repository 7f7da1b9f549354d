"""Minimax regret and the maximin achievement rate.

M. Inuiguchi and T. Tanino, "On computation methods for a minimax regret solution based on outer approximation and
cutting hyperplanes", Int. J. Fuzzy Systems 3(4), 548-557, 2001.
M. Inuiguchi and M. Sakawa, "An achievement rate approach to linear programming problems with an interval objective
function".

Throughout, c(t)·x is maximised over the plans x in X, the parameters t lie in Φ, and z(t) is the optimal value at t.
A "level" is a regret or a rate, whichever the run optimises.
"""
