"""Structural induction: the function may be taken to pass all its checks on smaller arguments.

A hypothesis makes some arguments smaller and none larger. Or it makes the leading argument smaller,
and lets others change as an accumulator does. All the function's obligations share one leading
argument, so together these are one induction: on its size, and then on the sum of the sizes.
A recursive function has an order of its own, which this one could contradict, so it gets none.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice, product

from consequent import tuning
from consequent.ir.program import Role
from consequent.ir.runs import Variable
from consequent.ir.sorts import UNIT, Kind, Sort, type_variable
from consequent.prover.accumulators import leading_call
from consequent.prover.goal import Run
from consequent.smt.query import Query
from consequent.smt.terms import Term
from consequent.smt.theories.programs.calls import Instance
from consequent.smt.theories.programs.frames import Frame, Origin, Trial
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Aspect, Premise

# A smaller value, and when there is one.
_Smaller = tuple[Term, Term]


class Induction:
    def __init__(self, obligation: Obligation, run: Run, query: Query) -> None:
        self._function = obligation.program.functions[obligation.target.function]
        self._is_allowed = not obligation.cycle and self._function.body is not None
        self._run = run
        self._query = query

    def follow_annotation(self) -> None:
        self._assume_hypotheses(self._function.induct)

    def try_unasked(self) -> None:
        function = self._function
        states_a_lemma = function.role in (Role.LEMMA, Role.FACT) or (
            function.result.sort.kind is Kind.BOOLEAN or function.result.sort == UNIT
        )
        calls = self._query.evaluator.calls
        if self._query.context.outside is None and not any(map(calls.is_recursive, calls.touched)):
            return  # it will be decided as it stands
        if function.induct or (states_a_lemma and function.postconditions):
            self._assume_hypotheses(range(len(function.params)))
            self._follow_accumulators()

    def _assume_hypotheses(self, positions: Iterable[int]) -> None:
        function, start = self._function, self._run.starts.get(self._function.name)
        if not self._is_allowed or start is None:
            return
        args = tuple(start.variables[param.index] for param in function.params)
        options = {
            position: smaller
            for position in positions
            if Variable(function.name, function.params[position].index) in self._run.inputs
            if (smaller := list(self._smaller(args[position], function.params[position].sort)))
        }
        for position, smaller in options.items():
            for choice in smaller:
                self._assume_at(args, {position: choice}, start)
        if len(options) > 1:
            for choices in islice(product(*options.values()), tuning.JOINT_HYPOTHESES):
                self._assume_at(args, dict(zip(options, choices, strict=True)), start)

    def _follow_accumulators(self) -> None:
        """Assumes the function at the arguments to which the leading call's recursion goes on."""
        function, start = self._function, self._run.starts.get(self._function.name)
        calls = self._query.evaluator.calls
        if not self._is_allowed or start is None or function.parent is not None:
            return
        lead = leading_call(self._query.context.program, function, calls.descends_on)
        if lead is None:
            return
        args = tuple(start.variables[param.index] for param in function.params)
        leader = lead.parameters[lead.descent]
        parts = dict(self._smaller(args[leader], function.params[leader].sort))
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
                # Only a call that is made has arguments that are known to be valid.
                when = self._query.terms.and_(exists, call.reached)
                changes = {at: (call.args[i], when) for i, at in lead.parameters.items()}
                self._assume_at(args, changes, start)

    def _smaller(self, term: Term, sort: Sort) -> Iterator[_Smaller]:
        """The parts of a value of the type `sort` that have that type too, narrowing included."""
        terms = self._query.terms
        match term.sort.kind:
            case Kind.BIG_INT:
                yield terms.offset(term, -1), terms.less(terms.zero, term)
            case Kind.MACHINE_INT:
                # Even where it is not used, a number out of range contradicts the range's lemmas.
                exists = terms.less(terms.zero, term)
                yield terms.ite(exists, terms.offset(term, -1), term), exists
            case Kind.LIST:
                yield terms.tail(term), terms.not_(terms.is_nil(term))
            case Kind.DATA:
                for case in self._query.context.program.constructors(sort):
                    for part, field in zip(terms.fields(case.name, term), case.fields, strict=True):
                        # A `Box[Light]` inside a `Box[Red.type]` gets no hypothesis.
                        if field._replace(cases=()) == sort:
                            yield part, terms.is_(case.name, term)

    def _assume_at(
        self, args: tuple[Term, ...], changes: dict[int, _Smaller], start: Frame
    ) -> None:
        function, terms = self._function, self._query.terms
        if any(function.params[position].sort.cases for position in changes):
            return  # a part need not be of the narrowed type
        label = self._query.context.label(Premise(function.name, Aspect.WHOLE))
        guard = terms.and_(label, *(exists for _, exists in changes.values()))
        smaller = tuple(changes[i][0] if i in changes else arg for i, arg in enumerate(args))
        types = tuple(start.narrowed(type_variable(name)) for name in function.type_params)
        caller = Frame(function.name, origin=Origin(essential=False, trial=Trial(terms.true)))
        calls = self._query.evaluator.calls
        calls.invoke(
            function.name,
            types,
            smaller,
            caller,
            function.result.site,
            guard,
            unfold=function.opaque,
        )
