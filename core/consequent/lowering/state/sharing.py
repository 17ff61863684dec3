"""Objects that may be reachable in two ways, where no pointer says exactly how.

The pure code holds such an object twice. That is right for as long as it does not change. Once it
changes through one of the places, the others are out of date, and reading them is refused.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Generic

from consequent.lowering.state.places import Place, R, Root, Write, generalised
from consequent.records import record
from consequent.semantics.notes import Range


@record
class Region(Generic[R]):
    """The objects inside the one at the place, and that one too unless `only_inside`."""

    place: Place[R]
    only_inside: bool = False

    def overlaps(self, other: Region[R]) -> bool:
        return self.place.overlaps(other.place)

    def is_changed_by(self, write: Write[R]) -> bool:
        if write.is_deep:
            return self.place.overlaps(write.place)
        depth = len(write.place.path) - 1 - self.only_inside
        return len(self.place.path) <= depth and self.place.overlaps(write.place)

    def generalised(self) -> Region[R]:
        return Region(Place(self.place.root, generalised(self.place.path)[0]), self.only_inside)


@record
class Share(Generic[R]):
    """`copy` may hold objects of `source`. Two sources of one copy need share nothing."""

    copy: Region[R]
    source: Region[R]
    origin: Range | None = None  # the code that made them share; a summary has none


def affected(
    shares: Sequence[Share[Root]], is_start: Callable[[Region[Root]], bool]
) -> list[tuple[Region[Root], Share[Root]]]:
    """The other regions that may hold an object of those that `is_start` picks, each with why.

    An object is in the sources that it came from, and in all the copies made of any of those.
    """
    found: list[tuple[Region[Root], Share[Root]]] = []

    def is_reached(region: Region[Root], share: Share[Root]) -> bool:
        """Going back the way that one came finds nothing new."""
        others = (it for it, way in found if way is not share)
        return is_start(region) or any(map(region.overlaps, others))

    for upwards in (True, False):
        unused = list(shares)
        while used := [it for it in unused if is_reached(it.copy if upwards else it.source, it)]:
            unused = [it for it in unused if not any(it is other for other in used)]
            found += ((it.source if upwards else it.copy, it) for it in used)
    return found


def roots_sharing(shares: Sequence[Share[Root]], root: Root) -> list[Root]:
    """The roots that may hold an object of this one."""
    return [region.place.root for region, _ in affected(shares, lambda it: it.place.root is root)]


def shared_among(
    shares: Sequence[Share[Root]], starts: Iterable[Share[Root]], is_kept: Callable[[Root], bool]
) -> list[Share[Root]]:
    """What the `starts` make the kept roots share, directly or through the others."""
    found: list[Share[Root]] = []
    for start in starts:
        if is_kept(start.copy.place.root):
            others = [it for it in shares if it is not start]
            reached = affected(others, start.source.overlaps)
            for region in (start.source, *(region for region, _ in reached)):
                if is_kept(region.place.root):
                    found.append(
                        Share(start.copy.generalised(), region.generalised(), start.origin)
                    )
    return found


def merged(first: Iterable[Share[R]], second: Iterable[Share[R]]) -> tuple[Share[R], ...]:
    """Both, with each pair of regions once. Twice would say that a copy holds an object twice."""
    found = list(first)
    pairs = {frozenset((it.copy, it.source)) for it in found}
    for share in second:
        if (pair := frozenset((share.copy, share.source))) not in pairs:
            pairs.add(pair)
            found.append(share)
    return tuple(found)
