"""Which parts of a string are set as mathematics, and how wide they are."""

import pytest

from explorer.export import latex
from explorer.figures.text_metrics import set_line, shortened, text_width
from explorer.figures.text_runs import rich_text, text_runs


def marked(text):
    """Show italics in square brackets, and scripts as TeX does."""
    forms = {"normal": "{}", "sub": "_{}", "subsub": "__{}", "super": "^{}"}
    return "".join(forms[run.script].format(f"[{run.text}]" if run.is_italic else run.text) for run in text_runs(text))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x* = (3, 3, 3)", "[x]* = (3, 3, 3)"),
        ("cut: c₁₂ ≤ 5·10⁻³", "cut: [c]_12 ≤ 5·10^−3"),
        ("Λ⁴ covers Φ, τ = 2 and X", "Λ^4 covers Φ, [τ] = 2 and [X]"),
        ("3a + b ≤ 4", "3[a] + [b] ≤ 4"),
        ("b + a", "[b] + [a]"),
        ("a ≥ 0", "[a] ≥ 0"),
        ("a", "[a]"),
        ("I", "[I]"),
        ("A plan makes a and b, so a is used.", "A plan makes [a] and [b], so [a] is used."),
        ("plan A beats plan B", "plan [A] beats plan [B]"),
        ("2c(cows) − c(x₁) + c(a)", "2[c]_cows − [c]_[x]__1 + [c]_[a]"),
        ("X's slack s(labour) and c₁a", "[X]'s slack [s]_labour and [c]_1[a]"),
        ("s(x₁ ≤ 4)", "[s]([x]_1 ≤ 4)"),
        ("c(ship(a,b))", "[c]_ship(a,b)"),
        ("c(a long na…", "[c]_a long na…"),
    ],
)
def test_variables_are_italic_and_scripts_are_real(text, expected):
    assert marked(text) == expected


@pytest.mark.parametrize(
    "text",
    ["I see a 3-D cone", "Φ = a box", "this is a", "e.g. it's 0.3 s", "2·cows", "x_1_", "κέρδος", "Maß", "abc(d1)"],
)
def test_words_stay_upright(text):
    assert marked(text) == text


def test_rich_text_keeps_a_relation_on_one_line():
    assert rich_text("so c(x₁) ≤ 4") == "so <i>c</i><sub><i>x</i></sub><sub>₁</sub>\u00a0≤\u00a04"


def test_a_users_text_is_no_tag():
    assert rich_text("<img src=x1> c(<hr>)") == "&lt;img src=x1&gt; <i>c</i><sub>&lt;hr&gt;</sub>"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("3a + b ≤ 4", r"$3a + b \le 4$"),
        ("c(x₁) ≥ 2c(cows & hens)", r"$c_{x_{1}} \ge 2c\textsubscript{cows \& hens}$"),
        ("cows + 2·hens", r"cows $+$ $2{\cdot}$hens"),
        ("x, y and x₁²₂", "$x$, $y$ and $x_{1}{}^{2}{}_{2}$"),
    ],
)
def test_latex_sets_the_same_runs(text, expected):
    assert latex.with_mathematics(text) == expected


def test_scripts_are_smaller_and_shifted():
    base, lowered, _, raised = set_line("c₁ Λ⁴").spans
    assert raised.drop < base.drop == 0 < lowered.drop
    assert max(lowered.size, raised.size) < base.size


@pytest.mark.parametrize("text", ["c(a rather long name) + 3x₁ ≤ 10⁴", "iiiiiiiiiiiiiiiiiiiiiiii", "日本語" * 400])
def test_shortened_text_fills_its_room(text):
    for width in range(20, 90, 7):
        assert width - 20 < text_width(shortened(text, width)) <= width


@pytest.mark.parametrize("is_bold", [False, True])
def test_the_width_is_that_of_the_line_as_it_is_set(is_bold):
    for digit in "0123456789":
        text = f"{digit}x ≤ c(row {digit}) + 1/{digit}"
        assert text_width(text, 14, is_bold) == pytest.approx(set_line(text, 14, is_bold).width, abs=0.1)
