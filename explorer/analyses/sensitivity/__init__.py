"""Prices and ranges: `sensitivity` and its walkthroughs."""
