"""What a lowering pass may ask about, and the usual way to write one."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import field

from consequent.ir.sorts import Sort
from consequent.lowering.data_types import DataTypes
from consequent.lowering.erasure import erase
from consequent.lowering.families import Families
from consequent.lowering.nodes import IsCase, splice
from consequent.lowering.state.summary import Summary
from consequent.records import record
from consequent.semantics.bodies.body import Body
from consequent.semantics.notes import Located, Notes, Rejected
from consequent.semantics.symbols import FunctionSymbol
from consequent.semantics.traversal import rewrite
from consequent.semantics.typed import Block, Expr, Member, Node, invalid
from consequent.semantics.types import BOOLEAN, UNIT, BuiltinType, TooLarge, Type, parts, too_large
from consequent.syntax.inspection import annotated

Effects = Callable[[FunctionSymbol], Summary]


@record(frozen=False)
class Context:
    """The surroundings of the lowering of one member."""

    body: Body  # the finished check of the member: its symbol, its notes, and its view of others
    data: DataTypes
    effects: Effects
    nodes: list[Node] = field(default_factory=list)  # all those of the tree that a pass is given
    _sorts: dict[Type, Sort] = field(default_factory=dict)

    @property
    def notes(self) -> Notes:
        return self.body.notes

    @property
    def families(self) -> Families:
        return self.data.families

    def sort(self, type_: Type, at: Located) -> Sort:
        """The sort of the type's values. It raises `Rejected` if they have none."""
        sort = self._sorts.get(type_)
        if sort is None:
            try:
                parts(type_)
            except TooLarge:
                raise too_large(self.body.symbol.name) from None
            sort = self._sorts[type_] = erase(self.families, type_, at, self.notes)
        return sort

    def is_mutable(self, type_: Type) -> bool:
        return not isinstance(type_, BuiltinType) and self.families.mutability.of(type_, self.notes)

    def is_plainly_pure(self, symbol: FunctionSymbol) -> bool:
        """Whether its header alone shows that a call changes and shares nothing."""
        if not annotated(symbol.modifiers, "pure"):
            return False
        result = self.body.signatures.of(symbol, symbol.name, self.notes).result
        return isinstance(result, BuiltinType) or result == UNIT

    def summary(self, symbol: FunctionSymbol) -> Summary:
        """What a call of the function does to mutable objects."""
        return Summary() if self.is_plainly_pure(symbol) else self.effects(symbol)

    def changed_by(self, function: Type) -> tuple[int, ...]:
        return self.families.mutability.changed_by(function, self.notes)

    def class_test(self, value: Expr, wanted: Type, at: Located) -> list[Expr]:
        """The test that the value has the type; none if its own type says so."""
        cases, known = self.sort(wanted, at).cases, self.sort(value.type, at).cases
        is_certain = not cases or (known and set(known).issubset(cases))
        return [] if is_certain else [IsCase(at, BOOLEAN, value, cases)]

    def rewrite(self, member: Member, rule: Callable[[Node], Node]) -> Member:
        """Applies the rule to every node, children first.

        If the rule refuses an expression, that is reported and the expression becomes `Invalid`,
        so that the rest of the member, such as its contract, can still be lowered.
        """

        def step(part: Node) -> Node:
            try:
                return rule(splice(part) if isinstance(part, Block) else part)
            except Rejected as rejection:
                self.notes.report(rejection)
                return invalid(part.origin)

        result = rewrite(member, step)
        assert isinstance(result, Member)
        return result
