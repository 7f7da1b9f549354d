"""A diagram, a point of view and a size to a scene."""
