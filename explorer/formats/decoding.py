"""Turn bytes, as editors save them, into text with plain line ends."""

import codecs
import re

from explorer.formats.errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Looking behind keeps a long run of \r from being scanned again at each of its characters.
_LINE_END = re.compile("(?<!\r)\r++\n|[\r\x0b\x0c\x85\u2028\u2029]")


def decode(data: bytes) -> str:
    """Return the text of a file in whichever Unicode encoding it has, or Windows-1252. Raises `InputError`."""
    for encoding in _likely_encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text
    raise InputError("This is not a text file in UTF-8, UTF-16 or Windows-1252.", "Save it as plain text in UTF-8.")


def normalize_newlines(text: str) -> str:
    """Return the text with \\n for every line end, and without a byte-order mark or the end-of-file mark of DOS."""
    return _LINE_END.sub("\n", text).removeprefix("\ufeff").removesuffix("\x1a")


def _likely_encodings(data: bytes) -> list[str]:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return [encoding]
    # Without a mark, UTF-16 shows by the zero byte beside each ASCII letter.
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 8:
        return ["utf-16-be" if even > odd else "utf-16-le"]
    return ["utf-8", "cp1252"]
