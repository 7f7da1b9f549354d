"""Tables as the sheets of an Excel workbook."""

import io
import math
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from explorer.figures.table import Value
from explorer.formats.errors import InputError

INFINITY = 1e30  # a spreadsheet has no such number, and this is what Excel's Solver writes for it
_MAX_ROWS, _MAX_COLUMNS, _MAX_NAME = 1_048_575, 16_384, 31
_NUMBER_WIDTH, _MAX_WIDTH, _ANSWER_WIDTH = 12, 60, 100  # in characters
_FILTER_BUTTON = 4


class Sheet(NamedTuple):
    """The headings and the values of a table."""

    header: Sequence[str]
    rows: Sequence[Sequence[Value]]

    def by_heading(self) -> dict[str, list[Value]]:
        """Return the columns, with a blank wherever a row ends early."""
        return {
            heading: [row[column] if column < len(row) else None for row in self.rows]
            for column, heading in enumerate(self.header)
        }


def workbook_of(sheets: Mapping[str, Sheet], about: Mapping[str, str]) -> bytes:
    """Return an .xlsx file with these sheets, after one for the labelled sentences `about` them if there are any."""
    import xlsxwriter  # slow to import, and seldom needed

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        if about:
            _add_answer(workbook, about)
        for name, sheet in sheets.items():
            if len(sheet.rows) > _MAX_ROWS or len(sheet.header) > _MAX_COLUMNS:
                raise InputError(f"The table {name} is too large for a workbook.", "Use .csv.")
            _add_table(workbook, name, sheet)
    return file.getvalue()


def _add_sheet(workbook: Any, name: str) -> Any:
    """Add a sheet, under the nearest name that Excel allows and that is not taken."""
    name = re.sub(r"[\[\]:*?/\\']", " ", name).strip()[:_MAX_NAME]
    taken = {sheet.name.lower() for sheet in workbook.worksheets()}
    if not name or name.lower() in taken:
        name = f"{name[: _MAX_NAME - 4]} {len(taken) + 1}"
    return workbook.add_worksheet(name)


def _add_answer(workbook: Any, about: Mapping[str, str]) -> None:
    worksheet = _add_sheet(workbook, "Answer")
    worksheet.hide_gridlines(2)
    worksheet.set_column(0, 0, max(map(len, about)) + 3, workbook.add_format({"bold": True, "valign": "top"}))
    worksheet.set_column(1, 1, _ANSWER_WIDTH, workbook.add_format({"text_wrap": True, "valign": "top"}))
    for row, (label, sentence) in enumerate(about.items()):
        worksheet.write_string(row, 0, label)
        worksheet.write_string(row, 1, sentence)


def _add_table(workbook: Any, name: str, sheet: Sheet) -> None:
    worksheet = _add_sheet(workbook, name)
    heading = workbook.add_format({"bold": True, "bottom": 1, "bg_color": "#F1F3F5"})
    text = workbook.add_format({"num_format": "@"})  # so that a name stays text when its cell is edited
    infinite = workbook.add_format({"num_format": '"∞";"−∞"'})
    widths = [len(title) + _FILTER_BUTTON for title in sheet.header]
    for column, title in enumerate(sheet.header):
        worksheet.write_string(0, column, title, heading)
    for row, values in enumerate(sheet.rows, 1):
        for column, value in enumerate(values):
            if isinstance(value, str):
                worksheet.write_string(row, column, value, text)
                widths[column] = max(widths[column], round(1.15 * len(value)) + 1)
            elif value is not None and math.isinf(value):
                worksheet.write_number(row, column, math.copysign(INFINITY, value), infinite)
            elif value is not None and not math.isnan(value):
                worksheet.write_number(row, column, value)
    for column, width in enumerate(widths):
        worksheet.set_column(column, column, min(max(width, _NUMBER_WIDTH), _MAX_WIDTH))
    worksheet.freeze_panes(1, 1)
    worksheet.autofilter(0, 0, len(sheet.rows), len(sheet.header) - 1)
    worksheet.repeat_rows(0)
