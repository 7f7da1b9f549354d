"""What the results of all commands share."""

import math
import time
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, TypeAlias, TypeVar, get_args

from explorer.engine.control import StillRunning, interim_results, run_limits
from explorer.engine.driver import Engine, Run, is_small
from explorer.engine.numeric.arithmetic import EXACT, as_float, as_fraction
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.problem import ParseWarning, Problem
from explorer.export.figure import ExportOptions, export_frames
from explorer.export.svg import svg_of
from explorer.export.tables import sheet_of
from explorer.export.terminal import terminal_lines
from explorer.figures.numbers import NUMBERS, Numbers
from explorer.formats.errors import InputError
from explorer.walkthrough.base import Walkthrough

MAX_MATRIX_ENTRIES = 20_000_000
Number: TypeAlias = Fraction | float
Point: TypeAlias = dict[str, Number]


@dataclass(frozen=True, kw_only=True)
class Result:
    """The fields that the result of every analysis has. Printed, it gives its answer in a few lines.

    Numbers are `Fraction`s from the exact engine and floats from the other, and infinity is `math.inf`. A field that
    does not apply is None.

    Attributes
    ----------
    status : str
        The analysis's own verdict, or "infeasible", "empty-range", "unbounded", "not-applicable" or "undecided".
    engine : {"exact", "float"}
        The kind of number in which the result is given.
    seconds : float
        The time that the analysis took.
    method : str or None
        The method that ran.
    message : str or None
        Why there is no result, in a sentence.
    relaxed : tuple of str
        If the answer is for the LP relaxation of an integer model, the variables that were made continuous.
    warnings : tuple of (line, column, message)
        What the reader of the problem's text warned of.
    tables : dict
        The whole answer as tables by name, such as "variables" and "constraints", or none if there is no plan. Each
        maps its headings to lists of floats, strings or None, so `pandas.DataFrame(answer.tables["variables"])` takes
        it as it is. The headings are those of the window, and may change. Tables are not part of the JSON.
    """

    status: str
    engine: Literal["exact", "float"]
    seconds: float = field(compare=False)
    method: str | None = None
    message: str | None = None
    _walkthrough: Walkthrough = field(repr=False, compare=False)

    @property
    def relaxed(self) -> tuple[str, ...]:
        return self._walkthrough.problem.relaxed

    @property
    def warnings(self) -> tuple[ParseWarning, ...]:
        return self._walkthrough.problem.warnings

    def __str__(self) -> str:
        return "\n".join(terminal_lines(self._walkthrough))

    @cached_property
    def tables(self) -> dict[str, dict[str, list[float | str | None]]]:
        sheets = {name.lower(): sheet_of(make()) for name, make in self._walkthrough.tables.items()}
        return {name: sheet.by_heading() for name, sheet in sheets.items()}

    def _repr_svg_(self) -> str | None:
        last_step = len(self._walkthrough.step_names) - 1
        if not self._walkthrough.page(last_step).plots:
            return None  # a notebook then shows the text
        (frame,) = export_frames(self._walkthrough, [last_step], ExportOptions())
        return svg_of(frame.figure_layout)


_Result = TypeVar("_Result", bound=Result)
_Run = TypeVar("_Run", bound=Run)


def walkthrough_of(answer: Result, numbers: Numbers = "auto") -> Walkthrough:
    """Return the explanation of an answer, with its numbers written as chosen. Raises `InputError`."""
    check_choice("way to write numbers", numbers, NUMBERS)
    return answer._walkthrough.with_numbers(numbers)


def as_json(answer: Result) -> dict[str, Any]:
    """Return the public fields that apply, with fractions as strings and infinity as None."""
    values = {item.name: getattr(answer, item.name) for item in fields(answer) if not item.name.startswith("_")}
    values["relaxed"] = answer.relaxed or None
    values["warnings"] = [warning._asdict() for warning in answer.warnings] or None
    return {name: _plain(value) for name, value in values.items() if value is not None}


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _plain(entry) for name, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(entry) for entry in value]
    if isinstance(value, float):
        return value + 0.0 if math.isfinite(value) else None
    return str(value) if isinstance(value, Fraction) else value


class ResultBuilder:
    """Times a run, and turns its numbers into those of a result in the engine that was asked for."""

    def __init__(self, problem: Problem, engine: Engine) -> None:
        check_choice("engine", engine, get_args(Engine))
        EXACT.number(0)  # imports SymPy before the clock starts
        is_exact = engine == "exact" or (engine == "auto" and is_small(problem))
        self.engine: Literal["exact", "float"] = "exact" if is_exact else "float"
        self.seconds = 0.0
        self._problem = problem

    def common_fields(self, run: Run, walkthrough: Walkthrough) -> dict[str, Any]:
        """Return what every answer says of its run. From here on, numbers are given as the run's engine has them."""
        self.engine = run.engine
        has_result = run.status in ("optimal", "necessary", "none")
        return {
            "status": run.status,
            "engine": run.engine,
            "seconds": self.seconds,
            "method": None if run.method == "auto" else run.method,
            "message": None if has_result else walkthrough.verdict.sentence,
            "_walkthrough": walkthrough,
        }

    @contextmanager
    def timed(self, time_limit: float | None, result_of: "Callable[[_Run], Result] | None" = None) -> Iterator[None]:
        """Limit the work inside the block to `time_limit` seconds, and note how long it took.

        With `result_of`, a window also gets the unfinished runs that the engine reports, as "undecided" results.
        """
        if time_limit is not None and not time_limit >= 0:
            raise InputError("The time limit must be a number of seconds, zero or more.")
        start = time.perf_counter()

        def interim(run: _Run) -> Result:
            assert result_of is not None
            self.seconds = time.perf_counter() - start
            return result_of(replace(run, stopped=StillRunning()))

        with run_limits(time_limit), interim_results(interim) if result_of else nullcontext():
            yield
        self.seconds = time.perf_counter() - start

    def number(self, value: Scalar | None, infinity: float = math.inf) -> Number:
        """Return a number of the engine as a number of the result, with `infinity` in place of None."""
        return infinity if value is None else self._convert(value)

    def numbers(self, values: Array) -> list[Number]:
        return [self._convert(value) for value in values]

    def refusal(self, kind: type[_Result], walkthrough: Walkthrough) -> _Result:
        """Return a result of this kind for a problem that the analysis does not take."""
        return kind(
            status="not-applicable",
            engine=self.engine,
            seconds=0.0,
            message=walkthrough.verdict.sentence,
            _walkthrough=walkthrough,
        )

    def plan(self, values: Array) -> Point:
        return self._named(self._problem.variables, values)

    def parameters(self, values: Array) -> Point:
        return self._named(self._problem.parameters, values)

    def _convert(self, value: Scalar) -> Number:
        return as_fraction(value) if self.engine == "exact" else as_float(value) + 0.0

    def _named(self, names: Sequence[str], values: Array) -> Point:
        return dict(zip(names, self.numbers(values), strict=True))


def is_too_large_for_matrices(problem: Problem) -> bool:
    """Return whether the dense matrices of a problem would take too much memory."""
    rows = len(problem.constraints) + len(problem.bounds) + 2 * problem.uncertainty_row_count
    return rows * len(problem.variables) > MAX_MATRIX_ENTRIES


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    """Raise `InputError` unless the argument with this name has one of the allowed values."""
    if value not in choices:
        raise InputError(f"{value!r} is not a known {name}.", f"Choose from {', '.join(choices)}.")
