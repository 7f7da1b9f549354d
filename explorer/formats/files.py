"""Finding and reading a problem's text."""

import os
from pathlib import Path

from explorer.engine.problem import Problem
from explorer.formats import limits
from explorer.formats.decoding import decode
from explorer.formats.errors import InputError
from explorer.formats.examples import find_example
from explorer.formats.ofc.reader import parse


def load(source: str | os.PathLike[str]) -> Problem:
    """Read a problem from a file, or the bundled example of that name. Raises `InputError`."""
    return parse(read_text(source))


def read_text(source: str | os.PathLike[str]) -> str:
    """The text of a file or, where there is no such file, of the bundled example of that name."""
    path = Path(source)
    try:
        if not path.is_file() and (example := find_example(os.fspath(source))):
            return example.text
        with path.open("rb") as file:
            data = file.read(limits.MOST_BYTES + 1)
    except FileNotFoundError:
        raise InputError("There is no such file or example.", "`ofc-explorer examples` lists the examples.") from None
    except (OSError, ValueError) as error:
        raise InputError(f"The file cannot be read: {getattr(error, 'strerror', None) or error}.") from None
    limits.check_size(len(data))
    return decode(data)
