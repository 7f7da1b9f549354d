"""Input past these limits is refused at once. docs/file-format.md lists them."""

from explorer.formats.errors import InputError

MOST_BYTES = 50_000_000
MOST_LINES = 1_000_000
DEEPEST_NESTING = 50
LARGEST_EXPONENT = 100
MOST_DIGITS = 400


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(f"The problem is larger than the limit of {MOST_BYTES // 1_000_000} MB.")


def check_text(text: str) -> None:
    check_size(len(text))
    if text.count("\n") > MOST_LINES:
        raise InputError(f"The problem has more than the limit of {MOST_LINES:,} lines.")
