"""Whether one plan is always optimal: `solve` and its walkthrough."""
