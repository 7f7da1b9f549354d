"""The Qt window: thin widgets over `explorer.editing`."""
