"""What a label asks of `LabelPlacer`, and what it gets."""

from enum import IntEnum, auto
from typing import NamedTuple

from explorer.figures.layout.label_positions import LabelPosition
from explorer.figures.layout.label_text import Setting
from explorer.figures.scene import NamedRegion, Subject
from explorer.figures.style import Links, Style
from explorer.figures.text_metrics import FONT_SIZE


class Rank(IntEnum):
    """How much a label matters. Lower ranks choose their positions first."""

    AXIS_NAME = auto()
    TICK = auto()  # left out where its one position is taken
    PROMINENT_POINT = auto()
    ESSENTIAL = auto()  # the ranks after this one are left out where they have no good position
    SHAPE = auto()
    POINT = auto()
    CONSTRAINT = auto()


MAX_COSTS = {Rank.TICK: 9.0, Rank.SHAPE: 11.0, Rank.POINT: 7.0, Rank.CONSTRAINT: 7.0}  # of the optional ranks


class LabelRequest(NamedTuple):
    """A label that waits to be placed."""

    text: str
    style: Style
    subject: Subject
    rank: Rank
    links: Links = ()
    size: float = FONT_SIZE
    is_bold: bool = False
    may_wrap: bool = False  # a long text takes two lines even where one would fit
    avoids_busy_area: bool = False

    @property
    def is_essential(self) -> bool:
        return self.rank not in MAX_COSTS

    @property
    def may_have_leader(self) -> bool:
        is_confined = isinstance(self.subject, NamedRegion) and not self.subject.may_leave
        return not is_confined and self.rank not in (Rank.TICK, Rank.CONSTRAINT)


class Placement(NamedTuple):
    """One way to set a label, at one position."""

    setting: Setting
    position: LabelPosition
    cost: float
    crossing: float = 0.0  # the cost of the lines that it interrupted when the search chose it
