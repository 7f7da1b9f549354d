"""The possibly optimal vertices."""
