"""The pages of the sensitivity and what-if walkthroughs."""

import pytest

import explorer
from support.examples import SMALL_EXAMPLES
from support.random_problems import sample_of
from support.scenes import check_details, check_page, walkthrough_for


def check_pages(walkthrough):
    assert len(set(walkthrough.step_names)) == len(walkthrough.step_names)
    for index in range(len(walkthrough.step_names)):
        page = walkthrough.page(index)
        check_page(page)
        check_details(page, (480, 190))


@pytest.mark.parametrize("name", sample_of(SMALL_EXAMPLES, start=1))
def test_an_example_has_clear_pages(name):
    check_pages(walkthrough_for(name, explorer.sensitivity))


@pytest.mark.parametrize(
    ("statement", "phrase"),
    [
        ("cost x1 = 43", "primal simplex"),
        ("rhs labour = 50", "dual simplex"),
        ("rhs labour = 25", "no pivot"),
        ("rhs labour = -1", "dual simplex"),
        ("column x2: material = 1, labour = 1", "completed anew"),
        ("add x1 + x2 <= 10", "dual simplex"),
        ("add x1 + x2 = 5", "artificial"),
        ("add x1 + x2 = 50", "artificial"),
    ],
)
def test_a_what_if_names_its_method(statement, phrase):
    walkthrough = walkthrough_for("factory-plain", explorer.sensitivity, what_if=statement)
    assert phrase in " ".join(walkthrough.page(0).narration)
    check_pages(walkthrough)


def test_the_optimal_tableau_reads_like_a_textbooks():
    walkthrough = walkthrough_for("factory-plain", explorer.sensitivity)
    table = walkthrough.page(walkthrough.initial_step).details["Tableau"]()
    assert table.header == ("basic", "value", "s(material)", "s(labour)")
    assert [row.cells for row in table] == [
        ("x₁", "6", "−1/9", "4/9"),
        ("x₂", "6", "1/3", "−1/3"),
        ("s(demand)", "3", "−1/3", "1/3"),
        ("z", "222", "19/9", "50/9"),
    ]
