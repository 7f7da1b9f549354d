"""The writer of SVG: the scenes of a figure with real text and its glyphs, and a named group for each plot and role."""

from collections import Counter
from collections.abc import Iterable
from itertools import groupby
from typing import TypeAlias
from xml.etree import ElementTree
from xml.etree.ElementTree import SubElement

from explorer.export.figure import FigureLayout, Panel
from explorer.figures.geometry2d import XY
from explorer.figures.scene import MARK_RIM, RING_WIDTH, Area, Element, Lines, Mark, Text, marker_outline
from explorer.figures.style import DASH_PATTERNS, Style
from explorer.figures.text_metrics import FONT_FAMILIES, set_line
from explorer.figures.theme import Theme
from explorer.figures.typeset import printable

# A viewer that ignores the embedded font falls back on one that is a little narrower, so that no labels collide.
_FONTS = ", ".join(f"'{family}'" for family in (*FONT_FAMILIES, "Times New Roman", "Liberation Serif")) + ", serif"
_ANCHORS = {"left": "start", "centre": "middle", "right": "end"}
_KEEPS_SPACES = {"{http://www.w3.org/XML/1998/namespace}space": "preserve"}
_Tag: TypeAlias = tuple[str, dict[str, str]]  # the name and the attributes of an SVG element


def svg_of(figure_layout: FigureLayout) -> str:
    """Return the text of an SVG file that shows the figure."""
    from explorer.export.font_subset import font_faces  # fontTools is slow to import

    options, width, height = figure_layout.export_options, figure_layout.width, figure_layout.height
    attributes = {
        "xmlns": "http://www.w3.org/2000/svg",
        "width": f"{short(width * options.scale)}pt",
        "height": f"{short(height * options.scale)}pt",
        "viewBox": f"0 0 {short(width)} {short(height)}",
        "font-family": _FONTS,
    }
    root = ElementTree.Element("svg", attributes)
    SubElement(root, "title").text = printable(figure_layout.title) or "OFC Explorer"
    texts = [text for panel in figure_layout.panels for text in panel.scene.elements if isinstance(text, Text)]
    SubElement(root, "style").text = font_faces(texts)
    if not options.is_transparent:
        SubElement(root, "rect", id="paper", width=short(width), height=short(height), fill=options.theme.paper)
    for panel in figure_layout.panels:
        _add_panel(root, panel, options.theme)
    ElementTree.indent(root)
    for node, text in zip(list(root.iter("text")), texts, strict=True):
        _add_spans(node, text)  # only now, since indenting would put spaces between them
    return ElementTree.tostring(root, encoding="unicode") + "\n"


def _add_panel(root: ElementTree.Element, panel: Panel, theme: Theme) -> None:
    """Add a group for one plot, with a group inside for each run of elements of one role and kind."""
    side, (x, y), scene = panel
    plot = SubElement(root, "g", id=side, transform=f"translate({short(x)} {short(y)})")
    runs = Counter[str]()
    for name, elements in groupby(scene.elements, _group_name):
        runs[name] += 1
        group = SubElement(plot, "g", {"id": f"{side}-{name}-{runs[name]}", "class": name})
        if scene.viewport.view.dimension == 3 and name.endswith("fill"):
            group.set("shape-rendering", "crispEdges")  # or the fragments of a face would show seams
        for element in elements:
            SubElement(group, *_tag(element, theme))


def _add_spans(node: ElementTree.Element, text: Text) -> None:
    """Fill a text element. Each span is placed from the end of the last, so that another font flows as well."""
    spans = set_line(text.text, text.size, text.is_bold).spans
    if len(spans) > 1 or "  " in text.text:
        node.attrib |= _KEEPS_SPACES
    if "".join(span.text for span in spans) != text.text or len(spans) > 1:
        node.set("aria-label", printable(text.text))
    x, drop = 0.0, 0
    for span in spans:
        shifts = {"dx": short(span.x - x), "dy": short(span.drop - drop)}
        attributes = {name: shift for name, shift in shifts.items() if shift != "0"}
        if span.is_italic:
            attributes["font-style"] = "italic"
        if span.size != round(text.size):
            attributes["font-size"] = str(span.size)
        if attributes or len(node):
            SubElement(node, "tspan", attributes).text = span.text
        else:
            node.text = span.text
        x, drop = span.x + span.width, span.drop


def short(value: float, places: int = 2) -> str:
    """Format a number with at most this many decimals, without trailing zeros or a minus sign on zero."""
    return f"{round(value, places) + 0.0:.{places}f}".rstrip("0").rstrip(".")


def _group_name(element: Element) -> str:
    kinds = {Area: "fill", Lines: "lines", Mark: "points", Text: "text"}
    return f"{element.style.role}-{kinds[type(element)]}"


def _tag(element: Element, theme: Theme) -> _Tag:
    style = element.style
    if isinstance(element, Area):
        return "polygon", {
            "points": _points(element.points),
            "fill": theme.fill(style),
            "fill-opacity": short(style.fill, 3),
        }
    if isinstance(element, Lines):
        path = " ".join(f"M{_points([start])} L{_points([end])}" for start, end in element.segments)
        return "path", {"d": path, "fill": "none", **_stroke(style, theme)}
    return _mark(element, theme) if isinstance(element, Mark) else _text(element, theme)


def _stroke(style: Style, theme: Theme) -> dict[str, str]:
    stroke = {"stroke": theme.line(style), "stroke-width": short(style.width)}
    if style.opacity < 1:
        stroke["stroke-opacity"] = short(style.opacity)
    if pattern := DASH_PATTERNS[style.dash]:
        stroke["stroke-dasharray"] = " ".join(map(short, pattern))
    elif style.has_round_ends:
        stroke["stroke-linecap"] = "round"
    return stroke


def _mark(mark: Mark, theme: Theme) -> _Tag:
    ink, paper = theme.line(mark.style), theme.paper
    fill, rim, width = (paper, ink, RING_WIDTH) if mark.marker == "ring" else (ink, paper, MARK_RIM)
    paint = {"fill": fill, "stroke": rim, "stroke-width": short(width)}
    if outline := marker_outline(mark):
        return "polygon", {"points": _points(outline), **paint, "stroke-linejoin": "round"}
    return "circle", {"cx": short(mark.at[0]), "cy": short(mark.at[1]), "r": short(mark.radius), **paint}


def _text(text: Text, theme: Theme) -> _Tag:
    x, y = map(short, text.at)
    attributes = {
        "x": x,
        "y": y,
        "font-size": str(round(text.size)),
        "text-anchor": _ANCHORS[text.align],
        "fill": theme.line(text.style),
    }
    if text.is_bold:
        attributes["font-weight"] = "bold"
    if text.angle:
        attributes["transform"] = f"rotate({short(text.angle)} {x} {y})"
    return "text", attributes


def _points(points: Iterable[XY]) -> str:
    return " ".join(f"{short(x)},{short(y)}" for x, y in points)
