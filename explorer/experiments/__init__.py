"""Time the methods against each other on seeded random problems. `catalogue` lists the experiments."""
