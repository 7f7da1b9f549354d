"""The partition of the uncertainty set by which vertex is optimal, as a result that is computed on demand."""

from functools import cached_property

from explorer.engine.control import run_limits
from explorer.engine.model.model import Model
from explorer.engine.possible.vertex_walk import Visit, possible_optima

_TIME_LIMIT = 10.0  # seconds


class OptimalityPartition:
    """The possibly optimal vertices of a model, each with the cell of Φ in which it is optimal."""

    def __init__(self, model: Model) -> None:
        self._model = model

    @cached_property
    def visits(self) -> list[Visit]:
        """The vertices and their cells, found on first use. If time runs out, only those found by then."""
        with run_limits(_TIME_LIMIT):
            return possible_optima(self._model).visits
