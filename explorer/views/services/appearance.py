"""The light or dark theme, which follows the system unless the user has chosen, and the way to write numbers."""

from PySide6.QtCore import QObject, QSettings, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QApplication

from explorer.figures.numbers import NUMBERS, Numbers
from explorer.figures.style import Role
from explorer.figures.theme import DARK, LIGHT
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.style import palette_of, tint

CHOICES = {"system": "Follow the System", "light": "Light", "dark": "Dark"}


class Appearance(QObject):
    """Keeps the choices of theme and numbers in the settings, and applies them to the widgets and the plots."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self.choice = str(QSettings().value("appearance", "system"))
        stored = QSettings().value("numbers")
        workspace.choose_numbers(next((numbers for numbers in NUMBERS if numbers == stored), "auto"))
        QApplication.styleHints().colorSchemeChanged.connect(self.apply)

    def choose(self, choice: str) -> None:
        """Store and apply one of the keys of `CHOICES`."""
        self.choice = choice
        QSettings().setValue("appearance", choice)
        self.apply()

    def choose_numbers(self, numbers: Numbers) -> None:
        QSettings().setValue("numbers", numbers)
        self._workspace.choose_numbers(numbers)

    def apply(self) -> None:
        system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        system_theme = DARK if system_is_dark else LIGHT
        theme = {"dark": DARK, "light": LIGHT}.get(self.choice, system_theme)
        palette = palette_of(theme)
        QApplication.setPalette(palette)
        if theme is DARK:  # the style outlines a check box in a still darker colour
            palette.setColor(QPalette.ColorRole.Base, tint(theme, Role.MUTED, 0.4))
        QApplication.setPalette(palette, "QCheckBox")  # type: ignore[arg-type]  # the stubs ask for bytes
        self._workspace.use_theme(theme)
