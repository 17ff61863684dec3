"""The cases of a proof: lists of literals that must be shown to contradict each other."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from consequent import tuning
from consequent.ir.sorts import BIG_INT
from consequent.prover.discovery.algebra import Algebra
from consequent.prover.discovery.knowledge import solved_forms
from consequent.prover.discovery.recursion import linear_facts
from consequent.prover.discovery.rewriting import Rewriter
from consequent.prover.discovery.terms import (
    CONSTRUCTOR,
    EQUAL,
    IF,
    NONNEGATIVE,
    SELECTOR,
    TEST,
    VARIABLE,
    Substitution,
    Term,
    occurs,
    subterms,
)
from consequent.records import record


@record
class Case:
    literals: tuple[Term, ...]
    values: tuple[Term, ...] = ()  # what each variable of the conjecture is in this case
    instances: int = 0  # how many instances of hypotheses and lemmas have been added
    splits: int = 0  # how many splits that were not forced have led to it
    has_hypothesis: bool = False  # whether an induction hypothesis has matched in full

    def substituted(self, terms: Algebra, changes: Substitution) -> Case:
        literals = tuple(terms.instantiate(literal, changes) for literal in self.literals)
        values = tuple(terms.instantiate(value, changes) for value in self.values)
        return replace(self, literals=literals, values=values)

    def assuming(self, *literals: Term) -> Case:
        return replace(self, literals=(*self.literals, *literals))


def normalised(terms: Algebra, rewriter: Rewriter, case: Case) -> Case | None:
    """Each literal simplified by the others, and assumed by `rewriter`. None if one is false."""
    literals = list(case.literals)
    unchanged, position = 0, 0
    # The conclusion is first, and is best simplified last.
    for _ in range(tuning.PASSES_OVER_A_CASE * (len(literals) + 2)):
        if unchanged >= len(literals):
            break
        position = (position - 1) % len(literals)
        old = literals[position]
        was_assumed = rewriter.retract(old) if literals.count(old) == 1 else False
        new = _tightened(terms, rewriter, rewriter.simplify(old))
        if new is terms.false:
            return None
        parts = terms.conjuncts(new)[::-1]
        if len(parts) != 1:
            literals[position : position + 1] = parts
            position, unchanged = position + len(parts), 0 if parts else unchanged
            continue
        literals[position] = new
        if (changes := solution(terms, new)) is not None:
            for literal in literals:
                rewriter.retract(literal)
            case = replace(case, literals=tuple(literals)).substituted(terms, changes)
            return normalised(terms, rewriter, case)
        is_assumed = rewriter.assume(new)
        unchanged = unchanged + 1 if not is_assumed or (was_assumed and new is old) else 1
    return replace(case, literals=tuple(literals))


def forced_split(terms: Algebra, literals: Sequence[Term]) -> Term | None:
    """A test that must be split on before the literals can be compared with anything."""
    atoms = [terms.signed(literal) for literal in literals]
    for atom, is_true in atoms:
        if atom.form is TEST and (
            atom.args[0].form is VARIABLE or (is_true and atom.head.data.fields)
        ):
            return atom
    parts = subterms(*(atom for atom, _ in atoms))
    terms.meter.spend(len(parts) // 2)
    for part in parts:
        if part.form is IF:
            return innermost_test(part)
    for part in reversed(parts):
        if part.form is SELECTOR and part.args[0].form not in (CONSTRUCTOR, SELECTOR):
            return part
    return None


def innermost_test(term: Term) -> Term:
    """The first test in it that has no `IF` inside, or else the term itself."""
    choice = next((part for part in subterms(term) if part.form is IF), None)
    return term if choice is None else innermost_test(choice.args[0])


def split(terms: Algebra, case: Case, on: Term) -> Iterator[Case]:
    """The cases for each constructor of a tested value, or else for each truth value of `on`."""
    if on.form not in (TEST, SELECTOR):
        yield from (case.assuming(on), case.assuming(terms.not_(on)))
        return
    target = on.args[0]
    while target.form is SELECTOR and target.args[0].form is not CONSTRUCTOR:
        target = target.args[0]
    for constructor in terms.constructors(target.sort):
        value = terms.make(constructor, tuple(map(terms.fresh, constructor.fields)))
        known = case.substituted(terms, {target: value})
        yield known if target.form is VARIABLE else known.assuming(terms.equal(target, value))


def solution(terms: Algebra, literal: Term) -> Substitution | None:
    """The value that the literal gives to a variable."""
    atom, is_true = terms.signed(literal)
    if atom.form is VARIABLE:
        return {atom: terms.true if is_true else terms.false}
    if literal.form is not EQUAL:
        return None
    left, right = literal.args
    pairs = solved_forms(terms, literal) if left.sort == BIG_INT else [(left, right), (right, left)]
    solved = [it for it in pairs if it[0].form is VARIABLE and not occurs(*it)]
    return dict([max(solved, key=lambda it: it[0].number)]) if solved else None


def _tightened(terms: Algebra, rewriter: Rewriter, literal: Term) -> Term:
    """A bound that the other literals meet from the other side is an equation."""
    if terms.signed(literal)[0].form is NONNEGATIVE:
        (bound,), _ = linear_facts(terms, [literal])
        if rewriter.excludes(terms.arithmetic.sum([(1, bound)], -1)):
            return terms.equal(bound, terms.integer(0))
    return literal
