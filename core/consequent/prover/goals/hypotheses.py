"""The induction hypotheses of a function: it passes all its checks on smaller arguments.

A hypothesis makes some arguments smaller and none larger. Or it makes the leading argument smaller,
and lets others change as an accumulator does. All the function's obligations share one leading
argument, so together these are one induction: on its size, and then on the sum of the sizes.
A recursive function has an order of its own, which this one could contradict, so it gets none.
"""

from __future__ import annotations

from collections.abc import Iterable

from consequent.ir.program import Role
from consequent.ir.runs import Variable
from consequent.ir.sorts import UNIT, Kind, type_variable
from consequent.prover.accumulators import leading_call
from consequent.prover.induction import Hypothesis, on_each_and_all, smaller_values
from consequent.prover.symbolic_run import SymbolicRun
from consequent.smt.query import Query
from consequent.smt.terms import Term
from consequent.smt.theories.programs.calls import Instance
from consequent.smt.theories.programs.frames import Definedness, Frame, Origin
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Aspect, Premise


class Hypotheses:
    """Those of the function that a run has entered."""

    def __init__(self, obligation: Obligation, run: SymbolicRun, query: Query) -> None:
        self._function = function = obligation.program.functions[obligation.target.function]
        self._is_allowed = not obligation.cycle and function.body is not None
        self._run = run
        self._query = query

    def assume_annotated(self) -> None:
        """Assumes those that `@induct` asks for."""
        self._assume_structural(self._function.induct)

    def assume_all(self) -> None:
        """Assumes all of them, if the function states a lemma."""
        function, calls = self._function, self._query.evaluator.calls
        states_a_lemma = function.role in (Role.LEMMA, Role.FACT) or (
            function.result.sort.kind is Kind.BOOLEAN or function.result.sort == UNIT
        )
        if self._query.context.is_decidable and not any(map(calls.is_recursive, calls.touched)):
            return  # it will be decided as it stands
        if function.induct or (states_a_lemma and function.postconditions):
            self._assume_structural(range(len(function.params)))
            self._follow_accumulators()

    def _assume_structural(self, positions: Iterable[int]) -> None:
        function, inputs = self._function, self._run.inputs
        if self._is_allowed and function.name in self._run.starts:
            params = (function.params[position] for position in positions)
            sorts = {Variable(function.name, param.index): param.sort for param in params}
            wholes = {inputs[it]: sort for it, sort in sorts.items() if it in inputs}
            for hypothesis in on_each_and_all(self._query.terms, wholes):
                self._assume(hypothesis)

    def _follow_accumulators(self) -> None:
        """Assumes the function at the arguments to which the leading call's recursion goes on."""
        function, start = self._function, self._run.starts.get(self._function.name)
        calls, terms = self._query.evaluator.calls, self._query.terms
        if not self._is_allowed or start is None or function.parent is not None:
            return
        lead = leading_call(self._query.context.program, function, calls.descends_on)
        if lead is None:
            return
        args = self._arguments()
        leader = lead.parameters[lead.descent]
        smaller = smaller_values(terms, args[leader], function.params[leader].sort)
        parts = {it.changes[args[leader]]: it.applies for it in smaller}
        narrowed = tuple(map(start.narrowed, lead.type_args))
        types = calls.erasure.type_arguments(lead.function, narrowed)

        def instances() -> list[Instance]:
            named = (it for it in calls.instances if it.function.name == lead.function)
            return [it for it in named if it.type_args == types]

        for call in instances():
            if all(call.args[i] is args[position] for i, position in lead.parameters.items()):
                calls.unfold(call, is_free=True)
        for call in instances():
            if (exists := parts.get(call.args[lead.descent])) is not None:
                changes = {args[at]: call.args[i] for i, at in lead.parameters.items()}
                # Only a call that is made has arguments that are known to be valid.
                self._assume(Hypothesis(terms.and_(exists, call.reached), changes))

    def _arguments(self) -> tuple[Term, ...]:
        start = self._run.starts[self._function.name]
        return tuple(start.variables[param.index] for param in self._function.params)

    def _assume(self, hypothesis: Hypothesis) -> None:
        function, terms, args = self._function, self._query.terms, self._arguments()
        start = self._run.starts[function.name]
        label = self._query.context.label(Premise(function.name, Aspect.WHOLE))
        self._query.evaluator.calls.invoke(
            function.name,
            tuple(start.narrowed(type_variable(name)) for name in function.type_params),
            tuple(hypothesis.changes.get(arg, arg) for arg in args),
            Frame(
                function.name, origin=Origin(essential=False, definedness=Definedness(terms.true))
            ),
            function.result.site,
            terms.and_(label, hypothesis.applies),
            unfold=function.opaque,
        )
