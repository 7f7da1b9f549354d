"""Renders requests: at once if that is quick, and otherwise off the interface thread."""

import time
from threading import Event, Thread

from PySide6.QtCore import QEventLoop, QObject, QTimer, Signal

from explorer.editing.presenter import Frame, FrameRequest, Presenter
from explorer.engine.control import Cancelled, Monitor, run_limits

INLINE_TIMEOUT = 0.06  # seconds that the interface thread may spend before it hands over
_POLL = 20  # milliseconds
_MAX_INLINE_TEXT = 4000  # characters; reading a text cannot be interrupted


class _InlineTimeout:
    """A cancel signal that sets itself once the interface thread has worked for too long."""

    def __init__(self) -> None:
        self._end = time.perf_counter() + INLINE_TIMEOUT

    def is_set(self) -> bool:
        return time.perf_counter() > self._end


class Runner(QObject):
    """Runs one job at a time, and delivers only what answers the newest request: interim frames, then the last."""

    rendered = Signal(object)  # a Frame or an InputError
    busy_changed = Signal(bool)
    queued = Signal()  # a request has to wait for the running job
    _found = Signal(object)  # an interim frame
    _job_ended = Signal(object)  # a list holds the result, since an InputError is a result and not a failure

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._presenter = Presenter()
        self._thread: Thread | None = None
        self._running: FrameRequest | None = None
        self._waiting: FrameRequest | None = None
        self._cancel = Event()
        self.monitor = Monitor()
        self._found.connect(self._deliver_interim)
        self._job_ended.connect(self._deliver)

    @property
    def is_busy(self) -> bool:
        return self._running is not None

    @property
    def newest_request(self) -> FrameRequest | None:
        return self._waiting or self._running

    def show_interim(self, frame: Frame) -> None:
        """Pass a frame from the worker to the interface thread."""
        self._found.emit(frame)

    def submit(self, request: FrameRequest) -> None:
        """Render a request now, or as soon as the running job has ended."""
        if self._running is not None:
            self._waiting = request
            # Another step of the same query can use the work done so far.
            if request.query != self._running.query:
                self._cancel.set()
            self.queued.emit()
        elif not self._render_inline(request):
            self._start(request)
            self.busy_changed.emit(True)

    def stop(self) -> None:
        """End the analysis as a time limit would."""
        self.monitor.wants_stop = True

    def stop_and_wait(self) -> None:
        """Stop the analysis, and return once its frame has been delivered. The window is painted meanwhile."""
        stopped = None
        while self.is_busy:
            if self.monitor is not stopped:  # once for each job, since a second stop would cut its drawing short
                stopped = self.monitor
                self.stop()
            loop = QEventLoop()
            QTimer.singleShot(_POLL, loop, loop.quit)
            loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)

    def shut_down(self) -> None:
        """Cancel all work and wait for the thread to end."""
        self._waiting = self._running = None
        self._cancel.set()
        if self._thread is not None:
            self._thread.join()

    def _render_inline(self, request: FrameRequest) -> bool:
        if len(request.query.text) > _MAX_INLINE_TEXT:
            return False
        try:
            with run_limits(cancel=_InlineTimeout()):
                result = self._presenter.render(request, Monitor())
        except Cancelled:
            return False
        self.rendered.emit(result)
        return True

    def _start(self, request: FrameRequest) -> None:
        self._running, self._waiting, self._cancel = request, None, Event()
        self.monitor = Monitor()
        self._thread = Thread(target=self._work, args=(request, self._cancel), name="analysis", daemon=True)
        self._thread.start()

    def _work(self, request: FrameRequest, cancel: Event) -> None:
        try:
            with run_limits(cancel=cancel):
                self._job_ended.emit([self._presenter.render(request, self.monitor, self)])
        except Exception as failure:
            self._job_ended.emit(failure)

    def _deliver_interim(self, frame: Frame) -> None:
        if frame.request is self.newest_request:
            self.rendered.emit(frame)

    def _deliver(self, outcome: list[object] | Exception) -> None:
        if self._running is None:
            return
        if self._waiting is not None:
            self._start(self._waiting)
            return
        self._running = None
        self.busy_changed.emit(False)
        if isinstance(outcome, Exception):
            raise outcome
        self.rendered.emit(outcome[0])
