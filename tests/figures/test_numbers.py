"""The policy on numbers, as it shows in verdicts, pages and tables."""

import re
from fractions import Fraction
from random import Random

import numpy as np
import pytest

import explorer
from explorer.analyses.result import walkthrough_of
from explorer.engine.numeric.arithmetic import EXACT, FLOAT
from explorer.export.tables import as_csv
from explorer.figures import typeset
from explorer.figures.numbers import NUMBERS, Policy, cached_by_policy, exact_values, remembered, with_policy
from explorer.figures.table import Row, Table, made_with
from explorer.walkthrough.base import Selection
from explorer.walkthrough.statement import statement_of
from support.random_problems import crowded_problem, random_problem, seeds

FRACTION, DECIMAL = re.compile(r"\d/\d"), re.compile(r"\d\.\d++(?!%)")


def written(make, choice="auto"):
    return with_policy(Policy(choice), make, str)[0]


def value_of(text, **names):
    """Work out a printed sum."""
    total = Fraction(0)
    for term in text.replace(" − ", " + −").split(" + "):
        product = Fraction(-1 if term[0] == "−" else 1)
        for factor in re.findall(r"(?<=\()−[\d./]+|[\d./]+|[a-z]", term):
            product *= names[factor] if factor in names else Fraction(factor.replace("−", "-"))
        total += product
    return total


@pytest.mark.parametrize(
    ("values", "choice", "text"),
    [
        (["19/23", "3"], "auto", "(19/23, 3)"),
        (["10921/18972", "1/2"], "auto", "≈(0.5756, 0.5)"),
        (["10921/18972", "1/2"], "fractions", "(10921/18972, 1/2)"),
        (["19/23", "7/2"], "decimals", "≈(0.8261, 3.5)"),
        (["1234567/3", "123456789"], "auto", "≈(411522.3, 123456789)"),
        (["1.5000001", "1.5"], "decimals", "(1.5000001, 1.5)"),
        (["1.5000001", "2"], "decimals", "≈(1.500, 2)"),
        ([48.000000000000008, 48.0, -1.1e-13], "fractions", "(48, 48, 0)"),
        ([1e-13, 2e-13], "auto", "(1·10⁻¹³, 2·10⁻¹³)"),
    ],
)
def test_a_point(values, choice, text):
    point = [value if isinstance(value, float) else Fraction(value) for value in values]
    assert written(lambda: typeset.point(point), choice) == text


@pytest.mark.parametrize("seed", seeds(20))
def test_close_numbers_keep_their_order(seed):
    random = Random(seed)
    start = random.choice([Fraction(3, 2), Fraction(random.randint(-(10**7), 10**7), 7919), Fraction(12345, 10**5)])
    values = sorted({start + Fraction(random.randint(-9, 9), 7 * 10 ** random.randint(2, 12)) for _ in range(5)})
    shown = [
        value_of(text) for text in written(lambda: [typeset.number(value, typeset.IN_A_TABLE) for value in values])
    ]
    assert shown == sorted(set(shown))


@pytest.mark.parametrize(
    ("row", "is_equation", "text"),
    [
        ("1/9 -1/3 0 0", False, "a ≤ 3b"),
        ("1/4 -3/4 1/4 0", True, "a + c = 3b"),
        ("-3/2 -2 0 -23/2", False, "3a + 4b ≥ 23"),
        ("0 -2 0 -7", False, "b ≥ 7/2"),
        ("2/3 -1 0 -1/6", False, "4a ≤ 6b − 1"),
        ("1/50000 -1 0 0", False, "a ≤ 50000b"),
        ("10921/18972 -1 0 0", False, "0.5756·a ≤ b"),
    ],
)
def test_a_row_reads_as_a_person_would_write_it(row, is_equation, text):
    *normal, offset = EXACT.array([Fraction(entry) for entry in row.split()])
    assert written(lambda: typeset.inequality(np.array(normal), offset, "abc", is_equation)) == text
    if not offset:
        assert typeset.inequality(FLOAT.array(list(map(float, normal))), 0.0, "abc", is_equation) == text


@pytest.mark.parametrize("seed", seeds(30))
def test_a_row_with_a_point_put_in_is_true_and_is_the_row_shown(seed):
    random = Random(seed)
    entries = [Fraction(random.randint(-6, 6), random.randint(1, 4)) for _ in range(7)]
    if not seed:
        entries[:3] = [Fraction(0)] * 3  # an edge whose gain is known
    normal, offset, point = EXACT.array(entries[:3]), EXACT.number(entries[3]), EXACT.array([*entries[4:], 1])
    is_broken = normal @ point[:-1] > offset
    row = written(lambda: typeset.inequality(normal, offset, "abc"), "fractions")
    check = written(lambda: typeset.inequality_at(normal, offset, point, is_broken), "fractions")
    left, relation, right = re.split(" ([≤≥]) ", row)
    sides = [value_of(side, **dict(zip("abc", entries[4:], strict=True))) for side in (left, right)]
    assert (sides[0] > sides[1] if relation == "≤" else sides[0] < sides[1]) == is_broken
    if is_broken:
        relation = ">" if relation == "≤" else "<"
    for chain, side in zip(check.split(f" {relation} "), sides, strict=True):
        assert set(map(value_of, chain.split(" = "))) == {side}


@pytest.mark.parametrize(("limit", "plan"), [("3.5", "x* ≈ 1.167"), ("7/2", "x* = 7/6"), ("3½", "x* = 7/6")])
def test_a_problem_typed_in_decimals_is_answered_in_decimals(limit, plan):
    answer = explorer.solve(explorer.parse(f"max x\nst 3 x <= {limit}"))
    assert str(answer).startswith(plan)
    assert answer.x == {"x": Fraction(7, 6)}


def test_plans_that_differ_late_are_told_apart():
    answer = explorer.solve(explorer.parse("max [1, 1.0000001] x + 1.00000002 y\nst 3 x + 3 y <= 1"))
    narration = " ".join(walkthrough_of(answer).page(len(walkthrough_of(answer).step_names) - 1).narration)
    better, own = re.search(r"has profit ≈?([\d.]+), and x\* has ≈?([\d.]+)\.", narration).groups()
    assert Fraction(better) > Fraction(own)


@pytest.mark.parametrize("analysis", ["solve", "possible", "regret", "rate", "enclose", "sensitivity", "compare"])
@pytest.mark.parametrize("example", ["factory-box", "factory-regret"])
def test_each_text_has_one_kind_of_number(example, analysis):
    answer = getattr(explorer, analysis)(explorer.load(example))
    for choice in NUMBERS:
        walkthrough = walkthrough_of(answer, choice)
        texts = [walkthrough.verdict.sentence, " ".join(walkthrough.summary)]
        for page in map(walkthrough.page, range(len(walkthrough.step_names))):
            tables = [table for make in page.details.values() if isinstance(table := make(), Table)]
            texts += [" ".join(page.narration), *(" ".join(" ".join(row.cells) for row in table) for table in tables)]
        for text in texts:
            kinds = {"fractions": FRACTION.search(text), "decimals": DECIMAL.search(text)}
            used = {kind for kind, found in kinds.items() if found}
            assert len(used) <= 1 if choice == "auto" else used <= {choice}, text


def kinds_on(walkthrough, page):
    """The kinds of number in a page's verdict, sentences and labels. Contours are marked like axes, in decimals."""
    items = [item for diagram in page.plots.values() for item in diagram.items]
    labels = [item.label for item in items if hasattr(item, "label") and not getattr(item, "is_contour", False)]
    text = " ".join([(page.verdict or walkthrough.verdict).sentence, *page.narration, *labels])
    return {kind for kind in (FRACTION, DECIMAL) if kind.search(text)}


@pytest.mark.parametrize(
    ("analysis", "source"),
    [
        ("enclose", "interval-plane"),
        ("rate", "factory-box"),
        ("possible", "max [1, 2] x + [1, 9] y\nst 3 x <= 1\n 2 x + 1009 y <= 2018"),
        ("solve", "max [1, 2] x + [-2, -1] y\nst 3 x <= 1\n 2 x + 1009 y <= 2018"),
        ("solve", "factory-triangle"),
        ("solve", "max [1, 2] x + [1, 9] y\nst 3 x <= 1\n 2 x + 1009 y <= 2018"),
    ],
)
def test_a_page_has_one_kind_of_number_in_its_verdict_sentences_and_plots(analysis, source):
    problem = explorer.parse(source) if "\n" in source else explorer.load(source)
    walkthrough = walkthrough_of(getattr(explorer, analysis)(problem))
    for page in map(walkthrough.page, range(len(walkthrough.step_names))):
        assert len(kinds_on(walkthrough, page)) <= 1, page.heading


def test_a_picked_plan_leaves_the_numbers_of_the_verdict_alone():
    walkthrough = walkthrough_of(explorer.solve(explorer.parse("max [2, 3] x + [1, 2] y\nst 3 x <= 1\n y <= 1")))
    page = walkthrough.page(0, Selection(plan=(Fraction(123, 1000), Fraction(1, 2))))
    assert "0.123" in page.remarks[0]
    assert "(1/3, 1)" in (page.verdict or walkthrough.verdict).headline


def test_cached_labels_follow_the_kind_of_each_page():
    class Labels:
        @cached_by_policy
        def third(self):
            return typeset.number(Fraction(1, 3))

    labels, long = Labels(), Fraction(10921, 18972)
    assert written(lambda: labels.third) == "1/3"
    assert written(lambda: f"{labels.third} {typeset.number(long)}") == "≈0.3333 ≈0.5756"
    assert written(lambda: labels.third) == "1/3"


def test_the_exact_values_are_at_hand():
    walkthrough = walkthrough_of(explorer.regret(explorer.load("factory-regret")))
    assert exact_values(walkthrough.verdict.rounded) == "4.947 ≈ 94/19\n6.789 ≈ 129/19\n1.474 ≈ 28/19"
    table = walkthrough.page(len(walkthrough.step_names) - 1).details["Iterations"]()
    assert table.row(1).cells[1] == "1.474"
    assert as_csv(table).splitlines()[2].startswith('2,1.47368421052632,1.47368421052632,"(94/19, 129/19)"')


def test_a_long_table_has_one_kind_of_number_to_its_end():
    values = [Fraction(1, 2)] * 40 + [Fraction(10921, 18972)]
    table = made_with(Policy(), lambda: Table.lazy([""], 41, lambda index: Row((typeset.number(values[index]),))))
    assert [table.row(index).cells for index in (0, 40)] == [("0.5",), ("≈0.5756",)]
    assert table.exact.row(40).cells == ("10921/18972",)


@pytest.mark.parametrize(("seed", "analysis"), [(36, "sensitivity"), (40, "rate"), (110, "regret")])
def test_a_table_of_floats_shows_no_noise(seed, analysis):
    problem = random_problem(seed) if seed % 4 else crowded_problem(seed)
    walkthrough = walkthrough_of(getattr(explorer, analysis)(problem, engine="float"))
    for page in map(walkthrough.page, range(len(walkthrough.step_names))):
        for table in (table for make in page.details.values() if isinstance(table := make(), Table)):
            assert not any("10⁻" in cell for row in table for cell in row.cells)


def test_a_tiny_result_of_unequal_data_is_not_noise():
    answer = explorer.solve(explorer.parse("max x\nst 1e13 x <= 1"), engine="float")
    assert str(answer).startswith("x* = 1·10⁻¹³ is optimal")


def test_a_problem_is_stated_without_rounding():
    problem = explorer.parse("max 1.23456789 x\nst 0.123456789 x <= 1/3")
    assert statement_of(problem, "decimals")[:3] == ["maximize 1.23456789·x", "subject to", "  0.123456789·x ≤ 1/3"]


@pytest.mark.parametrize("choice", ["auto", "fractions", "decimals"])
@pytest.mark.parametrize("value", [Fraction(1, 4), 0.25, Fraction(1, 3), Fraction(1000, 3001)])
def test_a_remembered_text_is_written_and_recorded_as_a_new_one(choice, value):
    def make():
        return typeset.number(value)

    new = with_policy(Policy(choice), make)
    for _ in range(2):
        assert with_policy(Policy(choice), lambda: remembered(make, [value], "number")) == new
