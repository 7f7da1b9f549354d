"""Name the system libraries that Qt's Linux wheels need, and the packages that hold them."""

import ctypes
from pathlib import Path
from typing import NamedTuple


class Library(NamedTuple):
    """A shared library is listed with its package in Debian and in Fedora."""

    file: str
    debian: str
    fedora: str


EVERY_PLATFORM = (
    Library("libEGL.so.1", "libegl1", "libglvnd-egl"),
    Library("libGL.so.1", "libgl1", "libglvnd-glx"),
    Library("libX11.so.6", "libx11-6", "libX11"),
    Library("libdbus-1.so.3", "libdbus-1-3", "dbus-libs"),
    Library("libfontconfig.so.1", "libfontconfig1", "fontconfig"),
    Library("libfreetype.so.6", "libfreetype6", "freetype"),
    Library("libglib-2.0.so.0", "libglib2.0-0", "glib2"),
    Library("libxkbcommon.so.0", "libxkbcommon0", "libxkbcommon"),
)
BY_PLATFORM = {
    "xcb": (
        Library("libX11-xcb.so.1", "libx11-xcb1", "libX11-xcb"),
        Library("libxcb-cursor.so.0", "libxcb-cursor0", "xcb-util-cursor"),
        Library("libxcb-icccm.so.4", "libxcb-icccm4", "xcb-util-wm"),
        Library("libxcb-image.so.0", "libxcb-image0", "xcb-util-image"),
        Library("libxcb-keysyms.so.1", "libxcb-keysyms1", "xcb-util-keysyms"),
        Library("libxcb-randr.so.0", "libxcb-randr0", "libxcb"),
        Library("libxcb-render.so.0", "libxcb-render0", "libxcb"),
        Library("libxcb-render-util.so.0", "libxcb-render-util0", "xcb-util-renderutil"),
        Library("libxcb-shape.so.0", "libxcb-shape0", "libxcb"),
        Library("libxcb-shm.so.0", "libxcb-shm0", "libxcb"),
        Library("libxcb-sync.so.1", "libxcb-sync1", "libxcb"),
        Library("libxcb-util.so.1", "libxcb-util1", "xcb-util"),
        Library("libxcb-xfixes.so.0", "libxcb-xfixes0", "libxcb"),
        Library("libxcb-xkb.so.1", "libxcb-xkb1", "libxcb"),
        Library("libxkbcommon-x11.so.0", "libxkbcommon-x11-0", "libxkbcommon-x11"),
    ),
    "wayland": (
        Library("libwayland-client.so.0", "libwayland-client0", "libwayland-client"),
        Library("libwayland-cursor.so.0", "libwayland-cursor0", "libwayland-cursor"),
    ),
}


def missing_libraries(plugin: Path, platform: str) -> str | None:
    """Return advice on what to install so that a platform plugin loads, or None if it does load."""
    error = _load_error(str(plugin))
    if error is None:
        return None
    # The loader names only the first library that it misses.
    needed = (*EVERY_PLATFORM, *BY_PLATFORM.get(platform, ()))
    missing = [library for library in needed if _load_error(library.file)]
    if not missing:
        return f"Qt cannot be loaded: {error}."
    return (
        f"Qt needs system libraries that are missing: {', '.join(library.file for library in missing)}.\n"
        f"  Debian, Ubuntu:  sudo apt install {' '.join(library.debian for library in missing)}\n"
        f"  Fedora:          sudo dnf install {' '.join(dict.fromkeys(library.fedora for library in missing))}"
    )


def _load_error(file: str) -> str | None:
    try:
        ctypes.CDLL(file)
    except OSError as error:
        return str(error)
    return None
