"""Write files so that a failure leaves the old ones whole."""

import errno
import os
import secrets
import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path


def write_atomically(path: Path, data: bytes) -> None:
    """Write a file whole or not at all. Raises OSError."""
    write_all_atomically({path: data})


def write_all_atomically(contents: Mapping[Path, bytes]) -> None:
    """Write new files beside the old ones, and move them into place once all are complete. Raises OSError."""
    temporaries: dict[Path, Path] = {}
    try:
        for path, data in contents.items():
            target = Path(os.path.realpath(path))  # a link stays a link
            _check_replaceable(target)
            temporary = temporaries[target] = target.with_name(f".{secrets.token_hex(6)}.tmp")
            with temporary.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, temporary)
        for target, temporary in temporaries.items():
            temporary.replace(target)
    finally:
        for temporary in temporaries.values():
            with suppress(OSError):
                temporary.unlink()


def reason_for(error: OSError) -> str:
    """Return the system's words for an error, without its number and file name."""
    return error.strerror or str(error)


def _check_replaceable(target: Path) -> None:
    if target.is_dir():
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
    if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
        raise PermissionError(errno.EACCES, "The file is read-only or not a regular file")
