"""What readers raise."""


class InputError(ValueError):
    """A problem could not be read. `line` and `column` count from 1; None if no place is to blame."""

    def __init__(self, cause: str, remedy: str = "", line: int | None = None, column: int | None = None) -> None:
        super().__init__(cause, remedy, line, column)
        self.cause, self.remedy, self.line, self.column = cause, remedy, line, column

    @property
    def explanation(self) -> str:
        return f"{self.cause} {self.remedy}".strip()

    def __str__(self) -> str:
        if self.line is None:
            return self.explanation
        return f"line {self.line}, column {self.column or 1}: {self.explanation}"


def quoted(text: str) -> str:
    """A user's text as it appears in a message: short, and with nothing that a terminal would obey."""
    shown = "".join(letter if letter.isprintable() else f"U+{ord(letter):04X}" for letter in text[:40])
    return f"“{shown}…”" if len(text) > 40 else f"“{shown}”"
