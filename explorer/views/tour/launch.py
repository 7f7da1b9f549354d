"""When the tour opens, and where it leads."""

from collections.abc import Callable

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QMainWindow

from explorer.teaching.exercises import Exercise
from explorer.views.services.exercises import play_exercise
from explorer.views.services.files import Files
from explorer.views.state.workspace import Workspace

_WAS_SHOWN = "tour/shown"


def was_tour_shown() -> bool:
    return QSettings().contains(_WAS_SHOWN)


def start_tour(
    window: QMainWindow,
    workspace: Workspace,
    files: Files,
    open_gallery: Callable[[], object],
    set_covered: Callable[[bool], None],
) -> None:
    """Show the tour from its first stop. `set_covered` is told when it covers the user's problem, and when it ends."""
    from explorer.views.tour.panel import TourPanel  # most launches do without it

    panel = window.findChild(TourPanel)
    if panel is None:
        panel = TourPanel(window, workspace)
        panel.toggled.connect(set_covered)
        panel.practice_chosen.connect(lambda: play_exercise(window, workspace, files, Exercise()))
        panel.gallery_chosen.connect(open_gallery)
    QSettings().setValue(_WAS_SHOWN, True)
    panel.start()
