"""The order in which to paint polygons that cross: a binary space partition (BSP), built once for all angles.

A `Scene` has no depth, so `draw3d` must list its translucent faces from back to front. Faces that cross have no such
order until they are split. Each node of the tree splits the faces by the plane of one of them. Nothing on the far side
of that plane can hide anything on the viewer's side, so the far side is painted first.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from explorer.figures.layout.geometry3d import XYZ, Plane, face_area, signed_distance, split


class Fragment(NamedTuple):
    """A polygon, or a part of one that the partition split off."""

    points: Sequence[XYZ]
    plane: Plane
    owner: int  # the index of the polygon that it was split from


@dataclass
class Partition:
    """A node of the tree: a plane, the fragments that lie in it, and a subtree for each side."""

    plane: Plane = ()
    in_plane: list[Fragment] = field(default_factory=list)
    behind: "Partition | None" = None
    ahead: "Partition | None" = None

    @classmethod
    def of(cls, polygons: Sequence[tuple[Sequence[XYZ], Plane]]) -> "Partition":
        """Build the tree of convex polygons, each given with its plane."""
        # Large faces split first: they stay whole, and they are the costly ones to paint.
        fragments = [Fragment(points, plane, owner) for owner, (points, plane) in enumerate(polygons)]
        fragments.sort(key=lambda fragment: -face_area(fragment.points))
        root = cls()
        pending = [(root, fragments)] if fragments else []
        while pending:
            node, (first, *rest) = pending.pop()
            node.plane, node.in_plane = first.plane, [first]
            all_behind, all_ahead = [], []
            for fragment in rest:
                behind, ahead = split(fragment.points, node.plane)
                if behind is ahead:  # it lies in the plane
                    node.in_plane.append(fragment)
                    continue
                if behind:
                    all_behind.append(fragment._replace(points=behind) if ahead else fragment)
                if ahead:
                    all_ahead.append(fragment._replace(points=ahead) if behind else fragment)
            node.in_plane.sort(key=lambda fragment: fragment.owner)  # coplanar faces keep the diagram's order
            if all_behind:
                node.behind = cls()
                pending.append((node.behind, all_behind))
            if all_ahead:
                node.ahead = cls()
                pending.append((node.ahead, all_ahead))
        return root

    def back_to_front(self, eye: Sequence[float]) -> Iterator[Fragment]:
        """Yield the fragments so that none hides a later one from a viewer at `eye`."""
        pending: list[Partition | list[Fragment] | None] = [self] if self.in_plane else []
        while pending:
            item = pending.pop()
            if isinstance(item, Partition):
                if signed_distance(item.plane, eye) > 0:
                    near, far = item.ahead, item.behind
                else:
                    near, far = item.behind, item.ahead
                pending += [near, item.in_plane, far]  # a stack, so the far side comes out first
            elif item:
                yield from item
