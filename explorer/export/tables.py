"""Tables as text, CSV or LaTeX."""

import csv
import io
import re

from explorer.export import latex
from explorer.figures.table import Table

_NUMBER = re.compile(r"-?\d+(\.\d+)?(/\d+|e-?\d+)?")
_POWER = re.compile("·10([⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+)")
_EXPONENT = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")


def as_text(table: Table) -> str:
    return _separated(table, "\t")


def as_csv(table: Table) -> str:
    return _separated(table, ",")


def as_latex(table: Table) -> str:
    columns = len(table.header)
    lines = [" & ".join(map(latex.with_mathematics, table.header)) + r" \\ \hline"]
    for row in table:
        cells = " & ".join(map(latex.with_mathematics, row.cells))
        lines.append((rf"\multicolumn{{{columns}}}{{l}}{{\itshape {cells}}}" if row.is_heading else cells) + r" \\")
    return "\n".join([rf"\begin{{tabular}}{{{'l' * columns}}}", *(f"  {line}" for line in lines), r"\end{tabular}"])


def _separated(table: Table, delimiter: str) -> str:
    text = io.StringIO()
    rows = (table.header, *(row.cells for row in table))
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(map(_for_a_spreadsheet, row) for row in rows)
    return text.getvalue()


def _for_a_spreadsheet(cell: str) -> str:
    """Numbers become numbers, and nothing else can be taken for a formula.

    >>> [_for_a_spreadsheet(cell) for cell in ("−1.5·10⁻⁷", "=1+1", "x₁")]
    ['-1.5e-7', "'=1+1", 'x₁']
    """
    plain = _POWER.sub(lambda found: "e" + found[1].translate(_EXPONENT), cell.replace("−", "-"))
    if _NUMBER.fullmatch(plain):
        return plain
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
