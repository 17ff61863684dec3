"""Functions whose result is no larger than an argument, though no contract says so.

Such a bound is proved by induction on a run that returns, so it needs no proof of termination.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from consequent import tuning
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.references import has_unbounded_parts
from consequent.ir.sorts import Kind, Sort, erase
from consequent.prover.attempt import Attempt
from consequent.prover.loop import Proof
from consequent.prover.termination.recursion import attempt_in
from consequent.prover.termination.sizes import Sizes
from consequent.smt.backend import Unsatisfiable
from consequent.smt.terms import Operator, Term, Terms
from consequent.smt.theories.programs.calls import Instance
from consequent.smt.theories.programs.frames import Origin
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Premise


@dataclass(frozen=True, slots=True)
class _Bound:
    parameters: tuple[int, ...]  # several for one that joins them, as with an accumulator
    part: tuple[str, int] | None  # a constructor and a field, if it is not the whole result
    by_length: bool


class Bounds:
    def __init__(self, obligation: Obligation, budget: Budget) -> None:
        self._obligation = obligation
        self._budget = budget
        self._proved: dict[tuple[str, tuple[Sort, ...]], list[_Bound]] = {}
        self.premises: set[Premise] = set()

    def assume(self, attempt: Attempt, sizes: Sizes) -> bool:
        """Of the calls that the query has met so far. Returns whether there were any."""
        found = False
        for call in attempt.query.evaluator.calls.instances[: tuning.MOST_BOUNDED_CALLS]:
            if call.result.head is Operator.CALL and not call.function.opaque:
                for bound in self._bounds_of(call):
                    claim = _claim(attempt.query.terms, sizes, bound, call.args, call.result)
                    attempt.query.context.assume_if(call.reached, claim)
                    found = True
        return found

    def _bounds_of(self, call: Instance) -> list[_Bound]:
        key = (call.function.name, call.type_args)
        if key not in self._proved:
            self._proved[key] = []
            if call.function.body is not None:
                self._proved[key] = [b for b in self._conjectures(call) if self._holds(call, b)]
        return self._proved[key]

    def _conjectures(self, call: Instance) -> Iterator[_Bound]:
        program, result = self._obligation.program, call.result.sort
        parts: list[tuple[tuple[str, int] | None, Sort]] = [(None, result)]
        if result.kind in (Kind.TUPLE, Kind.DATA) and result not in [a.sort for a in call.args]:
            cases = program.constructors(result)
            parts = [((c.name, n), erase(f)) for c in cases for n, f in enumerate(c.fields)]
        for part, sort in parts:
            is_list = sort.kind is Kind.LIST
            is_deep = has_unbounded_parts(program, sort.args[0] if is_list else sort)
            lists = [n for n, arg in enumerate(call.args) if is_list and arg.sort.kind is Kind.LIST]
            alike = [n for n, arg in enumerate(call.args) if is_deep and arg.sort == sort]
            for positions, by_length in ((lists, True), (alike, False)):
                yield from (_Bound((position,), part, by_length) for position in positions)
                if len(positions) > 1:
                    yield _Bound(tuple(positions), part, by_length)

    def _holds(self, call: Instance, bound: _Bound) -> bool:
        function = call.function
        assert function.body is not None
        budget = self._budget.portion(tuning.WORK_PER_BOUND)
        with (
            suppress(OutOfBudget),
            attempt_in(self._obligation, function.name, budget) as (attempt, sizes),
        ):
            terms, evaluator = attempt.query.terms, attempt.query.evaluator
            args = tuple(terms.fresh(arg.sort) for arg in call.args)
            frame = evaluator.calls.frame(function, call.type_args, args, Origin())
            attempt.run.pass_preconditions(function, frame)
            result = evaluator.evaluate(function.body, frame, terms.true)
            for inner in list(evaluator.calls.instances):
                if inner.function is function and inner.type_args == call.type_args:
                    hypothesis = _claim(terms, sizes, bound, inner.args, inner.result)
                    attempt.query.context.assume_if(inner.reached, hypothesis)
            self.assume(attempt, sizes)
            attempt.deny(_claim(terms, sizes, bound, args, result))
            proof = attempt.query.settle(rounds=tuning.ROUNDS_PER_BOUND)
            if isinstance(proof, Unsatisfiable):
                self.premises.update(attempt.premises(Proof(proof.core)))
                return True
        self._budget.spend(0)
        return False


def _claim(terms: Terms, sizes: Sizes, bound: _Bound, args: tuple[Term, ...], result: Term) -> Term:
    measure = terms.length if bound.by_length else sizes.of
    joined = [args[position] for position in bound.parameters]
    limit = terms.add(*map(measure, joined))
    if joined[0].sort.kind is Kind.DATA:  # joining a user's lists drops all but one of their ends
        limit = terms.offset(limit, 1 - len(joined))
    if bound.part is None:
        return terms.at_most(measure(result), limit)
    constructor, field = bound.part
    part = terms.select(constructor, field, result)
    return terms.implies(terms.is_(constructor, result), terms.at_most(measure(part), limit))
