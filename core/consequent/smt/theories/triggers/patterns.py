"""Triggers: the terms to look for in a query, and how their arguments give the variables."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from typing import NamedTuple

from consequent.ir.values import Data, ListValue, Value
from consequent.records import record
from consequent.smt.terms import Operator, Term, Terms

# Whether a part of a pattern is a term of the query itself, with no variable in it.
IsGround = Callable[[Term], bool]


class Path(NamedTuple):
    """From an argument of one of a trigger's patterns down to a variable."""

    pattern: int
    argument: int
    steps: tuple[tuple[Term, int], ...] = ()  # each enters one argument of a term of the template

    def follow(self, terms: Terms, term: Term) -> tuple[Term, Term]:
        """The variable's term, and the condition that the argument has the pattern's shape."""
        conditions = []
        for shape, position in self.steps:
            if shape.head is Operator.CONSTRUCT:
                conditions.append(terms.is_(shape.data, term))
                term = terms.select(shape.data, position, term)
            elif shape.head is Operator.CONS:
                conditions.append(terms.not_(terms.is_nil(term)))
                term = terms.tail(term) if position else terms.head(term)
            else:
                constant, factors = shape.data
                factor = factors[position]
                others = ((-k, shape.args[i]) for i, k in enumerate(factors) if i != position)
                scaled = terms.offset(terms.combine([(1, term), *others]), -constant)
                if abs(factor) == 1:
                    term = terms.scale(factor, scaled)
                else:
                    term = terms.div(scaled, terms.integer(factor))
                    conditions.append(terms.equal(terms.scale(factor, term), scaled))
        return term, terms.and_(*conditions)

    def read(self, value: Value) -> Value | None:
        """The variable's value, if the argument has the pattern's shape."""
        for shape, position in self.steps:
            if isinstance(value, Data) and value.constructor == shape.data:
                value = value.fields[position]
            elif isinstance(value, ListValue) and len(value):
                value = value.tail if position else value.head
            elif isinstance(value, int) and (value - shape.data[0]) % shape.data[1][0] == 0:
                value = (value - shape.data[0]) // shape.data[1][0]
            else:
                return None
        return value


@record(eq=False)
class Trigger:
    """Patterns that are matched together. A bare variable matches any known term."""

    patterns: tuple[Term, ...]
    paths: tuple[tuple[Path, ...], ...]  # for each variable; several must agree
    ground: tuple[tuple[int, int, Term], ...]  # (pattern, argument, the term that it must equal)

    def nestings(self) -> list[tuple[int, int, int]]:
        """The arguments that are themselves patterns, as (pattern, argument, inner pattern)."""
        return [
            (outer, position, self.patterns.index(arg))
            for outer, pattern in enumerate(self.patterns)
            for position, arg in enumerate(pattern.args)
            if arg.args and arg in self.patterns
        ]


class Mentions:
    """Tells whether a term has one of some variables inside it."""

    def __init__(self, variables: Collection[Term]) -> None:
        self._known = dict.fromkeys(variables, True)

    def __call__(self, term: Term) -> bool:
        if term not in self._known:
            self._known[term] = True in [self(arg) for arg in term.args]
        return self._known[term]


def symbol_of(term: Term) -> Hashable:
    if term.head is Operator.VARIABLE:
        return None
    return (term.head, term.data[0] if term.head is Operator.CALL else term.data)


def arguments_of(pattern: Term) -> tuple[Term, ...]:
    return (pattern,) if pattern.head is Operator.VARIABLE else pattern.args


def paths_to(
    variables: Sequence[Term], patterns: Sequence[Term], is_ground: IsGround | None = None
) -> tuple[tuple[Path, ...], ...]:
    """For each variable its paths in the patterns, the shortest first."""
    found = [it for i, pattern in enumerate(patterns) for it in paths_in(pattern, i, is_ground)]
    return tuple(
        tuple(sorted((p for v, p in found if v is variable), key=lambda path: len(path.steps)))
        for variable in variables
    )


def paths_in(
    pattern: Term, index: int, is_ground: IsGround | None = None
) -> Iterator[tuple[Term, Path]]:
    """The variables that can be solved for in one pattern, each with its path.

    Only a pattern made of the query's own terms has `is_ground`. It can be solved in more ways.
    """
    pending = [(arg, Path(index, i)) for i, arg in enumerate(arguments_of(pattern))]
    for term, path in pending:
        opened = [i for i, arg in enumerate(term.args) if not (is_ground and is_ground(arg))]
        if term.head is Operator.VARIABLE:
            yield term, path
        elif term.head in (Operator.CONSTRUCT, Operator.CONS) or (
            term.head is Operator.SUM and len(opened) == 1
        ):
            steps = ((term.args[i], (*path.steps, (term, i))) for i in opened)
            pending += [(arg, path._replace(steps=longer)) for arg, longer in steps]
        elif term.head is Operator.ITE and is_ground is not None:
            # This is mostly the wrapping of a machine integer, whose oldest branch is the number.
            branches = [it for it in _branches(term) if not is_ground(it)]
            pending += [(min(branches, key=lambda it: it.id), path)] if branches else []


def _branches(term: Term) -> set[Term]:
    found, pending = {term}, [term]
    for choice in pending:
        for branch in choice.args[1:] if choice.head is Operator.ITE else ():
            pending += [] if branch in found else [branch]
            found.add(branch)
    return {it for it in found if it.head is not Operator.ITE}
