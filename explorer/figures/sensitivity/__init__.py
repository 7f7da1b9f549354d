"""Words, tables and pictures of the sensitivity analysis."""
