"""The order in which to paint polygons that cross: a binary space partition, built once for all angles."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from explorer.figures.layout.geometry3d import XYZ, Plane, face_area, height, split


class Fragment(NamedTuple):
    points: Sequence[XYZ]
    plane: Plane
    owner: int  # the index of the polygon that it was split from


@dataclass
class Partition:
    plane: Plane = ()
    in_plane: list[Fragment] = field(default_factory=list)
    behind: "Partition | None" = None
    ahead: "Partition | None" = None

    @classmethod
    def of(cls, polygons: Sequence[tuple[Sequence[XYZ], Plane]]) -> "Partition":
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
                if behind is ahead:
                    node.in_plane.append(fragment)
                    continue
                if behind:
                    all_behind.append(fragment if not ahead else fragment._replace(points=behind))
                if ahead:
                    all_ahead.append(fragment if not behind else fragment._replace(points=ahead))
            node.in_plane.sort(key=lambda fragment: fragment.owner)
            if all_behind:
                node.behind = cls()
                pending.append((node.behind, all_behind))
            if all_ahead:
                node.ahead = cls()
                pending.append((node.ahead, all_ahead))
        return root

    def back_to_front(self, eye: Sequence[float]) -> Iterator[Fragment]:
        pending: list[Partition | list[Fragment] | None] = [self] if self.in_plane else []
        while pending:
            item = pending.pop()
            if isinstance(item, Partition):
                near, far = (item.ahead, item.behind) if height(item.plane, eye) > 0 else (item.behind, item.ahead)
                pending += [near, item.in_plane, far]
            elif item:
                yield from item
