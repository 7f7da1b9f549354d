"""Linear programming: one solver interface and its back ends.

A dense `LinearSystem` gets its `LPSolver` from `select`:

- `tableau_simplex` solves small exact programs, with the `tableau` and `pivoting` that sensitivity analysis also uses.
- `guided_simplex` solves larger exact programs, by confirming or repairing a basis that HiGHS proposes.
- `highs` solves programs in floating point, and `scaling` checks its answers.
- `batch_simplex` solves many objectives at once in floating point, under the same checks.

A `SparseLP` gets `verified_highs`, which has the same interface and outcomes over exact sparse vectors. It takes a
basis from HiGHS, and `revised_simplex` finishes from there.
"""
