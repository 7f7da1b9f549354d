"""Pages and slides with the words of their step, and the choice of steps and charts by name."""

import re
from dataclasses import replace
from functools import cache
from xml.etree import ElementTree

import pytest
from PIL import Image

import explorer
from explorer.analyses.result import walkthrough_of
from explorer.export.choices import sides_named, steps_named
from explorer.export.figure import ExportOptions, ExportStep, diagrams_of, export_frames, frames_of, layout_figure
from explorer.export.page_text import PageText, Paragraph, wrapped
from explorer.figures.diagram import LegendEntry
from explorer.figures.style import Role, Style
from explorer.figures.text_metrics import text_width
from support.scenes import check_labels, texts_of

SENTENCE = "The vertex (1234567/89, 0.000125) breaks c₁ + 3c₂ ≤ 98765.4321."


@cache
def answer(analysis="solve", name="factory-triangle"):
    return getattr(explorer, analysis)(explorer.load(name))


def verdict_plots():
    walkthrough = walkthrough_of(answer())
    return diagrams_of(walkthrough.page(len(walkthrough.step_names) - 1), ExportOptions())


def words_in(layout, side):
    (panel,) = (panel for panel in layout.panels if panel.side == side)
    return " ".join(text.text for text in texts_of(panel.scene))


def check_panels(layout):
    """Assert that the panels lie on the page and apart, and that the words lie in theirs."""
    boxes = [(x, y, x + scene.width, y + scene.height) for _, (x, y), scene in layout.panels]
    for index, (left, top, right, bottom) in enumerate(boxes):
        assert min(left, top, layout.width - right, layout.height - bottom) > -0.1
        for other in boxes[:index]:
            assert max(other[0] - right, left - other[2], other[1] - bottom, top - other[3]) > -0.1
    for panel in layout.panels[-2:]:
        check_labels(panel.scene)


@pytest.mark.parametrize(("kind", "width"), [("page", 241), ("page", 454), ("slide", 454)])
def test_pages_tell_their_step_hold_still_and_keep_the_verdict_to_the_end(kind, width):
    walkthrough = walkthrough_of(answer())
    frames = export_frames(walkthrough, range(5), ExportOptions(width=width, page_kind=kind))
    layouts = [frame.figure_layout for frame in frames]
    for index, layout in enumerate(layouts):
        check_panels(layout)
        assert words_in(layout, "heading").startswith(walkthrough.page(index).heading)
        assert words_in(layout, "narration").endswith(" ".join(walkthrough.page(index).narration))
        assert (walkthrough.verdict.headline in words_in(layout, "narration")) == (index == 4)
    places = {
        (layout.width, layout.height, *((corner, scene.viewport.frame) for _, corner, scene in layout.panels))
        for layout in layouts
    }
    assert len(places) == 1


def test_a_single_slide_tells_the_verdict_and_a_single_figure_is_bare():
    def words(**options):
        return "".join(ElementTree.fromstring(explorer.figure(answer(), step=3, **options)._repr_svg_()).itertext())

    for phrase in ("Cut 1 of 2", "is optimal for every"):
        assert phrase in words(slide=True)
        assert phrase not in words()


@pytest.mark.usefixtures("application")
def test_a_slide_is_exactly_sixteen_to_nine(tmp_path):
    slide = explorer.figure(answer(), slide=True, width="17.3cm")
    width, height = Image.open(*slide.save(tmp_path / "a.png", dpi=47)).size
    assert 9 * width == 16 * height
    (pdf,) = slide.save(tmp_path / "a.pdf")
    width, height = map(float, re.search(rb"/MediaBox \[0 0 (\S+) ([\d.]+)", pdf.read_bytes()).groups())
    assert 9 * width == 16 * height


def test_one_plot_takes_the_whole_height_of_a_slide():
    (frame,) = export_frames(walkthrough_of(answer()), [4], ExportOptions(("range",), page_kind="slide"))
    check_panels(frame.figure_layout)
    assert frame.figure_layout.panels[0].scene.height > 0.88 * frame.figure_layout.height


@pytest.mark.parametrize("kind", ["page", "slide"])
def test_a_page_grows_for_a_long_narration_and_a_slide_ends_it_after_a_sentence(kind):
    text = PageText("A long heading " * 20, "A long title " * 20, (Paragraph(" ".join([SENTENCE] * 60)),))
    (frame,) = frames_of("", [ExportStep(verdict_plots(), text)], ExportOptions(page_kind=kind))
    check_panels(frame.figure_layout)
    shown = words_in(frame.figure_layout, "narration")
    assert shown.replace(SENTENCE, "").strip() == ("" if kind == "page" else "[…]")
    assert shown.count(SENTENCE) == 60 if kind == "page" else shown.count(SENTENCE) > 10


@pytest.mark.parametrize("width", range(170, 420, 50))
def test_lines_break_between_points_and_formulas(width):
    lines = wrapped(f"{SENTENCE} {'日本語' * 20}", width)
    assert all(text_width(line) <= width for line in lines)
    assert "".join(lines).count("日本語") == 20
    for whole in ("(1234567/89, 0.000125)", "c₁ + 3c₂ ≤ 98765.4321"):
        assert any(whole in line for line in lines)


def test_a_plot_keeps_its_place_while_the_other_is_missing():
    plots = verdict_plots()
    alone, both = frames_of("", [ExportStep({"range": plots["range"]}), ExportStep(plots)], ExportOptions())
    assert alone.figure_layout.panels[0].corner == both.figure_layout.panels[1].corner != (0, 0)


@pytest.mark.parametrize("kind", ["figure", "slide"])
def test_axes_stand_on_one_line_beside_a_legend(kind):
    plots = {side: replace(diagram, legend=()) for side, diagram in verdict_plots().items()}
    legend = (LegendEntry(Style(Role.RANGE, fill=0.5), "the profits that can come true"),) * 3
    options = ExportOptions(page_kind=kind)
    layout = layout_figure("", plots | {"range": replace(plots["range"], legend=legend)}, options)
    left, right = (panel.scene.viewport.frame for panel in layout.panels[:2])
    assert (left.top, left.bottom) == pytest.approx((right.top, right.bottom))
    if kind == "figure":
        assert left == pytest.approx(layout_figure("", plots, options).panels[0].scene.viewport.frame)


@pytest.mark.parametrize(
    ("typed", "name"), [("labour", "labour"), ("LABOUR", "labour"), ("x2", "c(x₂)"), ("c(x_1)", "c(x₁)")]
)
def test_a_value_curve_is_found_by_its_row_or_variable(typed, name):
    walkthrough = walkthrough_of(answer("sensitivity"))
    indices = steps_named(walkthrough, typed)
    (side,) = sides_named(walkthrough, "curve", indices)
    assert walkthrough.page(*indices).details[side]().axes[0] == name


def test_a_row_is_found_before_a_name_that_is_like_it():
    problem = explorer.parse("max a + 2 b\nst\nA: a + b <= 4\nb: b <= 3\nB: a <= 2\n")
    walkthrough = walkthrough_of(explorer.sensitivity(problem))
    found = [walkthrough.step_names[steps_named(walkthrough, typed)[0]] for typed in ("A", "b", "B", "c(b)")]
    assert found == ["A", "b", "B", "c(b)"]


@pytest.mark.parametrize(
    ("analysis", "view", "step", "count"),
    [("solve", "margins", None, 1), ("solve", "Progress", None, 1), ("regret", "bounds", None, 1),
     ("sensitivity", "curve", "all", 5)],
)  # fmt: skip
def test_every_chart_is_exported(analysis, view, step, count, tmp_path):
    files = explorer.figure(answer(analysis, "factory-box"), view=view, step=step).save(tmp_path / "a.svg")
    assert len(files) == count
    assert all(f'id="{view.title()}"' in path.read_text("utf-8") for path in files)
