"""Matching a pattern against the terms of a query, up to the equalities of a model."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import islice

from consequent.smt.terms import Operator, Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.model import Model

Binding = dict[Term, Term]

APPLICATIONS = frozenset(
    {Operator.CALL, Operator.APPLY, Operator.MEMBER, Operator.LOOKUP, Operator.PRODUCT}
)
_MATCHED = APPLICATIONS | {
    Operator.CONSTRUCT,
    Operator.CONS,
    Operator.SELECT,
    Operator.APPEND,
    Operator.REVERSE,
}
_MATCHES_PER_PATTERN = 200


class Matcher:
    def __init__(self, context: Context, model: Model, ignored: Collection[Term]) -> None:
        self._context = context
        self._model = model
        self._by_symbol: defaultdict[object, list[Term]] = defaultdict(list)
        is_ignored = Mentions(ignored)
        for noticed in context.by_sort.values():
            context.budget.spend(len(noticed))
            for term in noticed:
                if term.head in _MATCHED and not is_ignored(term):
                    self._by_symbol[_symbol(term)].append(term)

    def matches(self, pattern: Term, variables: Collection[Term]) -> Iterator[tuple[Binding, Term]]:
        """Each with the term that it matched."""
        is_open = Mentions(variables)
        found = (
            (binding, term)
            for term in self._by_symbol[_symbol(pattern)]
            for binding in self._arguments(pattern, term, {}, is_open)
        )
        return islice(found, _MATCHES_PER_PATTERN)

    def _arguments(
        self, pattern: Term, term: Term, binding: Binding, is_open: Mentions
    ) -> Iterator[Binding]:
        self._context.budget.spend(3)
        bindings = [binding]
        pairs = list(zip(pattern.args, term.args, strict=True))
        # What is in one set may be in any other, through the equations between them.
        for mine, theirs in pairs[:1] if pattern.head is Operator.MEMBER else pairs:
            bindings = [new for old in bindings for new in self._match(mine, theirs, old, is_open)]
        return iter(bindings)

    def _match(
        self, pattern: Term, term: Term, binding: Binding, is_open: Mentions
    ) -> Iterator[Binding]:
        key, terms = self._model.key, self._context.terms
        if not is_open(pattern) or pattern in binding:
            if key(binding.get(pattern, pattern)) == key(term):
                yield binding
        elif pattern.head is Operator.VARIABLE:
            yield binding | {pattern: term}
        elif pattern.head is Operator.SUM:
            parts = [
                (k, a) for k, a in zip(pattern.data[1], pattern.args, strict=True) if is_open(a)
            ]
            if len(parts) == 1 and abs(parts[0][0]) == 1:
                ((factor, part),) = parts
                solved = terms.combine([(1, part), (factor, term), (-factor, pattern)])
                yield from self._match(part, solved, binding, is_open)
        elif pattern.head is Operator.ITE:  # mostly the wrapping of a machine integer
            for branch in pattern.args[1:]:
                yield from self._match(branch, term, binding, is_open)
        else:
            for equal in self._by_symbol[_symbol(pattern)]:
                if key(equal) == key(term):
                    yield from self._arguments(pattern, equal, binding, is_open)


class Mentions:
    """Whether a term has one of some variables inside it."""

    def __init__(self, variables: Collection[Term]) -> None:
        self._known = dict.fromkeys(variables, True)

    def __call__(self, term: Term) -> bool:
        if term not in self._known:
            self._known[term] = True in [self(arg) for arg in term.args]
        return self._known[term]


def _symbol(term: Term) -> object:
    owner = None
    if term.head in (Operator.APPLY, Operator.LOOKUP, Operator.SELECT, Operator.MEMBER):
        owner = term.args[-1 if term.head is Operator.MEMBER else 0].sort
    return term.head, term.data, term.sort, owner
