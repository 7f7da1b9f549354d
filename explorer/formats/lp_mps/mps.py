"""Read the text of an MPS file, fixed or free, as a `Problem`."""

import math
import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import TypeVar

from explorer.engine.control import checkpoint
from explorer.engine.problem import Problem
from explorer.formats.decoding import normalize_newlines
from explorer.formats.errors import InputError, IntegerModelError, quoted
from explorer.formats.lp_mps import unsupported
from explorer.formats.lp_mps.builder import ProblemBuilder, Row
from explorer.formats.lp_mps.mps_fields import column_of, fixed_fields
from explorer.formats.lp_mps.numbers import Limit, read_coefficient, read_limit
from explorer.formats.lp_mps.relaxation import Discrete

_Number = TypeVar("_Number")
_UNSUPPORTED_SECTIONS = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "QUADS", "DMATRIX"), unsupported.QUADRATIC),
    **dict.fromkeys(("SOS", "SETS"), unsupported.SOS),
    **dict.fromkeys(("GENCONS", "PWLOBJ", "PWLNAM", "PWLCON"), unsupported.GENERAL),
    "INDICATORS": unsupported.INDICATOR,
    "CSECTION": unsupported.CONE,
}
_DISCRETE_BOUNDS = {
    "BV": Discrete.BINARY,
    **dict.fromkeys(("LI", "UI"), Discrete.INTEGER),
    **dict.fromkeys(("SC", "SI"), Discrete.SEMI_CONTINUOUS),
}
_SYNONYMS = {"OBJSENS": "OBJSENSE", "LAZYCONS": "ROWS"}
_HEADINGS_WITH_ARGUMENTS = ("NAME", "OBJSENSE", "OBJNAME", "QSECTION", "QCMATRIX", "CSECTION")
_SENSE = re.compile(r"(max|min)(?:imi[sz]e|imum)?", re.IGNORECASE)
_SENSE_COMMENT = re.compile(r"\*SENSE:\s*Max", re.IGNORECASE)
_BOUNDS_WITHOUT_NUMBER: dict[str, tuple[Limit | None, Limit | None]] = {
    "FR": (-math.inf, math.inf),
    "MI": (-math.inf, None),
    "PL": (None, math.inf),
    "BV": (Fraction(0), Fraction(1)),
}
_LOWER_BOUNDS, _UPPER_BOUNDS = ("LO", "LI", "FX"), ("UP", "UI", "SC", "SI", "FX")


def parse_mps(text: str, relax: bool = False) -> Problem:
    """Return the problem that the text of an MPS file states, or its LP relaxation. Raises `InputError`."""
    text = text.replace("\xa0", " ")  # as pasted from a web page
    errors = []
    # The layouts differ only where a name holds a space, and such a name does not get past the free reading.
    for split in (str.split, fixed_fields):
        try:
            return _Reader(ProblemBuilder(text, relax), split).problem()
        except IntegerModelError:
            raise
        except InputError as error:
            errors.append(error)
    free_error, fixed_error = errors
    raise _likelier_error(free_error, fixed_error, text)


def _likelier_error(free_error: InputError, fixed_error: InputError, text: str) -> InputError:
    """Choose the error of the fixed reading only if that got past a line on which the layouts disagree."""
    if free_error.line is None or fixed_error.line is None or fixed_error.line <= free_error.line:
        return free_error
    line = normalize_newlines(text).split("\n", free_error.line)[free_error.line - 1]
    return free_error if fixed_fields(line) == line.split() else fixed_error


class _Reader:
    """The reader goes through the lines once, and hands the fields of each to the method of its section."""

    def __init__(self, builder: ProblemBuilder, split: Callable[[str], list[str]]) -> None:
        self._builder, self._split = builder, split
        self._source = self._builder.source
        self._sections: dict[str, Callable[[], None]] = {
            "NAME": self._reject_line,
            "OBJSENSE": self._sense,
            "OBJNAME": self._objective_name,
            "ROWS": self._row,
            "COLUMNS": self._column,
            "RHS": self._rhs,
            "RANGES": self._range,
            "BOUNDS": self._bound,
            "ENDATA": self._reject_line,
        }
        self._section = ""
        self._line, self._start = "", 0
        self._fields: list[str] = []
        self._rows: dict[str, Row] = {}
        self._kinds: dict[str, str] = {}
        self._objective = ""
        self._rhs_values: dict[str, Limit] = {}
        self._range_values: dict[str, Limit] = {}
        self._set_names: dict[str, dict[str, None]] = {}
        self._states_sense = False
        self._integer_marker: int | None = None  # the offset of an INTORG that is still open
        self._maximize_comment: int | None = None

    def problem(self) -> Problem:
        for start, end in self._source.lines():
            checkpoint()
            line = self._source.text[start:end]
            if line.startswith("*"):
                if _SENSE_COMMENT.match(line):
                    self._maximize_comment = start
            elif fields := self._split(line):
                self._line, self._start, self._fields = line, start, fields
                if not self._read_heading():
                    read_line = self._sections.get(self._section, self._reject_line)
                    read_line()
        if self._section != "ENDATA":
            remedy = "Check that the file is complete; its last line must be ENDATA."
            raise self._error(len(self._fields), "The file stops before ENDATA.", remedy)
        self._finish_objective()
        self._finish_rows()
        self._finish_bounds()
        self._finish_integers()
        return self._builder.problem()

    def _read_heading(self) -> bool:
        """Enter the section that the line names, and tell whether it names one."""
        word = self._fields[0].upper()
        word = _SYNONYMS.get(word, word)
        is_indented = self._line[0].isspace()
        if word not in self._sections and word not in _UNSUPPORTED_SECTIONS:
            if len(self._fields) == 1 and not is_indented and self._section not in ("OBJSENSE", "OBJNAME"):
                self._reject_line()
            return False
        # Free files need not indent their data, and a column may well be called NAME.
        is_early = self._section in ("", "NAME", "OBJSENSE", "OBJNAME")
        may_be_data = is_indented or (len(self._fields) > 2 and word != "CSECTION")
        takes_arguments = word in _HEADINGS_WITH_ARGUMENTS and (is_early or not may_be_data)
        if len(self._fields) > 1 and not takes_arguments:
            return False
        if word in _UNSUPPORTED_SECTIONS:
            raise self._error(0, *_UNSUPPORTED_SECTIONS[word])
        if self._section == "ENDATA" and word != "NAME":  # some files append their quadratic part under a new NAME
            self._reject_line()
        if word == "NAME":
            self._builder.title = self._builder.title or " ".join(self._line.split()[1:])
        elif len(self._fields) > 1:
            self._fields = self._fields[1:]
            self._sections[word]()
        if self._section != "ENDATA":
            self._section = word
        return True

    def _reject_line(self) -> None:
        if self._section == "ENDATA":
            raise self._error(0, "This line stands after ENDATA.", "Remove it, or start it with *.")
        remedy = "The sections are NAME, OBJSENSE, ROWS, COLUMNS, RHS, RANGES, BOUNDS and ENDATA; * starts a comment."
        raise self._error(0, f"{quoted(self._fields[0])} is not a section of an MPS file.", remedy)

    def _sense(self) -> None:
        if not (found := _SENSE.fullmatch(" ".join(self._fields))):
            raise self._error(0, f"{quoted(' '.join(self._fields))} is not a sense.", "Write MAX or MIN.")
        self._builder.sense = "maximize" if found[1].lower() == "max" else "minimize"
        self._states_sense = True

    def _objective_name(self) -> None:
        self._objective = " ".join(self._fields)

    def _row(self) -> None:
        self._drop_comment(2)
        kind = self._fields[0].upper()
        if kind not in ("N", "L", "G", "E"):
            raise self._error(0, f"{quoted(self._fields[0])} is not a type of row.", "Write N, L, G or E.")
        if kind == "N" and len(self._fields) == 6:  # Gurobi adds a priority, a weight and two tolerances
            raise self._error(2, *unsupported.SEVERAL_OBJECTIVES)
        self._expect((2,), "a type and a name")
        name = self._fields[1]
        if name in self._rows:
            raise self._error(1, f"An earlier row is also called {quoted(name)}.", "Rename one of them.")
        self._rows[name], self._kinds[name] = Row(name, self._offset(1)), kind

    def _column(self) -> None:
        if len(self._fields) > 2 and "'MARKER'" in self._line.upper():
            self._marker()
            return
        self._drop_comment(3)
        self._expect((3, 5), "a column, then one or two pairs of a row and a number")
        name = self._fields[0]
        self._builder.mention(name, self._start)
        if self._integer_marker is not None:
            self._builder.declare(name, Discrete.INTEGER, self._integer_marker)
        for index, row in self._pairs(1):
            if name in row.terms:
                cause = f"{quoted(name)} already has a coefficient in {quoted(row.name)}."
                raise self._error(index, cause, "Keep one, or add the two up.")
            row.terms[name] = self._number(index + 1, read_coefficient)

    def _marker(self) -> None:
        line, last = self._line.upper(), len(self._fields) - 1
        if "'SOS" in line:
            raise self._error(last, *unsupported.SOS)
        if "'INTORG'" not in line and "'INTEND'" not in line:
            raise self._error(last, f"{quoted(self._fields[last])} is not a marker.", "Write 'INTORG' or 'INTEND'.")
        self._integer_marker = self._offset(last) if "'INTORG'" in line else None

    def _rhs(self) -> None:
        self._read_by_row(self._rhs_values)

    def _range(self) -> None:
        self._read_by_row(self._range_values)

    def _read_by_row(self, values: dict[str, Limit]) -> None:
        self._drop_comment(2)
        self._expect((2, 3, 4, 5), "the name of a set, then one or two pairs of a row and a number")
        first = len(self._fields) % 2  # 1 if the name of the set is there
        entries = [(index, row, self._number(index + 1, read_limit)) for index, row in self._pairs(first)]
        if first and not self._is_first_set(0):
            return
        for index, row, value in entries:
            if values.setdefault(row.name, value) != value:
                raise self._error(index, f"{quoted(row.name)} already has a value in {self._section}.", "Keep one.")
            row.start = self._offset(index + 1)

    def _bound(self) -> None:
        self._drop_comment(3)
        fields, kind = self._fields, self._fields[0].upper()
        if kind in _BOUNDS_WITHOUT_NUMBER:
            self._expect((2, 3, 4), "a type, the name of a set and a column")
            columns = self._builder.columns
            # Three fields are a type, a set and a column, or else a type, a column and a needless number.
            lacks_set = len(fields) == 2 or (len(fields) == 3 and fields[1] in columns and fields[2] not in columns)
            at = 1 if lacks_set else 2
            if at + 1 < len(fields):
                self._number(at + 1, read_limit)  # it means nothing, but a word here would be a misread name
            ends = _BOUNDS_WITHOUT_NUMBER[kind]
        elif kind in _LOWER_BOUNDS or kind in _UPPER_BOUNDS:
            self._expect((3, 4), "a type, the name of a set, a column and a number")
            at, value = len(fields) - 2, self._number(len(fields) - 1, read_limit)
            ends = (value if kind in _LOWER_BOUNDS else None, value if kind in _UPPER_BOUNDS else None)
        else:
            raise self._error(0, f"{quoted(fields[0])} is not a type of bound.", "Write LO, UP, FX, FR, MI or PL.")
        if fields[at] not in self._builder.columns:
            raise self._error(at, f"There is no column {quoted(fields[at])}.", "Check it against COLUMNS.")
        if at == 1 or self._is_first_set(1):
            self._builder.bound(fields[at], self._offset(at), *ends)
            if kind in _DISCRETE_BOUNDS:
                self._builder.declare(fields[at], _DISCRETE_BOUNDS[kind], self._offset(0))

    def _is_first_set(self, index: int) -> bool:
        """Tell whether a field names the first set of this section, and warn once of each other set."""
        name, names = self._fields[index], self._set_names.setdefault(self._section, {})
        first = next(iter(names), name)
        if name != first and name not in names:
            message = f"The {self._section} set {quoted(name)} is left out: only the first, {quoted(first)}, is read."
            self._source.warn(self._offset(index), message)
        names[name] = None
        return name == first

    def _finish_objective(self) -> None:
        free_rows = [name for name, kind in self._kinds.items() if kind == "N"]
        if self._objective and self._objective not in free_rows:
            cause = f"OBJNAME names {quoted(self._objective)}, which is not a row of type N."
            raise self._source.error(0, cause, "Check it against ROWS.")
        if self._maximize_comment is not None and not self._states_sense:
            self._builder.sense = "maximize"
            self._source.warn(self._maximize_comment, "The model is maximised, as this comment by PuLP says.")
        if not free_rows:
            self._source.warn(0, "There is no row of type N, so the objective is zero.")
            return
        objective = self._rows[self._objective or free_rows[0]]
        constant = self._rhs_values.get(objective.name, Fraction(0))
        if not isinstance(constant, Fraction):
            raise self._source.error(objective.start, "The objective's constant is infinite.", "Remove it.")
        self._builder.costs, self._builder.offset = objective.terms, -constant
        if others := [self._rows[name] for name in free_rows if name != objective.name]:
            message = f"The objective is {quoted(objective.name)}. Other rows of type N, such as this, are left out."
            self._source.warn(others[0].start, message)

    def _finish_rows(self) -> None:
        for name, row in self._rows.items():
            if (kind := self._kinds[name]) == "N":
                continue
            limit, width = self._rhs_values.get(name, Fraction(0)), self._range_values.get(name)
            if width is None:
                row.low = -math.inf if kind == "L" else limit
                row.high = math.inf if kind == "G" else limit
            elif kind == "L" or (kind == "E" and width < 0):
                row.low, row.high = limit - max(width, -width), limit
            else:
                row.low, row.high = limit, limit + max(width, -width)
            self._builder.add_row(row)

    def _finish_bounds(self) -> None:
        for name, column in self._builder.columns.items():
            if column.low is None and column.high is not None and column.high < 0:
                column.low = -math.inf
                message = f"{quoted(name)} has a negative upper bound and no lower one, so it is unbounded below."
                self._source.warn(column.start, message)

    def _finish_integers(self) -> None:
        """Give the bounds 0 and 1 to each marked column that has none, as CPLEX and HiGHS do."""
        columns = self._builder.columns.items()
        bare = {name: column for name, column in columns if column.kinds and column.low is column.high is None}
        for column in bare.values():
            column.kinds.add(Discrete.BINARY)
        if bare:
            name, first = next(iter(bare.items()))
            message = f"Integer columns with no bound, such as {quoted(name)}, are taken to lie between 0 and 1."
            self._source.warn(first.start, message)

    def _pairs(self, first: int) -> Iterator[tuple[int, Row]]:
        """Yield the index and the row of each pair of a row and a number, from field `first` on."""
        for index in range(first, len(self._fields), 2):
            if (row := self._rows.get(self._fields[index])) is None:
                remedy = "Check it against ROWS, and that no field of this line is missing."
                raise self._error(index, f"There is no row {quoted(self._fields[index])}.", remedy)
            yield index, row

    def _drop_comment(self, first: int) -> None:
        """Drop the fields from one that starts with $ and is not a name. Those before `first` are never comments."""
        if "$" in self._line:
            for index, field in enumerate(self._fields[first:], first):
                if field.startswith("$") and field not in self._rows and field not in self._builder.columns:
                    del self._fields[index:]
                    return

    def _expect(self, counts: tuple[int, ...], contents: str) -> None:
        if len(self._fields) not in counts:
            cause = f"A line under {self._section} holds {contents}."
            remedy = "Add what is missing. A name may hold spaces only if every field keeps to its fixed columns."
            raise self._error(min(len(self._fields), counts[-1]), cause, remedy)

    def _number(self, index: int, read: Callable[[str], _Number]) -> _Number:
        try:
            return read(self._fields[index])
        except InputError as error:
            raise self._error(index, error.cause, error.remedy) from None

    def _offset(self, index: int) -> int:
        return self._start + column_of(self._line, self._fields, index)

    def _error(self, index: int, cause: str, remedy: str) -> InputError:
        """Return an error that points at a field of the current line."""
        return self._source.error(self._offset(index), cause, remedy)
