"""Time limits and cancelling. Long loops call `checkpoint`, and callers wrap a run in `run_limits`."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, Protocol

_SECONDS_BETWEEN_RESULTS = 0.4
_SECONDS_UNCOUNTED = 0.02  # at the start of a processor budget


class AnalysisStopped(Exception):
    """The analysis stopped short of a verdict."""


class TimeLimitReached(AnalysisStopped):
    """The time allowed for the analysis has run out."""


class StoppedByUser(TimeLimitReached):
    """The user wants what there is so far."""


class OverBudget(TimeLimitReached):
    """An attempt has used the processor time that was set aside for it."""


class StillRunning(AnalysisStopped):
    """The analysis goes on. This marks the copy of a run that tells what it has found so far."""


class TooManyVertices(AnalysisStopped):
    """Listing the vertices of a polyhedron would take more than the memory budget."""


class NumericalError(AnalysisStopped):
    """Floating point produced something that failed its own check."""


class Cancelled(Exception):
    """Nobody wants the result any more."""


class Signal(Protocol):
    """A flag that another thread can set, such as `threading.Event`."""

    def is_set(self) -> bool: ...


@dataclass
class Monitor:
    """The state that a run shares with whoever watches it from another thread."""

    note: str = ""  # what the run is doing
    wants_stop: bool = False
    accepts_coarse: bool = False  # a quick answer is wanted, which must be true but need not be the best
    got_coarse: bool = False  # the run has taken up that offer
    on_result: Callable[[Any], None] | None = None  # gets unfinished results now and then, on the run's own thread


class _ProcessorBudget:
    """Some seconds of this thread's work. Its clock is slow to read, and never runs faster than the wall clock."""

    def __init__(self, seconds: float) -> None:
        self._seconds, self._end = seconds, math.inf
        self._next_look = time.perf_counter() + min(seconds, _SECONDS_UNCOUNTED)

    def is_spent(self) -> bool:
        if time.perf_counter() < self._next_look:
            return False
        now = time.thread_time()
        self._end = min(self._end, now + self._seconds)
        self._next_look = time.perf_counter() + self._end - now
        return now >= self._end


_monitor: ContextVar[Monitor | None] = ContextVar("monitor", default=None)
_listener: ContextVar[Callable[[Any], None] | None] = ContextVar("listener", default=None)
_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)
_budget: ContextVar[_ProcessorBudget | None] = ContextVar("processor budget", default=None)
_cancel: ContextVar[Signal | None] = ContextVar("cancel", default=None)


@contextmanager
def run_limits(seconds: float | None = None, cancel: Signal | None = None) -> Iterator[None]:
    """Limit the work inside the block. Nested limits can only tighten the outer one."""
    end = math.inf if seconds is None else time.perf_counter() + seconds
    deadline_token = _deadline.set(min(end, _deadline.get()))
    cancel_token = _cancel.set(cancel or _cancel.get())
    try:
        yield
    finally:
        _deadline.reset(deadline_token)
        _cancel.reset(cancel_token)


@contextmanager
def processor_budget(seconds: float) -> Iterator[None]:
    """Limit the time that this thread spends working in the block, which a busy machine does not use up."""
    token = _budget.set(_ProcessorBudget(seconds))
    try:
        yield
    finally:
        _budget.reset(token)


@contextmanager
def watched(monitor: Monitor) -> Iterator[None]:
    """Let a monitor see the progress of the work inside the block, and stop it."""
    token = _monitor.set(monitor)
    try:
        yield
    finally:
        _monitor.reset(token)


def report_progress(note: str) -> None:
    """Tell the monitor what the run is doing. This is also a `checkpoint`."""
    if (monitor := _monitor.get()) is not None:
        monitor.note = note
        report_finding(None)
    checkpoint()


def settles_for_coarse() -> bool:
    """Return whether the run is to leave out work that would only sharpen its answer. The monitor is told if so."""
    monitor = _monitor.get()
    if monitor is None or not monitor.accepts_coarse:
        return False
    monitor.got_coarse = True
    return True


@contextmanager
def interim_results(result_of: Callable[[Any], Any]) -> Iterator[None]:
    """Turn the runs that `report_finding` gets in the block into results for the monitor, if it wants any.

    They are spaced out so that making and showing them takes a small part of the time.
    """
    monitor, due, waiting = _monitor.get(), time.perf_counter() + _SECONDS_BETWEEN_RESULTS, None

    def publish(run: Any) -> None:
        nonlocal due, waiting
        waiting = waiting if run is None else run
        if waiting is None or monitor is None or monitor.on_result is None or (began := time.perf_counter()) < due:
            return
        due, run, waiting = math.inf, waiting, None  # showing a result may itself start a run
        monitor.on_result(result_of(run))
        due = time.perf_counter() + max(_SECONDS_BETWEEN_RESULTS, 5 * (time.perf_counter() - began))

    token = _listener.set(publish)
    try:
        yield
    finally:
        _listener.reset(token)


def report_finding(run: object) -> None:
    """Say that a run has improved, and is in a state in which it could be shown.

    A finding that comes too soon after the last one waits. None only gives such a finding its turn.
    """
    if (listener := _listener.get()) is not None:
        listener(run)


def seconds_left() -> float:
    return _deadline.get() - time.perf_counter()


def checkpoint() -> None:
    """Raise `Cancelled` or an `AnalysisStopped` if the current run must end now."""
    cancel = _cancel.get()
    if cancel is not None and cancel.is_set():
        raise Cancelled
    if (monitor := _monitor.get()) is not None and monitor.wants_stop:
        raise StoppedByUser
    if seconds_left() <= 0:
        raise TimeLimitReached
    if (budget := _budget.get()) is not None and budget.is_spent():
        raise OverBudget
