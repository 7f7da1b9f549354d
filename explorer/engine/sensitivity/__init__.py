"""How the optimum answers to a change of one cost, right-hand side or matrix entry."""
