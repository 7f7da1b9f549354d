"""Colours for roles, which a writer looks up as it draws a `Scene`.

The hues are those of Okabe and Ito, which colour-blind readers can tell apart.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from explorer.figures.style import Role, Style


@dataclass(frozen=True, eq=False)
class Theme:
    """A colour for each role, written as "#rrggbb"."""

    name: str
    lines: Mapping[Role, str]  # also for text, so these keep their contrast with the paper
    fills: Mapping[Role, str]  # where they differ from the lines
    winners: tuple[str, ...]  # the fills of `Role.WINNER`, chosen by a style's shade

    @property
    def paper(self) -> str:
        """The colour of the background."""
        return self.lines[Role.PAPER]

    def line(self, style: Style) -> str:
        """Return the colour of lines, markers and text in this style."""
        if style.role is Role.WINNER:
            return mixed(self.fill(style), self.lines[Role.INK], 0.42)
        return self.lines[style.role]

    def fill(self, style: Style) -> str:
        """Return the colour of areas in this style."""
        if style.role is Role.WINNER:
            colour = self.winners[style.shade % len(self.winners)]
        else:
            colour = self.fills.get(style.role, self.lines[style.role])
        return mixed(colour, self.paper, style.tint) if style.tint else colour


def mixed(colour: str, other: str, share: float) -> str:
    """Return a colour with this share of another mixed in.

    >>> mixed("#ff0000", "#0000ff", 0.2)
    '#cc0033'
    """
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + bytes(round(own + (theirs - own) * share) for own, theirs in pairs).hex()


_WINNERS = ("#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#e6c700", "#7b5aa6", "#8c6d46", "#0072b2")

LIGHT = Theme(
    "colour",
    {
        Role.REGION: "#0072b2",
        Role.RANGE: "#946200",
        Role.CONE: "#00815e",
        Role.COVER: "#7b5aa6",
        Role.CUT: "#c75300",
        Role.WITNESS: "#c75300",
        Role.OBJECTIVE: "#1f2328",
        Role.PICK: "#b03a7c",
        Role.INK: "#1f2328",
        Role.MUTED: "#59636e",
        Role.GRID: "#e8ebee",
        Role.PAPER: "#ffffff",
    },
    {Role.RANGE: "#e69f00", Role.CONE: "#009e73", Role.PICK: "#cc79a7"},
    _WINNERS,
)
DARK = Theme(
    "dark",
    {
        Role.REGION: "#56b4e9",
        Role.RANGE: "#f2bb4b",
        Role.CONE: "#3fd0a4",
        Role.COVER: "#b89be6",
        Role.CUT: "#ff8f4a",
        Role.WITNESS: "#ff8f4a",
        Role.OBJECTIVE: "#e8ecf0",
        Role.PICK: "#f09acb",
        Role.INK: "#e8ecf0",
        Role.MUTED: "#9ba6b2",
        Role.GRID: "#2a3038",
        Role.PAPER: "#171b21",
    },
    {Role.RANGE: "#e69f00"},
    _WINNERS,
)
PRINT = Theme(
    "print",
    {
        **dict.fromkeys(Role, "#000000"),
        Role.CONE: "#555555",
        Role.MUTED: "#444444",
        Role.GRID: "#ececec",
        Role.PAPER: "#ffffff",
    },
    {
        Role.REGION: "#555555",
        Role.RANGE: "#606060",
        Role.CONE: "#808080",
        Role.WITNESS: "#505050",
        Role.PICK: "#707070",
    },
    ("#404040", "#d8d8d8", "#8c8c8c", "#f0f0f0", "#646464", "#b4b4b4"),
)
THEMES = {theme.name: theme for theme in (LIGHT, DARK, PRINT)}
