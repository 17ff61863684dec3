"""When the solver may forget that a type is narrowed, as `Leaf` is to a case of `Tree`.

A term's sort is always erased: it says how a value is represented, and nothing else. Whatever
follows from a narrowed type is stated as a formula (see `validity.py`). So erasing is sound where a
sort only picks a representation, or only guides a search whose result is then run or proved.

It is not sound by itself in three places, each of which must use the narrowed type:

- **A variable that ranges over a type:** that of a `forall`, a lambda, an axiom or an induction
  hypothesis. What holds of every `Leaf` need not hold of every `Tree`.
- **The validity of a value.** A valid `Box[Leaf]` need not be a valid `Box[Tree]`: its invariant
  may quantify over the type argument, and a function in it may accept only leaves.
- **The type arguments of a call,** which are part of the call's identity. This module says which
  of them can be erased, so that `size[Leaf](xs)` and `size[Tree](xs)` are one term.
"""

from __future__ import annotations

from collections.abc import Iterable

from consequent.ir.expressions import Forall, walk
from consequent.ir.graphs import reachable
from consequent.ir.program import Function, Program
from consequent.ir.references import callees, invariants_within, sorts_within
from consequent.ir.sorts import Kind, Sort, erase


class Erasure:
    """Answers these questions for one program, and remembers the answers."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._kept: dict[str, frozenset[str]] = {}
        self._sensitive: dict[Sort, bool] = {}

    def type_arguments(self, name: str, types: tuple[Sort, ...]) -> tuple[Sort, ...]:
        """The widest type arguments at which a call of `name` means the same as at `types`.

        If the arguments are also valid at the wider types, the wider call is a call that a program
        could make. If the function cannot observe its type arguments, it has the same result.
        """
        if all(erase(sort) == sort for sort in types):
            return types
        function = self._program.functions[name]
        if name not in self._kept:
            self._kept[name] = self._parameters_to_keep(function)
        pairs = zip(function.type_params, types, strict=True)
        return tuple(sort if param in self._kept[name] else erase(sort) for param, sort in pairs)

    def has_sensitive_invariant(self, sort: Sort) -> bool:
        """Whether its values hold one whose invariant can tell a type argument from a wider one."""
        if sort not in self._sensitive:
            self._sensitive[sort] = self._observe_types(invariants_within(self._program, [sort]))
        return self._sensitive[sort]

    def _parameters_to_keep(self, function: Function) -> frozenset[str]:
        if self._observe_types([function.name]):
            return frozenset(function.type_params)
        parts = reachable([param.sort for param in function.params], self._parts)
        domains = [arg for it in parts if it.kind is Kind.FUNCTION for arg in it.args[:-1]]
        return frozenset(it.name for it in sorts_within(domains) if it.kind is Kind.VARIABLE)

    def _parts(self, sort: Sort) -> Iterable[Sort]:
        if sort.kind is not Kind.DATA:
            return sort.args
        return [field for case in self._program.constructors(sort) for field in case.fields]

    def _observe_types(self, names: Iterable[str]) -> bool:
        """Whether the result of one of these functions may depend on its type arguments."""
        functions = self._program.functions
        generic = [name for name in names if functions[name].type_params]
        return any(_observes_types(functions[it]) for it in reachable(generic, self._generic_uses))

    def _generic_uses(self, name: str) -> list[str]:
        """The generic functions that it calls, and the generic invariants that it assumes."""
        functions = self._program.functions
        function = functions[name]
        nodes = walk(*function.params, function.result, *function.expressions())
        invariants = invariants_within(self._program, (it.sort for it in nodes))
        used = (*callees(self._program, function), *invariants)
        return [it for it in used if functions[it].type_params]


def _observes_types(function: Function) -> bool:
    """Without a body, `any[Leaf]` and `any[Tree]` may differ. So may a `forall` over each."""
    quantifiers = (node for node in walk(*function.expressions()) if isinstance(node, Forall))
    ranges = sorts_within(param.sort for node in quantifiers for param in node.params)
    return function.body is None or any(sort.kind is Kind.VARIABLE for sort in ranges)
