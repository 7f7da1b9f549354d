"""Where the formulas of a problem go in a column: aligned at their relations, and wrapped where they are long."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from explorer.figures.geometry2d import XY, Rect
from explorer.figures.scene import Text
from explorer.figures.style import Role, Style
from explorer.figures.text_metrics import shortened, text_width
from explorer.walkthrough.formulas import Formula, Part, Piece

# All in font sizes.
_LINE_HEIGHT, _BASELINE, _PART_GAP = 1.3, 0.95, 0.25
_SPACE, _COLUMN_GAP, _INDENT, _HANGING = 0.26, 0.7, 0.7, 1.2


class PlacedPiece(NamedTuple):
    """A piece, the text that shows it, and the room that it takes, measured from the top of its row."""

    piece: Piece
    text: Text
    box: Rect


class Row(NamedTuple):
    """A formula on one or more lines, with its label and any heading before it."""

    formula: Formula
    top: float
    bottom: float
    placed: tuple[PlacedPiece, ...]
    captions: tuple[Text, ...]
    heading_height: float = 0.0  # of a heading that has a line to itself, above `top`

    def nearest(self, at: XY) -> PlacedPiece:
        """Return the piece nearest to a point, on the line that is nearest to it."""
        x, y = at[0], at[1] - self.top
        return min(
            self.placed,
            key=lambda one: (max(one.box.top - y, y - one.box.bottom, 0), max(one.box.left - x, x - one.box.right, 0)),
        )


class _Columns(NamedTuple):
    """The formulas of a part, aligned at their relations."""

    before_relations: list[float]  # the width of each formula up to there
    relation: float  # from the start of the labels
    width: float


def lay_out_formulas(parts: Sequence[Part], width: float, size: int) -> list[Row]:
    """Return the rows of a problem in a column of this width, in letters of this size."""
    beside = max((text_width(part.heading, size) for part in parts), default=0.0) + _COLUMN_GAP * size
    all_columns = [_columns(part.formulas, size) for part in parts]
    fits_beside = [beside + columns.width <= width for columns in all_columns]
    rows: list[Row] = []
    for index, part in enumerate(parts):
        top = rows[-1].bottom + _PART_GAP * size if rows else 0.0
        is_beside = all(fits_beside[1:]) and fits_beside[index]
        rows += _rows(part, all_columns[index], top, beside if is_beside else None, width, size)
    return rows


def _rows(part: Part, columns: _Columns, top: float, beside: float | None, width: float, size: int) -> Iterator[Row]:
    """Yield the rows of a part, which start at `beside` on the heading's line, or else under the heading."""
    line, baseline = _LINE_HEIGHT * size, _BASELINE * size
    left, raised = (_INDENT * size, line) if beside is None else (beside, 0.0)
    captions = [Text((0, baseline - raised), part.heading, Style(Role.MUTED), size=size)]
    top += raised
    # Among wrapped rows, one that is moved to the right would look like the rest of the row above.
    is_aligned = left + columns.width <= width
    for formula, before in zip(part.formulas, columns.before_relations, strict=True):
        label = shortened(formula.label, width - left - 2 * size, size) + ":" if formula.label else ""
        after_label = left + (text_width(label, size) + _SPACE * size if label else 0.0)
        x = max(after_label, left + columns.relation - before) if is_aligned else after_label
        if label:
            captions.append(Text((left, baseline), label, Style(Role.MUTED), size=size))
        placed = _wrapped(formula.pieces, x, left + _HANGING * size, width, size)
        yield Row(formula, top, top + placed[-1].box.bottom, placed, tuple(captions), raised)
        top += placed[-1].box.bottom + (_PART_GAP * size if placed[-1].box.top else 0)
        captions, raised = [], 0.0


def _columns(formulas: Sequence[Formula], size: int) -> _Columns:
    labels = [text_width(f"{formula.label}:", size) + 2 * _SPACE * size for formula in formulas if formula.label]
    sides = [_sides(formula.pieces, size) for formula in formulas]
    before_relations = [before for before, _ in sides]
    relation = max(labels, default=0.0) + max(before_relations, default=0.0)
    return _Columns(before_relations, relation, relation + max((after for _, after in sides), default=0.0))


@lru_cache(maxsize=1024)
def _sides(pieces: tuple[Piece, ...], size: int) -> tuple[float, float]:
    """Return the width of a formula before its last relation, and from there on."""
    last = max((index for index, piece in enumerate(pieces) if piece.is_relation), default=0)
    return _width(pieces[:last], size), _width(pieces[last:], size)


def _width(pieces: Sequence[Piece], size: int) -> float:
    return sum(text_width(piece.text, size) + piece.is_spaced * _SPACE * size for piece in pieces)


@lru_cache(maxsize=1024)
def _wrapped(pieces: tuple[Piece, ...], x: float, hanging: float, width: float, size: int) -> tuple[PlacedPiece, ...]:
    """Place the pieces from `x` on. A term that does not fit starts a new line, and is divided only if it must be."""
    line, top = _LINE_HEIGHT * size, 0.0
    starts = [index for index, piece in enumerate(pieces) if piece.may_start_line or not index]
    placed = []
    for first, last in pairwise([*starts, len(pieces)]):
        for index in range(first, last):
            piece = pieces[index]
            needed = _width(pieces[index : last if index == first else index + 1], size)
            if x + needed > width + 0.01 and x > hanging:
                x, top = hanging, top + line
            elif piece.is_spaced:
                x += _SPACE * size
            shown = shortened(piece.text, max(width - x + 0.01, 3 * size), size)
            text = Text((x, top + _BASELINE * size), shown, Style(piece.role), size=size)
            placed.append(PlacedPiece(piece, text, Rect(x, top, x + text_width(shown, size), top + line)))
            x = placed[-1].box.right
    return tuple(placed)
