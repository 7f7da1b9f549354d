"""These small MPS and LP files are what the tests of the readers change and damage."""

FREE_MPS = """\
NAME shop
ROWS
 N cost
 L cap
 G need
COLUMNS
 y cost 0.1 cap 1
 idle cost 0
 x cost -2 cap 3
 x need 1
RHS
 rhs cap 10 need 2
 rhs cost -7
BOUNDS
 UP bnd y 4
 LO bnd x -1
ENDATA
"""

FIXED_MPS = """\
NAME          SAW MILL
ROWS
 N  COST
 L  SAW MILL
COLUMNS
    OAK 1     COST                2.   SAW MILL            1.
    OAK 2     COST                3.   SAW MILL           -.5
RHS
              SAW MILL            9.
RANGES
    MY RANGE  SAW MILL            2.
BOUNDS
 UP           OAK 1               4.
 FR           OAK 2
ENDATA
"""

LP = """\
\\ The same model as FREE_MPS
Minimize
 cost: 0.1 y + 0 idle - 2 x + 7
Subject To
 cap: y + 3 x <= 10
 need: x >= 2
Bounds
 y <= 4
 x >= -1
End
"""
