"""The step from a `Diagram` of at most three dimensions to a `Scene`. Start reading at `compose.lay_out`.

`autoscale` chooses the first view. `lay_out` then has `axes2d` and `draw2d`, or `axes3d` and `draw3d`, draw into a
`SceneBuilder`, which has `labels` place the text last. `lay_out` runs on every frame of a drag, so it must be fast.
"""
