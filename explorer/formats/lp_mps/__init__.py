"""Read the files that solvers and modelling languages write: MPS and CPLEX LP."""
