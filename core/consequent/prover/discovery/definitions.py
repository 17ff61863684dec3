"""What may be assumed of a function at all arguments: its defining equation, and its contract.

Variables range over all values of their erased sorts, and every function is total. An equation is
true of some total function, which agrees with each run that returns, in either of two cases:

- **The recursion is seen to end**, on a part of an argument or on an integer that falls to a bound.
- **The function's own obligations cover all the arguments that meet its guard.** The proof then
  rests on them. They do not if a class invariant restricts an argument, or the function is local.

A contract needs the second case. A function that can reach the one being verified never has it.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import field

from consequent.ir.graphs import reachable
from consequent.ir.program import Function, Role
from consequent.ir.references import declared_parts, invariants_within
from consequent.ir.sorts import Sort, erase, substitute
from consequent.prover.discovery import lists
from consequent.prover.discovery.recursion import Recursion, analyse, with_choices_on_top
from consequent.prover.discovery.terms import CALL, CLOSURE, Symbol, Term, subterms
from consequent.prover.discovery.translation import Translator, Untranslatable, bindings_for
from consequent.records import record


@record
class Definition:
    """Where `guard` is true, the function equals `body`."""

    params: tuple[Term, ...]
    guard: Term
    body: Term
    recursion: Recursion


@record
class Meaning:
    """All that is known of a function symbol."""

    params: tuple[Term, ...] = ()
    definition: Definition | None = None  # for proofs
    contract: tuple[Term, ...] = ()  # formulas over `params`, for proofs
    # For tests, which may also run a hidden body.
    guard: Term | None = None
    body: Term | None = None
    laws: list[tuple[Term, Term]] = field(default_factory=list)


class Definitions:
    def __init__(self, translator: Translator, unverified: Collection[str]) -> None:
        """No obligation of a `unverified` function is assumed."""
        self._translator = translator
        self._terms = translator.terms
        self._unverified = unverified
        self._meanings: dict[Symbol, Meaning] = {}

    def meaning(self, symbol: Symbol) -> Meaning:
        meaning = self._meanings.get(symbol)
        if meaning is None:
            meaning = self._meanings[symbol] = self._read(symbol)
        return meaning

    def vocabulary(self, *roots: Term) -> list[Symbol]:
        """The functions that these terms call, and those that proofs can see them call."""

        def called(symbol: Symbol) -> Iterator[Symbol]:
            self._terms.meter.spend(200)
            meaning = self.meaning(symbol)
            visible = meaning.definition
            return calls_in(*((visible.guard, visible.body) if visible else ()), *meaning.contract)

        return reachable(calls_in(*roots), called)

    def covers_all_arguments(self, function: Function) -> bool:
        """Whether its obligations do, apart from a precondition and the cases of a parameter."""
        program = self._terms.program
        if function.name in self._unverified or function.parent is not None or function.broken:
            return False
        if function.role not in (Role.ORDINARY, Role.LEMMA, Role.FACT, Role.AXIOM):
            return False
        sorts = [param.sort._replace(cases=()) for param in function.params]
        parts = reachable(sorts, lambda sort: declared_parts(program, sort))
        return not invariants_within(program, sorts) and not any(part.cases for part in parts)

    def guard(self, function: Function, types: tuple[Sort, ...], args: tuple[Term, ...]) -> Term:
        """The arguments are of their declared cases, and meet the precondition."""
        terms, scope = self._terms, bindings_for(function, types, args)
        tests = [
            self.is_of_sort(arg, it.sort) for it, arg in zip(function.params, args, strict=True)
        ]
        return terms.and_(
            *tests, *(self._translator.term(it, scope) for it in function.preconditions)
        )

    def is_of_sort(self, value: Term, sort: Sort) -> Term:
        terms = self._terms
        others = (it for it in terms.constructors(value.sort) if it.data not in sort.cases)
        return terms.and_(*(terms.not_(terms.test(it, value)) for it in others if sort.cases))

    def _read(self, symbol: Symbol) -> Meaning:
        terms, (name, types) = self._terms, symbol.data
        if isinstance(name, lists.ListOperation):
            params, body = lists.definition_of(terms, name.op, types[0])
            recursion = analyse(terms, symbol, {name}, params, terms.true, body)
            definition = Definition(params, terms.true, body, recursion)
            return Meaning(
                params, definition, (), terms.true, body, lists.laws_of(terms, name.op, types[0])
            )
        if not name:
            return Meaning()
        function = terms.program.functions[name]
        bound = dict(zip(function.type_params, types, strict=True))
        params = terms.variables(erase(substitute(it.sort, bound)) for it in function.params)
        try:
            guard = self.guard(function, types, params)
        except Untranslatable:
            return Meaning(params)
        contract = tuple(self._contract(function, symbol, params, guard))
        with suppress(Untranslatable):
            if function.body is not None:
                body = self._translator.term(function.body, bindings_for(function, types, params))
                visible = (
                    None if function.opaque else self._define(function, symbol, params, guard, body)
                )
                return Meaning(params, visible, contract, visible.guard if visible else guard, body)
        return Meaning(params, None, contract)

    def _define(
        self, function: Function, symbol: Symbol, params: tuple[Term, ...], guard: Term, body: Term
    ) -> Definition | None:
        terms, cycle = self._terms, set(self._translator.graph.cycle(function.name))
        if any(called.data[0] in cycle for called in calls_in(guard)):
            return None
        body = with_choices_on_top(terms, body, cycle)
        for condition in dict.fromkeys((terms.true, guard)):
            recursion = analyse(terms, symbol, cycle, params, condition, body)
            if recursion.is_seen_to_end:
                return Definition(params, condition, body, recursion)
        functions = terms.program.functions
        is_covered = all(self.covers_all_arguments(functions[name]) for name in cycle)
        return Definition(params, guard, body, recursion) if is_covered else None

    def _contract(
        self, function: Function, symbol: Symbol, params: tuple[Term, ...], guard: Term
    ) -> Iterator[Term]:
        terms, scope = self._terms, bindings_for(function, symbol.data[1], params)
        if self.covers_all_arguments(function):
            result = scope.values[function.result.index] = terms.make(symbol, params)
            claims = terms.conjuncts(self.is_of_sort(result, function.result.sort))
            for condition in function.postconditions:
                with suppress(Untranslatable):
                    claims += terms.conjuncts(self._translator.term(condition, scope))
            yield from (terms.implies(guard, claim) for claim in claims)


def calls_in(*roots: Term) -> Iterator[Symbol]:
    """The function symbols in these terms, and in the bodies of their closures."""
    for term in subterms(*roots):
        if term.form is CALL:
            yield term.head
        elif term.form is CLOSURE:
            yield from calls_in(term.head.data[0])
