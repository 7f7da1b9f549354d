"""What a drawn thing means, how it is drawn, and what it belongs to.

The items of a `Diagram` carry styles and links, and pass them on to the elements of the `Scene`.
"""

from enum import Enum, StrEnum, auto
from typing import Any, Literal, NamedTuple, TypeAlias


class Role(StrEnum):
    """What a drawn thing means. A theme gives each role one colour, the same in every picture."""

    REGION = auto()  # the feasible region X
    RANGE = auto()  # the uncertainty set Φ
    CONE = auto()  # the optimality cone
    COVER = auto()  # the outer approximation of Φ
    CUT = auto()
    WITNESS = auto()
    OBJECTIVE = auto()
    PICK = auto()  # what the user has picked
    WINNER = auto()  # the objectives for which one plan is optimal
    INK = auto()  # text
    MUTED = auto()
    GRID = auto()
    PAPER = auto()  # the background


Dash: TypeAlias = Literal["solid", "dashed", "dotted"]
Marker: TypeAlias = Literal["dot", "ring", "cross", "star", "diamond", "square"]
DASH_PATTERNS: dict[Dash, tuple[float, ...]] = {"solid": (), "dashed": (7, 4), "dotted": (1.5, 3)}  # pixels


class Style(NamedTuple):
    """How something is drawn, apart from its colour, which a theme derives from the role."""

    role: Role
    width: float = 0.0  # of the outline, in pixels
    dash: Dash = "solid"
    fill: float = 0.0  # opacity of the inside
    opacity: float = 1.0  # of the outline
    is_hatched: bool = False
    shade: int = 0  # which of the winners' colours
    tint: float = 0.0  # the share of the paper's colour in the fill, which shades the faces of a solid

    @property
    def has_round_ends(self) -> bool:
        """Whether lines get round caps, which close the corners between the sides of a polygon."""
        return self.width > 1 and self.dash == "solid"


OUTSIDE = Style(Role.WITNESS, 1.8, fill=0.14, is_hatched=True)  # the part of Φ that lies outside a cone


class Kind(Enum):
    """The kind of thing that a `Link` refers to."""

    REGION = auto()
    RANGE = auto()
    REGION_ROW = auto()
    RANGE_ROW = auto()
    COVER_ROW = auto()
    CONE_ROW = auto()
    PLAN = auto()  # the key is the point's coordinates
    CORNER = auto()  # likewise, among the parameters
    OBJECTIVE = auto()
    HANDLE = auto()  # exists only to be dragged or clicked
    INTERVAL_END = auto()  # the key is an `IntervalEnd`


class IntervalEnd(NamedTuple):
    """One end of an interval in a constraint: of its right-hand side, or of one coefficient."""

    row: int
    is_wide: bool  # whether this end widens the region in the orthant, or narrows it
    signs: tuple[int, ...]  # the orthant
    column: int | None = None  # None for the right-hand side


class Link(NamedTuple):
    """A reference to a part of the problem.

    Things that share a link light up together. An item's first link says what it is.
    """

    kind: Kind
    key: Any = None


Links: TypeAlias = tuple[Link, ...]


def are_linked(links: Links, others: Links) -> bool:
    """Return whether the two share a link."""
    return any(link in others for link in links)
