"""What recursive functions always return (`size ≥ 0`, `height ≤ size`), found by induction.

This is Houdini. What it finds is true, but need not be the whole truth, so it decides nothing.
All candidates are assumed of the recursive calls, and those that then fail of the outer call are
dropped, until none does. What is left holds of every call that returns.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from consequent import tuning
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.sorts import BIG_INT, BOOLEAN, Sort
from consequent.prover.goals.base import Formula
from consequent.prover.houdini import houdini
from consequent.prover.prove import Session, Shallow
from consequent.prover.result_candidates import (
    Candidate,
    Sampled,
    Signature,
    about_any,
    about_folds,
)
from consequent.smt.query import Query
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.folds.preimages import Demand
from consequent.smt.theories.folds.recognition import without_postconditions
from consequent.smt.theories.folds.theory import Folds
from consequent.smt.theories.model import Model
from consequent.smt.theories.programs.calls import Instance, Policy
from consequent.smt.theories.programs.frames import Frame, Origin
from consequent.smt.theories.programs.unfoldings import Need, Unfolding
from consequent.smt.theories.sets.algebra import Sets
from consequent.smt.theories.theory import Theory


class ResultInvariants(Theory):
    def __init__(self, query: Query) -> None:
        super().__init__(query.context)
        self._query = query
        self._calls = query.evaluator.calls
        self._known: dict[
            Signature, tuple[Sort, ...]
        ] = {}  # the parameters' sorts, then the result's
        self._proved: list[Candidate] = []
        self._seen = 0
        self._turn: Unfolding | None = None

    def examine(self, model: Model) -> None:
        if self._seen == len(self._calls.instances) or self._must_wait():
            return
        fresh, self._seen = self._calls.instances[self._seen :], len(self._calls.instances)
        new = {s: self._sorts(s) for c in fresh if self._is_examined(c) for s in self._cycle(c)}
        if new.keys() - self._known.keys():
            known, self._known = self._known, new | self._known
            with suppress(OutOfBudget):
                self._proved += self._find(
                    known, self.context.budget.portion(tuning.RESULT_INVARIANT_WORK)
                )
            self.context.budget.spend(0)
        for candidate in self._proved:
            for guard, claim in _instances(self._query, candidate, self._calls.instances):
                self.context.assume_if(guard, claim)

    def _must_wait(self) -> bool:
        """Outside the fragment, most proofs end before an invariant would be found."""
        evaluator = self._query.evaluator
        if self.context.is_decidable or evaluator.policy.labels_callees:
            return False
        if self._turn is None:
            if not any(map(self._is_examined, self._calls.instances)):
                return True
            self._turn = evaluator.unfoldings.defer(
                self.terms.true, tuning.RESULT_INVARIANT_DEPTH, Need.HINT, lambda: None
            )
        return self._turn in evaluator.unfoldings.pending

    def _is_examined(self, call: Instance) -> bool:
        function = call.function
        if self.context.is_decidable and self._calls.is_decided(function):
            return False  # its exact range is stated already
        return self._calls.is_recursive(function.name) and not (function.library or function.opaque)

    def _cycle(self, call: Instance) -> Iterator[Signature]:
        """The invariant of one function can need those of the others that it recurses through."""
        for name in self._calls.cycle(call.function.name):
            if len(self.context.program.functions[name].type_params) == len(call.type_args):
                yield name, call.type_args

    def _sorts(self, signature: Signature) -> tuple[Sort, ...]:
        function = self.context.program.functions[signature[0]]
        frame = Frame(function.name, dict(zip(function.type_params, signature[1], strict=True)))
        return tuple(frame.sort(var.sort) for var in (*function.params, function.result))

    def _find(self, old: dict[Signature, tuple[Sort, ...]], budget: Budget) -> list[Candidate]:
        candidates = [g for g in self._candidates(budget) if not set(g.functions) <= old.keys()]
        if not candidates:
            return []
        # A contract is not assumed, so that a proof that uses an invariant does not rest on it.
        program = without_postconditions(self.context.program, [name for name, _ in self._known])
        policy = self._query.evaluator.policy
        policy = Policy(policy.subject, policy.overflow_checks)
        goal = Formula[None]("the results of recursive functions", program, policy, lambda _: None)
        with Session(goal, (), budget) as session:
            side = session.query
            side.context.wants_exact_values = False
            proved = _Induction(session, self._proved).keep_inductive(candidates)
            if proved:
                self._calls.touched.update(side.evaluator.calls.touched)
        return proved

    def _candidates(self, budget: Budget) -> Iterator[Candidate]:
        preimages = self._query.theory(Folds).preimages
        folds: dict[Sort, list[Sampled]] = {}
        for signature, (*params, result) in self._known.items():
            results = []
            function = self.context.program.functions[signature[0]]
            if len(params) == 1 and self._query.theory(Folds).descent(function):
                demand = Demand(*signature, 0, (), 0, BIG_INT)
                wholes = preimages.small_values(params[0])
                results = [preimages.result(demand, whole, budget) for whole in wholes]
            if results and None not in results:
                sampled = Sampled(signature, result, [r for r in results if r is not None])
                folds.setdefault(params[0], []).append(sampled)
            else:
                yield from about_any(signature, result)
        sorts = (sorts[-1] for sorts in self._known.values())
        sized = set(filter(self._query.theory(Sets).is_measured, sorts))
        for sort, sampled_folds in folds.items():
            yield from about_folds(sampled_folds, preimages.small_values(sort), sized)


class _Induction:
    def __init__(self, session: Session[None], lemmas: list[Candidate]) -> None:
        self._session = session
        self._query = session.query
        self._lemmas = lemmas
        self._wholes: dict[Sort, Term] = {}

    def keep_inductive(self, candidates: list[Candidate]) -> list[Candidate]:
        query, terms = self._query, self._query.terms
        signatures = dict.fromkeys(signature for g in candidates for signature in g.functions)
        outer = [self._outer_call(signature) for signature in signatures]
        inner = [call for call in query.evaluator.calls.instances if call not in outer]
        for lemma in self._lemmas:
            for guard, claim in _instances(query, lemma, inner):
                query.context.assume_if(guard, claim)
        switches, claims = {}, {}
        for candidate in candidates:
            switches[candidate] = terms.fresh(BOOLEAN)
            # For two folds, the induction is on the value, so it must be a part of the outer one.
            smaller = [c for c in inner if len(candidate.functions) == 1 or self._is_part(c.args)]
            for guard, claim in _instances(query, candidate, smaller):
                query.context.assume_if(terms.and_(switches[candidate], guard), claim)
            ((guard, claim),) = _instances(query, candidate, outer)
            claims[candidate] = terms.implies(guard, claim)
        effort = Shallow(tuning.RESULT_INVARIANT_ROUNDS)
        return houdini(self._session, candidates, claims.__getitem__, effort, switches.__getitem__)

    def _outer_call(self, signature: Signature) -> Instance:
        terms, evaluator = self._query.terms, self._query.evaluator
        name, types = signature
        function = self._query.context.program.functions[name]
        frame = Frame(name, dict(zip(function.type_params, types, strict=True)))
        frame.origin = Origin(essential=False)
        args = tuple(terms.fresh(frame.sort(param.sort)) for param in function.params)
        if len(args) == 1:
            args = (self._wholes.setdefault(args[0].sort, args[0]),)
        is_called = terms.fresh(BOOLEAN)
        evaluator.calls.invoke(name, types, args, frame, function.result.site, is_called)
        call = next(
            c for c in evaluator.calls.instances if (_signature(c), c.args) == (signature, args)
        )
        evaluator.calls.unfold(call)
        return call

    def _is_part(self, args: tuple[Term, ...]) -> bool:
        part = args[0] if args else None
        while part is not None and part.head in (Operator.SELECT, Operator.HEAD, Operator.TAIL):
            part = part.args[0]
        return part is not None and part is not args[0] and part in self._wholes.values()


def _signature(call: Instance) -> Signature:
    return call.function.name, call.type_args


def _instances(
    query: Query, candidate: Candidate, calls: list[Instance]
) -> Iterator[tuple[Term, Term]]:
    """The candidate at these calls: when it applies, and what it says."""
    groups: dict[tuple[Term, ...], dict[Signature, Instance]] = {}
    for call in calls:
        if _signature(call) in candidate.functions:
            groups.setdefault(call.args, {})[_signature(call)] = call
    for args, group in groups.items():
        if len(group) == len(candidate.functions):
            results = [group[signature].result for signature in candidate.functions]
            guard = query.terms.and_(*(call.reached for call in group.values()))
            yield guard, candidate.claim(query.terms, args[0] if len(args) == 1 else None, results)
