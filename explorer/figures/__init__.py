"""Diagrams, tables and themes, which know no analysis and need no Qt.

A picture takes this way::

    Diagram -> DimensionReduction -> lay_out -> Scene -> writer

1. An analysis describes what to show as a `Diagram`, in the problem's coordinates and in any dimension (`diagram`).
2. A `DimensionReduction` projects or slices a diagram that has more than three dimensions (`reduction`).
3. `lay_out` sees the diagram through a `View` (`camera`), at a given size, and places its labels (`layout`).
4. The result is a `Scene`: polygons, lines, markers and text in pixels (`scene`).
5. A writer colours the scene by a `Theme` and puts it on the screen or in a file (`explorer.export`).
"""
