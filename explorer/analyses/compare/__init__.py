"""The plans that four criteria choose, side by side: `compare` and its walkthrough."""
