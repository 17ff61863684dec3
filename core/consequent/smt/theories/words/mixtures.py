"""Words together with contents and suffixes. No paper decides these, so this only tries.

The lemmas carry what the equations say over to the list theory. For values, a list that no equation
constrains keeps the one that its content calls for, and the other cores are cut down to letters.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from consequent import tuning
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.words.lengths import exactly
from consequent.smt.theories.words.normal_forms import OPERATORS
from consequent.smt.theories.words.solved import Solved
from consequent.smt.theories.words.symbols import Letter, Unknown, is_simple, mentions, unknowns
from consequent.smt.theories.words.witnesses import spell_out


def relate_suffixes(solved: Solved, shared_lengths: Sequence[Term]) -> None:
    """Lists share at least what their words share."""
    terms, forms = solved.context.terms, solved.forms
    for shared in shared_lengths:
        form, found = solved.solution.common_suffix(*map(forms.word, shared.args))
        least = form.term(terms, forms.length)
        if solved.model.integer(least) > solved.model.integer(shared):
            solved.conclude_from(found, terms.at_most(least, shared))


def relate_contents(solved: Solved, *, has_suffixes: bool) -> None:
    """A list holds what the parts of its word hold."""
    terms = solved.context.terms
    for group in solved.classes.values():
        if not solved.length(group[0]):
            continue
        for term in group:
            # With a content of its own, the list theory relates it to its equals and suffixes.
            if term.head in OPERATORS and (has_suffixes or len(group) > 1):
                content = terms.content(term)
                solved.conclude(
                    (), terms.equal(terms.make(Operator.CONTENT, (term,), content.sort), content)
                )
        is_built = any(term.head in (Operator.CONS, *OPERATORS) for term in group)
        word = solved.resolved(group[0])
        is_periodic = any(core.name in solved.system.periods for core in unknowns(word))
        is_a_core = any(word == (Unknown(term.id),) for term in group)
        if not is_built and (is_periodic or not is_a_core):
            _describe_content(solved, group[0])


def _describe_content(solved: Solved, whole: Term) -> None:
    """Says nothing if a core that is not empty has no term."""
    terms, forms, system = solved.context.terms, solved.forms, solved.system
    word, reasons = system.resolve(forms.word(whole))
    letters = [symbol for symbol in word if isinstance(symbol, Letter)]
    contents = []
    for core in unknowns(word):
        if core.name in system.periods:
            used, because = solved.solution.letters_of_period(core.name)
            letters, reasons = [*letters, *used], reasons | because
        elif (atom := forms.atom(core.name)) is not None:
            contents.append(terms.content(atom))
        elif solved.solution.length(core.name):
            return
        else:
            reasons |= {exactly(system.length(core.name), 0)}
    content = terms.content(whole)
    named = terms.elements((forms.term(letter.name) for letter in letters), content.sort)
    solved.conclude(reasons, terms.equal(content, reduce(terms.union, contents, named)))


def unconstrained(solved: Solved) -> frozenset[int]:
    """The cores that are terms, and that any list can stand for."""
    system = solved.system
    return frozenset(
        atom.id
        for atom in solved.atoms()
        if atom.id not in system.bindings and atom.id not in system.periods
        if atom.id not in system.palindromes or solved.length(atom) <= 1
    )


def unnamed_cores(solved: Solved) -> list[int]:
    """Those whose contents the list theory knows nothing of."""
    cores = {core.name for atom in solved.atoms() for core in unknowns(solved.resolved(atom))}
    cores -= unconstrained(solved) | solved.system.periods.keys()
    return sorted(core for core in cores if solved.solution.length(core))


def name_core(solved: Solved, core: int) -> None:
    """Takes a step toward a term for it, or gives terms to its elements."""
    context, terms = solved.context, solved.context.terms
    words = {atom: word for atom in solved.atoms() if mentions(word := solved.resolved(atom), core)}
    owner = min(words, key=lambda term: (not is_simple(words[term]), len(words[term])))
    word, length = words[owner], solved.length(owner)
    if core not in solved.system.palindromes and is_simple(word) and len(word) > 1:
        context.watch(terms.tail(terms.reverse(owner) if isinstance(word[0], Unknown) else owner))
        return
    if length <= tuning.LONGEST_SPELLED_WORD:
        spell_out(solved, owner)
    # Or the next model would escape to a length that is not spelled out.
    context.prefer(
        terms.at_most(terms.length(owner), terms.integer(min(length, tuning.LONGEST_SPELLED_WORD)))
    )
