"""Mathematics only: no Qt, no files, no prose."""
