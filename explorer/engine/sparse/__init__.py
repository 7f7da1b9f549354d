"""Large, degenerate models. HiGHS proposes a basis, and exact sparse arithmetic checks or repairs it."""
