"""What follows from one definition alone, worked out once for all the files that can reach it."""

from __future__ import annotations

from consequent.ir.program import DataType, Function
from consequent.queries import Memos, query
from consequent.records import record
from consequent.vcgen.digest import definition_digest
from consequent.vcgen.mentions import Mentions, mentions


@record
class Survey:
    digest: str
    mentions: Mentions


class _Identity:
    """A definition as a key. Hashing its value would cost as much as the survey does."""

    __slots__ = ("definition",)

    def __init__(self, definition: Function | DataType) -> None:
        self.definition = definition

    def __hash__(self) -> int:
        return id(self.definition)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Identity) and other.definition is self.definition


class Surveys:
    """A survey is kept for as long as some query reads it."""

    def __init__(self, beside: Memos | None = None) -> None:
        self.memos = Memos(self, beside)

    def of(self, definition: Function | DataType) -> Survey:
        return self._survey(_Identity(definition))

    @query()
    def _survey(self, key: _Identity) -> Survey:
        return Survey(definition_digest(key.definition), mentions(key.definition))
