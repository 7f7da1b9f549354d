"""The partition of the uncertainty set by which vertex is optimal, as a result that is computed on demand."""

from functools import cached_property

from explorer.engine.control import run_limits
from explorer.engine.model.model import Model
from explorer.engine.possible.vertex_walk import PossibleRun, Visit, walk_checked

_TIME_LIMIT = 10.0  # seconds


class OptimalityPartition:
    """The possibly optimal vertices of a model, each with the cell of Φ in which it is optimal."""

    def __init__(self, model: Model) -> None:
        self._model = model

    @property
    def visits(self) -> list[Visit]:
        """The vertices and their cells, found on first use. They are in fractions if floats were in doubt."""
        return self._run.visits

    @property
    def is_complete(self) -> bool:
        return self._run.stopped is None

    @cached_property
    def _run(self) -> PossibleRun:
        with run_limits(_TIME_LIMIT):
            return walk_checked(self._model)
