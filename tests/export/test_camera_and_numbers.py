"""The choice of a camera and of a way to write numbers, on the command line and in Python."""

from functools import cache
from xml.etree import ElementTree

import pytest

import explorer
from explorer.cli import main
from explorer.export.figure import export_frames
from explorer.figures.camera import Camera

pytestmark = pytest.mark.usefixtures("application")
ALONG_WALL, FROM_APEX = "along the wall that Φ crosses", "seen from the apex"
BOX = "uncertain a in {0}; b in {0}; c in {0}\n"
FILES = {
    "constant": "max (a + 1) x + b y + c z\nst x + 2 y + 3 z <= 6\n" + BOX.format("[1, 2]"),
    "around-origin": "max a x + b y + c z\nst x + 2 y + 3 z <= 6\n" + BOX.format("[-1, 2]"),
    "four": "max [1, 2] w + [1, 3] x + [2, 3] y + [1, 4] z\nst w + x + 2 y + 3 z <= 6\n",
    "thirds": "max [1, 2] x + [1, 2] y\nst 3 x <= 1\n18972 y <= 10921\n",
    "halves": "max a x + b y + c z\nst 4 x + 2 y + 2 z <= 21; 2 x + 4 y + 2 z <= 21; 2 x + 2 y + 4 z <= 21\n"
    + BOX.format("[5, 7]"),
}
WRITTEN = {"fractions": ("1/3", "10921/18972"), "decimals": ("0.333", "0.57")}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / f"{name}.ofc").write_text(text, encoding="utf-8")


@cache
def solved(name):
    return explorer.solve(explorer.parse(FILES[name]) if name in FILES else explorer.load(name))


def views_of(picture):
    (frame,) = export_frames(picture._walkthrough, picture._indices, picture._export_options)
    return {panel.side: panel.scene.viewport.view for panel in frame.figure_layout.panels}


def words_of(svg):
    return "\n".join("".join(text.itertext()) for text in ElementTree.fromstring(svg).findall(".//{*}text"))


def exported(tmp_path, *arguments):
    assert main(["export", *arguments, "-o", "out.svg"]) == 0
    return (tmp_path / "out.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("camera", "captions"), [("auto", [ALONG_WALL]), ("wall", [ALONG_WALL]), ("apex", [FROM_APEX]), ("axes", [])]
)
def test_a_named_camera_gives_its_view(tmp_path, camera, captions):
    words = words_of(exported(tmp_path, "late-witness", "--view", "range", "--camera", camera))
    assert [caption for caption in (ALONG_WALL, FROM_APEX) if caption in words] == captions


@pytest.mark.parametrize(
    ("text", "angles"), [("30,40", (30, 40)), ("-55,-20.5", (-55, -20.5)), (" +400 , 90 ", (400, 90))]
)
def test_angles_turn_both_plots(text, angles):
    views = views_of(explorer.figure(solved("late-witness"), camera=text))
    assert [(view.camera, view.apex) for view in views.values()] == [(Camera(*angles), None)] * 2


@pytest.mark.parametrize("arguments", [["--camera", "-55,-20"], ["--camera=-55,-20"]])
def test_negative_angles_are_not_taken_for_an_option(tmp_path, arguments):
    wanted, other = (explorer.figure(solved("late-witness"), view="plans", camera=at) for at in ("-55,-20", "55,20"))
    written = exported(tmp_path, "late-witness", "--view", "plans", *arguments)
    assert written == wanted._repr_svg_() != other._repr_svg_()


def test_a_plot_without_the_named_view_keeps_its_own():
    plain, from_apex = (views_of(explorer.figure(solved("late-witness"), camera=name)) for name in ("auto", "apex"))
    assert from_apex["plans"] == plain["plans"]
    assert from_apex["range"].apex


def test_the_wall_is_a_camera_above_three_dimensions_too(tmp_path):
    assert ALONG_WALL in words_of(exported(tmp_path, "four.ofc", "--view", "range", "--camera", "wall"))


@pytest.mark.parametrize("camera", ["top", "", "30", "30,91", "30,-90.5", "30,20,10", "nan,0", "1e3,0", "Apex"])
def test_an_unknown_camera_is_refused_with_the_choices(tmp_path, capsys, camera):
    assert main(["export", "factory-box", "-o", "out.svg", "--camera", camera]) == 2
    error = capsys.readouterr().err
    assert "is not a camera." in error
    assert "Choose from auto, apex, wall, axes, or give an azimuth and an elevation up to ±90" in error
    assert not (tmp_path / "out.svg").exists()


@pytest.mark.parametrize("camera", [None, 30, (30, 20), ["apex"]])
def test_a_camera_that_is_no_text_is_refused(camera):
    with pytest.raises(explorer.InputError, match="is not a camera"):
        explorer.figure(solved("late-witness"), camera=camera)


@pytest.mark.parametrize(
    ("arguments", "camera", "need"),
    [
        ("factory-box", "apex", "three parameters with no constant part"),
        ("constant.ofc", "apex", "no constant part in the objective"),
        ("around-origin.ofc", "apex", "a range Φ on one side of the origin"),
        ("four.ofc", "apex", "three parameters"),
        ("late-witness --view plans", "apex", "three parameters"),
        ("factory-box", "wall", "in three dimensions or more"),
        ("late-witness --analysis possible", "wall", "the optimality cone of one plan"),
        ("factory-box", "axes", "a plot in three dimensions"),
        ("factory-box", "30,20", "a plot in three dimensions"),
        ("four.ofc", "30,20", "a plot in three dimensions"),
        ("late-witness --view margins", "30,20", "a plot in three dimensions"),
    ],
)
def test_a_camera_that_does_not_apply_is_refused_with_what_it_needs(tmp_path, capsys, arguments, camera, need):
    assert main(["export", *arguments.split(), "-o", "out.svg", "--camera", camera]) == 2
    error = capsys.readouterr().err
    assert f"The camera “{camera}” does not apply here: it needs " in error
    assert need in error
    assert "Leave the camera out." in error
    assert not (tmp_path / "out.svg").exists()


@pytest.mark.parametrize("numbers", WRITTEN)
def test_text_figures_and_reports_write_numbers_as_chosen(tmp_path, capsys, numbers):
    assert main(["solve", "thirds.ofc", "--numbers", numbers]) == 0
    summary = capsys.readouterr().out
    svg = exported(tmp_path, "thirds.ofc", "--numbers", numbers)
    assert svg == explorer.figure(solved("thirds"), numbers=numbers)._repr_svg_()
    assert main(["report", "thirds.ofc", "-o", "command.tex", "--numbers", numbers]) == 0
    explorer.report(solved("thirds"), "python.tex", numbers=numbers, title="thirds.ofc")
    report, same = ((tmp_path / name).read_text(encoding="utf-8") for name in ("command.tex", "python.tex"))
    assert report == same
    for text in (summary, words_of(svg), report):
        assert all(number in text for number in WRITTEN[numbers])
        assert not any(number in text for other in WRITTEN if other != numbers for number in WRITTEN[other])


@pytest.mark.parametrize(("numbers", "plan"), [("fractions", "(7/2, 7/2, 0)"), ("decimals", "(3.5, 3.5, 0)")])
def test_the_neighbours_seen_from_the_apex_follow_the_choice(numbers, plan):
    picture = explorer.figure(solved("halves"), view="range", camera="apex", numbers=numbers)
    assert f"{plan}\nis best" in words_of(picture._repr_svg_())


def test_json_stays_exact(capsys):
    assert main(["solve", "thirds.ofc", "--numbers", "decimals", "--json"]) == 0
    assert '"10921/18972"' in capsys.readouterr().out


@pytest.mark.parametrize("command", ["solve", "export -o out.svg", "report -o out.tex"])
def test_an_unknown_way_to_write_numbers_is_refused_on_the_command_line(capsys, command):
    with pytest.raises(SystemExit, match="2"):
        main([*command.split(), "thirds.ofc", "--numbers", "roman"])
    assert "--numbers: invalid choice" in capsys.readouterr().err


def test_an_unknown_way_to_write_numbers_is_refused_in_python(tmp_path):
    with pytest.raises(explorer.InputError, match="way to write numbers"):
        explorer.figure(solved("thirds"), numbers="roman")
    with pytest.raises(explorer.InputError, match="way to write numbers"):
        explorer.report(solved("thirds"), "out.tex", numbers="roman")
    assert not (tmp_path / "out.tex").exists()
