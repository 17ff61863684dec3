"""Which primitives leave the decidable fragment."""

from __future__ import annotations

from consequent.interpreter.enumeration import has_known_value
from consequent.ir.expressions import Op, Primitive
from consequent.ir.graphs import reachable
from consequent.ir.sorts import Kind, Sort
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.programs import integers
from consequent.smt.theories.programs.frames import Frame
from consequent.smt.theories.programs.validity import Validity

# These speak of elements that no term names.
_WHOLESALE = frozenset(
    {Op.EQUALS, Op.SUBSET, Op.SIZE, Op.IS_SUFFIX, Op.COMMON_SUFFIX, Op.SUFFIXES, Op.CONTENT}
)
_COLLECTIONS = (Kind.LIST, Kind.SET, Kind.BAG, Kind.MAP)


class Fragment:
    def __init__(self, context: Context, validity: Validity) -> None:
        self._context = context
        self._validity = validity
        self._inhabited: dict[Sort, bool] = {}

    def classify(
        self, node: Primitive, args: list[Term], frame: Frame, result: Term | None
    ) -> None:
        reason = self._reason(node, args, frame, result)
        if reason is not None:
            self._context.leave_fragment(frame.place(node.site), reason)

    def _reason(
        self, node: Primitive, args: list[Term], frame: Frame, result: Term | None
    ) -> str | None:
        op, head = node.op, None if result is None else result.head
        if op is Op.MULTIPLY and all(arg.head is not Operator.INTEGER for arg in args):
            return "a product of two variables"
        if op in integers.DIVISIONS and args[1].head is not Operator.INTEGER:
            return "a division by a variable"
        if head is Operator.BITS:
            return "a bit operation"
        if head is Operator.FILTER:
            return "a condition on a set's elements other than `==`, `contains` and `isSuffixOf`"
        if op in _WHOLESALE and self._collects_invariants(frame.narrowed(node.args[0].sort)):
            return "a comparison of collections whose elements have an invariant"
        if op is Op.LENGTH and self._may_be_empty_type(frame.narrowed(node.args[0].sort).args[0]):
            return "the length of a list whose elements' type has no known value"
        if op is Op.ARRAY_LENGTH and self._may_be_empty_type(
            frame.narrowed(node.args[0].sort).args[0]
        ):
            return "the length of an array whose elements' type has no known value"
        return None

    def _collects_invariants(self, sort: Sort) -> bool:
        validity = self._validity
        return bool(validity.constrains(sort) or self._context.narrowed) and any(
            inner.kind in _COLLECTIONS and any(map(self._is_narrow, inner.args))
            for inner in reachable([sort], validity.parts_of)
        )

    def _is_narrow(self, element: Sort) -> bool:
        """A `Set[Tree]` may be a widened `Set[Leaf]`, and then it has at most one element."""
        return self._validity.constrains(element) or element in self._context.narrowed

    def _may_be_empty_type(self, element: Sort) -> bool:
        if self._is_narrow(element) and element not in self._inhabited:
            narrowest = self._context.narrowed.get(element, element)
            self._inhabited[element] = has_known_value(self._context.program, narrowest)
        return not self._inhabited.get(element, True)
