"""What an analysis says about each variable, from which the tables of a model are made."""

from collections.abc import Mapping
from typing import NamedTuple

from explorer.engine.model.model import Model
from explorer.engine.numeric.types import Array


class ByVariable(NamedTuple):
    """Columns with a number for each variable, by their headings. They are exact, or floats that may be infinite."""

    model: Model
    plans: Mapping[str, Array]  # feasible plans, the answer first and then what it is to be compared with
    others: Mapping[str, Array] = {}  # such as the least and the greatest value that each variable can take
