"""The names of keys as this platform writes them, such as ⌘ for Ctrl on a Mac."""

import re
from functools import lru_cache

from PySide6.QtGui import QKeySequence

_PORTABLE_NAME = re.compile(r"\b(?:Ctrl\+\S|(?:Ctrl|Shift|Alt|Esc|Del)\b)")


def native_name(keys: QKeySequence | str) -> str:
    """Return a shortcut as this platform writes it."""
    return QKeySequence(keys).toString(QKeySequence.SequenceFormat.NativeText)


@lru_cache(maxsize=8)  # a drag repeats its hint in every frame
def with_native_keys(hint: str) -> str:
    """Return one of the program's own hints with each key in it renamed."""
    return _PORTABLE_NAME.sub(lambda found: _renamed(found[0]), hint)


def _renamed(name: str) -> str:
    if name not in ("Ctrl", "Shift", "Alt"):
        return native_name(name)
    # Qt names a modifier only together with a key.
    return native_name(f"{name}+A").removesuffix("A").removesuffix("+")
