"""The pictures of corners show what their numbers say."""

import numpy as np
import pytest

from explorer.tour import corners


@pytest.mark.parametrize("dimension", [2, 3, 7, 12])
def test_every_corner_has_a_place_of_its_own(dimension):
    for projection, count in ((corners.box(dimension), 2**dimension), (corners.simplex(dimension), dimension + 1)):
        assert len(np.unique(projection.points.round(9), axis=0)) == projection.corner_count == count
        assert not projection.caption


def test_a_cube_has_twelve_edges_in_three_directions():
    cube = corners.box(3)
    directions = [tuple((cube.points[end] - cube.points[start]).round(9)) for start, end in cube.edges]
    assert (len(directions), len(set(directions))) == (12, 3)


def test_a_sample_of_the_corners_says_so():
    box = corners.box(corners.MAX_DIMENSION)
    assert (box.corner_count, box.caption) == (2**60, "4,096 of them drawn")
