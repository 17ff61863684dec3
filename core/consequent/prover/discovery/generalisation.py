"""Conjectures that imply a stuck case, and that are more likely to yield to induction.

These are the steps of Boyer and Moore's "A Computational Logic": use an equation and discard it,
put variables for subterms, and drop literals. Testing says how far each step can go.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, islice

from consequent import tuning
from consequent.ir.expressions import Op
from consequent.ir.sorts import BIG_INT, BOOLEAN, Kind
from consequent.prover.discovery.algebra import is_primitive
from consequent.prover.discovery.arithmetic import is_by_a_constant
from consequent.prover.discovery.cases import solution
from consequent.prover.discovery.conjectures import Conjecture, conjecture_of
from consequent.prover.discovery.knowledge import Knowledge, solved_forms
from consequent.prover.discovery.terms import (
    CALL,
    CONSTRUCTOR,
    EQUAL,
    LITERAL,
    VARIABLE,
    Symbol,
    Term,
    occurs,
    subterms,
    variables_in,
)
from consequent.prover.discovery.testing import Screen
from consequent.records import record

Literals = tuple[Term, ...]


@record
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
                dict.fromkeys(self._fertilised(self._without_divisions(whole.literals))),
                tuning.MOST_VARIANTS,
            ):
                if self._screen.passes(variant):
                    found.update(dict.fromkeys(self._generalised(variant)))
            self._found[whole] = [
                it for it in found if self._screen.passes(it.conjecture.literals, thoroughly=True)
            ]
        return self._found[whole]

    def _without_divisions(self, literals: Literals) -> Literals:
        """Where a literal gives `n % k`, with `q` for `n / k`, and `k * q + n % k` for `n`."""
        terms = self._terms
        for literal in (it for it in literals if it.form is EQUAL):
            rest, value = literal.args
            if not (is_primitive(rest, Op.REMAINDER) and is_by_a_constant(rest)):
                continue
            (whole, by), quotient = rest.args, terms.fresh(BIG_INT)
            if whole.form is VARIABLE and value.form is LITERAL:
                changes = {
                    rest: value,
                    terms.primitive(Op.DIVIDE, rest.args, BIG_INT): quotient,
                    whole: terms.arithmetic.sum([(by.head.data, quotient), (1, value)]),
                }
                return tuple(terms.instantiate(it, changes) for it in literals if it is not literal)
        return literals

    def _generalised(self, literals: Literals) -> Iterator[Generalisation]:
        general = self._fewest(self._abstracted(literals))
        general = self._apart(self._fewest(self._abstracted(self._cancelled(general))))
        yield Generalisation(self._conjecture(general))
        yield from self._with_a_condition(general)
        yield from self._with_hypotheses_moved(general)

    def _cancelled(self, literals: Literals) -> Literals:
        """Without the operands that two unions in the conclusion share, if the tests allow."""
        terms, (atom, is_true) = self._terms, self._terms.signed(literals[0])
        if (
            is_true
            or atom.form is not EQUAL
            or not all(is_primitive(it, Op.UNION) for it in atom.args)
        ):
            return literals
        left, right = atom.args
        own = [[it for it in a.args if it not in b.args] for a, b in ((left, right), (right, left))]
        if not all(own) or left.sort.kind is Kind.MAP:  # of maps, the order of operands matters
            return literals
        sides = (terms.primitive(Op.UNION, operands, left.sort) for operands in own)
        fewer = (terms.not_(terms.equal(*sides)), *literals[1:])
        # Of sets that is stronger. Of bags too, but only if no operand is there twice.
        is_stronger = all(len(set(side.args)) == len(side.args) for side in atom.args)
        return fewer if is_stronger and self._screen.passes(fewer) else literals

    def _solution(self, literal: Term) -> dict[Term, Term] | None:
        """As `solution`, and for `e == (x, y)` it has the fields of `e` for the variables."""
        terms, (value, pattern) = (
            self._terms,
            literal.args if literal.form is EQUAL else (literal, literal),
        )
        if pattern.form is CONSTRUCTOR and len(terms.constructors(pattern.sort)) == 1:
            for at, field in enumerate(pattern.args):
                if field.form is VARIABLE and not occurs(field, value):
                    return {field: terms.select(pattern.head, at, value)}
        return solution(terms, literal)

    def _conjecture(self, literals: Literals) -> Conjecture:
        """A denied equation or call makes the best conclusion, since it can become a rule."""
        terms, signed = self._terms, self._terms.signed
        while changes := next(filter(None, map(self._solution, literals)), None):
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
                unused = (
                    it for it in equations if not any(side in group for side, _ in self._steps(it))
                )
                kept = rest[1:] if self._screen.passes(rest) else (*rest[1:], *unused)
                for changed in self._changed(atom, group):
                    yield (changed if is_true else terms.not_(changed), *kept)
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
        parts = self._parts(literals)
        passed = {
            arg for it in subterms(literals[0]) if it.form is CALL for arg in it.args if arg.args
        }
        for call in (
            it for it in parts if it.form is CALL or (it.form is CONSTRUCTOR and it in passed)
        ):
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

    def _with_hypotheses_moved(self, literals: Literals) -> Iterator[Generalisation]:
        """With variables for calls `f(x)` and `f(y)`, and a hypothesis on `x` and `y` for them."""
        terms, calls = self._terms, [it for it in self._parts(literals[:1]) if it.form is CALL]
        for hypothesis in literals[1:]:
            subjects = variables_in(hypothesis)
            moved = {
                arg: it
                for it in calls
                for arg in it.args
                if arg in subjects and arg.sort == it.sort
            }
            if len(moved) == len(subjects) > 1:
                condition = terms.instantiate(hypothesis, moved)
                changes = {call: terms.fresh(call.sort) for call in moved.values()}
                main = tuple(terms.instantiate(it, changes) for it in (literals[0], condition))
                side = (terms.not_(condition), hypothesis)
                if self._screen.passes(main) and self._screen.passes(side, thoroughly=True):
                    yield Generalisation(self._conjecture(main), (self._conjecture(side),))

    def _properties(self, call: Term, literals: Literals) -> Iterator[Term]:
        """The user's predicates, a sign, a constructor, or what is assumed of another value."""
        terms = self._terms
        if call.sort == BIG_INT:
            yield from (terms.at_most(terms.integer(bound), call) for bound in (0, 1))
        for case in terms.constructors(call.sort):
            if not case.fields:
                yield terms.not_(terms.test(case, call))
        for predicate in self._predicates:
            params = self._knowledge.meaning(predicate).params
            if [param.sort for param in params] == [call.sort]:
                around = (
                    it for it in subterms(*literals) if it.form is CONSTRUCTOR and call in it.args
                )
                subjects = [call, *(it for it in around if it.sort == call.sort)]
                yield from (terms.make(predicate, (subject,)) for subject in subjects)
        for other in (it for it in variables_in(*literals) if it.sort == call.sort):
            about = (it for it in literals[1:] if occurs(other, it) and not occurs(call, it))
            yield from (terms.instantiate(literal, {other: call}) for literal in about)


def _occurrences(part: Term, whole: Term) -> int:
    return 1 if whole is part else sum(_occurrences(part, arg) for arg in whole.args)
