"""The plots on screen."""
