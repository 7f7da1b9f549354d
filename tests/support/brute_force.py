"""Answers by exhaustive search in `Fraction`s, sharing no code with the engine. For small problems only.

A row (a₁, …, aₙ, b) means a·x ≤ b; an equation is two rows.
"""

from fractions import Fraction
from functools import cached_property
from itertools import combinations
from math import gcd, lcm
from operator import mul


def dot(left, right):
    """Stops at the shorter vector, so a row may be given for its normal."""
    return Fraction(sum(map(mul, left, right)))


def minus(left, right):
    return tuple(a - b for a, b in zip(left, right, strict=True))


def opposite(vector):
    return tuple(-a for a in vector)


def unit(vector):
    """One name for all positive multiples of a vector."""
    size = max(map(abs, vector), default=0) or 1
    return tuple(Fraction(a) / size for a in vector)


def null_space(rows, size):
    """A basis of the vectors of this size that are orthogonal to all rows."""
    basis = [tuple(int(i == j) for j in range(size)) for i in range(size)]
    for row in map(_whole, rows):
        slopes = [sum(map(mul, row, vector)) for vector in basis]
        if any(slopes):
            at = next(index for index, slope in enumerate(slopes) if slope)
            pivot, steepness = basis.pop(at), slopes.pop(at)
            basis = [
                tuple(a * steepness - b * slope for a, b in zip(vector, pivot, strict=True))
                for vector, slope in zip(basis, slopes, strict=True)
            ]
    return basis


def is_solvable(rows, size):
    """Fourier–Motzkin elimination."""
    for column in range(size):
        rows = set(map(_whole, rows))
        rising, falling = ([row for row in rows if sign * row[column] > 0] for sign in (1, -1))
        rows = [row for row in rows if not row[column]] + [
            tuple(a * -down[column] + b * up[column] for a, b in zip(up, down, strict=True))
            for up in rising
            for down in falling
        ]
    return all(row[-1] >= 0 for row in rows)


def _whole(row):
    """In coprime integers, which are many times quicker than fractions."""
    scale = lcm(*(a.denominator for a in row))
    row = [a.numerator * (scale // a.denominator) for a in row]
    common = gcd(*row) or 1
    return tuple(a // common for a in row)


class Shape:
    """A polyhedron. Vertices and rays are those of its part at right angles to its lines."""

    def __init__(self, rows, size):
        self.rows, self.size = [*map(_whole, rows)], size
        self.lines = null_space(self.rows, size)
        self._planes = {max(row, opposite(row)) for row in self.rows}

    def contains(self, point):
        return all(dot(row, point) <= row[-1] for row in self.rows)

    def recedes_along(self, direction):
        return all(dot(row, direction) <= 0 for row in self.rows)

    @cached_property
    def vertices(self):
        found = set()
        for chosen in combinations(self._planes, self.size - len(self.lines)):
            solutions = null_space([*chosen, *self.lines], self.size + 1)
            if len(solutions) == 1 and solutions[0][-1]:
                found.add(tuple(Fraction(-a, solutions[0][-1]) for a in solutions[0][:-1]))
        return set(filter(self.contains, found))

    @cached_property
    def rays(self):
        found = set()
        if self.vertices and len(self.lines) < self.size:
            for chosen in combinations(self._planes, self.size - len(self.lines) - 1):
                solutions = null_space([*chosen, *self.lines], self.size)
                if len(solutions) == 1:
                    found |= {unit(solutions[0]), unit(opposite(solutions[0]))}
        return set(filter(self.recedes_along, found))

    @property
    def directions(self):
        return [*self.rays, *self.lines, *map(opposite, self.lines)]

    def face_dimension(self, points, directions=()):
        """Of the smallest face that holds these points and directions, not counting lines."""
        tight = [
            row
            for row in self.rows
            if all(dot(row, point) == row[-1] for point in points)
            and not any(dot(row, direction) for direction in directions)
        ]
        return len(null_space(tight, self.size)) - len(self.lines)

    def maximum(self, objective):
        """None for infinity."""
        if any(dot(objective, direction) > 0 for direction in self.directions):
            return None
        return max(dot(objective, vertex) for vertex in self.vertices)


def shape_of(constraints, names):
    rows = []
    for constraint in constraints:
        normal = [constraint.terms.get(name, 0) for name in names]
        if constraint.high is not None:
            rows.append((*normal, constraint.high))
        if constraint.low is not None:
            rows.append(opposite((*normal, constraint.low)))
    return Shape(rows, len(names))


class BruteForce:
    """The definitions of robust optimality, applied to every vertex and ray of a problem."""

    def __init__(self, problem):
        self.region = shape_of([*problem.constraints, *problem.bounds], problem.variables)
        self.range = shape_of(problem.uncertainty, problem.parameters)
        sign = 1 if problem.sense == "maximize" else -1
        self._gains = [
            [sign * each.weights.get(name, 0) for name in problem.parameters] + [sign * each.constant]
            if (each := problem.objective.get(variable))
            else [0] * (len(problem.parameters) + 1)
            for variable in problem.variables
        ]

    def objective(self, parameters):
        """The direction in which plans get better."""
        return [dot(row, (*parameters, 1)) for row in self._gains]

    def is_optimal(self, plan, parameters):
        objective = self.objective(parameters)
        return self.region.contains(plan) and self.region.maximum(objective) == dot(objective, plan)

    def cone(self, plan):
        """Rows in the parameters that hold exactly where the plan is optimal."""
        moves = [minus(vertex, plan) for vertex in self.region.vertices]
        return self._no_gain_along([*moves, *self.region.directions])

    def is_necessary(self, plan):
        return all(
            all(dot(row, vertex) <= row[-1] for vertex in self.range.vertices)
            and all(dot(row, direction) <= 0 for direction in self.range.directions)
            for row in self.cone(plan)
        )

    def optimality(self, plan):
        if not self.region.contains(plan):
            return "infeasible"
        if not is_solvable([*self.range.rows, *self.cone(plan)], self.range.size):
            return "never"
        return "necessary" if self.is_necessary(plan) else "possible"

    @cached_property
    def status(self):
        if not self.region.vertices:
            return "infeasible"
        if not self.range.vertices:
            return "empty-range"
        if not is_solvable([*self.range.rows, *self._no_gain_along(self.region.directions)], self.range.size):
            return "unbounded"
        return "necessary" if any(map(self.is_necessary, self.region.vertices)) else "none"

    def _no_gain_along(self, moves):
        forms = ([dot(move, column) for column in zip(*self._gains, strict=True)] for move in moves)
        return [(*form[:-1], -form[-1]) for form in forms]
