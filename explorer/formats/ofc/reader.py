"""Read the text of an .ofc file as a `Problem`."""

from collections.abc import Hashable, Iterable, Mapping, Set
from fractions import Fraction
from typing import NamedTuple

from explorer.engine.control import checkpoint
from explorer.engine.problem import Coefficient, Constraint, Problem, SourceLocation, interval_parameter
from explorer.formats import limits
from explorer.formats.decoding import normalize_newlines
from explorer.formats.errors import InputError, quoted
from explorer.formats.ofc.constraints import ConstraintReader, ReadStatement, WrittenConstraint
from explorer.formats.ofc.expressions import ExpressionReader, Sum, WrittenInterval
from explorer.formats.ofc.lookalikes import warn_of_lookalikes
from explorer.formats.ofc.numbers import VULGAR_FRACTIONS
from explorer.formats.ofc.outline import Outline, Section, Statement, read_outline
from explorer.formats.ofc.source import Source
from explorer.formats.ofc.tokens import Token

_ZERO, _ONE = Fraction(0), Fraction(1)


def parse(text: str) -> Problem:
    """Read a problem from text in the .ofc format.

    Parameters
    ----------
    text : str
        An objective after "maximize" or "minimize", then any of the sections "subject to", "bounds" and "uncertain".
        The manual's page on the problem file has the whole syntax.

    Returns
    -------
    Problem
        Its `warnings` tell of text that is legal but may not be what its author meant.

    Raises
    ------
    InputError
        If the text has a mistake, or does not state a linear program. The error gives the line and column.

    Examples
    --------
    >>> problem = parse("max [1, 2] x + p y \\n s.t. x + y <= 4 \\n uncertain 0 <= p <= 3")
    >>> problem.variables, problem.parameters
    (('x', 'y'), ('c_x', 'p'))
    """
    return _Reader(_source_of(text)).problem()


class Reading(NamedTuple):
    """A problem, with what was found on the way to it from its text."""

    problem: Problem
    outline: Outline
    names: Set[str]
    statements: Mapping[Hashable, ReadStatement]


def read_edited(text: str, earlier: Reading | None) -> Reading:
    """Do as `parse` does, but take each statement that an edit has left unchanged from the earlier reading."""
    return _Reader(_source_of(text)).reading(earlier)


def _source_of(text: str) -> Source:
    limits.check_size(len(text))
    text = normalize_newlines(text)
    limits.check_text(text)
    return Source(text)


def parse_point(text: str) -> dict[str, Fraction]:
    """Read `x1=7,x2=3/2` as values by name. Raises `InputError`."""
    try:
        stated = parse(f"max 0 _\nsubject to {text}").constraints
    except InputError as error:
        raise InputError(f"The point cannot be read. {error.cause}", "Write it like x1=7,x2=3/2.") from None
    point: dict[str, Fraction] = {}
    for equation in stated:
        name = next(iter(equation.terms))
        value = equation.low
        if equation.terms != {name: 1} or value != equation.high or not isinstance(value, Fraction) or name in point:
            raise InputError("A point gives each variable one value.", "Write it like x1=7,x2=3/2.")
        point[name] = value
    return point


def parse_number(text: str) -> Fraction:
    """Read one number as the file format writes it, such as -7/2. Raises `InputError`."""
    try:
        (value,) = parse_point(f"_ = {text}").values()
    except ValueError:
        raise InputError(f"{quoted(text)} is not a number.", "Write it like 12, -3.5 or 7/2.") from None
    return value


class _Objective(NamedTuple):
    coefficients: dict[str, Coefficient]
    parameters: tuple[str, ...]  # in the order of the text
    offset: Fraction


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._outline = read_outline(source)
        sections = self._outline.sections
        self._objective_tokens = _without_objective_name(self._outline.objective)
        # Each of these maps names to the offsets of their first mentions.
        self._declared = _first_mentions(sections["uncertain"])
        self._in_objective = _first_mentions([Statement(self._objective_tokens)])
        self._in_constraints = _first_mentions(sections["constraints"])
        self._in_bounds = _first_mentions(sections["bounds"])
        self._names = self._in_objective | self._in_constraints | self._in_bounds | self._declared
        self._constraint_reader = ConstraintReader(source, ExpressionReader(source, (), self._names))
        self._intervals: dict[str, WrittenInterval] = {}

    def reading(self, earlier: Reading | None) -> Reading:
        names = self._names.keys()
        # Whether 2e1 can be read depends on the names.
        self._constraint_reader.earlier = earlier.statements if earlier and earlier.names == names else {}
        return Reading(self.problem(), self._outline, names, self._constraint_reader.statements)

    def problem(self) -> Problem:
        assert self._outline.sense is not None
        expression = self._read_objective()
        constraints, bounds, uncertainty = (self._read(section) for section in self._outline.sections)
        variables = tuple(name for name in self._names if name not in self._declared)
        objective, parameters, offset = self._coefficients(expression)
        self._check_parameters(parameters)
        self._check_variables(variables)
        self._check_intervals_stay_in_rows([*bounds, *uncertainty])
        # `x free` is a bound wherever it stands.
        bounds += [written for written in constraints if _frees_a_variable(written)]
        constraints = [written for written in constraints if not _frees_a_variable(written)]
        self._check_labels(constraints)
        warn_of_lookalikes(self._source, self._outline)
        relaxed = self._relaxed(variables)
        return Problem(
            self._outline.sense,
            variables,
            parameters,
            objective,
            tuple(written.constraint for written in constraints),
            self._bounds(variables, bounds, constraints),
            (*self._interval_constraints(), *(written.constraint for written in uncertainty)),
            offset,
            self._outline.title,
            _paragraphs(self._outline.notes),
            tuple(sorted(self._source.warnings)),
            self._has_typed_fractions(),
            relaxed,
        )

    def _relaxed(self, variables: tuple[str, ...]) -> tuple[str, ...]:
        """Return the variables that the text lists as relaxed, with a warning for whatever else it lists."""
        known, listed = set(variables), {token.text: token for token in self._outline.relaxed}
        for name, token in listed.items():
            if name not in known:
                self._source.warn(token.start, f"{quoted(name)} is listed as relaxed, but is not a variable.")
        return tuple(name for name in variables if name in listed)

    def _has_typed_fractions(self) -> bool:
        statements = (statement.tokens for section in self._outline.sections.values() for statement in section)
        return any(
            token.kind == "/" or (token.kind == "number" and token.text[-1] in VULGAR_FRACTIONS)
            for tokens in (self._objective_tokens, *statements)
            for token in tokens
        )

    def _read(self, section: Section) -> list[WrittenConstraint]:
        statements = self._outline.sections[section]
        return [written for statement in statements for written in self._constraint_reader.read(statement)]

    def _read_objective(self) -> Sum:
        if not self._objective_tokens:
            raise self._source.error(
                self._outline.objective_start, "The objective is empty.", "Add terms such as 3 x + 2 y."
            )
        return ExpressionReader(self._source, self._declared, self._names).read(self._objective_tokens)

    def _coefficients(self, expression: Sum) -> _Objective:
        constants: dict[str, Fraction] = {}
        weights: dict[str, dict[str, Fraction]] = {}
        named_at: dict[str, int] = {}
        offset = _ZERO
        for (variable, factor), weight in expression.items():
            checkpoint()
            start = factor.span[0] if isinstance(factor, WrittenInterval) else self._in_objective.get(factor or "", 0)
            if variable is None:
                if factor is not None:
                    cause = "This uncertain number multiplies no variable."
                    raise self._source.error(
                        start, cause, "Put a variable after it. Every name under “uncertain” is a parameter."
                    )
                offset = weight
                continue
            own = weights.setdefault(variable, {})
            if factor is None:
                constants[variable] = weight
                continue
            name = factor if isinstance(factor, str) else self._name_interval(variable, factor)
            own[name] = own.get(name, _ZERO) + weight
            named_at.setdefault(name, start)
        objective = {variable: Coefficient(constants.get(variable, _ZERO), own) for variable, own in weights.items()}
        return _Objective(objective, tuple(sorted(named_at, key=named_at.__getitem__)), offset)

    def _name_interval(self, variable: str, interval: WrittenInterval) -> str:
        """Make an interval of the objective a parameter, and return its name."""
        name = interval_parameter(variable)
        taken = (self._intervals, self._in_objective, self._in_constraints, self._in_bounds)
        if any(name in names for names in taken):
            cause = f"This interval would be called {quoted(name)}, and that name is taken."
            raise self._source.error(
                interval.span[0],
                cause,
                "Give a variable one interval, or name a parameter under “uncertain”.",
            )
        if self._intervals and interval is next(reversed(self._intervals.values())):
            cause = "One interval multiplies several variables."
            raise self._source.error(
                interval.span[0], cause, "Give each its own, or name a shared parameter under “uncertain”."
            )
        self._intervals[name] = interval
        return name

    def _interval_constraints(self) -> Iterable[Constraint]:
        for name, interval in self._intervals.items():
            lines = [self._source.line_of(offset) for offset in interval.span]
            place = SourceLocation(
                lines[0], lines[1], interval.span, interval.low_span, interval.high_span, in_objective=True
            )
            yield Constraint({name: _ONE}, interval.low, interval.high, place=place)

    def _check_parameters(self, parameters: tuple[str, ...]) -> None:
        used = set(parameters)
        for name in self._declared:
            if name not in used:
                raise self._unused_parameter_error(name)
            if (misplaced := self._in_constraints.get(name, self._in_bounds.get(name))) is not None:
                rule = "those may only appear in the objective and under “uncertain”"
                cause = f"{quoted(name)} is a parameter, and {rule}."
                raise self._source.error(misplaced, cause, "Move this line, or write an interval here.")

    def _unused_parameter_error(self, name: str) -> InputError:
        cause = f"The objective never uses the parameter {quoted(name)}."
        for other, start in self._in_objective.items():
            rest = other[len(name) :]
            if other.startswith(name) and rest in self._names:  # as in c1x1
                remedy = f"Write {quoted(name + ' ' + rest)} with a space."
                return self._source.error(start, f"{cause} {quoted(other)} reads as one name.", remedy)
        return self._source.error(self._declared[name], cause, "Check its spelling, or put it before a variable.")

    def _check_variables(self, variables: tuple[str, ...]) -> None:
        if not variables:
            raise self._source.error(
                self._outline.objective_start, "The problem has no variable.", "Add terms such as 3 x + 2 y."
            )
        spellings: dict[str, str] = {}
        for name in variables:
            start = self._names[name]
            is_deliberate = self._source.text[start] == '"'
            if (twin := spellings.setdefault(name.lower(), name)) != name and not is_deliberate:
                self._source.warn(start, f"{quoted(name)} and {quoted(twin)} are different variables.")
            elif name not in self._in_objective and name not in self._in_constraints:
                self._source.warn(start, f"{quoted(name)} has a bound but appears nowhere else.")

    def _check_intervals_stay_in_rows(self, others: list[WrittenConstraint]) -> None:
        for written in others:
            if written.constraint.has_intervals:
                cause = "An interval can stand for a number only in the objective and under “subject to”."
                raise self._source.error(written.start, cause, "For a range, write “name in [low, high]”.")

    def _check_labels(self, constraints: list[WrittenConstraint]) -> None:
        seen = set()
        for constraint, _, start in constraints:
            if constraint.name in seen:
                self._source.warn(start, f"An earlier constraint is also called {quoted(constraint.name)}.")
            elif constraint.name:
                seen.add(constraint.name)

    def _bounds(
        self, variables: tuple[str, ...], stated: list[WrittenConstraint], constraints: list[WrittenConstraint]
    ) -> tuple[Constraint, ...]:
        """Return the stated bounds, then x ≥ 0 for each variable whose lower bound is not stated."""
        not_implied = set()
        for bound, states_lower_limit, start in stated:
            if len(bound.terms) != 1:
                raise self._source.error(
                    start, "A bound holds a single variable.", "Move this line under “subject to”."
                )
            ((name, weight),) = bound.terms.items()
            assert isinstance(weight, Fraction)  # intervals among the bounds were refused
            replaces_zero = states_lower_limit if weight > 0 else bound.high is not None
            if replaces_zero:
                not_implied.add(name)
        for constraint, _, start in (*stated, *constraints):
            checkpoint()
            negative = allowed_below_zero(constraint)
            if negative is not None and negative not in not_implied:
                remedy = f"To let {negative} be negative, give its lower bound or “free” under “bounds”."
                self._source.warn(start, f"{negative} ≥ 0 still holds. {remedy}")
        implied = (Constraint({name: _ONE}, low=_ZERO) for name in variables if name not in not_implied)
        return (*(written.constraint for written in stated), *implied)


def _frees_a_variable(written: WrittenConstraint) -> bool:
    constraint = written.constraint
    return len(constraint.terms) == 1 and written.states_lower_limit and not constraint.sides


def allowed_below_zero(constraint: Constraint) -> str | None:
    """Return the variable of a constraint such as `x >= -5` or `x <= -5`, and None for any other constraint."""
    if len(constraint.terms) != 1:
        return None
    for side in constraint.sides:
        ((name, weight),) = side.terms.items()
        if weight * side.limit < 0:
            return name
    return None


def _first_mentions(statements: Iterable[Statement]) -> dict[str, int]:
    mentions: dict[str, int] = {}
    for statement in statements:
        for token in statement.tokens:
            if token.kind == "name":
                mentions.setdefault(token.text, token.start)
    return mentions


def _without_objective_name(tokens: list[Token]) -> list[Token]:
    """Drop `z =` or `f(x, y) =` before the objective, and a semicolon or comma after it."""
    if tokens and tokens[-1].kind in (",", ";"):
        tokens = tokens[:-1]
    kinds = [token.kind for token in tokens]
    if "=" in kinds and kinds[0] == "name":
        arguments = kinds[1 : kinds.index("=")]
        if not arguments or (arguments[0] == "(" and arguments[-1] == ")" and set(arguments[1:-1]) <= {"name", ","}):
            return tokens[len(arguments) + 2 :]
    return tokens


def _paragraphs(lines: list[str]) -> str:
    """Join the lines of a note. An empty one starts a new paragraph."""
    paragraphs = "\n".join(lines).split("\n\n")
    return "\n\n".join(paragraph.replace("\n", " ").strip() for paragraph in paragraphs if paragraph.strip())
