"""Where the optimal plans lie: `enclose` and its walkthrough."""
