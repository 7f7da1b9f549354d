"""What each headline claims, read back from its words and tested against brute force. An unknown one fails."""

import re
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import product
from random import Random

import pytest

import explorer
from explorer.analyses.result import walkthrough_of
from support.brute_force import BruteForce, dot, is_solvable, minus, opposite
from support.random_problems import crowded_problem, one_choice, random_problem, seeds, with_interval_constraints

NUMBER = r"−?[\d./]+"
PLAN = rf"\({NUMBER}(?:, {NUMBER})*\)|{NUMBER}"
NOUN = "(?:cost|profit|scenario)"
CLAIMS = {}
SEEDS = sorted({*seeds(36), 61, 84})  # the last two have rare headlines


def claim(pattern):
    def register(check):
        CLAIMS[pattern] = check
        return check

    return register


def number(text):
    return Fraction(text.replace("−", "-"))


def plan(text):
    return tuple(map(number, re.findall(NUMBER, text)))


class Case(BruteForce):
    def __init__(self, problem, answer):
        super().__init__(problem)
        self.problem, self.answer = problem, answer

    @property
    def possible_vertices(self):
        return {vertex for vertex in self.region.vertices if self.optimality(vertex) != "never"}

    def ties_along(self, start, direction):
        beyond = minus(start, opposite(direction))
        rows = [*self.range.rows, *self.cone(start), *self.cone(beyond)]
        return self.region.recedes_along(direction) and is_solvable(rows, self.range.size)

    @property
    def has_endless_ties(self):
        return any(self.ties_along(*edge) for edge in product(self.possible_vertices, self.region.directions))

    def gains(self, chosen):
        """The optimal gain and the plan's gain, at each vertex of Φ."""
        assert self.region.contains(chosen)
        objectives = map(self.objective, self.range.vertices)
        return [(self.region.maximum(objective), dot(objective, chosen)) for objective in objectives]

    def slope(self, row, step):
        """The change of the optimal value for each unit by which a right-hand side moves."""
        name, _, side = row.partition(" ")
        position = int(name.removeprefix("row")) - 1
        old = self.problem.constraints[position]
        is_sign = old.low == 0 != old.high and sum(map(bool, old.terms.values())) == 1  # this counts as a bound
        low = old.low if old.low is None or side == "(upper)" or is_sign else old.low + step
        high = old.high if old.high is None or side == "(lower)" else old.high + step
        rows = [*self.problem.constraints]
        rows[position] = replace(old, low=low, high=high)
        moved = BruteForce(replace(self.problem, constraints=tuple(rows))).region
        if not moved.vertices:
            return None
        objective = self.objective((self.answer.parameters or {}).values())
        sign = 1 if self.problem.sense == "maximize" else -1
        return sign * (moved.maximum(objective) - self.region.maximum(objective)) / step

    def slopes(self, row):
        return {self.slope(row, Fraction(sign, 10**6)) for sign in (-1, 1)}

    @property
    def rows(self):
        return [name for name in self.answer.prices if name.startswith("row")]


@claim("No plan satisfies all the constraints")
def infeasible(case):
    assert case.status == "infeasible"


@claim(f"No (?:{NOUN}|objective) satisfies all the conditions on Φ")
def empty_range(case):
    assert not case.range.vertices


@claim(f"Plans improve without end(?: for every {NOUN} in Φ)?")
def unbounded(case):
    assert case.status == "unbounded"


@claim(f"No plan is optimal for every {NOUN} in Φ")
def none_necessary(case):
    assert case.status == "none"


@claim(rf"x\*? = ({PLAN}) is (?:always )?optimal(?: for every {NOUN} in Φ)?")
def necessary(case, named):
    assert case.optimality(plan(named)) == "necessary"


@claim("One plan is always optimal")
def one_for_all_criteria(case):
    assert all(case.is_necessary(tuple(chosen["x"].values())) for chosen in case.answer.plans.values())


@claim(rf"Keeping the nominal plan can (?:earn|cost) (≈?)({NUMBER}) too (?:little|much)(?: \(.*%\))?")
def nominal_regret(case, is_rounded, amount):
    regret = max(best - gain for best, gain in case.gains(tuple(case.answer.plans["nominal"]["x"].values())))
    assert abs(number(amount) - regret) <= (regret / 1000 if is_rounded else 0)


@claim("The nominal plan can (?:fall infinitely short|cost infinitely more than the optimum)")
def infinite_nominal_regret(case):
    nominal = tuple(case.answer.plans["nominal"]["x"].values())
    start = case.objective([0] * case.range.size)
    turns = [minus(case.objective(direction), start) for direction in case.range.directions]
    assert any(case.region.maximum(turn) > dot(turn, nominal) for turn in turns)


@claim(f"Only ({PLAN}) can be optimal")
def only_one(case, named):
    assert case.possible_vertices == {plan(named)}
    assert not case.has_endless_ties


@claim(rf"(\d+) vertices can be optimal, each for some {NOUN} in Φ")
def several(case, count):
    assert len(case.possible_vertices) == int(count)
    assert not case.has_endless_ties


@claim(r"(\d+) vertices can be optimal, and (.*) always (?:is|are)")
def several_and_some_always(case, count, named):
    several(case, count)
    assert all(case.optimality(plan(text)) == "necessary" for text in re.findall(PLAN, re.sub(r"\d+ more", "", named)))


@claim(r"(\d+) vertices are optimal, and so is every plan between them")
def several_tied(case, count):
    several(case, count)
    assert all(map(case.is_necessary, case.possible_vertices))


@claim(
    rf"Every plan on the (ray from|line through) ({PLAN}) along ({PLAN}) (is|can be) optimal"
    r"(?:, and (\d+) vertices in all)?"
)
def endless_tie(case, kind, start, direction, verb, count):
    assert case.ties_along(plan(start), plan(direction))
    assert verb == "can be" or case.is_necessary(plan(start))
    if kind == "ray from":
        assert len(case.possible_vertices) == int(count or 1)
    else:
        assert case.ties_along(plan(start), opposite(plan(direction)))


@claim(f"x = ({PLAN}) never (falls|costs) more than ({NUMBER}) (?:short of|above) the optimum")
def regret(case, named, verb, most):
    assert (verb == "costs") == (case.problem.sense == "minimize")
    worst = max(best - gain for best, gain in case.gains(plan(named)))
    assert worst <= number(most) <= worst * Fraction(1001, 1000)


@claim(f"x = ({PLAN}) (always reaches|never exceeds) ({NUMBER})% of the optimum")
def rate(case, named, verb, percent):
    shares = [100 * gain / best for best, gain in case.gains(plan(named))]
    slack = min(shares) - number(percent) if verb == "always reaches" else number(percent) - max(shares)
    assert 0 <= slack < Fraction(1, 10)


@claim("Every plan can (?:fall infinitely short|cost infinitely more than the optimum)")
def infinite_regret(case):
    """Some objective has no optimum, or no plan is optimal far out along every ray of Φ at once."""
    origin = case.objective([0] * case.range.size)
    slopes = [minus(case.objective(ray), origin) for ray in case.range.directions]
    if all(
        case.region.maximum(objective) is not None for objective in [*map(case.objective, case.range.vertices), *slopes]
    ):
        optimal_far_out = [(*opposite(slope), -case.region.maximum(slope)) for slope in slopes]
        assert not is_solvable([*case.region.rows, *optimal_far_out], case.region.size)


@claim("This needs a bounded Φ|An enclosure needs bounded coefficients")
def unbounded_range(case):
    assert case.range.directions


@claim("A share of the optimum means nothing here")
def mixed_sign(case):
    """The best gain is not always negative, and some objective lets no plan gain."""
    assert max(case.region.maximum(case.objective(vertex)) for vertex in case.range.vertices) >= 0
    no_gain = case._no_gain_along([*case.region.vertices, *case.region.directions])
    assert is_solvable([*case.range.rows, *no_gain], case.range.size)


@claim(rf"At the margin, a unit of (.*) (raises|lowers) the (?:cost|profit) by ({NUMBER})")
def price(case, row, verb, amount):
    assert case.slopes(row) == {number(amount) if verb == "raises" else -number(amount)}


@claim("At the margin, no limit affects the (?:cost|profit)")
def no_price(case):
    assert all(case.slopes(row) == {0} for row in case.rows)


@claim("A unit more and a unit less have different prices here")
def kink(case):
    assert any(len(case.slopes(row)) == 2 or case.slopes(row) == {None} for row in case.rows)


def headline_of(answer):
    """What is marked as rounded stands for the exact value that the tool tip gives, which must be near."""
    verdict = walkthrough_of(answer).verdict
    exact = {number(shown): Fraction(*ratio) for shown, ratio in verdict.rounded}
    assert all(abs(shown - value) <= abs(value) / 2000 for shown, value in exact.items())

    def in_full(found):
        return str(exact.get(number(found[0]), found[0])).replace("-", "−")

    return re.sub(f"≈({PLAN})", lambda found: re.sub(NUMBER, in_full, found[1]), verdict.headline.replace("≈ ", "= ≈"))


@cache
def answers_for(seed):
    problem = random_problem(seed) if seed % 5 else crowded_problem(seed // 5)
    analyses = explorer.solve, explorer.possible, explorer.regret, explorer.rate, explorer.sensitivity, explorer.compare
    return problem, [analysis(problem) for analysis in analyses]


def claims_in(headline):
    return [(check, found) for pattern, check in CLAIMS.items() if (found := re.fullmatch(pattern, headline))]


@pytest.mark.parametrize("seed", SEEDS)
def test_each_headline_is_true(seed):
    problem, answers = answers_for(seed)
    for answer in answers:
        headline = headline_of(answer)
        matches = claims_in(headline)
        assert len(matches) == 1, headline
        check, found = matches[0]
        check(Case(problem, answer), *found.groups())


def test_the_seeds_reach_every_claim():
    headlines = [headline_of(answer) for seed in SEEDS for answer in answers_for(seed)[1]]
    assert {check for headline in headlines for check, _ in claims_in(headline)} == set(CLAIMS.values())


@pytest.mark.parametrize("seed", seeds(12))
def test_the_headline_of_an_enclosure_is_true_for_sampled_numbers(seed, monkeypatch):
    monkeypatch.setattr("explorer.engine.enclosure.sampling.RANDOM_SAMPLES", 3)
    random = Random(seed)
    problem = with_interval_constraints(random_problem(seed) if seed % 3 else crowded_problem(seed), random)
    answer = explorer.enclose(problem)
    headline = walkthrough_of(answer).verdict.headline
    for case in (Case(one_choice(problem, random), answer) for _ in range(3)):
        if headline.startswith("Every optimal plan has"):
            limits = re.findall(rf"x\S+ (?:= ({NUMBER})|in \[({NUMBER}), ({NUMBER})\])", headline)
            for vertex in case.possible_vertices:
                for value, (only, low, high) in zip(vertex, limits, strict=True):
                    assert number(only or low) <= value <= number(only or high)
        elif headline == "No choice of the numbers allows a plan":
            assert case.status == "infeasible"
        elif headline == "No choice of the numbers has an optimum":
            assert case.status in ("infeasible", "unbounded")
        elif headline not in ("Every optimal plan lies in this box", "No bounded box could be proved"):
            (check,) = (check for pattern, check in CLAIMS.items() if re.fullmatch(pattern, headline))
            check(case)
