"""Report bad input to the user."""

_MAX_QUOTED = 40  # characters


class InputError(ValueError):
    """A problem, or an argument of an analysis, is not valid.

    `str` gives the whole message: the place, if there is one, then the cause and the remedy.

    Attributes
    ----------
    cause : str
        What is wrong.
    remedy : str
        What to do about it; it may be empty.
    line, column : int or None
        The place in the text, counted from 1, or None if no place is to blame.
    explanation : str
        The cause and the remedy, without the place.

    Examples
    --------
    >>> import explorer
    >>> try:
    ...     explorer.parse("maximize x / 0")
    ... except explorer.InputError as error:
    ...     print(error)
    line 1, column 12: This divides by zero. Change the divisor.
    """

    def __init__(self, cause: str, remedy: str = "", line: int | None = None, column: int | None = None) -> None:
        super().__init__(cause, remedy, line, column)
        self.cause, self.remedy, self.line, self.column = cause, remedy, line, column

    @property
    def explanation(self) -> str:
        """The cause and the remedy, without the place."""
        return f"{self.cause} {self.remedy}".strip()

    def __str__(self) -> str:
        if self.line is None:
            return self.explanation
        return f"line {self.line}, column {self.column or 1}: {self.explanation}"


class IntegerModelError(InputError):
    """A model was refused only for its integer, binary or semi-continuous variables, so its relaxation can be read."""

    def advising(self, remedy: str) -> "IntegerModelError":
        """Return the same refusal, with the way to ask for the relaxation where the user is."""
        return IntegerModelError(self.cause, remedy, self.line, self.column)


def quoted(text: str) -> str:
    """Quote a user's text for a message: short, and with nothing that a terminal would obey."""
    shown = "".join(letter if letter.isprintable() else f"U+{ord(letter):04X}" for letter in text[:_MAX_QUOTED])
    return f"“{shown}…”" if len(text) > _MAX_QUOTED else f"“{shown}”"
