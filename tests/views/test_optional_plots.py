"""Pages with one plot or none, in the window and in every export."""

from dataclasses import replace

import pytest
from PySide6.QtGui import QGuiApplication

import explorer
from explorer.analyses.result import walkthrough_of
from explorer.editing import presenter
from explorer.export.figure import ExportOptions, export_frames, steps_with
from explorer.figures.style import Role
from explorer.figures.theme import LIGHT
from explorer.formats.examples import find_example
from explorer.views.dialogs import gallery
from explorer.walkthrough.base import Selection, Walkthrough

PLOTS_BY_STEP = {"Both": ["plans", "range"], "Plans": ["plans"], "Range": ["range"], "Verdict": []}
STEPS = list(PLOTS_BY_STEP)


class FewerPlots(Walkthrough):
    """Shows the verdict of another walkthrough at each step, with only some of its plots."""

    step_names = STEPS

    def __init__(self, answer, numbers="auto"):
        self._whole = walkthrough_of(answer, numbers)
        self.problem = self._whole.problem

    @property
    def plotter(self):
        return self._whole.plotter

    @property
    def verdict(self):
        return self._whole.verdict

    def _page(self, index, selection):
        page = self._whole.page(len(self._whole.step_names) - 1)
        missing = {side: None for side in page.plots if side not in PLOTS_BY_STEP[STEPS[index]]}
        return replace(page, heading=STEPS[index], **missing)


@pytest.fixture
def answer():
    solved = explorer.solve(explorer.load("factory-box"))
    return replace(solved, _walkthrough=FewerPlots(solved))


@pytest.fixture
def app(new_window, monkeypatch):
    monkeypatch.setattr(presenter, "walkthrough_of", FewerPlots)
    yield new_window("factory-box")
    QGuiApplication.clipboard().clear()


def go_to(app, step):
    app.workspace.go_to(STEPS.index(step))
    app.lay_out()


@pytest.mark.parametrize("step", STEPS)
def test_the_window_shows_only_the_plots_of_the_page(app, step):
    go_to(app, step)
    assert [side for side, panel in app.window.plots.items() if panel.isVisible()] == PLOTS_BY_STEP[step]
    app.press("F", "Ctrl++", "F5", "F5")
    assert not app.window.grab().isNull()


def test_what_is_left_takes_the_room_and_gives_it_back(app):
    plans, steps = app.window.plots["plans"], app.window.step_panel
    go_to(app, "Both")
    plot_size, steps_height = plans.size(), steps.height()
    go_to(app, "Plans")
    assert plans.width() >= 2 * plot_size.width()
    go_to(app, "Verdict")
    assert steps.height() >= steps_height + plot_size.height()
    go_to(app, "Both")
    assert (plans.size(), steps.height()) == (plot_size, steps_height)


def test_a_layout_saved_without_plots_keeps_room_for_them(app, new_window):
    go_to(app, "Both")
    size = app.window.plots["plans"].size()
    go_to(app, "Verdict")
    app.window.close()
    reopened = new_window("factory-box")
    go_to(reopened, "Both")
    assert reopened.window.plots["plans"].size() == size


def test_a_drag_ends_when_its_plot_goes(app):
    go_to(app, "Range")
    app.range.down(app.range.pixel(31, 14))
    app.range.move(app.range.pixel(33, 14))
    assert app.workspace.is_dragging
    go_to(app, "Verdict")
    assert not app.workspace.is_dragging


@pytest.mark.parametrize("step", STEPS)
def test_a_selection_is_drawn_in_the_plots_that_there_are(answer, step):
    selection = Selection(plan=(8, 0), objective=(20, 14), shows_winners=True)
    page = walkthrough_of(answer).page(STEPS.index(step), selection)
    assert list(page.plots) == PLOTS_BY_STEP[step]
    assert all(any(item.style.role is Role.WINNER for item in plot.items) for plot in page.plots.values())


@pytest.mark.parametrize("step", ["Plans", "Range"])
def test_a_single_plot_is_offered_for_export_and_copied(app, step):
    go_to(app, step)
    app.press("Ctrl+Shift+C")
    assert QGuiApplication.clipboard().mimeData().hasImage()
    dialog = app.window.export_actions.open_dialog()
    assert [dialog.plots.itemData(row) for row in range(dialog.plots.count())] == PLOTS_BY_STEP[step]
    assert [panel.side for panel in dialog.preview.figure_layout.panels] == PLOTS_BY_STEP[step]


@pytest.mark.parametrize("keys", ["Ctrl+E", "Ctrl+Shift+C"])
def test_the_window_says_that_there_is_nothing_to_export(app, keys):
    go_to(app, "Verdict")
    app.press(keys)
    assert app.window.statusBar().currentMessage() == "This step has no plot to export"


@pytest.mark.parametrize(("step", "view"), [(None, "both"), (2, "range"), (3, "plans")])
def test_a_figure_of_nothing_is_refused(answer, tmp_path, step, view):
    with pytest.raises(explorer.InputError, match="nothing to draw"):
        explorer.figure(answer, step=step, view=view).save(tmp_path / "a.svg")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("width", [200, 450], ids=["stacked", "side by side"])
def test_all_steps_are_those_with_a_plot_and_share_one_size(answer, width):
    walkthrough, options = walkthrough_of(answer), ExportOptions(width=width)
    layouts = [frame.figure_layout for frame in export_frames(walkthrough, range(len(STEPS)), options)]
    assert steps_with(walkthrough, options) == [0, 1, 2]
    assert [[panel.side for panel in layout.panels] for layout in layouts] == list(PLOTS_BY_STEP.values())[:3]
    assert len({(layout.width, layout.height) for layout in layouts}) == 1


def test_a_report_has_a_figure_for_each_step_with_a_plot(answer, tmp_path):
    explorer.report(answer, tmp_path / "a.tex")
    text = (tmp_path / "a.tex").read_text("utf-8")
    assert text.count(r"\begin{tikzpicture}") == 3
    assert "Verdict" in text


def test_a_thumbnail_is_drawn_from_one_plot_but_not_from_none(application, monkeypatch):
    example = find_example("factory-box")
    monkeypatch.setattr(gallery, "walkthrough_of", FewerPlots)
    with pytest.raises(explorer.InputError, match="nothing to draw"):  # the gallery leaves it blank
        gallery.thumbnail(example, LIGHT)
    monkeypatch.setitem(PLOTS_BY_STEP, "Verdict", ["range"])
    assert not gallery.thumbnail(example, LIGHT).isNull()
