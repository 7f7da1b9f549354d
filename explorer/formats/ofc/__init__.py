"""The .ofc format: tokens, then statements, then a problem."""
