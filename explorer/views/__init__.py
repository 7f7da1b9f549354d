"""The window. Thin widgets over `explorer.editing`."""
