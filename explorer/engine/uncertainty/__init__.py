"""The kinds of set Φ in which the parameters of the objective lie. `kinds.py` says which kind a problem has."""
