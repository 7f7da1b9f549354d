"""Scenes to files and to Qt's painter."""
