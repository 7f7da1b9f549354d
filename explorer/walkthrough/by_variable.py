"""What an analysis says about each variable, from which the tables of a model are made."""

from collections.abc import Mapping
from typing import NamedTuple

from explorer.engine.model.model import Model
from explorer.engine.numeric.types import Array


class ByVariable(NamedTuple):
    """Columns with an entry for each variable, by their headings: exact numbers, floats or words."""

    model: Model
    plans: Mapping[str, Array]  # feasible plans, the answer first and then what it is to be compared with
    others: Mapping[str, Array] = {}  # such as the least and the greatest value that each variable can take
    is_rival_new: bool = False  # whether changes lead from the answer to the second plan, and not back
    reference: Array | None = None  # the nominal parameters, if they are not the middle of Φ

    @property
    def compared(self) -> tuple[str, str]:
        """The headings of the two plans that a change leads from and to."""
        answer, rival, *_ = self.plans
        return (answer, rival) if self.is_rival_new else (rival, answer)
