"""Tables as text, CSV, LaTeX or a workbook."""

import csv
import io
import math
import re
from collections.abc import Callable, Mapping, Sequence
from decimal import Context, Decimal
from pathlib import Path

from explorer.export import latex
from explorer.export.workbook import INFINITY, Sheet, workbook_of
from explorer.figures.table import Table, Value
from explorer.figures.typeset import counted
from explorer.formats.errors import InputError, quoted
from explorer.formats.saving import write_all_atomically
from explorer.walkthrough.base import Walkthrough
from explorer.walkthrough.model_summary import size_of, uncertainty_of

SPREADSHEET_FORMATS = {"xlsx": "Excel workbook", "csv": "CSV"}
_DECIMAL = re.compile(r"[-+]?[0-9]+(\.[0-9]+)?(e-?[0-9]+)?")
_FRACTION = re.compile(r"([-+]?[0-9]+)/([1-9][0-9]*)")
_SPREADSHEET_DIGITS = 15
_POWER = re.compile("·10([⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+)")
_EXPONENT = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
# What a spreadsheet would read as a formula, a number, a date, a time or a truth value.
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?"
_NOT_READ_AS_TEXT = re.compile(
    r"[-=+@#].*|true|false|\([0-9.]+\)|[$€£]?[0-9.][-0-9.,/: ]*(?:e[-+]?[0-9]+|%|[ap]m)?"
    rf"|[0-9]+[- /]?{_MONTH}[-0-9 /]*|{_MONTH}[- /.]?[0-9][-0-9 /,]*",
    re.IGNORECASE | re.DOTALL,
)


def export_answer(walkthrough: Walkthrough, path: Path, title: str = "") -> list[Path]:
    """Write all the tables of an answer by `write_tables`, after the model's name, its uncertainty and the verdict."""
    problem, verdict = walkthrough.problem, walkthrough.verdict
    if not walkthrough.tables:
        raise InputError("There is no table to write.", verdict.sentence)
    about = {
        "Model": title or problem.title or "Untitled",
        "Size": size_of(problem),
        "Uncertainty": uncertainty_of(problem),
        "Answer": f"{verdict.headline}.",
        "In detail": f"{verdict.detail}.",
    }
    if problem.relaxed:
        about["Relaxation"] = f"{counted(len(problem.relaxed), 'integer variable')} may take fractional values here."
    about["Infinity"] = f"A cell that shows ∞ holds the number {INFINITY:.0E}."
    return write_tables(walkthrough.tables, path, about)


def write_tables(
    tables: Mapping[str, Table | Callable[[], Table]], path: Path, about: Mapping[str, str] | None = None
) -> list[Path]:
    """Write tables by their names as .xlsx or .csv, and return the paths. Raises `InputError` and `OSError`.

    A workbook has a sheet for each, after one that says what it is `about`. As CSV, the first table goes to `path` and
    the others beside it, as in plan-constraints.csv. No file is replaced until all are complete.
    """
    if (kind := path.suffix.lower().removeprefix(".")) not in SPREADSHEET_FORMATS:
        raise InputError(f"{quoted(path.name)} does not end in a known format.", "Use .xlsx or .csv.")
    made = {name: table if isinstance(table, Table) else table() for name, table in tables.items()}
    if kind == "xlsx":
        notes = {name: table.note for name, table in made.items() if table.note}
        sheets = {name: sheet_of(table) for name, table in made.items()}
        contents = {path: workbook_of(sheets, {**about, **notes} if about else {})}
    else:
        paths = [path.with_stem("-".join([path.stem, *re.findall(r"\w+", name.lower())])) for name in made]
        # Without the byte order mark, Excel takes the file for the local code page.
        texts = (as_csv(table).encode("utf-8-sig") for table in made.values())
        contents = dict(zip([path, *paths[1:]], texts, strict=False))
    write_all_atomically(contents)
    return list(contents)


def sheet_of(table: Table) -> Sheet:
    """Return the headings and the values of a table. Where a row has no values, its numbers are read from its cells."""
    if table.columns:
        columns = [part for column in table.columns for part in column.flattened()]
        return Sheet([column.heading for column in columns], list(zip(*(part.values for part in columns), strict=True)))
    return Sheet(table.header, [row.values or list(map(_read, row.cells)) for row in table.exact])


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
    text, sheet = io.StringIO(), sheet_of(table)
    rows: list[Sequence[Value]] = [sheet.header, *sheet.rows]
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(map(_for_a_spreadsheet, row) for row in rows)
    return text.getvalue()


def _read(cell: str) -> Value:
    """Return the number that a cell shows, or else its text.

    >>> [_read(cell) for cell in ("−1.5·10⁻⁷", "3/2", "≈0.1429", "−∞", "x₁")]
    [-1.5e-07, 1.5, 0.1429, -inf, 'x₁']
    """
    plain = cell.removeprefix("≈").replace("−", "-")
    plain = _POWER.sub(lambda found: "e" + found[1].translate(_EXPONENT), plain)
    if _DECIMAL.fullmatch(plain) or plain in ("∞", "-∞"):
        return float(plain.replace("∞", "inf"))
    if fraction := _FRACTION.fullmatch(plain):
        return float(Context(_SPREADSHEET_DIGITS).divide(*map(Decimal, fraction.groups())))
    return cell


def _for_a_spreadsheet(value: Value) -> str:
    """Write a number as a decimal, and put an apostrophe before a text that would be read as something else.

    >>> [_for_a_spreadsheet(value) for value in (-1 / 3, 2.0, "=1+1", "007", "1e5", "MAR1", "market1", "may")]
    ['-0.333333333333333', '2', "'=1+1", "'007", "'1e5", "'MAR1", 'market1', 'may']
    """
    if value is None:
        return ""
    if isinstance(value, str):
        return f"'{value}" if _NOT_READ_AS_TEXT.fullmatch(value.strip()) else value
    return f"{math.copysign(INFINITY, value) if math.isinf(value) else value:.{_SPREADSHEET_DIGITS}g}"
