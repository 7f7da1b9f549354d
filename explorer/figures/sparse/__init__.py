"""The story of a large model."""
