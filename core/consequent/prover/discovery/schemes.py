"""Induction schemes: well-founded orders on a conjecture's variables, taken from its calls.

The hypothesis is the whole conjecture, at any values that come earlier in the order. Matching finds
the values, so the variables that the order ignores are free to change, as accumulators do.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from consequent import tuning
from consequent.ir.sorts import Sort
from consequent.prover.discovery.algebra import Algebra
from consequent.prover.discovery.cases import Case
from consequent.prover.discovery.conjectures import Conjecture, Induction, index_of, triggers_of
from consequent.prover.discovery.definitions import Definition
from consequent.prover.discovery.knowledge import Knowledge
from consequent.prover.discovery.rewriting import Rewriter
from consequent.prover.discovery.terms import (
    CALL,
    CONSTRUCTOR,
    TEST,
    VARIABLE,
    Substitution,
    Symbol,
    Term,
    has_form,
    subterms,
    variables_in,
)
from consequent.records import record

Values = Sequence[Term]


@record(slots=False)
class Scheme(ABC):
    subjects: tuple[Term, ...]  # what the order compares, over the conjecture's variables
    first_split: Term

    @abstractmethod
    def precedes(self, terms: Algebra, earlier: Values, later: Values) -> Term:
        """A formula that is true only if one row of values of the subjects is before the other."""

    def describe(self) -> Induction:
        return Induction(self.subjects)


@record(slots=False)
class BySize(Scheme):
    """The subjects together have fewer constructors."""

    counted: frozenset[Sort]  # those that can hold a subject. Mere elements do not count.

    def precedes(self, terms: Algebra, earlier: Values, later: Values) -> Term:
        (fewer, few), (more, many) = self._size(earlier), self._size(later)
        for part in few:
            if part not in many:
                return terms.false
            many.remove(part)
        # Each part whose constructors are not known has at least one.
        return terms.true if fewer < more + len(many) else terms.false

    def _size(self, values: Values) -> tuple[int, list[Term]]:
        """How many constructors are known, and the parts that are not."""
        pending = list(values)
        for part in pending:
            if part.form is CONSTRUCTOR:
                pending += [it for it in part.args if it.sort in self.counted]
        unknown = [part for part in pending if part.form is not CONSTRUCTOR]
        return len(pending) - len(unknown), unknown


@record(slots=False)
class ByCounter(Scheme):
    """An integer is less than it was, and it was at least 0."""

    def precedes(self, terms: Algebra, earlier: Values, later: Values) -> Term:
        return terms.and_(terms.nonnegative(later[0]), terms.at_most(earlier[0], later[0], 1))

    def describe(self) -> Induction:
        return Induction(tuple(variables_in(*self.subjects)))


@record(slots=False)
class ByRecursion(Scheme):
    """The subjects are arguments of a function, which called with the later calls the earlier.

    The function terminates, so this is well-founded. Arguments that no call changes must be equal.
    """

    function: Symbol
    definition: Definition

    def precedes(self, terms: Algebra, earlier: Values, later: Values) -> Term:
        bound, result = dict(zip(self.definition.params, later, strict=True)), terms.false
        for call in self.definition.recursion.calls:
            same = [
                terms.equal(terms.instantiate(a, bound), b)
                for a, b in zip(call.args, earlier, strict=True)
            ]
            made = [terms.instantiate(condition, bound) for condition in call.conditions]
            result = terms.or_(result, terms.and_(*made, *same))
        return result

    def describe(self) -> Induction:
        return Induction(self.subjects, self.function)


def schemes_for(
    knowledge: Knowledge, literals: Sequence[Term], parts_of: Callable[[Sort], list[Sort]]
) -> list[Scheme]:
    """The one that most calls ask for comes first. The literals must be simplified."""
    terms, rewriter = knowledge.terms, Rewriter(knowledge)
    votes: dict[tuple[type, tuple[Term, ...]], tuple[Scheme, int]] = {}
    flawed: Counter[Term] = Counter()
    for literal in literals[1:]:
        rewriter.assume(literal)

    def vote(scheme: Scheme, weight: int) -> None:
        key = (type(scheme), scheme.subjects)
        first, count = votes.get(key, (scheme, 0))
        votes[key] = first, count + weight

    def by_size(subjects: tuple[Term, ...], test: Term) -> BySize:
        sorts = {subject.sort for subject in subjects}
        parts = (part for sort in sorts for part in parts_of(sort))
        return BySize(subjects, test, frozenset(it for it in parts if sorts & set(parts_of(it))))

    for call in (term for term in subterms(*literals) if term.form is CALL):
        definition, obstacles = knowledge.meaning(call.head).definition, rewriter.obstacles(call)
        if definition is None:
            continue
        recursion, bound = (
            definition.recursion,
            dict(zip(definition.params, call.args, strict=True)),
        )
        tests = {it.args[0]: it for it in subterms(*obstacles) if it.form is TEST}
        tests = {target: test for target, test in tests.items() if target.form is VARIABLE}
        descending = [call.args[at] for group in recursion.descents for at in group]
        flawed.update(arg for at, arg in enumerate(call.args) if at not in recursion.changed)
        for group in recursion.descents:
            subjects = tuple(
                dict.fromkeys(it for at in group for it in variables_in(call.args[at]))
            )
            if len(group) > 1 and (
                test := next((tests[it] for it in subjects if it in tests), None)
            ):
                vote(by_size(subjects, test), 8)
        for target, test in tests.items():
            vote(by_size((target,), test), 4 if target in descending else 1)
        waits = has_form(CALL, *(call.args[at] for at in recursion.tested))
        if recursion.counter is not None:
            # With no obstacle, the hypotheses already say that the call is not a base case.
            counter, first = (
                terms.instantiate(recursion.counter, bound),
                (*obstacles, terms.true)[0],
            )
            if has_form(VARIABLE, counter):
                vote(ByCounter((counter,), first), 4 if obstacles else 1)
        elif recursion.calls and not recursion.descents and obstacles and not waits:
            vote(ByRecursion(call.args, obstacles[0], call.head, definition), 10)
    ranked = sorted(votes.values(), key=lambda it: (flawed[it[0].subjects[0]] > 0, -it[1]))
    return [scheme for scheme, _ in ranked[: tuning.MOST_SCHEMES]]


class Hypothesis:
    """The induction hypothesis of a conjecture under a scheme."""

    def __init__(self, knowledge: Knowledge, conjecture: Conjecture, scheme: Scheme) -> None:
        self.scheme = scheme
        self._knowledge = knowledge
        self._terms = knowledge.terms
        self._conjecture = conjecture
        self._formula = conjecture.formula(knowledge.terms)
        self._ordered = set(variables_in(*scheme.subjects))
        self._triggers: list[Term] = []
        self._leading: list[tuple[Term, bool]] = []  # those that hold a subject; is it in no other?
        self._minor: set[Term] = set()  # of its hypotheses, and leave some variables open
        self._lemmas_seen = -1

    def instances(self, case: Case, rewriter: Rewriter) -> Iterator[tuple[Term, bool]]:
        """Those that the case has use for, each with whether it has matched in full."""
        terms, matcher, index = self._terms, self._knowledge.matcher, index_of(case.literals)
        current = dict(zip(self._conjecture.variables, case.values, strict=True))
        later = [terms.instantiate(it, current) for it in self.scheme.subjects]
        triggers, taken = self._current_triggers(), list[Substitution]()
        present = {term for found in index.values() for term in found}

        def condition(bound: Substitution) -> Term:
            earlier = [terms.instantiate(it, bound) for it in self.scheme.subjects]
            return rewriter.simplify(self.scheme.precedes(terms, earlier, later))

        def merit(bound: Substitution) -> int:
            return sum(it.size for it in triggers if terms.instantiate(it, bound) in present)

        for trigger, is_whole in self._leading:
            if taken and trigger in self._minor:
                continue
            for term in index.get(trigger.head, ()):
                start = matcher.match(trigger, term, {})
                if start is None or any(start.items() <= it.items() for it in taken):
                    continue
                is_ordered = self._ordered.issubset(start)
                if (
                    is_ordered
                    and not is_whole
                    and any(all(it[v] is start[v] for v in self._ordered) for it in taken)
                ):
                    continue
                if is_ordered and not self._is_usable(condition(start)):
                    continue
                more = islice(matcher.extensions(start, triggers, index), tuning.MOST_MATCHES)
                options = [
                    current | it for it in (start, *more) if it is start or len(it) > len(start)
                ]
                options = [it for it in options if is_ordered or self._is_usable(condition(it))]
                if options:
                    taken.append(best := max(options, key=merit) if options[1:] else options[0])
                    claim = terms.instantiate(self._formula, best)
                    yield (
                        terms.implies(condition(best), claim),
                        is_whole or len(start) == len(current),
                    )

    def _is_usable(self, condition: Term) -> bool:
        """The solver may be needed to see that `n / 2` is below `n`, so a counter gets a chance."""
        if condition is self._terms.true:
            return True
        return condition is not self._terms.false and isinstance(self.scheme, ByCounter)

    def _current_triggers(self) -> list[Term]:
        """New lemmas can change the form in which the conjecture's terms turn up."""
        if self._lemmas_seen != len(self._knowledge.proved):
            self._lemmas_seen, literals = len(self._knowledge.proved), self._conjecture.literals
            self._triggers = triggers_of(
                [*map(Rewriter(self._knowledge).simplify, literals), *literals]
            )
            inner = set(
                subterms(*(arg for it in self._triggers if it.form is CALL for arg in it.args))
            )
            leading = (it for it in self._triggers if self._ordered.intersection(variables_in(it)))
            main = subterms(literals[0], Rewriter(self._knowledge).simplify(literals[0]))
            count = len(self._conjecture.variables)
            self._minor = {
                it for it in self._triggers if it not in main and len(variables_in(it)) < count
            }
            self._leading = [
                (it, it not in inner) for it in sorted(leading, key=self._minor.__contains__)
            ]
        return self._triggers
