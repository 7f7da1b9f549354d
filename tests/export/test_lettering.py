"""Every writer puts text where it was measured, and keeps it real text."""

import base64
import random
import re
import shutil
import subprocess
from dataclasses import replace
from io import BytesIO
from xml.etree import ElementTree

import numpy as np
import pytest
from fontTools.ttLib import TTFont
from PIL import Image, ImageFont
from PySide6.QtGui import QFontMetricsF

from explorer.export import latex
from explorer.export.figure import ExportOptions, export_frames
from explorer.export.painting import font_of
from explorer.export.rendering import pdf_of, pngs_of
from explorer.export.svg import svg_of
from explorer.export.tikz import tikz_of
from explorer.figures.scene import Text
from explorer.figures.style import Role, Style
from explorer.figures.text_metrics import file_with, font_data, set_line, text_width
from support.scenes import walkthrough_for

pytestmark = [pytest.mark.quick, pytest.mark.usefixtures("application")]
needs_tex = pytest.mark.skipif(not (shutil.which("pdflatex") and shutil.which("pdftoppm")), reason="needs TeX, Poppler")
SVG = "{http://www.w3.org/2000/svg}"
LINES = ["x* = (3, 3, 3) is optimal", "To Wave: 3f + c(cows) ≤ 10⁻³ ≤ c(x₁) ≤ Λ⁴"]
LEFT, PITCH = 20, 40


@pytest.fixture(scope="module")
def specimen():
    """A figure that holds only the lines, each in both weights."""
    figure = next(export_frames(walkthrough_for("factory-box"), [0], ExportOptions(sides=["plans"]))).figure_layout
    texts = [
        Text((LEFT, PITCH * (row + 0.6)), LINES[row // 2], Style(Role.INK), is_bold=row % 2 == 1) for row in range(4)
    ]
    panel = figure.panels[0]
    panel = panel._replace(corner=(0, 0), scene=replace(panel.scene, elements=tuple(texts)))
    return replace(figure, panels=(panel,)), texts


def ink_ends(image, figure, row):
    """Return where the ink of a row starts and ends, in the scene's pixels."""
    factor = image.width / figure.width
    band = np.asarray(image.convert("L"))[round(row * PITCH * factor) : round((row + 1) * PITCH * factor)]
    return np.flatnonzero((band < 128).any(axis=0))[[0, -1]] / factor


def compiled(source, folder):
    (folder / "a.tex").write_text(source, encoding="utf-8")
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "a.tex"], cwd=folder, capture_output=True
    )
    assert done.returncode == 0, done.stdout[-800:]


def test_what_is_measured_is_what_is_painted(specimen):
    figure, texts = specimen
    image = Image.open(BytesIO(pngs_of([figure])[0]))
    for row, text in enumerate(texts):
        line = set_line(text.text, text.size, text.is_bold)
        assert ink_ends(image, figure, row) == pytest.approx([LEFT, LEFT + line.width], abs=1.5)
        for span in line.spans:
            metrics = QFontMetricsF(font_of(span.size, text.is_bold, span.is_italic))
            assert metrics.horizontalAdvance(span.text) == pytest.approx(span.width, abs=1)


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler")
def test_a_pdf_can_be_searched_for_plain_letters(specimen):
    done = subprocess.run(["pdftotext", "-raw", "-", "-"], input=pdf_of([specimen[0]]), capture_output=True, check=True)
    assert "".join(done.stdout.decode().split()).count("x*=(3,3,3)isoptimalToWave:3f+ccows≤10−3") == 1


def test_an_svg_embeds_exactly_the_glyphs_that_it_shows(specimen):
    figure, texts = specimen
    source = svg_of(figure)
    root = ElementTree.fromstring(source)
    shown = {}
    for node, text in zip(root.iter(f"{SVG}text"), texts, strict=True):
        assert node.get("aria-label") == text.text
        assert not any(span.tail for span in node)
        for part in (node, *node):
            shown.setdefault((text.is_bold, part.get("font-style") == "italic"), set()).update(part.text or "")
    rules = re.findall(r"font-weight: (\w+); font-style: (\w+);.*base64,(.*?)\)", root.find(f"{SVG}style").text)
    assert len(rules) == len(shown) == 4
    for weight, slant, data in rules:
        face = weight == "bold", slant == "italic"
        font, plain = TTFont(BytesIO(base64.b64decode(data))), BytesIO()
        assert set(map(chr, font.getBestCmap())) == shown[face]
        font.flavor = None
        font.save(plain)
        for letter in shown[face]:
            embedded, bundled = (
                ImageFont.truetype(BytesIO(file), 1000).getbbox(letter, anchor="ls")
                for file in (plain.getvalue(), font_data(file_with(letter, *face)))
            )
            assert embedded == pytest.approx(bundled, abs=3)
    assert len(source) < 16_000


@needs_tex
def test_a_label_keeps_to_its_room_in_computer_modern(specimen, tmp_path):
    figure, texts = specimen
    compiled(tikz_of(figure), tmp_path)
    subprocess.run(["pdftoppm", "-r", "200", "-gray", "-singlefile", "a.pdf", "a"], cwd=tmp_path, check=True)
    for row, text in enumerate(texts):
        start, end = ink_ends(Image.open(tmp_path / "a.pgm"), figure, row)
        assert end - start == pytest.approx(text_width(text.text, text.size, text.is_bold), abs=3)


@needs_tex
def test_any_text_compiles(tmp_path):
    pieces = [*"xaAIΦλς₁²⁻*′()+−≤·, $\\{}^_%&#'é日…12", "c(", "c(", ")", ", ", " + ", "cows"]
    draw = random.Random(0)
    lines = ["".join(draw.choices(pieces, k=draw.randint(1, 9))) for _ in range(3000)]
    body = "\n\n".join(map(latex.with_mathematics, lines))
    compiled(f"\\documentclass{{article}}{latex.MACROS}\\begin{{document}}\n{body}\n\\end{{document}}", tmp_path)
