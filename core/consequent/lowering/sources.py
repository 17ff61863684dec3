"""Where the parts of core functions are in the source."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import field
from typing import Protocol

from consequent.records import record
from consequent.semantics.notes import Located, Range
from consequent.syntax.span import Span


class FunctionSource(Protocol):
    """The positions and names that a core function leaves out."""

    @property
    def name(self) -> str:
        """The bare name."""

    @property
    def name_span(self) -> Span: ...

    @property
    def span(self) -> Span:
        """The whole definition."""

    def site_span(self, site: int) -> Span:
        """The site of `Function.result` is the function's name."""

    def variable_name(self, index: int) -> str | None:
        """None for a variable that the user did not name."""

    @property
    def is_ghost(self) -> bool:
        """Whether it is a `@ghost` function, whose result other code may still ask for."""

    def is_in_ghost_code(self, site: int) -> bool:
        """Whether the JVM never runs the site, unless it calls such a function."""


@record
class Positions:
    """The positions and names in one function, counted from its member's offset."""

    name: str
    name_range: Range
    range: Range
    sites: list[Range]  # the origin of each site
    variables: list[str | None]
    ghost_code: Sequence[Range] = ()  # that of the whole member
    compares_contents: bool = False  # of arrays or functions, as only ghost code may

    @property
    def is_ghost(self) -> bool:
        return is_within(self.name_range, self.ghost_code)

    def is_in_ghost_code(self, site: int) -> bool:
        return is_within(self.sites[site], self.ghost_code)


def is_within(part: Located, ranges: Sequence[Range]) -> bool:
    return any(it.start <= part.start and part.end <= it.end for it in ranges)


@record
class MemberSource:
    """The source of a function that comes from one member."""

    positions: Positions
    path: str
    offset: int

    @property
    def name(self) -> str:
        return self.positions.name

    @property
    def name_span(self) -> Span:
        return self._span(self.positions.name_range)

    @property
    def span(self) -> Span:
        return self._span(self.positions.range)

    def site_span(self, site: int) -> Span:
        return self._span(self.positions.sites[site])

    def variable_name(self, index: int) -> str | None:
        return self.positions.variables[index]

    @property
    def is_ghost(self) -> bool:
        return self.positions.is_ghost

    def is_in_ghost_code(self, site: int) -> bool:
        return self.positions.is_in_ghost_code(site)

    def _span(self, at: Range) -> Span:
        return Span(self.path, self.offset + at.start, self.offset + at.end)


@record
class InvariantSource:
    """An invariant is put together from several members."""

    name: str
    name_span: Span
    span: Span
    sites: list[Span]
    variables: list[str | None]
    ghost_sites: set[int] = field(default_factory=set)

    @property
    def is_ghost(self) -> bool:
        return False

    def is_in_ghost_code(self, site: int) -> bool:
        return site in self.ghost_sites

    def site_span(self, site: int) -> Span:
        return self.sites[site]

    def variable_name(self, index: int) -> str | None:
        return self.variables[index]
