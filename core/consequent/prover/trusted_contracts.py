"""Noticing a trusted contract that no result can meet. After such a call, anything is proved."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from consequent import tuning
from consequent.interpreter.enumeration import values_of
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.printing import show
from consequent.ir.program import Function
from consequent.ir.runs import Variable
from consequent.ir.sorts import BIG_INT, BOOLEAN, tuple_of
from consequent.ir.values import Data, Value
from consequent.prover.goals.base import Formula
from consequent.prover.prove import Session
from consequent.smt.backend import Unsatisfiable
from consequent.smt.query import Query, Satisfiable
from consequent.smt.terms import Term
from consequent.smt.terms.constants import NoTerm, constant_term
from consequent.smt.theories.programs.calls import Policy
from consequent.smt.theories.programs.frames import Frame
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Binding, Counterexample, Outcome, Verdict


def examine_contract(obligation: Obligation, budget: Budget) -> Outcome:
    """The contract stays trusted. It is `vacuous` if it is proved that no result meets it.

    That is tried for all arguments at once, and then for a few small ones, which are shown.
    """
    function = obligation.program.functions[obligation.target.function]
    policy = Policy(function.name, obligation.overflow_checks)
    share = budget.portion(tuning.VACUITY_WORK)
    goal = Formula[None](
        "that no result meets the contract", obligation.program, policy, lambda _: None
    )
    with suppress(OutOfBudget), Session(goal, (), share) as session:
        call = _Call(session.query, function)
        if call.has_no_result([]):
            return Outcome(Verdict.TRUSTED, vacuous=True)
        # What a local function captures cannot be chosen freely.
        for bindings, equations in call.small_arguments() if function.parent is None else ():
            if call.has_no_result(equations):
                example = Counterexample(bindings)
                return Outcome(Verdict.TRUSTED, counterexample=example, vacuous=True)
    return Outcome(Verdict.TRUSTED, repeatable=budget.seconds_left > 0)


class _Call:
    """A call that meets the precondition, with every type parameter at `BigInt`."""

    def __init__(self, query: Query, function: Function) -> None:
        self._query = query
        self._function = function
        evaluator, terms = query.evaluator, query.terms
        frame = self._frame = Frame(function.name, dict.fromkeys(function.type_params, BIG_INT))
        self._returns = terms.fresh(BOOLEAN)
        for variable in (*function.params, function.result):
            term = frame.variables[variable.index] = terms.fresh(frame.sort(variable.sort))
            guard = self._returns if variable is function.result else terms.true
            sort, place = frame.narrowed(variable.sort), frame.place(variable.site)
            evaluator.validity.assume(term, sort, guard, frame.origin, place)
        for condition in function.preconditions:
            query.context.assume(evaluator.evaluate(condition, frame, terms.true))
        if function.body is not None and not function.opaque:
            result = evaluator.evaluate(function.body, frame, self._returns)
            frame.variables[function.result.index] = result
        for condition in function.postconditions:
            holds = evaluator.evaluate(condition, frame, self._returns)
            query.context.assume_if(self._returns, holds)

    def has_no_result(self, equations: list[Term]) -> bool:
        """Whether such a call can be made, and yet cannot return."""
        settle, rounds = self._query.settle, tuning.VACUITY_ROUNDS
        if not isinstance(settle([*equations, self._returns], rounds), Unsatisfiable):
            return False
        made = settle(equations, rounds)
        if not isinstance(made, Satisfiable) or made.values is None:
            return False
        # The precondition may only seem to hold at these arguments, for want of an unfolding.
        pending = self._query.evaluator.unfoldings.pending
        return not (equations and any(made.model.holds(it.trigger) for it in pending))

    def small_arguments(self) -> Iterator[tuple[tuple[Binding, ...], list[Term]]]:
        """Rows of arguments, each as it is shown and as equations."""
        params, program = self._function.params, self._query.context.program
        sorts = [self._frame.narrowed(param.sort) for param in params]
        rows = values_of(program, tuple_of(*sorts)) if params else iter(())
        for row in islice(rows, tuning.CONTRACT_SAMPLES):
            assert isinstance(row, Data)
            bindings = tuple(
                Binding(Variable(self._function.name, param.index), show(value, sort, program))
                for param, value, sort in zip(params, row.fields, sorts, strict=True)
            )
            with suppress(NoTerm):
                yield bindings, list(self._equations(row.fields))

    def _equations(self, row: tuple[Value, ...]) -> Iterator[Term]:
        terms = self._query.terms
        for param, value in zip(self._function.params, row, strict=True):
            term = self._frame.variables[param.index]
            yield terms.equal(term, constant_term(terms, value, term.sort))
