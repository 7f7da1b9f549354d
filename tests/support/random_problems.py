"""Seeded problems with small whole numbers, so that ties, degeneracy and odd shapes are common."""

import os
from dataclasses import replace
from fractions import Fraction
from random import Random
from typing import NamedTuple

from explorer.engine.problem import Coefficient, Constraint, Interval, Problem

ONE = Fraction(1)


def seeds(count):
    """OFC_TEST_SCALE=50 makes every seeded test fifty times as long."""
    return range(count * int(os.environ.get("OFC_TEST_SCALE", "1")))


def sample_of(cases, step=2, start=0):
    """Return evenly spaced cases, or all of them when OFC_TEST_SCALE is above 1."""
    return list(cases) if len(seeds(1)) > 1 else list(cases)[start::step]


def random_problem(seed):
    random = Random(seed)
    variables = tuple(f"x{index}" for index in range(random.choice([1, 2, 2, 2, 3, 3, 3, 4])))
    if len(variables) < 4 and random.random() < 0.6:
        parameters = tuple(f"c{index}" for index in range(len(variables)))
        objective = {x: Coefficient(weights={c: ONE}) for x, c in zip(variables, parameters, strict=True)}
    else:
        parameters = tuple(f"t{index}" for index in range(random.choice([0, 1, 2, 2, 3])))
        objective = {x: Coefficient(Fraction(random.randint(-3, 3)), _terms(random, parameters)) for x in variables}
    return Problem(
        random.choice(["maximize", "minimize"]),
        variables,
        parameters,
        objective,
        tuple(random_constraints(random, variables, random.randint(0, 5), reach=(0, 2))),
        tuple(_bounds(random, variables)),
        tuple(_range(random, parameters)),
    )


def random_constraints(random, names, count, reach=(-2, 2)):
    """Most hold at one point, and many are tight there."""
    anchor = {name: random.randint(*reach) for name in names}
    for _ in range(count):
        terms = _terms(random, names)
        level = sum((weight * anchor[name] for name, weight in terms.items()), Fraction(0))
        low, high = (level + sign * random.choice([0, 0, 0, 1, 1, 2, 2, 3, 4, -1]) for sign in (-1, 1))
        limits = [(None, high), (low, None), (low, high), (level, level)]
        yield Constraint(terms, *random.choices(limits, [5, 3, 2, 1])[0])


def crowded_problem(seed):
    """Bounded, with a wide range, so that many vertices compete. Small numbers make some of them degenerate."""
    random = Random(seed)
    names = [f"x{index}" for index in range(random.choice([2, 3, 3]))]
    rows = [Constraint({name: Fraction(random.randint(1, 3)) for name in names}, high=Fraction(6)) for _ in range(3)]
    bounds = [Constraint({name: ONE}, Fraction(0), Fraction(random.randint(2, 3))) for name in names]
    ranges = [
        Constraint({f"c{name}": ONE}, Fraction(random.randint(0, 1)), Fraction(random.randint(2, 5))) for name in names
    ]
    ranges += [Constraint({f"c{name}": ONE for name in names}, Fraction(3), Fraction(7))] * (seed % 2)
    objective = {name: Coefficient(weights={f"c{name}": ONE}) for name in names}
    parameters = tuple(f"c{name}" for name in names)
    return Problem("maximize", tuple(names), parameters, objective, tuple(rows), tuple(bounds), tuple(ranges))


def ordinary_problem(seed):
    """Three digits in every number, and so neither ties nor degenerate plans."""
    random = Random(seed)

    def number(low, high):
        return Fraction(random.randint(100 * low, 100 * high), 100)

    names = ("x0", "x1", "x2")
    parameters = tuple(f"c{name}" for name in names)
    rows = tuple(Constraint({name: number(1, 4) for name in names}, high=number(6, 9)) for _ in range(4))
    bounds = tuple(Constraint({name: ONE}, Fraction(0)) for name in names)
    ranges = tuple(Constraint({name: ONE}, number(1, 2), number(3, 5)) for name in parameters)
    objective = {name: Coefficient(weights={f"c{name}": ONE}) for name in names}
    return Problem("maximize", names, parameters, objective, rows, bounds, ranges)


def with_interval_constraints(problem, random):
    """Some numbers of the constraints become intervals, each by a share of its own size, or of 1 if it is 0."""

    def blur(number):
        if number is None:
            return None
        radius = Fraction(random.choice([0, 0, 1, 2]), 8) * (abs(number) or 1)
        return Interval(number - radius, number + radius) if radius else number

    def row(constraint):
        low = blur(constraint.low)
        high = low if constraint.low == constraint.high else blur(constraint.high)
        return Constraint({name: blur(weight) for name, weight in constraint.terms.items()}, low, high)

    return replace(problem, constraints=tuple(map(row, problem.constraints)))


def one_choice(problem, random):
    """The problem with one number from each interval in its constraints."""

    def pick(number):
        share = Fraction(random.choice([0, 0, 0, 4, 4, 4, 1, 2, 3]), 4)
        return number.low + share * (number.high - number.low) if isinstance(number, Interval) else number

    def row(constraint):
        low = pick(constraint.low)
        high = low if constraint.low == constraint.high else pick(constraint.high)
        return Constraint({name: pick(weight) for name, weight in constraint.terms.items()}, low, high)

    return replace(problem, constraints=tuple(map(row, problem.constraints)))


def wide_problem(seed):
    """Each number has its own size, from 1e-9 to 1e9, so that no choice of units brings them all near 1.

    A third of the problems have only ordinary sizes, with three digits, and thus neither ties nor degenerate plans.
    """
    random = Random(seed)
    problem = crowded_problem(seed // 2) if seed % 2 else random_problem(seed)
    share_resized, has_digits = random.choice(
        [(0, True), (0, True), (0.1, True), (0.1, False), (0.3, False), (1, True)]
    )

    def resized(number):
        if number is None:
            return None
        size = Fraction(10) ** random.randint(-9, 8) if random.random() < share_resized else ONE
        return number * size * (Fraction(random.randint(100, 299), 100) if has_digits else 1)

    def row(constraint):
        low, high = resized(constraint.low), resized(constraint.high)
        if constraint.low == constraint.high:
            high = low
        elif low is not None and high is not None:
            low, high = sorted((low, high))
        is_single = len(constraint.terms) == 1
        return Constraint({name: w if is_single else resized(w) for name, w in constraint.terms.items()}, low, high)

    objective = {
        name: Coefficient(resized(each.constant), {key: resized(weight) for key, weight in each.weights.items()})
        for name, each in problem.objective.items()
    }
    return _with_rows(replace(problem, objective=objective), row)


class Rescaled(NamedTuple):
    problem: Problem
    units: dict  # by name: the old value of a variable or a parameter is its new one times this
    row_factors: list  # by which each constraint was multiplied
    objective_factor: Fraction


def in_other_units(problem, seed, digits, scales_objective=True):
    """The same problem with every row, variable and parameter, and the objective, times a power of ten."""
    random = Random(seed)

    def factor():
        return Fraction(10) ** random.randint(-digits, digits)

    units, row_factors = {name: factor() for name in (*problem.variables, *problem.parameters)}, []

    def times(number, by):
        return Interval(number.low * by, number.high * by) if isinstance(number, Interval) else number and number * by

    def scaled(terms, by):
        return {name: times(weight, units[name] * by) for name, weight in terms.items()}

    def row(constraint):
        row_factors.append(by := factor())
        return Constraint(scaled(constraint.terms, by), times(constraint.low, by), times(constraint.high, by))

    problem = _with_rows(problem, row)
    money = factor() if scales_objective else ONE
    objective = {
        name: Coefficient(each.constant * units[name] * money, scaled(each.weights, units[name] * money))
        for name, each in problem.objective.items()
    }
    return Rescaled(replace(problem, objective=objective), units, row_factors, money)


def badly_scaled(problem, seed):
    return in_other_units(problem, seed, digits=6, scales_objective=False).problem


def nearly_tied(problem, seed):
    """Some numbers moved by a hair, from 1e-6 down to below what a float can hold."""
    random = Random(seed)

    def moved(number):
        if number is None or random.random() < 0.7:
            return number
        return number + random.choice([-1, 1]) * Fraction(1, 10 ** random.randint(6, 18))

    def row(constraint):
        terms = {name: moved(weight) for name, weight in constraint.terms.items()}
        low = moved(constraint.low)
        return Constraint(terms, low, low if constraint.low == constraint.high else moved(constraint.high))

    objective = {name: replace(c, constant=moved(c.constant)) for name, c in problem.objective.items()}
    return _with_rows(replace(problem, objective=objective), row)


def _with_rows(problem, change):
    parts = ("constraints", "bounds", "uncertainty")
    return replace(problem, **{part: tuple(map(change, getattr(problem, part))) for part in parts})


def _terms(random, names):
    weights = {name: random.choice([-2, -1, -1, 0, 0, 1, 1, 1, 2, 3]) for name in names}
    return {name: Fraction(weight) for name, weight in weights.items() if weight}


def _bounds(random, variables):
    for name in variables:
        limits = random.choice([(0, None), (0, None), (0, 2), (0, 3), (-1, 2), (None, 2), (None, None)])
        yield Constraint({name: ONE}, *(None if limit is None else Fraction(limit) for limit in limits))


def _range(random, parameters):
    kind = random.choice(["box", "cut box", "cut box", "rows"])
    if kind == "rows":
        yield from random_constraints(random, parameters, random.randint(0, 5) if parameters else 0)
        return
    centre = {name: Fraction(random.randint(-3, 3)) for name in parameters}
    for name, middle in centre.items():
        radius = Fraction(random.choice([0, 1, 1, 1, 2, 2, 2, 3, 4, 4]), 2)
        yield Constraint({name: ONE}, middle - radius, middle + radius)
    for _ in range(random.randint(1, 2) if parameters and kind == "cut box" else 0):
        terms = _terms(random, parameters)
        level = sum((weight * centre[name] for name, weight in terms.items()), Fraction(0))
        level += random.choice([-2, -1, 0, 0, 0, 1])
        yield Constraint(terms, level if random.random() < 0.15 else None, level)
