"""Guesses that order the results of integer functions: their signs, and monotonicity."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from consequent.ir.sorts import BIG_INT
from consequent.prover.discovery.conjectures import Conjecture
from consequent.prover.discovery.knowledge import Knowledge
from consequent.prover.discovery.lists import is_list_call
from consequent.prover.discovery.terms import CALL, NONNEGATIVE, Symbol, Term, subterms
from consequent.prover.discovery.testing import Screen


def inequalities(
    knowledge: Knowledge, screen: Screen, literals: Sequence[Term]
) -> Iterator[Conjecture]:
    """Those that pass their tests, for the functions whose results the literals compare."""
    compared = subterms(*(it for it in subterms(*literals) if it.form is NONNEGATIVE))
    calls = [
        it
        for it in compared
        if it.form is CALL and it.sort == BIG_INT and not is_list_call(it.head)
        if knowledge.meaning(it.head).definition is not None
    ]
    choices = [_signs(knowledge, symbol) for symbol in dict.fromkeys(it.head for it in calls)]
    varying = (
        (one.head, at)
        for one, other in combinations(calls, 2)
        if one.head is other.head
        for at, arg in enumerate(one.args)
        if arg.sort == BIG_INT and arg is not other.args[at]
    )
    choices += [_directions(knowledge, *it) for it in dict.fromkeys(varying)]
    for guesses in choices:
        tested = (it for it in guesses if screen.passes(it.literals, thoroughly=True))
        if (guess := next(tested, None)) is not None:
            yield guess


def _signs(knowledge: Knowledge, function: Symbol) -> list[Conjecture]:
    """That it is positive, or at least not negative."""
    terms = knowledge.terms
    call = terms.make(function, knowledge.meaning(function).params)
    guards = knowledge.guards_in(call)
    return [Conjecture((terms.at_most(call, terms.integer(it)), *guards)) for it in (0, -1)]


def _directions(knowledge: Knowledge, function: Symbol, position: int) -> list[Conjecture]:
    """That it never falls as one argument grows, or that it never rises."""
    terms, params = knowledge.terms, knowledge.meaning(function).params
    small, large = params[position], terms.variable(len(params), BIG_INT)
    before = terms.make(function, params)
    after = terms.instantiate(before, {small: large})
    given = (terms.at_most(small, large), *knowledge.guards_in(before, after))
    return [
        Conjecture((terms.at_most(*it, 1), *given)) for it in ((after, before), (before, after))
    ]
