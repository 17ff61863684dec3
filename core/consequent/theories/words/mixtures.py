"""Words together with contents and suffixes. No paper decides these, so this only tries.

The lemmas carry what the equations say over to the list theory. For values, a list that no equation
constrains keeps the one that its content calls for, and the other cores are cut down to letters.
"""

from __future__ import annotations

from collections.abc import Sequence

from consequent.logic.sorts import set_of
from consequent.logic.terms import Head, Term
from consequent.theories.words.normal_forms import OPERATORS
from consequent.theories.words.solved import Solved
from consequent.theories.words.symbols import Letter, Unknown, is_simple, mentions, unknowns
from consequent.theories.words.witnesses import spell_out

_LONGEST_SPELLED = 12


def relate_suffixes(solved: Solved, shared_lengths: Sequence[Term]) -> None:
    """Lists share at least what their words share."""
    terms, forms = solved.context.terms, solved.forms
    for shared in shared_lengths:
        form, found = solved.solution.common_suffix(*map(forms.word, shared.args))
        least = form.term(terms, forms.length)
        if solved.model.integer(least) > solved.model.integer(shared):
            solved.conclude_from(found, terms.at_most(least, shared))


def relate_contents(solved: Solved) -> None:
    """A list holds what the parts of its word hold."""
    terms, forms = solved.context.terms, solved.forms
    sort = set_of(solved.sort.args[0])
    for group in solved.classes.values():
        if not solved.length(group[0]):
            continue
        for term in group:
            if term.head in OPERATORS and len(group) > 1:
                whole = terms.make(Head.CONTENT, (term,), sort)
                solved.conclude((), terms.equal(whole, terms.content(term)))
        if any(term.head in (Head.CONS, *OPERATORS) for term in group):
            continue
        word, reasons = solved.system.resolve(forms.word(group[0]))
        cores = [forms.atom(core.name) for core in unknowns(word)]
        if None not in cores and not any(core in group for core in cores):
            parts = terms.elements(
                (forms.term(s.name) for s in word if isinstance(s, Letter)), sort
            )
            for core in filter(None, cores):
                parts = terms.union(parts, terms.content(core))
            solved.conclude(reasons, terms.equal(terms.content(group[0]), parts))


def unconstrained(solved: Solved) -> frozenset[int]:
    """The cores that are terms, and that any list can stand for."""
    system = solved.system
    return frozenset(
        atom.id
        for atom in solved.atoms()
        if atom.id not in system.bindings and atom.id not in system.periods
        if atom.id not in system.palindromes or solved.length(atom) <= 1
    )


def name_constrained_cores(solved: Solved) -> None:
    """Gives terms to the other cores, or to their elements, so that their contents are known."""
    context, system, free = solved.context, solved.system, unconstrained(solved)
    words = {atom: solved.resolved(atom) for atom in solved.atoms()}
    cores = {core.name for word in words.values() for core in unknowns(word)} - free
    for core in sorted(core for core in cores if solved.solution.length(core)):
        owner = min((t for t in words if mentions(words[t], core)), key=lambda t: len(words[t]))
        word, terms = words[owner], context.terms
        is_free = core not in system.periods and core not in system.palindromes
        if is_free and is_simple(word) and len(word) > 1:
            context.watch(
                terms.tail(terms.reverse(owner) if isinstance(word[0], Unknown) else owner)
            )
        elif solved.length(owner) <= _LONGEST_SPELLED:
            spell_out(solved, owner)
        else:
            context.prefer(terms.at_most(terms.length(owner), terms.integer(_LONGEST_SPELLED)))
