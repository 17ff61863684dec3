"""Instances of axioms and facts, as models call for them.

A local clause is instantiated at the calls of the one function that it constrains, which ends by
itself. Any other is matched on each of its calls, for a few generations. Those that a run does not
need for its values wait until the model has been replayed, so they never hide a real failure.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice

from consequent import tuning
from consequent.ir.program import Role, bare_name
from consequent.ir.runs import Place
from consequent.ir.sorts import BIG_INT, Sort
from consequent.records import record
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.axioms.clauses import Clause
from consequent.smt.theories.axioms.matches import ClauseMatch, has_sort, holds_in, type_arguments
from consequent.smt.theories.axioms.substitution import Substitution
from consequent.smt.theories.axioms.templates import Template, TemplateBuilder, has_type
from consequent.smt.theories.axioms.triggers import (
    PRIMITIVES,
    ClauseTrigger,
    all_triggers,
    trigger_of,
)
from consequent.smt.theories.model import Model
from consequent.smt.theories.programs.calls import Instance
from consequent.smt.theories.programs.evaluator import Evaluator
from consequent.smt.theories.programs.frames import Definedness, Frame, Origin
from consequent.smt.theories.programs.unfoldings import Need
from consequent.smt.theories.theory import Theory
from consequent.smt.theories.triggers.matching import Occurrences


@record
class Assumed:
    """The label of an axiom's or a fact's instances."""

    name: str
    arguments: tuple[tuple[int, Term], ...] = ()  # by index, if it labels just one instance


@record
class _Candidate:
    match: ClauseMatch
    generation: int
    is_exact: bool = True  # else its patterns disagree, and it brings in a call of its own


class Instances(Theory):
    def __init__(
        self,
        evaluator: Evaluator,
        clauses: Sequence[Clause],
        constrained: Mapping[str, str],
        unverified: frozenset[str] = frozenset(),
        itemized: Collection[str] = (),
    ) -> None:
        """`constrained` gives each local clause's function. For `unverified`, see `Definedness`.

        Each instance of the `itemized` axioms gets a label of its own.
        """
        super().__init__(evaluator.context)
        self._evaluator = evaluator
        self._clauses = clauses
        self._constrained = constrained
        self._unverified = unverified
        self._itemized = itemized
        self._occurrences = Occurrences(evaluator, PRIMITIVES)
        self._taken: set[tuple[ClauseMatch, bool]] = set()
        self._stated: set[tuple[object, ...]] = set()
        self._nonlocal_left = [tuning.MOST_NONLOCAL_INSTANCES, tuning.MOST_LATER_NONLOCAL_INSTANCES]
        self._waiting: list[_Candidate] = []
        self._is_deferred = False
        self._calls_seen = 0

    @property
    def is_satisfied(self) -> bool:
        """Whether the last model was given all the instances that it called for."""
        return not self._waiting

    def state(self, clause: Clause, types: Mapping[str, Sort], args: Sequence[Term]) -> None:
        """Assumes a clause at valid arguments of its types, whatever matches."""
        self._assume(clause, types, args, self.terms.true, Origin())

    def start(self) -> None:
        """Takes the local instances that need no model, so that they are classified too."""
        taken = -1
        while self._constrained and taken < len(self._taken):
            taken = len(self._taken)
            self._occurrences.take_calls()
            for trigger in self._triggers:
                for candidate in filter(self._is_new, self._obvious(trigger)):
                    self._instantiate(candidate)

    def classify(self) -> None:
        """Z3 may find no model of non-linear arithmetic, so its instances cannot wait for one."""
        if not any(term.head is Operator.PRODUCT for term in self.context.index.by_sort[BIG_INT]):
            return
        self._occurrences.refresh(with_primitives=self._matches_primitives)
        self._follow_citations()
        for trigger in self._triggers:
            matches = islice(self._occurrences.matches(trigger, None), tuning.MOST_MATCHES_TRIED)
            exact = (m for m in matches if all(a is b for a, b in (*m.shared(), *m.nested())))
            self._take(list(filter(self._is_new, (_Candidate(match, 0) for match in exact))))

    def examine(self, model: Model) -> None:
        self._occurrences.refresh(with_primitives=self._matches_primitives)
        self._follow_citations()
        pressing: list[_Candidate] = []
        self._waiting = []
        for trigger in self._triggers:
            shapes_values = self._shapes_values(trigger)
            for candidate in self._candidates(trigger, model):
                is_pressing = trigger.constrains or (shapes_values and not candidate.generation)
                (pressing if is_pressing else self._waiting).append(candidate)
        self._take(pressing, until_changed=True)
        if self._waiting and not self._is_deferred:
            self._is_deferred = True
            depth = min(candidate.generation for candidate in self._waiting) // 2
            self._evaluator.unfoldings.defer(self.terms.true, depth, Need.HINT, self._take_waiting)

    def _follow_citations(self) -> None:
        """A run that calls an axiom itself names the instance that it wants."""
        calls = self._evaluator.calls.instances
        names = {clause.source.name for clause in self._clauses}
        for call in calls[self._calls_seen :]:
            if call.function.role is Role.AXIOM and call.function.name in names:
                label = self.context.label(Assumed(call.function.name))
                self.context.assume_if(self.terms.and_(label, call.reached), call.result)
        self._calls_seen = len(calls)

    @cached_property
    def _triggers(self) -> list[ClauseTrigger]:
        context, checks = self.context, self._evaluator.policy.overflow_checks
        builder = TemplateBuilder(context.program, context.budget, overflow_checks=checks)
        templates = (builder.template(clause, {}) for clause in self._clauses)
        stated = (template for template in templates if template.formula is not builder.terms.true)
        triggers = (it for template in stated for it in self._triggers_of(template, builder))
        return list(filter(_has_instance_at_hand, triggers))

    def _triggers_of(self, template: Template, builder: TemplateBuilder) -> list[ClauseTrigger]:
        function = self._constrained.get(template.clause.name)
        local = function and trigger_of(template, template.calls(function))
        if function and local:
            first = local.patterns[0]
            same = {call: first for call in local.patterns if call.sort == first.sort}
            is_true = (
                Substitution(builder.terms, builder.budget, same)(template.formula)
                is builder.terms.true
            )
            local = replace(local, constrains=function, allows_a_constant=is_true)
            # What it implies of a function with a body must be found from that one's calls too.
            return [local, *all_triggers(template, self._is_hidden)]
        if any(map(self._is_uninterpreted, template.calls())):
            return all_triggers(
                template, lambda it: self._is_uninterpreted(it) or self._is_hidden(it)
            )
        return all_triggers(template, lambda _: True)

    def _is_uninterpreted(self, call: Term) -> bool:
        return self.context.program.functions[call.data[0]].body is None

    def _is_hidden(self, call: Term) -> bool:
        """Whether its function has a body, and yet no theory decides it."""
        function = self.context.program.functions[call.data[0]]
        is_known = function.library or self._evaluator.calls.is_decided(function)
        return function.body is not None and not is_known

    @cached_property
    def _matches_primitives(self) -> bool:
        return any(p.head is not Operator.CALL for it in self._triggers for p in it.patterns)

    def _shapes_values(self, trigger: ClauseTrigger) -> bool:
        """Whether it is an axiom about uninterpreted functions."""
        calls = [it for it in trigger.patterns if it.head is Operator.CALL]
        calls = calls if trigger.patterns else trigger.template.calls()
        is_axiom = trigger.template.clause.source.role is Role.AXIOM
        return is_axiom and any(map(self._is_uninterpreted, calls))

    def _obvious(self, trigger: ClauseTrigger) -> list[_Candidate]:
        """Those that are taken whatever the model is."""
        if not (trigger.constrains or (not trigger.patterns and self._shapes_values(trigger))):
            return []
        if len(trigger.patterns) < 2 or self._is_few(trigger):
            return [_Candidate(match, 0) for match in self._occurrences.matches(trigger, None)]
        return [_Candidate(match, 0) for match in self._occurrences.aligned(trigger)]

    def _is_few(self, trigger: ClauseTrigger) -> bool:
        return self._occurrences.count(trigger) <= tuning.FEW_MATCHES

    def _is_new(self, candidate: _Candidate) -> bool:
        match = candidate.match
        is_taken = (match, candidate.is_exact) in self._taken
        return not is_taken and type_arguments(match) is not None and self._has_room(candidate)

    def _candidates(self, trigger: ClauseTrigger, model: Model) -> list[_Candidate]:
        is_local, is_few = bool(trigger.constrains), self._is_few(trigger)
        found = {candidate.match: candidate for candidate in self._obvious(trigger)}
        matches = self._occurrences.matches(trigger, model)
        for match in matches if is_local else islice(matches, tuning.MOST_MATCHES_TRIED):
            if match in found or (match, True) in self._taken:
                continue
            if _agree(match.shared(), model):
                self.context.budget.spend(0 if is_few else 8)
                if is_few or not holds_in(match, model):
                    found[match] = _Candidate(match, match.generation)
                    if trigger.allows_a_constant and not is_few:
                        self._prefer_a_constant(match)
            elif not is_local and not match.generation:
                found[match] = _Candidate(match, 1, is_exact=False)
        return list(filter(self._is_new, found.values()))

    def _prefer_a_constant(self, match: ClauseMatch) -> None:
        """One result for all calls settles every instance at once."""
        for call in (occurrence.term for occurrence in match.found):
            constant = self.terms.auxiliary(("constant", call.data), (), call.sort)
            self.context.prefer(self.terms.equal(call, constant))

    def _has_room(self, candidate: _Candidate) -> bool:
        trigger = candidate.match.trigger
        if trigger.constrains:
            if len(self._stated) < tuning.MOST_LOCAL_INSTANCES:
                return candidate.generation < tuning.INSTANCE_GENERATIONS
        elif (
            candidate.generation < tuning.INSTANCE_GENERATIONS
            and self._nonlocal_left[candidate.generation > 0] > 0
        ):
            return True
        source = trigger.template.clause.source
        self.context.leave_fragment(
            Place(source.name, source.result.site),
            f"the {source.role} `{bare_name(source.name)}`, which has too many instances to try",
        )
        return False

    def _take_waiting(self) -> None:
        self._is_deferred = False
        waiting = sorted(self._waiting, key=lambda candidate: candidate.generation)
        self._take([it for it in waiting if it.generation == waiting[0].generation])

    def _take(self, candidates: list[_Candidate], *, until_changed: bool = False) -> None:
        """A batch, spread evenly: the first ones would all be about the same few calls."""
        before, stride = self.context.changes, len(candidates) // tuning.INSTANCE_BATCH + 1
        for start in range(stride):
            for candidate in candidates[start::stride]:
                self._instantiate(candidate)
            if not until_changed or self.context.changes != before:
                return

    def _instantiate(self, candidate: _Candidate) -> None:
        match, terms = candidate.match, self.terms
        clause, types = match.trigger.template.clause, type_arguments(match) or {}
        self._taken.add((match, candidate.is_exact))
        args, shapes, agreement = match.arguments(terms)
        if not all(has_sort(a, p.sort, types) for a, p in zip(args, clause.params, strict=True)):
            return
        calls = [occurrence.call for occurrence in match.found if occurrence.call is not None]
        conditions = [shapes, *(call.reached for call in calls)]
        conditions += [agreement] if candidate.is_exact else []
        frame = Frame(clause.source.name, types)
        for arg, param, (path, *_) in zip(args, clause.params, match.trigger.paths, strict=True):
            call, sort = match.found[path.pattern].call, frame.narrowed(param.sort)
            conditions.append(has_type(self._evaluator, arg, sort, is_computed=call is not None))
            if call is not None and conditions[-1] is not terms.true:
                self._state_type(call, path.argument)
        guard = terms.and_(*conditions)
        key = (clause, *types.values(), *args, guard)
        if guard is terms.false or key in self._stated:
            return
        self._stated.add(key)

        is_local, first_id = bool(match.trigger.constrains), len(terms)
        origin = Origin(
            depth=max((call.origin.depth for call in calls), default=0),
            essential=is_local and all(call.origin.essential for call in calls),
        )
        self._occurrences.take_calls()
        self._assume(clause, types, args, guard, origin)
        if is_local:
            self._occurrences.take_calls(candidate.generation, match.trigger.constrains)
        else:
            self._nonlocal_left[candidate.generation > 0] -= 1
            is_computing = shapes is terms.true and match.takes_apart()
            generation = max(candidate.generation + (not is_computing), 1)
            self._occurrences.take_calls(generation if match.found else 0)
            self._occurrences.note_terms(first_id, generation)

    def _state_type(self, call: Instance, position: int) -> None:
        frame = self._evaluator.calls.frame(call.function, call.type_args, call.args, call.origin)
        sort = frame.narrowed(call.function.params[position].sort)._replace(cases=())
        validity = self._evaluator.validity
        validity.assume(call.args[position], sort, call.reached, call.origin, call.place)

    def _assume(
        self,
        clause: Clause,
        types: Mapping[str, Sort],
        args: Sequence[Term],
        guard: Term,
        origin: Origin,
    ) -> None:
        is_fact = clause.source.role is Role.FACT  # linking has put facts in a safe order
        definedness = Definedness(self.terms.true, frozenset() if is_fact else self._unverified)
        variables = {param.index: arg for param, arg in zip(clause.params, args, strict=True)}
        name = clause.source.name
        label = Assumed(name, tuple(variables.items()) if name in self._itemized else ())
        guard = self.terms.and_(self.context.label(label), guard)
        origin = Origin(origin.depth, essential=origin.essential, definedness=definedness)
        frame = Frame(clause.source.name, types, variables, origin)
        value = self._evaluator.evaluate(clause.formula, frame, guard)
        self.context.assume_if(self.terms.and_(guard, definedness.defined), value)


def _has_instance_at_hand(trigger: ClauseTrigger) -> bool:
    """A law of unseen classes holds only of a receiver on which some run calls a method."""
    source = trigger.template.clause.source
    if not (source.law and source.role is Role.AXIOM):
        return True
    if source.params[0] not in trigger.template.clause.params:
        return False
    return any(trigger.patterns[it.pattern].head is Operator.CALL for it in trigger.paths[0])


def _agree(pairs: Iterable[tuple[Term, Term]], model: Model) -> bool:
    return all(model.key(left) == model.key(right) for left, right in pairs)
