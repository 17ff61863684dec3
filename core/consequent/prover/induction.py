"""Induction hypotheses, as formulas. Every proof by induction in the solver takes them from here.

There are two principles. Induction on values assumes a claim of smaller arguments. Induction on a
run assumes it of the calls that the run makes and returns from, so it needs no termination.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice, product

from consequent import tuning
from consequent.ir.sorts import Kind, Sort
from consequent.records import record
from consequent.smt.terms import Term, Terms
from consequent.smt.theories.context import Context
from consequent.smt.theories.programs.calls import Instance


@record
class Hypothesis:
    """When `applies` is true, the claim may be assumed with some of its variables changed."""

    applies: Term
    changes: Mapping[Term, Term]


def smaller_values(terms: Terms, whole: Term, sort: Sort) -> Iterator[Hypothesis]:
    """The hypotheses for the direct parts of a value, or for the number before it.

    `sort` is the value's type as it was declared, which a part must have too.
    """
    if sort.cases:
        return
    match whole.sort.kind:
        case Kind.BIG_INT:
            yield Hypothesis(terms.less(terms.zero, whole), {whole: terms.offset(whole, -1)})
        case Kind.MACHINE_INT:
            # Even where it is not used, a number out of range contradicts the range's lemmas.
            exists = terms.less(terms.zero, whole)
            yield Hypothesis(exists, {whole: terms.ite(exists, terms.offset(whole, -1), whole)})
        case Kind.LIST:
            yield Hypothesis(terms.not_(terms.is_nil(whole)), {whole: terms.tail(whole)})
        case Kind.DATA:
            for case in terms.program.constructors(sort):
                for part, field in zip(terms.fields(case.name, whole), case.fields, strict=True):
                    # A `Box[Light]` inside a `Box[Red.type]` gets no hypothesis.
                    if field._replace(cases=()) == sort:
                        yield Hypothesis(terms.is_(case.name, whole), {whole: part})


def on_each_and_all(terms: Terms, wholes: Mapping[Term, Sort]) -> Iterator[Hypothesis]:
    """Hypotheses that make one value smaller, then those that make all of them smaller."""
    options = [found for it in wholes.items() if (found := list(smaller_values(terms, *it)))]
    for hypotheses in options:
        yield from hypotheses
    if len(options) > 1:
        for parts in islice(product(*options), tuning.JOINT_HYPOTHESES):
            yield _joined(terms, parts)


def in_step(terms: Terms, wholes: Sequence[Term]) -> Iterator[Hypothesis]:
    """Hypotheses that take the same part of each of several values of one sort."""
    for parts in zip(*(smaller_values(terms, whole, whole.sort) for whole in wholes), strict=True):
        yield _joined(terms, parts)


def assume_of_calls(
    context: Context, calls: Iterable[Instance], claim: Callable[[Instance], Term]
) -> None:
    """Assumes a claim of each call that a run makes: as a hypothesis, or once it is proved."""
    for call in calls:
        context.assume_if(call.reached, claim(call))


def _joined(terms: Terms, parts: Sequence[Hypothesis]) -> Hypothesis:
    changes = {whole: smaller for part in parts for whole, smaller in part.changes.items()}
    return Hypothesis(terms.and_(*(part.applies for part in parts)), changes)
