"""Which plan to choose: `regret`, `rate` and their walkthrough."""
