"""One function for each command, with typed results."""
