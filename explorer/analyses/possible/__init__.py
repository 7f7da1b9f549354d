"""Which plans can be optimal: `possible` and its walkthrough."""
