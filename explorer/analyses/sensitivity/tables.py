"""The tables of prices and ranges, and the tableau."""

from dataclasses import replace
from functools import partial

from explorer.engine.lp.tableau import LINE, Tableau
from explorer.engine.model.model import Model
from explorer.engine.numeric.types import Scalar
from explorer.engine.sensitivity.ranging import Curve, Ends, Ranges, Ranging
from explorer.engine.sensitivity.rhs import is_sign_row, right_hand_sides_of
from explorer.engine.sensitivity.tableau_ranges import stated_value
from explorer.figures import typeset
from explorer.figures.style import Kind, Link, Links, Role
from explorer.figures.table import Row, Table
from explorer.walkthrough.vocabulary import formula

_MAX_COLUMNS = 40
_number = partial(typeset.number, room=typeset.IN_A_TABLE)


def row_links(row: int) -> Links:
    """Return the links that highlight a row of the region."""
    return (Link(Kind.REGION_ROW, row),)


def _ends(pair: Ends) -> tuple[str, str]:
    return typeset.limit(pair[0], -1, typeset.IN_A_TABLE), typeset.limit(pair[1], 1, typeset.IN_A_TABLE)


def price(ranging: Ranging) -> str:
    """Return the price as text, or both one-sided prices at a breakpoint."""
    if not ranging.is_kink:
        return _number(ranging.slope)
    left, right = ("infeasible" if slope is None else _number(slope) for slope in ranging.slopes)
    return f"left {left}, right {right}"


def price_table(ranges: Ranges, current: int | None = None) -> Table:
    """Tabulate the slack, price and range of each right-hand side, and highlight the `current` one."""

    def row(index: int) -> Row:
        rhs, ranging = ranges.right_hand_sides[index], ranges.rows[index]
        slack = _number(ranges.slacks[index])
        cells = (rhs.title, slack, price(ranging), _number(ranging.now), *_ends(ranging.ends))
        if ranging.is_kink:  # the range of a single price would be the basis's accident
            cells = (*cells[:4], "–", "–")
        return Row(cells, row_links(rhs.row), Role.CUT if index == current else Role.INK)

    return Table.lazy(("row", "slack", "price", "limit", "from", "to"), len(ranges.right_hand_sides), row)


def cost_table(ranges: Ranges, current: int | None = None) -> Table:
    """Tabulate the amount, reduced cost and cost range of each variable, and highlight the `current` one."""

    def row(index: int) -> Row:
        name, cost = typeset.name(ranges.model.problem.variables[index]), ranges.costs[index]
        cells = (name, _number(cost.slope), _number(ranges.reduced_costs[index]), _number(cost.now), *_ends(cost.ends))
        return Row(cells, role=Role.CUT if index == current else Role.INK)

    return Table.lazy(("variable", "amount", "reduced cost", "now", "from", "to"), len(ranges.costs), row)


def entry_table(ranges: Ranges) -> Table:
    """Tabulate the range of each non-zero matrix entry."""

    def row(index: int) -> Row:
        entry = ranges.entries[index]
        name = typeset.name(ranges.model.problem.variables[entry.variable])
        return Row((entry.rhs.name, name, _number(entry.now), *_ends(entry.ends)), row_links(entry.rhs.row))

    return Table.lazy(("row", "variable", "entry", "same basis from", "to"), len(ranges.entries), row)


def piece_table(whole: Curve, beyond: str) -> Table:
    """Tabulate a curve's pieces and the breakpoints between them, each with its subgradients."""

    def outside(where: str, end: Scalar, is_final: bool) -> Row:
        cells = (f"{where} {_number(end)}", beyond if is_final else "not traced", "")
        return Row(cells, role=Role.WITNESS if is_final else Role.MUTED)

    rows, curve = [], whole.pieces
    if curve[0].low is not None:
        rows.append(outside("below", curve[0].low, whole.is_final[0]))
    for before, piece in zip((None, *curve), curve, strict=False):
        if before is not None:
            least, most = map(_number, sorted([before.slope, piece.slope]))
            cells = (f"at {_number(piece.low)}", _number(piece.at(piece.low)), f"any from {least} to {most}")
            rows.append(Row(cells, role=Role.MUTED))
        form = typeset.linear_form([(piece.intercept, ""), (piece.slope, "t")])
        rows.append(Row((" to ".join(_ends((piece.low, piece.high))), form, _number(piece.slope))))
    if curve[-1].high is not None:
        rows.append(outside("above", curve[-1].high, whole.is_final[1]))
    return Table.of(("t", "optimal value", "subgradient"), rows)


def slack_names(model: Model, artificial: int | None = None) -> list[str]:
    """Return a name for the slack of each row of the region. The slack of x ≥ 0 is x."""
    titles = {rhs.row: rhs.title for rhs in right_hand_sides_of(model.problem)}
    names = []
    for row, side in enumerate(model.region_sides):
        if is_sign_row(side) and not side.constraint.name:
            names.append(typeset.name(next(iter(side.terms))))
        else:
            names.append(f"s({titles.get(row) or side.constraint.name or formula(side, typeset.IN_A_LABEL)})")
    if artificial is not None:
        names[artificial] = "artificial"
    return names


def tableau_table(
    model: Model, tableau: Tableau, artificial: int | None = None, pivot: tuple[int, int] | None = None
) -> Table:
    """Show a tableau as textbooks do: each line reads basic + Σ entry·non-basic = value.

    The entry at `pivot`, a row and a column, stands in brackets. The slack of the row `artificial` costs M a unit.
    """
    names, count, tight = slack_names(model, artificial), len(tableau.region), tableau.tight.tolist()
    slacks = set(names)
    names += map(typeset.name, model.problem.variables)
    columns = tableau.in_order(tableau.movable | (tableau.tight == LINE) | (tableau.reduced_costs != 0)).tolist()
    shown = columns[:_MAX_COLUMNS]
    if pivot and pivot[1] not in shown:
        shown[-1] = pivot[1]
    more = ["…"] if len(columns) > len(shown) else []
    basic = sorted(set(range(count)) - set(tight), key=lambda row: names[row].startswith("s("))
    free_variables = [row for row in range(count, len(names)) if names[row] not in slacks]
    lines = [*free_variables, *basic]

    def objective_row() -> Row:
        in_m = tableau.table[artificial] if artificial is not None else 0 * tableau.table[-1]
        forms = [(stated_value(model, tableau), -model.sign * in_m[-1])]
        forms += [(-model.sign * tableau.reduced_costs[column], model.sign * in_m[column]) for column in shown]
        texts = (typeset.linear_form([(constant, ""), (multiple, "M")]) for constant, multiple in forms)
        return Row(("z", *texts, *more), role=Role.CONE)

    def row(index: int) -> Row:
        if index == len(lines):
            return objective_row()
        line = lines[index]
        cells = [_number(-tableau.table[line, column]) for column in shown]
        role = Role.WITNESS if line < count and tableau.slacks[line] < 0 else Role.INK
        if pivot and line == pivot[0]:
            position = shown.index(pivot[1])
            cells[position] = f"[{cells[position]}]"
            role = Role.CUT
        links = row_links(line) if line < count else ()
        return Row((names[line], _number(tableau.table[line, -1]), *cells, *more), links, role)

    heads = ("free" if tight[column] == LINE else names[tight[column]] for column in shown)
    return replace(Table.lazy(("basic", "value", *heads, *more), len(lines) + 1, row), keeps_order=True)
