"""Plays the steps of a walkthrough one after another."""

from PySide6.QtCore import QObject, QTimer, Signal

from explorer.views.state.workspace import Workspace

_MAX_PAUSE, _MIN_PAUSE, _WHOLE_RUN = 1600, 120, 30_000  # milliseconds


class Player(QObject):
    """Advances one step at each tick of a timer, and pauses at the verdict or when the text changes."""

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
        """Pause, or play from the next step. From the verdict, playing starts over."""
        frame = self._workspace.frame
        if self.is_playing or frame is None:
            self.pause()
            return
        n_steps = len(frame.walkthrough.step_names)
        self._workspace.go_to((frame.index + 1) % n_steps)
        self._timer.start(max(_MIN_PAUSE, min(_MAX_PAUSE, _WHOLE_RUN // n_steps)))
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
        frame, step = self._workspace.frame, self._workspace.request.step
        if frame is None or step is None or step.position >= len(frame.walkthrough.step_names) - 1:
            self.pause()
