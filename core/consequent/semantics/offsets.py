"""Where the members of a file are, after edits to some of their bodies."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from dataclasses import field, replace
from functools import cached_property
from itertools import accumulate

from consequent.records import record
from consequent.syntax import tree


@record(slots=False)
class MemberOffsets:
    """The members as they were when the file was last parsed in full, and how some have grown.

    So an edit inside a body moves all that follows it without visiting any of it. An "original"
    offset is one in the text that was parsed.
    """

    parsed: Mapping[str, tree.Member]  # by the key of their symbols
    editable: tuple[tuple[int, str], ...]  # the original offsets and keys of `SourceFile.editable`
    indents: Mapping[int, int]  # `SourceFile.editable` itself
    broken: Mapping[int, int]  # the length of each member with a syntax error, by original offset
    growth: Mapping[int, int] = field(default_factory=dict)  # by the member's original offset

    @staticmethod
    def of(source: tree.SourceFile, members: Mapping[str, tree.Member]) -> MemberOffsets:
        editable = [(it.offset, key) for key, it in members.items() if it.offset in source.editable]
        broken = {it.offset: len(it.text) for it in members.values() if it.errors}
        return MemberOffsets(members, tuple(editable), source.editable, broken)

    def start(self, key: str) -> int:
        """The offset of a member."""
        return self._moved(self.parsed[key].offset)

    def class_end(self, key: str) -> int:
        """The offset at which a class ends, with all its members."""
        member = self.parsed[key]
        return self._moved(member.offset + member.node.end)

    def editable_before(self, offset: int) -> str | None:
        """The key of the last editable member that starts at or before this offset."""
        position = bisect_right(self.editable, offset, key=lambda it: self._moved(it[0]))
        return self.editable[position - 1][1] if position else None

    def with_member(self, key: str, member: tree.Member) -> MemberOffsets:
        """The offsets after an editable member has been replaced by this one."""
        original = self.parsed[key]
        growth = {**self.growth, original.offset: len(member.text) - len(original.text)}
        broken = {at: length for at, length in self.broken.items() if at != original.offset}
        if member.errors:
            broken[original.offset] = len(member.text)
        return replace(self, growth=growth, broken=broken)

    def _moved(self, original: int) -> int:
        starts, totals = self._shifts
        return original + totals[bisect_left(starts, original)]

    @cached_property
    def _shifts(self) -> tuple[list[int], list[int]]:
        starts = sorted(self.growth)
        return starts, list(accumulate(map(self.growth.__getitem__, starts), initial=0))
