"""Conjectures that imply a stuck case, and that are more likely to yield to induction.

These are the steps of Boyer and Moore's "A Computational Logic": use an equation and discard it,
put variables for subterms, and drop literals. Testing says how far each step can go.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice

from consequent import tuning
from consequent.ir.sorts import BIG_INT, BOOLEAN
from consequent.prover.discovery.cases import solution
from consequent.prover.discovery.conjectures import Conjecture, conjecture_of
from consequent.prover.discovery.knowledge import Knowledge, solved_forms
from consequent.prover.discovery.terms import (
    CALL,
    EQUAL,
    VARIABLE,
    Symbol,
    Term,
    occurs,
    subterms,
)
from consequent.prover.discovery.testing import Screen

Literals = tuple[Term, ...]


@dataclass(frozen=True, slots=True)
class Generalisation:
    """The case is closed once the conjecture and its side conditions are proved."""

    conjecture: Conjecture
    conditions: tuple[Conjecture, ...] = ()


class Generaliser:
    def __init__(self, knowledge: Knowledge, screen: Screen, vocabulary: Sequence[Symbol]) -> None:
        self._knowledge = knowledge
        self._terms = knowledge.terms
        self._screen = screen
        self._predicates = [it for it in vocabulary if it.sort == BOOLEAN]
        self._found: dict[Conjecture, list[Generalisation]] = {}

    def of(self, literals: Literals) -> list[Generalisation]:
        whole = conjecture_of(self._terms, literals)
        if whole not in self._found:
            found: dict[Generalisation, None] = {}
            for variant in islice(
                dict.fromkeys(self._fertilised(whole.literals)), tuning.MOST_VARIANTS
            ):
                if self._screen.passes(variant):
                    found.update(dict.fromkeys(self._generalised(variant)))
            self._found[whole] = [
                it for it in found if self._screen.passes(it.conjecture.literals, thoroughly=True)
            ]
        return self._found[whole]

    def _generalised(self, literals: Literals) -> Iterator[Generalisation]:
        general = self._fewest(self._abstracted(literals))
        general = self._apart(self._fewest(self._abstracted(general)))
        yield Generalisation(self._conjecture(general))
        yield from self._with_a_condition(general)

    def _conjecture(self, literals: Literals) -> Conjecture:
        """A denied equation or call makes the best conclusion, since it can become a rule."""
        terms, signed = self._terms, self._terms.signed
        while changes := next(filter(None, (solution(terms, it) for it in literals)), None):
            changed = (terms.instantiate(literal, changes) for literal in literals)
            literals = tuple(literal for literal in changed if literal is not terms.true)
        ordered = sorted(literals, key=lambda it: signed(it)[1] or signed(it)[0].size <= 3)
        return conjecture_of(self._terms, ordered)

    def _fertilised(self, literals: Literals) -> Iterator[Literals]:
        """The literals without their equations, each first used on a side of the conclusion."""
        terms = self._terms
        equations = [it for it in literals if it.form is EQUAL and it.size > 3]
        rest = tuple(it for it in literals if it not in equations)
        if equations and rest:
            yield rest
            atom, is_true = terms.signed(rest[0])
            steps = [step for it in equations for step in self._steps(it) if occurs(step[0], atom)]
            groups = [dict([step]) for step in steps] + ([dict(steps)] if steps[1:] else [])
            for group in groups:
                for changed in self._changed(atom, group):
                    yield (changed if is_true else terms.not_(changed), *rest[1:])
        yield literals

    def _steps(self, equation: Term) -> list[tuple[Term, Term]]:
        left, right = equation.args
        if left.sort == BIG_INT:
            return list(solved_forms(self._terms, equation))
        return [(left, right), (right, left)]

    def _changed(self, atom: Term, changes: dict[Term, Term]) -> Iterator[Term]:
        terms = self._terms
        if atom.form is EQUAL:
            left, right = atom.args
            yield terms.equal(terms.instantiate(left, changes), right)
            yield terms.equal(left, terms.instantiate(right, changes))
        yield terms.instantiate(atom, changes)

    def _abstracted(self, literals: Literals) -> Literals:
        """With a variable for each subterm that the tests allow, the largest first."""
        terms = self._terms
        for part in sorted(self._parts(literals), key=lambda part: -part.size):
            if part.form is not VARIABLE and part in subterms(*literals):
                changes = {part: terms.fresh(part.sort)}
                general = tuple(terms.instantiate(literal, changes) for literal in literals)
                if self._screen.passes(general):
                    literals = general
        return literals

    def _parts(self, literals: Literals) -> list[Term]:
        """The subterms that a variable could stand for: all but the connectives and relations."""
        atoms = [self._terms.signed(literal)[0] for literal in literals]
        parts = subterms(*(arg for atom in atoms for arg in atom.args))
        return [it for it in parts if it.sort != BOOLEAN or it.form in (CALL, VARIABLE)]

    def _fewest(self, literals: Literals) -> Literals:
        """Without the literals that the tests can spare. The conclusion is the last to go."""
        for literal in (*sorted(literals[1:], key=lambda it: -it.size), literals[0]):
            fewer = tuple(it for it in literals if it is not literal)
            if fewer and self._screen.passes(fewer, thoroughly=True):
                literals = fewer
        return literals

    def _apart(self, literals: Literals) -> Literals:
        """With a new variable for only some occurrences of a subterm, as often as tests allow."""
        if sum(literal.size for literal in literals) > tuning.LARGEST_TO_RENAME_APART:
            return literals
        for part in sorted(self._parts(literals), key=lambda part: -part.size):
            count = sum(_occurrences(part, literal) for literal in literals)
            sizes = range(1, min(count // 2 if part.form is VARIABLE else count - 1, 3) + 1)
            choices = (it for size in sizes for it in combinations(range(count), size))
            for chosen in islice(choices, tuning.MOST_RENAMINGS):
                general = self._renamed(literals, part, chosen)
                if self._screen.passes(general, thoroughly=True):
                    return self._apart(self._abstracted(general))
        return literals

    def _renamed(self, literals: Literals, part: Term, chosen: tuple[int, ...]) -> Literals:
        terms, variable, seen = self._terms, self._terms.fresh(part.sort), [-1]

        def visit(term: Term) -> Term:
            if term is part:
                seen[0] += 1
                return variable if seen[0] in chosen else part
            if term.size <= part.size:
                return term
            terms.meter.spend(2)
            return terms.build(term.head, tuple(map(visit, term.args)))

        return tuple(map(visit, literals))

    def _with_a_condition(self, literals: Literals) -> Iterator[Generalisation]:
        """With a variable for a call, of which only some property of the call is assumed."""
        terms = self._terms
        for call in (it for it in self._parts(literals) if it.form is CALL):
            changes = {call: terms.fresh(call.sort)}
            general = tuple(terms.instantiate(literal, changes) for literal in literals)
            for condition in self._properties(call, literals):
                side = (terms.not_(condition), *literals[1:])
                assumed = (*general, terms.instantiate(condition, changes))
                if (
                    side[0] not in literals
                    and self._screen.passes(side)
                    and self._screen.passes(assumed)
                ):
                    main = self._apart(self._fewest(self._abstracted(assumed)))
                    needed = self._conjecture(self._fewest(side))
                    if self._screen.passes(needed.literals, thoroughly=True):
                        yield Generalisation(self._conjecture(main), (needed,))
                        break

    def _properties(self, call: Term, literals: Literals) -> Iterator[Term]:
        """The user's predicates, a sign, a constructor, or what is assumed of an argument."""
        terms = self._terms
        if call.sort == BIG_INT:
            yield from (terms.at_most(terms.integer(bound), call) for bound in (0, 1))
        for case in terms.constructors(call.sort):
            if not case.fields:
                yield terms.not_(terms.test(case, call))
        for predicate in self._predicates:
            params = self._knowledge.meaning(predicate).params
            if [param.sort for param in params] == [call.sort]:
                yield terms.make(predicate, (call,))
        for arg in (it for it in call.args if it.sort == call.sort and it.form is VARIABLE):
            about = (it for it in literals[1:] if occurs(arg, it) and not occurs(call, it))
            yield from (terms.instantiate(literal, {arg: call}) for literal in about)


def _occurrences(part: Term, whole: Term) -> int:
    return 1 if whole is part else sum(_occurrences(part, arg) for arg in whole.args)
