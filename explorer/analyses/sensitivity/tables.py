"""The tables of prices and ranges, and the tableau."""

from collections.abc import Sequence
from functools import partial

from explorer.engine.lp.tableau import LINE, Tableau
from explorer.engine.model.model import Model
from explorer.engine.sensitivity.ranging import Ends, LinearPiece, Ranging, SensitivityRanges, stated_value
from explorer.engine.sensitivity.rhs import RightHandSide, is_sign_row, limits_of
from explorer.figures import typeset
from explorer.figures.style import Kind, Link, Links, Role
from explorer.figures.table import Row, Table
from explorer.walkthrough.vocabulary import formula

_MAX_COLUMNS = 40
_number = partial(typeset.number, room=typeset.IN_A_SENTENCE)


def row_links(row: int) -> Links:
    return (Link(Kind.REGION_ROW, row),)


def title(limit: RightHandSide) -> str:
    return f"{limit.name} ({limit.end})" if limit.end else limit.name


def ends(pair: Ends) -> tuple[str, str]:
    return typeset.limit(pair[0], -1), typeset.limit(pair[1], 1)


def price(ranging: Ranging) -> str:
    if not ranging.is_kink:
        return _number(ranging.slope)
    left, right = ("infeasible" if slope is None else _number(slope) for slope in ranging.slopes)
    return f"left {left}, right {right}"


def price_table(study: SensitivityRanges, current: int | None = None) -> Table:
    def row(index: int) -> Row:
        limit, ranging = study.limits[index], study.rows[index]
        slack = _number(study.tableau.slacks[limit.row])
        cells = (title(limit), slack, price(ranging), _number(ranging.now), *ends(ranging.ends))
        if ranging.is_kink:  # the range of a single price would be the basis's accident
            cells = (*cells[:4], "–", "–")
        return Row(cells, row_links(limit.row), Role.CUT if index == current else Role.INK)

    return Table.lazy(("row", "slack", "price", "limit", "from", "to"), len(study.limits), row)


def cost_table(study: SensitivityRanges, current: int | None = None) -> Table:
    def row(index: int) -> Row:
        name, cost = typeset.name(study.model.problem.variables[index]), study.costs[index]
        cells = (name, _number(cost.slope), _number(study.reduced_costs[index]), _number(cost.now), *ends(cost.ends))
        return Row(cells, role=Role.CUT if index == current else Role.INK)

    return Table.lazy(("variable", "amount", "reduced cost", "now", "from", "to"), len(study.costs), row)


def entry_table(study: SensitivityRanges) -> Table:
    def row(index: int) -> Row:
        entry = study.entries[index]
        name = typeset.name(study.model.problem.variables[entry.variable])
        return Row((entry.limit.name, name, _number(entry.now), *ends(entry.ends)), row_links(entry.limit.row))

    return Table.lazy(("row", "variable", "entry", "same basis from", "to"), len(study.entries), row)


def piece_table(curve: Sequence[LinearPiece], beyond: str) -> Table:
    """Between two stretches stands their breakpoint, where every slope between theirs is a subgradient."""
    rows = []
    if curve[0].low is not None:
        rows.append(Row((f"below {_number(curve[0].low)}", beyond, ""), role=Role.WITNESS))
    for before, stretch in zip((None, *curve), curve, strict=False):
        if before is not None:
            least, most = map(_number, sorted([before.slope, stretch.slope]))
            cells = (f"at {_number(stretch.low)}", _number(stretch.at(stretch.low)), f"any from {least} to {most}")
            rows.append(Row(cells, role=Role.MUTED))
        form = typeset.linear_form([(stretch.intercept, ""), (stretch.slope, "t")])
        rows.append(Row((" to ".join(ends((stretch.low, stretch.high))), form, _number(stretch.slope))))
    if curve[-1].high is not None:
        rows.append(Row((f"above {_number(curve[-1].high)}", beyond, ""), role=Role.WITNESS))
    return Table.of(("t", "optimal value", "subgradient"), rows)


def slack_names(model: Model, artificial: int | None = None) -> list[str]:
    """The slack of x ≥ 0 is x."""
    titles = {limit.row: title(limit) for limit in limits_of(model.problem)}
    names = [
        typeset.name(next(iter(side.terms)))
        if is_sign_row(side) and not side.constraint.name
        else f"s({titles.get(row) or side.constraint.name or formula(side, typeset.IN_A_LABEL)})"
        for row, side in enumerate(model.region_sides)
    ]
    if artificial is not None:
        names[artificial] = "artificial"
    return names


def tableau_table(
    model: Model, tableau: Tableau, artificial: int | None = None, pivot: tuple[int, int] | None = None
) -> Table:
    """Each line reads: basic + Σ entry·non-basic = value. The pivot entry stands in brackets."""
    names, count, tight = slack_names(model, artificial), len(tableau.region), tableau.tight.tolist()
    signed = set(names)
    names += map(typeset.name, model.problem.variables)
    columns = tableau.in_order(tableau.movable | (tableau.tight == LINE) | (tableau.reduced_costs != 0)).tolist()
    shown = columns[:_MAX_COLUMNS]
    if pivot and pivot[1] not in shown:
        shown[-1] = pivot[1]
    more = ("…",) * (len(columns) > len(shown))
    basic = sorted(set(range(count)) - set(tight), key=lambda row: names[row].startswith("s("))
    lines = [*(row for row in range(count, len(names)) if names[row] not in signed), *basic]

    def row(index: int) -> Row:
        if index == len(lines):
            in_m = tableau.table[artificial] if artificial is not None else 0 * tableau.table[-1]
            forms = [(stated_value(model, tableau), -model.sign * in_m[-1])]
            forms += [(-model.sign * tableau.reduced_costs[column], model.sign * in_m[column]) for column in shown]
            texts = (typeset.linear_form([(plain, ""), (huge, "M")]) for plain, huge in forms)
            return Row(("z", *texts, *more), role=Role.CONE)
        line = lines[index]
        cells = [_number(-tableau.table[line, column]) for column in shown]
        role = Role.WITNESS if line < count and tableau.slacks[line] < 0 else Role.INK
        if pivot and line == pivot[0]:
            cells[shown.index(pivot[1])], role = f"[{cells[shown.index(pivot[1])]}]", Role.CUT
        links = row_links(line) if line < count else ()
        return Row((names[line], _number(tableau.table[line, -1]), *cells, *more), links, role)

    heads = ("free" if tight[column] == LINE else names[tight[column]] for column in shown)
    return Table.lazy(("basic", "value", *heads, *more), len(lines) + 1, row)
