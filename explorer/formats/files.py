"""Find and read a problem's file, whatever its format."""

import gzip
import io
import os
import zlib
from collections.abc import Callable
from pathlib import Path

from explorer.engine.problem import Problem
from explorer.formats import limits
from explorer.formats.decoding import decode
from explorer.formats.errors import InputError, IntegerModelError
from explorer.formats.examples import find_example
from explorer.formats.lp_mps.lp import parse_lp
from explorer.formats.lp_mps.mps import parse_mps
from explorer.formats.lp_mps.relaxation import PYTHON_REMEDY
from explorer.formats.ofc.reader import parse
from explorer.formats.ofc.writer import write_problem

_READERS: dict[str, Callable[[str, bool], Problem]] = {".lp": parse_lp, ".mps": parse_mps}
_GZIP_MAGIC = b"\x1f\x8b"


def load(source: str | os.PathLike[str], *, relax: bool = False) -> Problem:
    """Read a problem from a file, or take a bundled example.

    Parameters
    ----------
    source : str or path-like
        The path of a file, which may be gzipped. The suffixes .lp and .mps choose CPLEX LP and MPS, and any other
        is read as .ofc text. If there is no such file, the name of an example that `ofc-explorer examples` lists.
    relax : bool
        Read an LP or MPS model that has integer, binary or semi-continuous variables as its LP relaxation.
        `Problem.relaxed` names them.

    Returns
    -------
    Problem
        Its `warnings` tell of text that is legal but may not be what its author meant.

    Raises
    ------
    InputError
        If the file is missing or unreadable, has a mistake, or does not state a linear program.

    Examples
    --------
    >>> load("factory-box").variables
    ('x1', 'x2')
    """
    text = read_original(source)
    if (read := _lp_or_mps_reader(source)) is None:
        return parse(text)
    try:
        return read(text, relax)
    except IntegerModelError as error:
        raise error.advising(PYTHON_REMEDY) from None


def read_text(source: str | os.PathLike[str], *, relax: bool = False) -> str:
    """Return a file or an example as .ofc text. An .lp or .mps file is converted, with its warnings as comments.

    Raises `IntegerModelError`, in words for the window, if only `relax` is missing.
    """
    text = read_original(source)
    if (read := _lp_or_mps_reader(source)) is None:
        return text
    problem = read(text, relax)
    comments = (f"# Line {warning.line} of the original: {warning.message}\n" for warning in problem.warnings)
    return "".join(comments) + write_problem(problem)


def is_converted(source: str | os.PathLike[str]) -> bool:
    """Tell whether a file of this name holds something other than the text that `read_text` returns."""
    return _lp_or_mps_reader(source) is not None or without_gz(source) != Path(source)


def read_original(source: str | os.PathLike[str]) -> str:
    """Return the text of a file, unpacked, or, if there is no such file, of the bundled example of that name."""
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
    # The first bytes decide, since browsers unpack downloads and keep their names.
    return decode(_decompress(data) if data.startswith(_GZIP_MAGIC) else data)


def without_gz(source: str | os.PathLike[str]) -> Path:
    path = Path(source)
    return path.with_suffix("") if path.suffix.lower() == ".gz" else path


def _lp_or_mps_reader(source: str | os.PathLike[str]) -> Callable[[str, bool], Problem] | None:
    return _READERS.get(without_gz(source).suffix.lower())


def _decompress(data: bytes) -> bytes:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            unpacked = file.read(limits.MAX_BYTES + 1)
    except EOFError:
        raise InputError("This gzip file is cut short.", "Download or compress it again.") from None
    except (OSError, zlib.error):
        raise InputError("This gzip file is corrupt.", "Download or compress it again.") from None
    limits.check_size(len(unpacked))
    return unpacked
