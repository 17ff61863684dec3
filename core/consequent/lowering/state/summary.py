"""What a call of a function does to the mutable objects that it is given."""

from __future__ import annotations

from collections.abc import Iterable

from consequent.lowering.state.places import Place, Write
from consequent.lowering.state.sharing import Region, Share, merged
from consequent.records import record

# A root is the position of a parameter, or one of these.
RESULT = -1
CONSTANTS = -2  # what the `val`s of objects and classes hold


@record
class Summary:
    """The effects of a function on its parameters, as its callers see them."""

    writes: tuple[Write[int], ...] = ()
    shares: tuple[Share[int], ...] = ()  # afterwards
    alias: Place[int] | None = None  # where the result always is, afterwards
    captures: bool = False  # whether it makes a function value that reads a mutable object
    hides_body: bool = False  # whether callers need to be told what it leaves as it is
    ignores_state: bool = False  # if so, its result is the same whenever it is called

    @property
    def outputs(self) -> tuple[int, ...]:
        """The positions of the parameters that it may change."""
        return tuple(sorted({write.place.root for write in self.writes}))

    def join(self, other: Summary) -> Summary:
        """What holds of a call that may do what either does."""
        return Summary(
            tuple(dict.fromkeys((*self.writes, *other.writes))),
            merged(self.shares, other.shares),
            self.alias if self.alias == other.alias else None,
            self.captures or other.captures,
            self.hides_body or other.hides_body,
            self.ignores_state and other.ignores_state,
        )


def changing(positions: Iterable[int]) -> tuple[Write[int], ...]:
    """Any changes to these parameters."""
    return tuple(Write(Place(position), is_deep=True) for position in positions)


def sharing(copy: int, sources: Iterable[int], only_inside: bool = False) -> tuple[Share[int], ...]:
    """`copy` may hold any objects of the sources. As its own source, it may hold one twice."""
    return tuple(
        Share(Region(Place(copy), only_inside or it == copy), Region(Place(it), it == copy))
        for it in sources
    )
