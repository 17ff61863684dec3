"""The axioms and facts of one goal: their instances, and which failing runs count."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial

from consequent import tuning
from consequent.interpreter import Returned
from consequent.interpreter.shrinking import Results
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.program import Program, Role, bare_name
from consequent.ir.runs import Input, Place
from consequent.prover.axioms.certificate import Certifier, Lookups
from consequent.prover.axioms.groups import Group, Grouping, clauses_of_group, is_uninterpreted
from consequent.prover.axioms.locality import Flaw, locality_of
from consequent.prover.axioms.seeds import make_call
from consequent.prover.axioms.small_models import smaller_model
from consequent.smt.query import Query
from consequent.smt.terms import Term
from consequent.smt.theories.axioms.instances import Assumed, Instances
from consequent.smt.theories.model_values import ModelValues, Unbuildable
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Aspect, Outside, Premise
from consequent.vcgen.refutation import Refutation, interpreter_for, refute, shrunk


class Background:
    def __init__(self, obligation: Obligation, query: Query, *, itemizes: bool = False) -> None:
        """If it `itemizes`, each instance gets a label of its own."""
        self._obligation = obligation
        self._query = query
        self._program = obligation.program
        self._grouping = Grouping(obligation, obligation.axioms)
        # No run can call the others, so they need no classifying.
        reachable = set(self._grouping.uninterpreted_in(obligation.target.function))
        groups = (it for it in self._grouping.groups() if not reachable.isdisjoint(it.functions))
        self._localities = {group: locality_of(group) for group in groups}
        self._overlap = [call for it in self._localities.values() for call in it.overlap]
        self._unverified = _unverified(obligation.target.function, self._grouping)
        alone = (self._grouping.group((), [name]) for name in obligation.axioms)
        clauses = [it for group in alone for it in clauses_of_group(group)]
        constrained = {c: f for it in self._localities.values() for c, f in it.constrained.items()}
        itemized = obligation.axioms if itemizes else ()
        self._instances = Instances(
            query.evaluator, clauses, constrained, self._unverified, itemized
        )
        query.theories.append(self._instances)
        self._is_bound = interpreter_for(obligation).is_bound
        # The interpreter cannot guess a run that needs a result that axioms restrict.
        self.allows_guessing = True

    @property
    def is_satisfied(self) -> bool:
        return self._instances.is_satisfied

    def start(self) -> None:
        """Once the run is stated, and before the query is classified."""
        calls, always = self._query.evaluator.calls.instances, self._query.terms.true
        self._name_flaw(call.function.name for call in calls)
        certain = (
            it.function for it in calls if it.reached is always and is_uninterpreted(it.function)
        )
        self.allows_guessing = not any(self._is_bound(function.name) for function in certain)
        for call in self._overlap:
            make_call(self._query, call, self._unverified)
        self._instances.start()

    def with_axioms(self, premises: set[Premise], core: Sequence[Term]) -> set[Premise]:
        """Adds those that a proof needs, and drops what only the others brought into the query."""
        labels = self._query.context.labels
        own = {labels[Assumed(n)]: n for n in self._obligation.axioms if Assumed(n) in labels}
        with suppress(OutOfBudget):
            core = self._query.without_spare_labels(core, [*reversed(own)])
        used = [name for label, name in own.items() if label in core]
        roots = (self._obligation.target.function, *used, *(it.function for it in self._overlap))
        needed = self._grouping.below(*roots).functions
        kept = {it for it in premises if it.function in needed}
        return kept | {Premise(name, Aspect.WHOLE) for name in used}

    def admitted(
        self, found: Refutation, known: Results, read: Callable[[ModelValues], Input] | None = None
    ) -> Refutation | None:
        """It, or a smaller one, if functions that satisfy the axioms give its run's results."""
        if not self._admits(found.input.interpretation, known):
            return None
        if read is None or not any(
            self._is_bound(call.function) for call in found.input.interpretation
        ):
            return found
        budget = self._query.context.budget
        with suppress(OutOfBudget, Unbuildable):
            if (values := smaller_model(self._query, found.counterexample)) is not None:
                given = read(values)
                smaller = refute(self._obligation, given, budget)
                if smaller is not None and self._admits(
                    smaller.input.interpretation, given.interpretation
                ):
                    found, known = smaller, given.interpretation
        with suppress(OutOfBudget):
            share = budget.portion(min(tuning.AXIOM_SHRINKING_WORK, budget.work_left // 4))
            fits = partial(self._certifies, self._certifiers(share), known, is_modelled=False)
            given = shrunk(self._obligation, found.input, fits, share)
            smaller = None if given == found.input else refute(self._obligation, given, budget)
            if smaller is not None and self._admits(smaller.input.interpretation, known):
                return smaller
        return found

    def admits_solution(self, given: Input) -> bool:
        """The same, for a run that is to return true."""
        lookups = Lookups(given.interpretation)
        result = interpreter_for(self._obligation).run(
            Input(given.values, lookups, given.witnesses), self._query.context.budget
        )
        used = {
            call: given.interpretation[call]
            for call in lookups.asked
            if call in given.interpretation
        }
        # A call that the input has no result for was given one, so its contract may be tied too.
        is_flawed = self._name_flaw(call.function for call in lookups.asked)
        return (
            result == Returned(True) and not is_flawed and self._admits(used, given.interpretation)
        )

    def _admits(self, used: Results, known: Results) -> bool:
        if self._name_flaw(call.function for call in used):
            return False
        certifiers = self._certifiers(self._query.context.budget)
        return self._certifies(certifiers, known, used, is_modelled=True)

    def _certifiers(self, budget: Budget) -> dict[Group, Certifier]:
        local = ((group, it) for group, it in self._localities.items() if it.flaw is None)
        return {group: Certifier(group, locality, budget) for group, locality in local}

    def _certifies(
        self,
        certifiers: dict[Group, Certifier],
        known: Results,
        used: Results,
        *,
        is_modelled: bool,
    ) -> bool:
        called = {call.function for call in used}
        return all(
            group in certifiers
            and certifiers[group].certifies(used, known, is_modelled=is_modelled)
            for group in self._localities
            if not called.isdisjoint(group.functions)
        )

    def _name_flaw(self, functions: Iterable[str]) -> bool:
        """If the instances do not settle what these return, the query is outside the fragment."""
        uninterpreted = {
            name for name in functions if is_uninterpreted(self._program.functions[name])
        }
        flaws = [Flaw((name,), "it could not be read") for name in self._grouping.unreadable]
        flaws += [
            locality.flaw
            for group, locality in self._localities.items()
            if locality.flaw is not None and not uninterpreted.isdisjoint(group.functions)
        ]
        if uninterpreted and flaws:
            source = self._program.functions[flaws[0].sources[0]]
            reason = f"{culprits(self._program, flaws[0])} ({flaws[0].reason})"
            self._query.context.classification.outside = Outside(
                Place(source.name, source.result.site), reason
            )
        return bool(uninterpreted and flaws)


def _unverified(subject: str, grouping: Grouping) -> frozenset[str]:
    """If an axiom mentions what is being verified, its calls could close a circle of proofs."""
    mentioned = grouping.below(*grouping.axioms).functions
    if subject not in mentioned:
        return frozenset()
    return frozenset(
        name
        for name, function in mentioned.items()
        if not function.library
        and (function.body is not None or subject in grouping.below(name).functions)
    )


def culprits(program: Program, flaw: Flaw) -> str:
    names = [
        f"the {'law' if program.functions[name].law else 'axiom'} `{bare_name(name)}`"
        if program.functions[name].role is Role.AXIOM
        else f"the contract of `{bare_name(name)}`"
        for name in flaw.sources
    ]
    return names[0] if len(names) == 1 else f"{names[0]} together with {' and '.join(names[1:])}"
