"""Tables as text, CSV or LaTeX."""

import csv
import io
import re
from decimal import Context, Decimal

from explorer.export import latex
from explorer.figures.table import Table

_DECIMAL = re.compile(r"[-+]?[0-9]+(\.[0-9]+)?(e-?[0-9]+)?")
_FRACTION = re.compile(r"([-+]?[0-9]+)/([1-9][0-9]*)")
_SPREADSHEET_DIGITS = 15
_POWER = re.compile("·10([⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+)")
_EXPONENT = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")


def as_text(table: Table) -> str:
    """Return a table with tabs between its cells, for pasting into a spreadsheet."""
    return _separated(table, "\t")


def as_csv(table: Table) -> str:
    """Return a table with commas between its cells, and numbers that a spreadsheet reads."""
    return _separated(table, ",")


def as_latex(table: Table) -> str:
    """Return a table as a tabular environment."""
    columns = len(table.header)
    lines = [" & ".join(map(latex.with_mathematics, table.header)) + r" \\ \hline"]
    for row in table:
        cells = " & ".join(map(latex.with_mathematics, row.cells))
        if row.is_heading:
            cells = rf"\multicolumn{{{columns}}}{{l}}{{\itshape {cells}}}"
        lines.append(cells + r" \\")
    return "\n".join([rf"\begin{{tabular}}{{{'l' * columns}}}", *(f"  {line}" for line in lines), r"\end{tabular}"])


def _separated(table: Table, delimiter: str) -> str:
    text, table = io.StringIO(), table.exact
    rows = (table.header, *(row.cells for row in table))
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(map(_for_a_spreadsheet, row) for row in rows)
    return text.getvalue()


def _for_a_spreadsheet(cell: str) -> str:
    """Write a number as a decimal, since 3/2 would be taken for a date, and quote what looks like a formula.

    >>> [_for_a_spreadsheet(cell) for cell in ("−1.5·10⁻⁷", "3/2", "−1/3", "≈0.1429", "=1+1", "x₁")]
    ['-1.5e-7', '1.5', '-0.333333333333333', '0.1429', "'=1+1", 'x₁']
    """
    plain = cell.removeprefix("≈").replace("−", "-")
    plain = _POWER.sub(lambda found: "e" + found[1].translate(_EXPONENT), plain)
    if _DECIMAL.fullmatch(plain):
        return plain
    if fraction := _FRACTION.fullmatch(plain):
        return f"{Context(_SPREADSHEET_DIGITS).divide(*map(Decimal, fraction.groups())):g}"
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
