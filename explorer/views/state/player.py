"""Plays the timeline one stop after another."""

from PySide6.QtCore import QObject, QTimer, Signal

from explorer.views.state.workspace import Workspace

_LONGEST_PAUSE, _SHORTEST_PAUSE, _WHOLE_RUN = 1600, 120, 30_000  # milliseconds


class Player(QObject):
    playing_changed = Signal(bool)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._advance)
        workspace.about_to_pause.connect(self.pause)
        workspace.text_changed.connect(self.pause)

    @property
    def is_playing(self) -> bool:
        return self._timer.isActive()

    def toggle(self) -> None:
        frame = self._workspace.frame
        if self.is_playing or frame is None:
            self.pause()
            return
        self._workspace.go_to((frame.index + 1) % len(frame.walkthrough.step_names))
        self._timer.start(max(_SHORTEST_PAUSE, min(_LONGEST_PAUSE, _WHOLE_RUN // len(frame.walkthrough.step_names))))
        self.playing_changed.emit(True)
        self._pause_at_the_end()

    def pause(self) -> None:
        self._timer.stop()
        self.playing_changed.emit(False)

    def _advance(self) -> None:
        if not self._workspace.runner.is_busy:
            self._workspace.step(1)
            self._pause_at_the_end()

    def _pause_at_the_end(self) -> None:
        frame, stop = self._workspace.frame, self._workspace.request.step
        if frame is None or stop is None or stop.position >= len(frame.walkthrough.step_names) - 1:
            self.pause()
