"""Input past these limits is refused at once. docs/file-format.md lists them."""

from explorer.formats.errors import InputError

MAX_BYTES = 50_000_000
MAX_LINES = 1_000_000
MAX_NESTING = 50
MAX_EXPONENT = 100
MAX_DIGITS = 400


def check_size(size: int) -> None:
    """Raise `InputError` if this many bytes or characters are too many."""
    if size > MAX_BYTES:
        raise InputError(f"The problem is larger than the limit of {MAX_BYTES // 1_000_000} MB.")


def check_text(text: str) -> None:
    """Raise `InputError` if a text is too long or has too many lines."""
    check_size(len(text))
    if text.count("\n") > MAX_LINES:
        raise InputError(f"The problem has more than the limit of {MAX_LINES:,} lines.")
