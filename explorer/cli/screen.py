"""Find out whether Qt can open a window here. It aborts the process where it cannot, so this is asked first."""

import ctypes
import os
import socket
import sys
import threading
from importlib.util import find_spec
from pathlib import Path

from explorer.cli.libraries import missing_libraries

_CONNECT_TIMEOUT = 10  # seconds


def why_no_window() -> str | None:
    """Return a sentence that tells the user why no window can open, or None if one can."""
    spec = find_spec("PySide6")
    if spec is None or spec.origin is None:
        return "The window needs Qt. Install it with: python -m pip install PySide6-Essentials"
    if sys.platform in ("win32", "darwin"):
        return None  # Qt's wheels bring all they need there
    plugins = Path(spec.origin).parent / "Qt" / "plugins" / "platforms"
    reason = "There is no screen: neither DISPLAY nor WAYLAND_DISPLAY is set."
    for platform in _platforms():
        failure = _why_platform_fails(platform, plugins)
        if failure is None:
            return None
        reason = failure
    return reason


def _platforms() -> list[str]:
    """Return the platform plugins that Qt will try, in its order."""
    if asked := os.environ.get("QT_QPA_PLATFORM"):
        return [entry.partition(":")[0].lower() for entry in asked.split(";") if entry]
    variables = {"wayland": "WAYLAND_DISPLAY", "xcb": "DISPLAY"}
    return [platform for platform, variable in variables.items() if os.environ.get(variable)]


def _why_platform_fails(platform: str, plugins: Path) -> str | None:
    family = "wayland" if platform.startswith("wayland") else platform
    if family == "xcb" and not os.environ.get("DISPLAY"):
        return "There is no screen: DISPLAY is not set."
    if family == "wayland" and not _can_reach_wayland():
        return "There is no screen: the Wayland display cannot be reached."
    # A Qt from a distribution or from conda keeps its plugins elsewhere, and came with its libraries.
    if plugins.is_dir():
        files = (plugins / f"libq{family}{ending}.so" for ending in ("", "-generic"))
        if plugin := next(filter(Path.is_file, files), None):
            if advice := missing_libraries(plugin, family):
                return advice
        elif not any(map(os.environ.get, ("QT_PLUGIN_PATH", "QT_QPA_PLATFORM_PLUGIN_PATH"))):
            return f"Qt has no platform called “{platform}”. Correct or unset QT_QPA_PLATFORM."
    if family == "xcb" and not _can_reach_x_server():
        return f"There is no screen: the display “{os.environ['DISPLAY']}” cannot be reached."
    return None


def _can_reach_wayland() -> bool:
    if "WAYLAND_SOCKET" in os.environ:
        return True  # already connected by the parent process
    path = Path(os.environ.get("XDG_RUNTIME_DIR", ""), os.environ.get("WAYLAND_DISPLAY") or "wayland-0")
    with socket.socket(socket.AF_UNIX) as connection:
        connection.settimeout(_CONNECT_TIMEOUT)
        try:
            connection.connect(str(path))
        except OSError:
            return False
    return True


def _can_reach_x_server() -> bool:
    """Connect as Qt will, so that a refused authorisation shows too."""
    try:
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError:
        return True  # this Qt has its own copy, so only Qt can tell
    xcb.xcb_connect.restype = ctypes.c_void_p
    connected = threading.Event()

    def connect() -> None:
        # The connection stays open: a server that loses its last client resets, and may refuse Qt meanwhile.
        connection = ctypes.c_void_p(xcb.xcb_connect(None, ctypes.byref(ctypes.c_int())))
        if not xcb.xcb_connection_has_error(connection):
            connected.set()

    # A display on a silent host would block for minutes.
    attempt = threading.Thread(target=connect, daemon=True)
    attempt.start()
    attempt.join(_CONNECT_TIMEOUT)
    return connected.is_set()
