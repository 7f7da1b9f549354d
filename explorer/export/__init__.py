"""The writers, which put scenes on Qt's painter and into files.

They end the way that `explorer.figures` describes. `figure` arranges scenes as a `FigureLayout`; `svg`, `tikz` and
`rendering` turn that into the contents of a file; `files` picks the writer by the file's suffix and saves the result.
"""
