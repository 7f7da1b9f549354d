"""Opens generated exercises in the window."""

from functools import partial

from PySide6.QtWidgets import QWidget

from explorer.editing.document import Document
from explorer.engine.control import Cancelled
from explorer.formats.errors import InputError
from explorer.teaching.exercises import Exercise
from explorer.views.services.files import Files
from explorer.views.state.workspace import Workspace
from explorer.views.widgets import messages
from explorer.views.widgets.progress_dialog import in_background


class ExerciseDocument(Document):
    """The text of an exercise, with the recipe that it was made from."""

    def __init__(self, exercise: Exercise) -> None:
        super().__init__(exercise.text(), exercise.name)
        self.exercise = exercise


def play_exercise(parent: QWidget, workspace: Workspace, files: Files, exercise: Exercise) -> bool:
    """Make an exercise and open it as the student's turn. Return whether that was done."""
    if not files.may_discard():
        return False
    try:
        document = in_background(parent, "Making the exercise…", partial(ExerciseDocument, exercise))
    except Cancelled:
        return False
    except InputError as error:
        messages.tell(parent, str(error))
        return False
    workspace.open(document, is_practice=True)
    return True
