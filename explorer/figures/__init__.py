"""Diagrams, tables and themes, which know no analysis and need no Qt."""
