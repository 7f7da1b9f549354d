"""Finding and reading a problem's file, whatever its format."""

import gzip
import io
import os
import zlib
from collections.abc import Callable
from pathlib import Path

from explorer.engine.problem import Problem
from explorer.formats import limits
from explorer.formats.decoding import decode
from explorer.formats.errors import InputError
from explorer.formats.examples import find_example
from explorer.formats.lp_mps.lp import parse_lp
from explorer.formats.lp_mps.mps import parse_mps
from explorer.formats.ofc.reader import parse
from explorer.formats.ofc.writer import write_problem

_SOLVER_FORMATS: dict[str, Callable[[str], Problem]] = {".lp": parse_lp, ".mps": parse_mps}
_GZIP_MARK = b"\x1f\x8b"


def load(source: str | os.PathLike[str]) -> Problem:
    """Read a problem from an .ofc, .lp or .mps file, gzipped or not, or the bundled example of that name.

    Raises `InputError`.
    """
    return (_solver_format(source) or parse)(read_original(source))


def read_text(source: str | os.PathLike[str]) -> str:
    """The .ofc text of a file or an example. An .lp or .mps file is converted, with its warnings as comments."""
    text = read_original(source)
    if (read := _solver_format(source)) is None:
        return text
    problem = read(text)
    comments = (f"# Line {warning.line} of the original: {warning.message}\n" for warning in problem.warnings)
    return "".join(comments) + write_problem(problem)


def is_converted(source: str | os.PathLike[str]) -> bool:
    """Whether a file of this name holds something other than the text that `read_text` gives."""
    return _solver_format(source) is not None or without_gz(source) != Path(source)


def read_original(source: str | os.PathLike[str]) -> str:
    """The text of a file, unpacked, or, where there is no such file, of the bundled example of that name."""
    path = Path(source)
    try:
        if not path.is_file() and (example := find_example(os.fspath(source))):
            return example.text
        with path.open("rb") as file:
            data = file.read(limits.MAX_BYTES + 1)
    except FileNotFoundError:
        raise InputError("There is no such file or example.", "`ofc-explorer examples` lists the examples.") from None
    except (OSError, ValueError) as error:
        raise InputError(f"The file cannot be read: {getattr(error, 'strerror', None) or error}.") from None
    limits.check_size(len(data))
    # The mark decides, since browsers unpack downloads and keep their names.
    return decode(_unpacked(data) if data.startswith(_GZIP_MARK) else data)


def without_gz(source: str | os.PathLike[str]) -> Path:
    path = Path(source)
    return path.with_suffix("") if path.suffix.lower() == ".gz" else path


def _solver_format(source: str | os.PathLike[str]) -> Callable[[str], Problem] | None:
    return _SOLVER_FORMATS.get(without_gz(source).suffix.lower())


def _unpacked(data: bytes) -> bytes:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            unpacked = file.read(limits.MAX_BYTES + 1)
    except EOFError:
        raise InputError("This gzip file is cut short.", "Download or compress it again.") from None
    except (OSError, zlib.error):
        raise InputError("This gzip file is corrupt.", "Download or compress it again.") from None
    limits.check_size(len(unpacked))
    return unpacked
