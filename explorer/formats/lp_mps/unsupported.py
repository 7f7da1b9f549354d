"""Each pair here is the cause and the remedy for a kind of model that is not a linear program."""

LINEAR_ONLY = "are not supported: the analyses hold for linear programs only."
_RELAX = "Remove this part to study the linear relaxation."

SOS = (f"Special ordered sets (SOS) {LINEAR_ONLY}", _RELAX)
INDICATOR = (f"Indicator constraints {LINEAR_ONLY}", _RELAX)
QUADRATIC = (f"Quadratic terms {LINEAR_ONLY}", "Remove them, or replace them by linear ones.")
CONE = (f"Cone constraints {LINEAR_ONLY}", _RELAX)
GENERAL = (f"General constraints and piecewise-linear objectives {LINEAR_ONLY}", "Restate them with linear rows.")
SEVERAL_OBJECTIVES = ("The model has several objectives.", "Keep one, or add them up with weights.")
