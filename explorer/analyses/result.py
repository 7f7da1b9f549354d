"""What the results of all commands share."""

import math
import time
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any, Literal, TypeAlias, TypeVar, get_args

from explorer.engine.control import run_limits
from explorer.engine.driver import Engine, Run, is_small
from explorer.engine.numeric.arithmetic import EXACT, as_float, as_fraction
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.problem import Problem
from explorer.export.figure import ExportOptions, export_frames
from explorer.export.svg import svg_of
from explorer.formats.errors import InputError
from explorer.walkthrough.base import Walkthrough

MAX_MATRIX_ENTRIES = 20_000_000
Number: TypeAlias = Fraction | float
Point: TypeAlias = dict[str, Number]


@dataclass(frozen=True, kw_only=True)
class Result:
    """Numbers are `Fraction`s from the exact engine and floats from the other; infinity is `math.inf`.

    A field that does not apply is None.
    """

    status: str
    engine: Literal["exact", "float"]
    seconds: float = field(compare=False)
    method: str | None = None  # the one that ran
    message: str | None = None  # why there is no result
    _walkthrough: Walkthrough = field(repr=False, compare=False)

    def __str__(self) -> str:
        return "\n".join(self._walkthrough.summary)

    def _repr_svg_(self) -> str:
        return svg_of(
            next(
                export_frames(self._walkthrough, [len(self._walkthrough.step_names) - 1], ExportOptions())
            ).figure_layout
        )


_Answer = TypeVar("_Answer", bound=Result)


def walkthrough_of(answer: Result) -> Walkthrough:
    return answer._walkthrough


def as_json(answer: Result) -> dict[str, Any]:
    values = {each.name: getattr(answer, each.name) for each in fields(answer) if not each.name.startswith("_")}
    return {name: _plain(value) for name, value in values.items() if value is not None}


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _plain(each) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, float):
        return value + 0.0 if math.isfinite(value) else None
    return str(value) if isinstance(value, Fraction) else value


class ResultBuilder:
    """Turns the engine's numbers into those of an answer, in the engine that was asked for."""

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
    def timed(self, time_limit: float | None) -> Iterator[None]:
        if time_limit is not None and not time_limit >= 0:
            raise InputError("The time limit must be a number of seconds, zero or more.")
        start = time.perf_counter()
        with run_limits(time_limit):
            yield
        self.seconds = time.perf_counter() - start

    def number(self, value: Scalar | None, infinity: float = math.inf) -> Number:
        return infinity if value is None else self._convert(value)

    def numbers(self, values: Array) -> list[Number]:
        return [self._convert(value) for value in values]

    def refusal(self, kind: type[_Answer], walkthrough: Walkthrough) -> _Answer:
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
    rows = len(problem.constraints) + len(problem.bounds) + 2 * len(problem.uncertainty)
    return rows * len(problem.variables) > MAX_MATRIX_ENTRIES


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    if value not in choices:
        raise InputError(f"{value!r} is not a known {name}.", f"Choose from {', '.join(choices)}.")
