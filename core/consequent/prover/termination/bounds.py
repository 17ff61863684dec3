"""Functions whose result is bounded by an argument, though no contract says so.

Such a bound is proved by induction on a run that returns, so it needs no proof of termination.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

from consequent import tuning
from consequent.ir.budget import Budget
from consequent.ir.references import has_unbounded_parts
from consequent.ir.sorts import Kind, Sort, erase
from consequent.prover.answers import Proved
from consequent.prover.induction import assume_of_calls
from consequent.prover.prove import Shallow, prove
from consequent.prover.termination.recursion import SizedGoal
from consequent.prover.termination.sizes import Sizes
from consequent.records import record
from consequent.smt.terms import Operator, Term, Terms
from consequent.smt.theories.programs.calls import Instance
from consequent.smt.theories.programs.frames import Origin
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Premise

_INTEGERS = (Kind.BIG_INT, Kind.MACHINE_INT)


@record
class _Bound:
    parameters: tuple[int, ...]  # several for one that joins them, as with an accumulator
    part: tuple[str, int] | None  # a constructor and a field, if it is not the whole result
    by_length: bool
    sign: int = 0  # for an integer: 1 if it is at most the argument, -1 if at least


class Bounds:
    def __init__(self, obligation: Obligation, budget: Budget) -> None:
        self._obligation = obligation
        self._budget = budget
        self._proved: dict[tuple[str, tuple[Sort, ...]], list[_Bound]] = {}
        self.premises: set[Premise] = set()

    def assume(self, goal: SizedGoal) -> bool:
        """Of the calls that the query has met so far. Returns whether there were any."""
        found = False
        for call in goal.query.evaluator.calls.instances[: tuning.MOST_BOUNDED_CALLS]:
            if call.result.head is Operator.CALL and not call.function.opaque:
                for bound in self._bounds_of(call):
                    claim = _claim(goal.query.terms, goal.sizes, bound, call.args, call.result)
                    goal.query.context.assume_if(call.reached, claim)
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
            if sort.kind in _INTEGERS and not call.function.library:
                counters = [n for n, it in enumerate(call.function.params) if it.sort == sort]
                for position, sign in product(counters[-tuning.MOST_BOUNDED_COUNTERS :], (1, -1)):
                    yield _Bound((position,), part, by_length=False, sign=sign)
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

        def conclusion(goal: SizedGoal) -> Term:
            assert function.body is not None
            terms, evaluator, sizes = goal.query.terms, goal.query.evaluator, goal.sizes
            args = tuple(terms.fresh(arg.sort) for arg in call.args)
            frame = evaluator.calls.frame(function, call.type_args, args, Origin())
            goal.run.pass_preconditions(function, frame)
            result = evaluator.evaluate(function.body, frame, terms.true)
            made = evaluator.calls.instances
            inner = [
                it for it in made if it.function is function and it.type_args == call.type_args
            ]
            assume_of_calls(
                goal.query.context,
                inner,
                lambda it: _claim(terms, sizes, bound, it.args, it.result),
            )
            self.assume(goal)
            return _claim(terms, sizes, bound, args, result)

        goal = SizedGoal("a bound on a result's size", self._obligation, function.name, conclusion)
        budget = self._budget.portion(tuning.WORK_PER_BOUND)
        answer = prove(goal, (), budget, Shallow(tuning.ROUNDS_PER_BOUND, validates=False))
        if isinstance(answer, Proved):
            self.premises.update(answer.premises)
        self._budget.spend(0)
        return isinstance(answer, Proved)


def _claim(terms: Terms, sizes: Sizes, bound: _Bound, args: tuple[Term, ...], result: Term) -> Term:
    measure: Callable[[Term], Term] = terms.length if bound.by_length else sizes.of
    if bound.sign:
        measure = partial(terms.scale, bound.sign)
    joined = [args[position] for position in bound.parameters]
    limit = terms.add(*map(measure, joined))
    if joined[0].sort.kind is Kind.DATA:  # joining a user's lists drops all but one of their ends
        limit = terms.offset(limit, 1 - len(joined))
    if bound.part is None:
        return terms.at_most(measure(result), limit)
    constructor, field = bound.part
    part = terms.select(constructor, field, result)
    return terms.implies(terms.is_(constructor, result), terms.at_most(measure(part), limit))
