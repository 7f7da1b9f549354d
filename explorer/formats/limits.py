"""Input past these limits is refused at once. docs/file-format.md lists them."""

from explorer.formats.errors import InputError

MAX_BYTES = 50_000_000
MAX_LINES = 1_000_000
DEEPEST_NESTING = 50
LARGEST_EXPONENT = 100
MAX_DIGITS = 400


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"The problem is larger than the limit of {MAX_BYTES // 1_000_000} MB.")


def check_text(text: str) -> None:
    check_size(len(text))
    if text.count("\n") > MAX_LINES:
        raise InputError(f"The problem has more than the limit of {MAX_LINES:,} lines.")
