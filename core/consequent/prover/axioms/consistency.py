"""An axiom's own obligation: that something can satisfy it.

One about functions with bodies is a claim like any other, and a run refutes it. One about functions
without is refuted when its instances at some arguments contradict each other, the contracts, or
other axioms that are not contradictory there by themselves. Local axioms without such a
contradiction among their ground instances have a model.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice, product

from consequent import tuning
from consequent.interpreter.enumeration import values_of
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.expressions import Literal, walk
from consequent.ir.program import Role
from consequent.ir.runs import Input, UninterpretedCall, Variable
from consequent.ir.sorts import BIG_INT, Kind, Sort, substitute, tuple_of
from consequent.ir.values import Data, Value
from consequent.prover.answers import Decision, Open, Proved
from consequent.prover.axioms.groups import Group, Grouping, clauses_in
from consequent.prover.axioms.locality import locality_of
from consequent.prover.axioms.prover import Point, Prover
from consequent.prover.axioms.report import report_on
from consequent.prover.axioms.seeds import make_call, valid_terms
from consequent.prover.axioms.simple_models import has_simple_model
from consequent.prover.goals.base import Formula
from consequent.prover.goals.checks import CheckGoal
from consequent.prover.prove import Limited, Session, prove
from consequent.smt.query import Query, Satisfiable
from consequent.smt.terms import Term
from consequent.smt.theories.axioms.clauses import Clause
from consequent.smt.theories.axioms.instances import Assumed, Instances
from consequent.smt.theories.axioms.templates import TemplateBuilder
from consequent.smt.theories.model_values import Unbuildable
from consequent.smt.theories.programs.calls import Policy
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Aspect, Outcome, Premise, Verdict
from consequent.vcgen.refutation import describe

_UNPROVED = "it was neither proved nor seen to fail"
_OPEN = "no contradiction was found, but it was not shown to be satisfiable"


def decide_consistency(obligation: Obligation, budget: Budget) -> Decision:
    name = obligation.target.function
    grouping = Grouping(obligation, (*obligation.axioms, name))
    group = next((it for it in grouping.groups() if name in it.sources), None)
    if group is None:
        decision = _decide_claim(obligation, budget)
    else:
        decision = Decision(_Search(obligation, group, budget).outcome())
    is_repeatable = decision.outcome.repeatable and budget.seconds_left > 0
    outcome = replace(decision.outcome, axiom=report_on(obligation), repeatable=is_repeatable)
    return replace(decision, outcome=outcome)


def _decide_claim(obligation: Obligation, budget: Budget) -> Decision:
    goal = _AxiomGoal(replace(obligation, axioms=()))
    decision = goal.decision(prove(goal, (), budget.portion(tuning.CONSISTENCY_WORK)))
    if decision.outcome.verdict is Verdict.REFUTED:
        return decision
    detail = "" if decision.outcome.verdict is Verdict.PROVED else _UNPROVED
    return Decision(Outcome(Verdict.TRUSTED, decision.outcome.outside, detail))


class _AxiomGoal(CheckGoal):
    """An axiom about functions with bodies is true."""

    def conclusion(self) -> Term:
        return self.result_of_body()


class _Search:
    """For a contradiction among the instances at a few calls."""

    def __init__(self, obligation: Obligation, group: Group, budget: Budget) -> None:
        self._obligation = obligation
        self._name = obligation.target.function
        self._group = group
        self._program = group.program
        self._locality = locality_of(group)
        self._budget = budget
        axioms = [it for it in group.sources if self._program.functions[it].role is Role.AXIOM]
        self._clauses = [clause for it in axioms for clause in clauses_in(self._program, it)]
        self._is_open = self._locality.flaw is not None
        self._doubts: list[tuple[Clause, Point]] = []

    def outcome(self) -> Outcome:
        with suppress(OutOfBudget):
            self._try_closed_clauses()
            has_ground = any(not clause.params for clause in self._clauses)
            if not (self._is_open or has_ground or self._locality.overlap):
                return Outcome(Verdict.TRUSTED)
            if not self._locality.suspects and self._has_simple_model():
                return Outcome(Verdict.TRUSTED)
            own = [clause for clause in self._clauses if clause.source.name == self._name]
            together = self._probe(self._clauses)
            if together is not None and together.verdict is Verdict.TRUSTED:
                return together
            alone = self._probe(own) if len(own) < len(self._clauses) else None
            for found in (alone, together):
                if found is not None and found.verdict is Verdict.REFUTED:
                    return found
        return Outcome(Verdict.TRUSTED, detail=_OPEN)

    def _has_simple_model(self) -> bool:
        with suppress(OutOfBudget):
            return has_simple_model(self._group, self._budget.portion(tuning.CONSISTENCY_WORK))
        return False

    def _try_closed_clauses(self) -> None:
        """Those that call no function of the group are simply true or false."""
        builder = TemplateBuilder(
            self._program, self._budget, overflow_checks=self._group.overflow_checks
        )
        for clause in self._clauses:
            if clause.source.name != self._name or not clause.params:
                continue
            types = dict.fromkeys(clause.source.type_params, BIG_INT)
            template, prover = builder.template(clause, types), Prover(builder)
            if any(call.data[0] in self._group.functions for call in template.calls()):
                continue
            sorts = (substitute(param.sort, types) for param in clause.params)
            prover.declared.update(zip(template.variables, sorts, strict=True))
            if not prover.proves(template.formula):
                self._is_open = True
                point = prover.counterexample(template.formula, template.variables)
                self._doubts += [] if point is None else [(clause, point)]

    def _probe(self, clauses: Sequence[Clause]) -> Outcome | None:
        """None if it is not known whether this axiom is to blame."""
        policy = Policy("", self._group.overflow_checks, labels_callees=True)

        def state(query: Query) -> None:
            constrained = self._locality.constrained
            instances = Instances(query.evaluator, clauses, constrained, itemized=[self._name])
            query.theories.append(instances)
            query.context.assume(query.context.hidden)
            for call in self._calls():
                make_call(query, call)
            for clause, point in self._doubts:
                types = dict.fromkeys(clause.source.type_params, BIG_INT)
                sorts = [substitute(param.sort, types) for param in clause.params]
                if (args := valid_terms(query, point, sorts)) is not None:
                    instances.state(clause, types, args)
            instances.start()
            query.classify()

        goal = Formula[None]("that the axioms contradict each other", self._program, policy, state)
        budget = self._budget.portion(tuning.CONTRADICTION_WORK)
        with suppress(OutOfBudget, Unbuildable), Session(goal, (), budget) as session:
            answer = session.prove(Limited(tuning.CONTRADICTION_UNFOLDING))
            if isinstance(answer, Proved):
                return self._blame(session.query, session.core)
            has_model = isinstance(answer, Open) and answer.has_model
            is_shown = has_model and not self._is_open and session.query.context.is_decidable
            return Outcome(Verdict.TRUSTED, detail="" if is_shown else _OPEN)
        return None

    def _blame(self, query: Query, used_labels: Sequence[Term]) -> Outcome | None:
        context = query.context
        names = {label: name for name, label in context.labels.items()}
        core = query.without_spare_labels(used_labels, used_labels[::-1])
        used = [names[label] for label in core]
        own = [it for it in used if isinstance(it, Assumed) and it.name == self._name]
        claims = (it for it in used if isinstance(it, Premise) and it.aspect is Aspect.CLAIM)
        # The contract of a function with a body may be what is wrong.
        if not own or any(self._program.functions[it.function].body is not None for it in claims):
            return None
        context.labels = {name: context.labels[name] for name in used if name not in own}
        query.theories.pop()
        for _, term in own[0].arguments:
            query.want(term)
        rest = query.settle()
        if not isinstance(rest, Satisfiable) or rest.values is None:
            return None
        values = {Variable(self._name, i): rest.values.of(term) for i, term in own[0].arguments}
        others = (it.name for it in used if isinstance(it, Assumed) and it not in own)
        return Outcome(
            Verdict.REFUTED,
            counterexample=describe(self._obligation, Input(values)),
            axioms_used=tuple(dict.fromkeys(others)),
        )

    def _calls(self) -> Iterator[UninterpretedCall]:
        for name in self._group.functions if self._is_open else ():
            function = self._program.functions[name]
            types = dict.fromkeys(function.type_params, BIG_INT)
            sorts = [substitute(param.sort, types) for param in function.params]
            for args in dict.fromkeys([*self._small_rows(sorts), *self._literal_rows(sorts)]):
                yield UninterpretedCall(name, tuple(types.values()), args)
        yield from self._locality.overlap
        yield from self._locality.suspects

    def _small_rows(self, sorts: list[Sort]) -> Iterator[Point]:
        for row in islice(values_of(self._program, tuple_of(*sorts)), tuning.CALLS_AT_SMALL_VALUES):
            assert isinstance(row, Data)
            yield row.fields

    def _literal_rows(self, sorts: list[Sort]) -> Iterator[Point]:
        """Cases begin and end at the numbers that the axioms name."""
        nodes = walk(*(clause.formula for clause in self._clauses))
        literals = [node for node in nodes if isinstance(node, Literal)]
        numbers: dict[Value, None] = {
            literal.value + step: None
            for step in (0, 1, -1)
            for literal in literals
            if isinstance(literal.value, int) and abs(literal.value) > 2
        }
        columns = [
            list(numbers)
            if sort.kind in (Kind.BIG_INT, Kind.MACHINE_INT)
            else list(islice(values_of(self._program, sort), 1))
            for sort in sorts
        ]
        return islice(product(*columns), tuning.CALLS_AT_LITERALS)
