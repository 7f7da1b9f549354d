"""Files, recovery and appearance, which have no widget of their own."""
