"""Figures and reports in every format, checked where possible by the programs that read them."""

import errno
import os
import re
import shutil
import subprocess
import sys
from functools import cache
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

import explorer
from explorer.cli import main
from explorer.export import latex, tables
from explorer.export.figure import PRESETS, ExportOptions, export_frames
from explorer.figures.table import Row, Table
from support.examples import SMALL_EXAMPLES
from support.random_problems import sample_of
from support.scenes import check_labels, walkthrough_for

pytestmark = pytest.mark.usefixtures("application")
SVG = "{http://www.w3.org/2000/svg}"
ODD_NAMES = ["<b>", "a & b", "100%", "x_1_", r"\input{x}", "=1+1", "日本語"]
ODD = (
    f"title: {' '.join(ODD_NAMES)} é ą ☃ ^^5c #1 $\nnote: {' '.join(ODD_NAMES)} ]]> \x07 x₁²₂\n"
    'max [1, 2] "x_&%" + p "日本"\nst\n'
    + "".join(f'"{name}": {k + 1} "x_&%" + {7 - k} "日本" <= {20 + (k - 3) ** 2}\n' for k, name in enumerate(ODD_NAMES))
    + "uncertain p in [0.5, 3]\n"
)

cached_walkthrough = cache(walkthrough_for)


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def solved(source):
    return explorer.solve(explorer.parse(source) if "\n" in source else explorer.load(source))


def page_count(path):
    return len(re.findall(rb"/Type\s*/Page\b", path.read_bytes()))


def run(*command, cwd=None):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1500:] + done.stderr
    return done.stdout


@pytest.mark.parametrize("name", sample_of(SMALL_EXAMPLES, 4, start=2))
def test_an_example_in_every_format(name, tmp_path):
    solution = solved(name)
    one, every = explorer.figure(solution), explorer.figure(solution, step="all")
    files = every.save(tmp_path / "a.svg")
    for path in files:
        root = ElementTree.parse(path).getroot()
        assert not list(root.iter(f"{SVG}image"))
        assert "Plans" in [text.text for text in root.iter(f"{SVG}text")]
        assert [group.get("id") for group in root.findall(f"{SVG}g")] == ["plans", "range", "heading", "narration"]
    (pdf,) = every.save(tmp_path / "a.pdf")
    assert page_count(pdf) == len(files)
    assert b"/FontFile" in pdf.read_bytes()
    assert b"/Subtype /Image" not in pdf.read_bytes()
    assert Image.open(*one.save(tmp_path / "a.png", dpi=50)).width == 315
    assert Image.open(*every.save(tmp_path / "a.gif", dpi=30)).n_frames >= len(files)
    (tex,) = one.save(tmp_path / "a.tex")
    drawn = "".join(line for line in tex.read_text("utf-8").splitlines() if "\\node" not in line)
    coordinates = re.findall(r"\((-?[\d.]+),(-?[\d.]+)\)", drawn)
    assert all(-0.5 < float(number) < 16.5 for pair in coordinates for number in pair)


@pytest.mark.parametrize("source", [pytest.param(ODD, id="odd-names"), *SMALL_EXAMPLES])
@pytest.mark.parametrize("preset", PRESETS.values(), ids=PRESETS)
def test_no_label_overlaps_another_or_leaves_the_page(preset, source):
    options = ExportOptions(width=preset.width, text_size=preset.text_size, page_kind=preset.page_kind)
    walkthrough = cached_walkthrough(source)
    count = len(walkthrough.step_names)
    for frame in export_frames(walkthrough, sorted({count // 2, count - 1}), options):
        for panel in frame.figure_layout.panels:
            check_labels(panel.scene)


def test_all_steps_share_their_axes():
    frames = export_frames(walkthrough_for("workshop"), range(7), ExportOptions())
    views = {frame.figure_layout.panels[1].scene.viewport.view for frame in frames}
    assert len(views) == 1


@pytest.mark.parametrize("width", ["8cm", "7in"])
def test_text_keeps_its_point_size(width):
    root = ElementTree.fromstring(explorer.figure(solved("factory-box"), width=width, text_size=9)._repr_svg_())
    points_per_unit = float(root.get("width").removesuffix("pt")) / float(root.get("viewBox").split()[2])
    name = next(text for text in root.iter(f"{SVG}text") if text.get("aria-label") == "x₁")
    assert float(name.get("font-size")) * points_per_unit == pytest.approx(9, abs=0.01)


def test_print_style_is_grey_and_a_png_can_be_transparent(tmp_path):
    picture = explorer.figure(solved("factory-box"), style="print")
    colours = re.findall(r'"#(..)(..)(..)"', picture._repr_svg_())
    assert all(red == green == blue for red, green, blue in colours)
    assert len(set(colours)) > 3
    assert Image.open(*picture.save(tmp_path / "a.png", dpi=60, transparent=True)).getpixel((0, 0))[3] == 0


@needs("rsvg-convert")
@needs("pdftoppm")
@pytest.mark.parametrize("name", ["factory-triangle", "late-witness"])
def test_svg_and_pdf_look_like_the_png(name, tmp_path):
    def pixels(path):
        return np.asarray(Image.open(path).convert("RGB").resize((100, 47), Image.Resampling.BOX), float)

    for suffix in ("png", "svg", "pdf"):
        explorer.figure(solved(name), step=4).save(tmp_path / f"a.{suffix}", dpi=150)
    explorer.figure(solved(name), step=3).save(tmp_path / "other.png", dpi=150)
    run("rsvg-convert", "-w", 945, "-o", tmp_path / "svg.png", tmp_path / "a.svg")
    run("pdftoppm", "-r", 150, "-png", "-singlefile", tmp_path / "a.pdf", tmp_path / "pdf")
    png = pixels(tmp_path / "a.png")
    svg, pdf, other = (
        (np.abs(pixels(tmp_path / f"{stem}.png") - png).max(axis=2) > 30).mean() for stem in ("svg", "pdf", "other")
    )
    assert max(svg, pdf) < 0.005 < other


@needs("pdflatex")
@pytest.mark.parametrize(
    ("source", "arguments", "pages"),
    [
        ("late-witness", ["export"], 1),
        ("max [1e-90, 1e90] x + y\nst x + 1e40 y <= 1e80\n", ["export", "--style", "dark"], 1),
        (ODD, ["export", "--analysis", "possible"], 1),
        ("factory-triangle", ["export", "--step", "all"], 5),
        ("late-witness", ["export", "--slide", "--step", "candidate", "--text-size", "12", "--style", "dark"], 1),
        (ODD, ["export", "--step", "all", "--view", "range"], 3),
        ("factory-triangle", ["report"], None),
        ("rate-eight", ["report"], None),
        (ODD, ["report"], None),
    ],
    ids=lambda value: "text" if "\n" in str(value) else str(value),
)
def test_pdflatex_compiles_the_output(source, arguments, pages, tmp_path):
    if "\n" in source:
        (tmp_path / "in.ofc").write_text(source, encoding="utf-8")
        source = str(tmp_path / "in.ofc")
    assert main([*arguments, source, "-o", str(tmp_path / "a.tex")]) == 0
    log = run("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "a.tex", cwd=tmp_path)
    assert pages in (None, int(re.search(r"\((\d+) page", log)[1]))
    if "all" in arguments or "--slide" in arguments:
        assert "Overfull" not in log


@needs("pdflatex")
def test_a_snippet_compiles_inside_a_document(tmp_path):
    explorer.figure(solved("factory-box"), width="8cm").save(tmp_path / "snippet.tex", snippet=True)
    body = r"\begin{document}\input{snippet}\input{snippet}\end{document}"
    (tmp_path / "a.tex").write_text(r"\documentclass{article}\usepackage{tikz}" + body)
    assert "Output written" in run("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "a.tex", cwd=tmp_path)


def test_a_users_text_stays_text_in_svg():
    root = ElementTree.fromstring(explorer.figure(solved(ODD), width="40cm")._repr_svg_())
    assert root.find(f"{SVG}title").text.startswith(" ".join(ODD_NAMES))
    assert {"x_&%", "日本"} <= {text.text for text in root.iter(f"{SVG}text")}


@pytest.mark.parametrize("escape", [latex.plain, latex.with_mathematics])
def test_a_users_text_is_no_command_in_latex(escape):
    commands = re.findall(r"\\([a-zA-Z]+)", escape(r"\input{x} \def\a ^^5c"))
    assert set(commands) == {"textbackslash", "textasciicircum"}


def test_a_users_text_is_no_formula_in_csv():
    table = Table.of(["name", "value"], [Row(("=1+1", "−7/2")), Row(("a,b", "@x"))])
    assert tables.as_csv(table) == "name,value\n'=1+1,-3.5\n\"a,b\",'@x\n"


@needs("pdftotext")
def test_the_pdf_report_holds_the_problem_the_steps_and_the_witness(tmp_path):
    explorer.report(solved("factory-box"), tmp_path / "a.pdf")
    text = " ".join(run("pdftotext", "-layout", tmp_path / "a.pdf", "-").split())
    for phrase in ("Profits known as intervals", "material:", "Cut 2 of 2", "After pivoting", "The witness lies in Φ"):
        assert phrase in text
    explorer.report(solved(ODD), tmp_path / "a.pdf")
    assert r"<b> a & b 100% x_1_ \input{x} =1+1" in " ".join(run("pdftotext", tmp_path / "a.pdf", "-").split())


def test_the_same_input_gives_the_same_bytes_without_a_screen(tmp_path):
    bare = {
        name: value
        for name, value in os.environ.items()
        if name not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }
    script = "import sys\nfrom explorer.cli import main\nfor out in sys.argv[1:]:\n"
    script += "    assert not main(['export', 'workshop', '--step', '4', '-o', out])"
    for seed in "12":
        files = [tmp_path / f"{seed}.{suffix}" for suffix in ("svg", "tex", "png")]
        done = subprocess.run(
            [sys.executable, "-c", script, *files], env=bare | {"PYTHONHASHSEED": seed}, capture_output=True
        )
        assert (done.returncode, done.stderr) == (0, b"")
    for suffix in ("svg", "tex"):
        assert (tmp_path / f"1.{suffix}").read_bytes() == (tmp_path / f"2.{suffix}").read_bytes()


def test_a_failed_export_says_why_and_leaves_old_files_whole(tmp_path, monkeypatch, capsys):
    calls = []

    def filling_up(_descriptor):
        calls.append(1)
        if len(calls) == 3:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    (tmp_path / "a-1.svg").write_text("old")
    monkeypatch.setattr(os, "fsync", filling_up)
    assert main(["export", "factory-triangle", "--step", "all", "-o", str(tmp_path / "a.svg")]) == 2
    assert "No space left" in capsys.readouterr().err
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a-1.svg": "old"}


@pytest.mark.parametrize(
    ("arguments", "phrase"),
    [
        (["-o", "a.bmp"], "known format"),
        (["-o", "a.svg", "--step", "9"], "steps 1 to 5"),
        (["-o", "a.svg", "--step", "cut 3"], "First simplex, Candidate, Cut 1, Cut 2, Verdict"),
        (["-o", "a.svg", "--view", "tableau"], "charts: margins, progress."),
        (["-o", "a.svg", "--view", "curve", "--analysis", "sensitivity"], "has it: material, labour, demand, c(x₁)"),
        (["-o", "a.svg", "--slide", "--width", "8cm"], "width must be from 10.6"),
        (["-o", "a.svg", "--width", "wide"], "not a length"),
        (["-o", "a.svg", "--width", "1cm"], "width must be"),
        (["-o", "a.png", "--dpi", "2400", "--width", "90cm"], "pixels"),
        (["-o", "a.svg", "--analysis", "possible", "--rule", "first"], "no option --rule"),
        (["-o", "missing/a.svg"], "cannot be written"),
    ],
)
def test_bad_requests_are_explained(arguments, phrase, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["export", "factory-triangle", *arguments]) == 2
    assert phrase in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
