"""The labels of whole analyses are true at every size.

By default each case is a sample of steps and sizes. OFC_TEST_SCALE=5 gives all of them, and more random problems.
"""

import re
from itertools import product
from random import Random

import pytest

import explorer
from explorer.analyses.registry import ANALYSES
from explorer.analyses.result import walkthrough_of
from explorer.export.figure import ExportOptions, diagrams_of, layout_figure, read_length
from explorer.figures.layout.viewpoint import named_views
from support.examples import SMALL_EXAMPLES
from support.label_truth import faults, unrequested
from support.random_problems import sample_of, seeds
from support.scenes import scene_of
from support.solid_problems import problem_of

IS_LONG = len(seeds(1)) > 1
SIZES = ("8.5cm", "16cm", "window")
NAMES = ("wheat", "hens", "Kühe", "overtime_in_the_north_plant", "premium_unleaded_petrol", "y")


def scenes_of(page, size):
    """Yield each plot and chart of a page with its scene, and the plot of Φ again in each of its other views."""
    shown = [(sides, "auto") for sides in (tuple(page.plots), *((name,) for name in page.details))]
    shown += [(tuple(page.plots), camera) for camera in (named_views(page.range)[1:] if "range" in page.plots else ())]
    for sides, camera in shown:
        options = ExportOptions(sides, read_length("16cm" if size == "window" else size), camera=camera)
        diagrams = diagrams_of(page, options)
        wanted = list(diagrams) if camera == "auto" else ["range"]
        if size == "window":
            for side in wanted:
                yield (
                    diagrams[side],
                    scene_of(diagrams[side], *((540, 480) if side in page.plots else (440, 170)), camera),
                )
        elif diagrams:
            panels = layout_figure("", diagrams, options).panels
            yield from ((diagrams[panel.side], panel.scene) for panel in panels if panel.side in wanted)


def check_analysis(problem, command, random):
    walkthrough = walkthrough_of(ANALYSES[command].answer(problem))
    cases = list(product(range(len(walkthrough.step_names)), SIZES))
    found = []
    for index, size in cases if IS_LONG else random.sample(cases, min(1, len(cases))):
        for diagram, scene in scenes_of(walkthrough.page(index), size):
            wrong = [*faults(scene), *(f"{text} is not essential" for text in unrequested(diagram, scene))]
            place = f"step {index + 1}, {size}, {diagram.title or diagram.axes}, view {scene.viewport.view.name}"
            found += [f"{place}: {fault}" for fault in wrong]
    assert not found, "\n".join(found)


@pytest.mark.parametrize(("name", "command"), sample_of(product(SMALL_EXAMPLES, ANALYSES)))
def test_the_labels_of_the_examples_are_true(name, command):
    if IS_LONG or not name.startswith(("portfolio", "rate-eight")) or command == "solve":  # the others are slow
        check_analysis(explorer.load(name), command, Random(name + command))


def random_text(random):
    """Return a problem in two or three variables, which may have long names and units of their own."""
    count, has_names, has_units = random.choice([2, 2, 3]), random.random() < 0.5, random.random() < 0.4
    names = random.sample(NAMES, count) if has_names else [f"x{index + 1}" for index in range(count)]
    units = [10 ** random.randint(0, 3) if has_units else 1 for _ in names]
    lows = [random.randint(1, 6) * unit for unit in units]
    highs = [low + random.randint(1, 4) * unit for low, unit in zip(lows, units, strict=True)]

    def sum_of(terms, weights):
        return " + ".join(f"{weight} {term}" for weight, term in zip(weights, terms, strict=True))

    parameters = [f"p_{name}" if has_names else re.sub("x", "c", name) for name in names]
    lines = [f"maximize {sum_of(names, parameters)}", "subject to"]
    for row in range(random.randint(2, 5)):
        label = f"capacity_of_machine_{row}: " if has_names and row % 2 else ""
        lines.append(
            f"{label}{sum_of(names, [random.randint(1, 9) * unit for unit in units])} <= {random.randint(20, 60)}"
        )
    lines += [
        "uncertain",
        *(f"{name} in [{low}, {high}]" for name, low, high in zip(parameters, lows, highs, strict=True)),
    ]
    if random.random() < 0.6:
        weights = [random.randint(1, 3) * max(units) // unit for unit in units]
        limit = sum(weight * (low + 2 * high) for weight, low, high in zip(weights, lows, highs, strict=True))
        lines.append(f"{sum_of(parameters, weights)} <= {limit}/3")
    return "\n".join(lines)


@pytest.mark.parametrize("seed", seeds(8))
def test_the_labels_of_random_problems_are_true(seed):
    random = Random(seed)
    problem = explorer.parse(random_text(random))
    for command in ("solve", random.choice([command for command in ANALYSES if command != "solve"])):
        check_analysis(problem, command, random)


@pytest.mark.parametrize("seed", seeds(4))
def test_the_labels_of_random_profits_and_costs_in_three_dimensions_are_true(seed):
    random = Random(seed)
    for command in ("solve", random.choice([command for command in ANALYSES if command != "solve"])):
        check_analysis(problem_of(seed), command, random)


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("names", [("a", "b", "d"), NAMES[2:5]])
def test_no_axis_loses_its_name(names, size):
    text = "max [4,6] {0} + [3,5] {1} + [2,4] {2}\nst {0} + {1} + {2} <= 10\n2 {0} + {1} <= 12\n{1} + 3 {2} <= 15\n"
    walkthrough = walkthrough_of(explorer.solve(explorer.parse(text.format(*names))))
    page = walkthrough.page(len(walkthrough.step_names) - 1)
    diagram, scene = next(scenes_of(page, size))
    assert set(diagram.axes) <= {label.text for label, texts in scene.labels if texts}
    assert not list(faults(scene))
