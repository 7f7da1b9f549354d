"""What a drawn thing means, how it is drawn, and what it belongs to."""

from enum import Enum, StrEnum, auto
from typing import Any, Literal, NamedTuple, TypeAlias


class Role(StrEnum):
    """A theme gives each role one colour, the same in every picture."""

    REGION = auto()
    RANGE = auto()
    CONE = auto()
    COVER = auto()
    CUT = auto()
    WITNESS = auto()
    OBJECTIVE = auto()
    PICK = auto()
    WINNER = auto()
    INK = auto()
    MUTED = auto()
    GRID = auto()
    PAPER = auto()


Dash: TypeAlias = Literal["solid", "dashed", "dotted"]
Marker: TypeAlias = Literal["dot", "ring", "cross", "star", "diamond", "square"]
DASH_PATTERNS: dict[Dash, tuple[float, ...]] = {"solid": (), "dashed": (7, 4), "dotted": (1.5, 3)}  # pixels


class Style(NamedTuple):
    role: Role
    width: float = 0.0  # of the outline, in pixels
    dash: Dash = "solid"
    fill: float = 0.0  # opacity of the inside
    opacity: float = 1.0  # of the outline
    is_hatched: bool = False
    shade: int = 0  # which of the winners' colours
    shadow: float = 0.0  # how much darker a face is that turns from the light

    @property
    def has_round_ends(self) -> bool:
        """They close the corners between the sides of a polygon."""
        return self.width > 1 and self.dash == "solid"


class Kind(Enum):
    REGION = auto()
    RANGE = auto()
    REGION_ROW = auto()
    RANGE_ROW = auto()
    COVER_ROW = auto()
    CONE_ROW = auto()
    PLAN = auto()  # the key is the point's coordinates
    CORNER = auto()  # likewise, among the parameters
    OBJECTIVE = auto()
    HANDLE = auto()
    INTERVAL_END = auto()  # the key is an `IntervalEnd`


class IntervalEnd(NamedTuple):
    """An end of a row's limit, or of one coefficient: that which widens or narrows the region in an orthant."""

    row: int
    is_wide: bool
    signs: tuple[int, ...]
    column: int | None = None


class Link(NamedTuple):
    """Things that share a link light up together. An item's first link says what it is."""

    kind: Kind
    key: Any = None


Links: TypeAlias = tuple[Link, ...]


def are_linked(links: Links, others: Links) -> bool:
    return any(link in others for link in links)
