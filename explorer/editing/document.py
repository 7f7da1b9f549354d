"""A problem's text with its file and one history for typing and dragging alike."""

from collections.abc import Hashable
from pathlib import Path
from typing import NamedTuple

from explorer.formats.decoding import normalize_newlines

NEW_PROBLEM = """\
title: Untitled
maximize [2, 4] x1 + [1, 3] x2
subject to
  x1 + x2 <= 8
  x1 <= 6
"""


class Splice(NamedTuple):
    """The replacement of one stretch of a text, which is one step of the history."""

    start: int
    removed: str
    inserted: str

    @classmethod
    def between(cls, before: str, after: str) -> "Splice":
        """Return the shortest splice that turns one text into another.

        >>> Splice.between("x <= 15", "x <= 1.5")
        Splice(start=6, removed='', inserted='.')
        """
        start = _common_length(before, after)
        tail = _common_length(before[start:][::-1], after[start:][::-1])
        return cls(start, before[start : len(before) - tail], after[start : len(after) - tail])

    def applied_to(self, text: str) -> str:
        return text[: self.start] + self.inserted + text[self.start + len(self.removed) :]

    @property
    def inverse(self) -> "Splice":
        return Splice(self.start, self.inserted, self.removed)


def _common_length(first: str, second: str) -> int:
    """Return the length of the common prefix. Bisection on slices is far quicker than a loop over a long text."""
    low, high = 0, min(len(first), len(second))
    while low < high:
        middle = (low + high + 1) // 2
        if first[low:middle] == second[low:middle]:
            low = middle
        else:
            high = middle - 1
    return low


class Document:
    """The text being edited, with undo and redo. `path` is None until it has a file."""

    def __init__(self, text: str, name: str, path: Path | None = None) -> None:
        self.text = normalize_newlines(text)
        self.name, self.path = name, path
        self._line_end = "\r\n" if "\r\n" in text else "\n"
        self._saved: str | None = self.text
        self._done: list[Splice] = []
        self._undone: list[Splice] = []
        self._group: Hashable | None = None
        self._before_group = self.text

    @classmethod
    def recovered(cls, text: str, name: str, path: Path | None, saved: str | None) -> "Document":
        """Return a document whose text survived a crash, given the text `saved` that its file holds."""
        document = cls(text, name, path)
        document._saved = saved
        return document

    @property
    def saved_text(self) -> str | None:
        """What the file held when it was last read or written, or None if it is gone."""
        return self._saved

    @property
    def is_modified(self) -> bool:
        return self.text != self._saved

    @property
    def contents(self) -> str:
        """The text with the line ends that it came with."""
        return self.text.replace("\n", self._line_end)

    @property
    def can_undo(self) -> bool:
        return bool(self._done) or self.text != self._before_group

    @property
    def can_redo(self) -> bool:
        return bool(self._undone) and self.text == self._before_group

    def edit(self, text: str, group: Hashable | None = None) -> None:
        """Replace the text. Consecutive edits with the same `group` are one step of the history."""
        if group is None or group != self._group:
            self._close_group()
        self.text, self._group = text, group

    def undo(self) -> None:
        self._close_group()
        if self._done:
            self._undone.append(self._done.pop())
            self.text = self._before_group = self._undone[-1].inverse.applied_to(self.text)

    def redo(self) -> None:
        self._close_group()
        if self._undone:
            self._done.append(self._undone.pop())
            self.text = self._before_group = self._done[-1].applied_to(self.text)

    def mark_saved(self, path: Path) -> None:
        """Record that the text has been written to `path`."""
        self._close_group()
        self._saved, self.path, self.name = self.text, path, path.name

    def note_file_text(self, text: str | None) -> None:
        """Take note of what the file holds now, or with None that it is gone. The text itself stays."""
        self._saved = text

    def _close_group(self) -> None:
        if self.text != self._before_group:
            self._done.append(Splice.between(self._before_group, self.text))
            self._undone.clear()
        self._before_group, self._group = self.text, None
