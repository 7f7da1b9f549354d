"""Each pair here is the cause and the remedy for a kind of model that is not a linear program."""

_LINEAR_ONLY = "are not supported: the analyses hold for linear programs only."
_RELAX = "Remove this part to study the linear relaxation."

INTEGER = (f"Integer variables {_LINEAR_ONLY}", _RELAX)
BINARY = (f"Binary (0-1 integer) variables {_LINEAR_ONLY}", "Give them the bounds 0 and 1 to study the relaxation.")
SEMI_CONTINUOUS = (f"Semi-continuous variables {_LINEAR_ONLY}", _RELAX)
SOS = (f"Special ordered sets (SOS) {_LINEAR_ONLY}", _RELAX)
INDICATOR = (f"Indicator constraints {_LINEAR_ONLY}", _RELAX)
QUADRATIC = (f"Quadratic terms {_LINEAR_ONLY}", "Remove them, or replace them by linear ones.")
CONE = (f"Cone constraints {_LINEAR_ONLY}", _RELAX)
GENERAL = (f"General constraints and piecewise-linear objectives {_LINEAR_ONLY}", "Restate them with linear rows.")
SEVERAL_OBJECTIVES = ("The model has several objectives.", "Keep one, or add them up with weights.")
