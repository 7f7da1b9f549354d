"""The story of an enclosure."""
