"""Random gestures through empty, flat, degenerate and unbounded shapes. OFC_TEST_SCALE=4 gives thousands."""

from functools import cache
from itertools import pairwise
from random import Random

import pytest

import explorer
from explorer.analyses.result import walkthrough_of
from explorer.figures.geometry2d import between, centre
from explorer.figures.scene import Area, Lines, Mark
from support.random_problems import seeds
from support.window_driver import PLAIN, SHIFT

AWKWARD = """\
min (2 + t) "my x" - [1, 2] y + 3  # odd layouts
s.t. first: 1 <= "my x" + y <= 6, y - "my x" <= 3
  2 "my x" +   # goes on
     y >= y/2 + 1
  "my x", y <= 5
bounds
  -1 <= y
uncertain t in [-1, 1]
end
"""
SOURCES = ["factory-triangle", "factory-box", "factory-regret", "flat-range", "degenerate-optimum", "open-range"]
SOURCES += ["open-region", "free-variables", "sometimes-unbounded", "infeasible", "factory-plain", AWKWARD]
SOURCES += ["late-witness", "pyramid-region", "exchange-rates", "interval-plane", "max [1, 2] x\nst x <= 4\n"]
GESTURES_PER_ROUND, MAX_ROUNDS_FOR_A_CHANGE = 34, 4


def somewhere_on(random, plot):
    """Return a random position, usually on something that can be dragged."""
    kind = random.choice([Lines, Lines, Mark, Mark, Area])
    found = [element for element in plot.canvas.picture.elements if element.links and isinstance(element, kind)]
    element = random.choice(found) if found else None
    if isinstance(element, Mark):
        return element.at
    if isinstance(element, Lines) and element.segments:
        return between(*random.choice(element.segments), random.random())
    return centre(element.points) if isinstance(element, Area) else anywhere(random, plot)


def anywhere(random, plot):
    return random.uniform(60, plot.canvas.width() - 10), random.uniform(30, plot.canvas.height() - 40)


def one_gesture(random, app):
    plot = random.choice([app.plans, app.range])
    kind = random.choices(["drag", "click", "key", "edit", "draw"], [10, 3, 3, 2, 1])[0]
    start = somewhere_on(random, plot)
    if kind == "drag":
        end = random.choice([somewhere_on, anywhere])(random, plot)
        plot.drag(start, between(start, end, random.choice([0.2, 1])), random.choice([PLAIN, PLAIN, SHIFT]), moves=1)
    elif kind == "draw":
        app.press("A")
        plot.drag(start, anywhere(random, plot), moves=1)
    elif kind == "key":
        keys = ["Left", "Right", "Up", "N", "Esc", "End", "Ctrl+Z", "Ctrl+Z", "F", f"Ctrl+{random.randint(1, 4)}"]
        app.press(random.choice(keys))
    else:
        plot.click(start)
        key = random.choice(["R", "O", "Del"])
        if kind == "edit":
            app.press(key)


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source.split()[0])
def test_the_verdict_on_screen_is_always_that_of_the_text(app, source, monkeypatch):
    monkeypatch.setattr("explorer.engine.enclosure.refinement.MAX_SPLITS_PER_SIDE", 1)
    monkeypatch.setattr("explorer.engine.enclosure.sampling.RANDOM_SAMPLES", 2)
    random, statuses, texts = Random(f"{source} 1"), set(), []

    @cache
    def solved_afresh(analysis, text):
        answer = getattr(explorer, analysis)(explorer.parse(text))
        statuses.add(answer.status)
        return walkthrough_of(answer)

    def play_a_round():
        app.load(source if "\n" in source else explorer.formats.files.read_text(source))
        original = app.text
        for _ in range(GESTURES_PER_ROUND):
            one_gesture(random, app)
            walkthrough, frame = solved_afresh(app.workspace.request.query.analysis, app.text), app.workspace.frame
            if app.verdict != walkthrough.verdict.sentence:  # a page in decimals has its verdict in decimals too
                assert app.verdict == walkthrough.page(frame.index, frame.request.selection).verdict.sentence, app.text
            texts.append(app.text)
        while app.workspace.document.can_undo:
            app.workspace.undo()
        assert app.text == original

    def has_varied():
        return len(statuses) > 1 and sum(before != after for before, after in pairwise(texts)) > len(texts) / 12

    for _ in seeds(1):
        play_a_round()
    while not has_varied():
        assert len(texts) < MAX_ROUNDS_FOR_A_CHANGE * GESTURES_PER_ROUND
        play_a_round()
