"""The arrays and numbers that both arithmetics work with."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

# float64, or objects holding elements of SymPy's QQ.
Array: TypeAlias = NDArray[Any]
Scalar: TypeAlias = Any
Mask: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]
