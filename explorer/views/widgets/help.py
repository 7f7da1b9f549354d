"""The dialogs of the Help menu: the manual, the glossary, the shortcuts and About."""

import tomllib
from collections.abc import Iterable, Mapping
from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from explorer._resources import RESOURCES
from explorer.figures.theme import Theme
from explorer.views.keys import native_name, with_native_keys
from explorer.views.widgets.prose import Paragraph, Prose
from explorer.views.widgets.style import resize_to_fit

_IN_A_PLOT = {
    "N": "select the next constraint",
    "Arrow keys": "nudge the selection",
    "R, O, Del": "flip it, switch it off, delete it",
    "Shift with a drag": "no snapping; on the background of a 3-D plot, pan",
    "Ctrl with a drag": "draw a new constraint",
}


@cache
def glossary() -> Mapping[str, str]:
    """Return the meaning of each technical term. A key may list synonyms, separated by commas."""
    return tomllib.loads((RESOURCES / "glossary.toml").read_text(encoding="utf-8"))


def terms_in(text: str) -> list[str]:
    """Return the glossary's entries for the technical terms in a text."""
    return [
        f"{term}: {meaning}"
        for term, meaning in glossary().items()
        if any(len(name) > 2 and name.lower() in text.lower() for name in term.split(", "))
    ]


def show_manual(parent: QWidget, theme: Theme) -> None:
    """Open the manual, or bring it to the front."""
    from explorer.views.widgets.manual import Manual  # most launches do without it

    dialog = parent.findChild(Manual) or Manual(parent, theme)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.show()
    dialog.raise_()
    dialog.activateWindow()


def show_glossary(parent: QWidget, theme: Theme) -> None:
    paragraphs = []
    for term, meaning in glossary().items():
        paragraphs += [Paragraph(term, is_heading=True), Paragraph(meaning)]
    _show(parent, "Glossary", paragraphs, theme)


def show_shortcuts(parent: QWidget, actions: Iterable[QAction], theme: Theme) -> None:
    def keys(action: QAction) -> str:
        return ", ".join(map(native_name, action.shortcuts()[:2]))

    paragraphs = [Paragraph("Anywhere", is_heading=True)]
    paragraphs += [Paragraph(f"{keys(action)}\t{action.text().replace('&', '')}") for action in actions]
    paragraphs += [
        Paragraph("In a plot", is_heading=True),
        *(Paragraph(f"{with_native_keys(key)}\t{text}") for key, text in _IN_A_PLOT.items()),
    ]
    _show(parent, "Shortcuts", paragraphs, theme)


def show_about(parent: QWidget, theme: Theme) -> None:
    from importlib.metadata import metadata  # slow to import

    package = metadata("ofc-explorer")
    paragraphs = [Paragraph(f"OFC Explorer {package['Version']}", is_heading=True), Paragraph(package["Summary"])]
    paragraphs.append(Paragraph("MIT licence. The gallery names the authors of the methods and of their examples."))
    paragraphs.append(Paragraph("Figures are set in STIX Two, under the SIL Open Font License."))
    _show(parent, "About", paragraphs, theme).resize(460, 200)


def _show(parent: QWidget, title: str, paragraphs: Iterable[Paragraph], theme: Theme) -> QDialog:
    dialog, text, buttons = QDialog(parent), Prose(title), QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    dialog.setWindowTitle(title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    text.setTabStopDistance(200)
    text.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    text.write(list(paragraphs), theme)
    buttons.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    layout.addWidget(text)
    layout.addWidget(buttons)
    resize_to_fit(dialog, 620, 600)
    dialog.show()
    return dialog
