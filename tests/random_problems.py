"""Seeded problems with small whole numbers, so that ties, degeneracy and odd shapes are common."""

import os
from dataclasses import replace
from fractions import Fraction
from random import Random

from explorer.engine.problem import Coefficient, Constraint, Problem

ONE = Fraction(1)


def seeds(count):
    """OFC_TEST_SCALE=50 makes every seeded test fifty times as long."""
    return range(count * int(os.environ.get("OFC_TEST_SCALE", "1")))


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


def badly_scaled(problem, seed, digits=6):
    """The same problem in other units: every row, variable and parameter times a power of ten."""
    random = Random(seed)

    def factor():
        return Fraction(10) ** random.randint(-digits, digits)

    units = {name: factor() for name in (*problem.variables, *problem.parameters)}

    def scaled(terms, by):
        return {name: weight * units[name] * by for name, weight in terms.items()}

    def row(constraint):
        by = factor()
        limits = (None if limit is None else limit * by for limit in (constraint.low, constraint.high))
        return Constraint(scaled(constraint.terms, by), *limits)

    objective = {
        name: Coefficient(each.constant * units[name], scaled(each.weights, units[name]))
        for name, each in problem.objective.items()
    }
    return _with_rows(replace(problem, objective=objective), row)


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
