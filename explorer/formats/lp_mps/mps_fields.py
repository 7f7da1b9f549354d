"""Split a line of an MPS file into its fields."""

import re

# Fields start in columns 2, 5, 15, 25, 40 and 50, and old files number their lines from column 73.
_FIXED = re.compile(r" (..) (.{8})  (.{8})  (?:(.{12})   (.{8})  (.{12}) {11}.{0,8}|\s*(\S+)\s*)")
_FIXED_WIDTH = 72
_COMMENT_COLUMNS = (14, 39)


def fixed_fields(line: str) -> list[str]:
    """Return the fields that are not blank. A line that strays from the fixed columns is split at its spaces.

    >>> fixed_fields("    MY COL    MY ROW    2.5")
    ['MY COL', 'MY ROW', '2.5']
    """
    for column in _COMMENT_COLUMNS:
        if line[column - 1 : column + 2] == " $ ":
            line = line[:column]
    found = None if "\t" in line else _FIXED.fullmatch(line.rstrip().ljust(_FIXED_WIDTH))
    if not found:
        return line.split()
    return [field.strip() for field in found.groups("") if field.strip()]


def column_of(line: str, fields: list[str], index: int) -> int:
    """Return where a field starts, counted from 0, or the end of the last field if there are too few."""
    end = 0
    for field in fields[:index]:
        end = line.index(field, end) + len(field)
    return line.index(fields[index], end) if index < len(fields) else end
