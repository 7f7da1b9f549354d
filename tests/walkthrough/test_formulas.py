import pytest

from explorer.formats.ofc.reader import parse
from explorer.walkthrough.formula_layout import lay_out_formulas
from explorer.walkthrough.formulas import MAX_TYPESET, formula_around, parts_of

TEXT = """max [1,5; 2]x1 - 1/3 x2 + price tables # why
st wood: 2*x1 +
   3 tables < 2.5e3
   x2 =< .5
bounds tables free
uncertain price in [-1, 2]
"""


def lines(text):
    return [(part.heading, [formula.text for formula in part.formulas]) for part in parts_of(text, parse(text))]


def test_a_text_is_typeset_as_it_was_read_with_the_bounds_that_it_implies():
    assert lines(TEXT) == [
        ("maximize", ["[1.5; 2]x₁ − 1/3·x₂ + price·tables"]),
        ("subject to", ["wood: 2·x₁ + 3 tables ≤ 2.5·10³", "x₂ ≤ 0.5", "tables free", "x₁, x₂ ≥ 0"]),
        ("where", ["price ∈ [−1, 2]"]),
    ]


def test_of_a_large_model_only_the_size_is_told():
    assert lines(TEXT + "#" * MAX_TYPESET)[0] == ("maximize", ["over 3 variables"])


def test_a_long_line_is_cut_around_the_number():
    text = "max " + " + ".join(f"{index} x{index}" for index in range(2, 30))
    assert formula_around(text, text.index("15")) == "… + 13x₁₃ + 14x₁₄ + 15x₁₅ + 16x₁₆ + 17x₁₇ …"


@pytest.mark.parametrize("width", [120, 280, 600])
def test_every_piece_stays_within_the_column(width):
    text = TEXT.replace("wood", "w" * 60).replace("tables", "t" * 70)
    rows = lay_out_formulas(parts_of(text, parse(text)), width, 16)
    assert max(placed.box.right for row in rows for placed in row.placed) <= width + 0.1


def test_relations_stand_under_one_another():
    rows = lay_out_formulas(parts_of(TEXT, parse(TEXT)), 600, 16)[1:5]
    assert len({round(placed.box.left, 3) for row in rows for placed in row.placed if placed.piece.is_relation}) == 1
