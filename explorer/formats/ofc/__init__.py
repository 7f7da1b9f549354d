"""Read and write the .ofc format, which docs/file-format.md describes.

`reader` drives the reading: `outline` sorts the lines into sections and statements of `tokens`, and `constraints` and
`expressions` give those their meaning. `writer` writes a whole problem, and `rewriting` edits a text in place.
"""
