"""The table view, in which a model that is too large to draw opens."""
