"""The terms of a query, arranged for the theories to look up."""

from __future__ import annotations

from collections import defaultdict

from consequent.ir.sorts import Sort
from consequent.smt.terms import Operator, Term

# Which arguments are looked at as whole values, so that distinct ones need distinct values.
_WHOLE_ARGUMENTS = {
    Operator.AUXILIARY: slice(None),
    Operator.CALL: slice(None),
    Operator.CLOSURE: slice(None),
    Operator.FORALL: slice(None),
    Operator.APPLY: slice(1, None),
    Operator.CONSTRUCT: slice(None),
    Operator.CONS: slice(0, 1),
    Operator.ELEMENTS: slice(None),
    Operator.MEMBER: slice(0, 1),
    Operator.STORE: slice(1, None),
    Operator.LOOKUP: slice(1, None),
    Operator.FILL: slice(1, None),
    Operator.UPDATED: slice(2, None),
    Operator.STRING: slice(None),
}

_POSITIVE, _NEGATIVE, _EITHER = 1, 2, 3
_OPPOSITE = {_POSITIVE: _NEGATIVE, _NEGATIVE: _POSITIVE, _EITHER: _EITHER}
_SAME = {polarity: polarity for polarity in _OPPOSITE}
# The polarity of a connective's operands, by its own.
_BELOW = {Operator.NOT: _OPPOSITE, Operator.AND: _SAME, Operator.OR: _SAME}


class TermIndex:
    """The terms that the theories have been shown, oldest first. It only grows."""

    def __init__(self) -> None:
        self.noticed: set[Term] = set()
        self.by_sort: defaultdict[Sort, list[Term]] = defaultdict(list)
        self.equations: defaultdict[Sort, list[Term]] = defaultdict(list)  # by their sides' sort
        self.whole_values: defaultdict[Sort, dict[Term, None]] = defaultdict(dict)
        self._denied: set[Term] = set()
        self._unsearched: list[Term] = []  # lemmas: many queries end before anyone asks
        self._polarities: dict[Term, int] = {}

    def register(self, term: Term) -> None:
        """Lists a term that is not a connective or plain arithmetic."""
        self.by_sort[term.sort].append(term)
        if term.head is Operator.EQUAL:
            self.equations[term.args[0].sort].append(term)
        elif term.head in _WHOLE_ARGUMENTS:
            for arg in term.args[_WHOLE_ARGUMENTS[term.head]]:
                self.whole_values[arg.sort][arg] = None

    def note_denials(self, lemma: Term) -> None:
        """Has the equations that stand negated in a lemma counted as `denied`."""
        self._unsearched.append(lemma)

    @property
    def denied(self) -> set[Term]:
        """The equations whose falsity can matter. Any other may as well be true."""
        if self._unsearched:
            self._find_denials()
        return self._denied

    def _find_denials(self) -> None:
        polarities, pending = self._polarities, [(it, _POSITIVE) for it in self._unsearched]
        self._unsearched = []
        while pending:
            term, polarity = pending.pop()
            known = polarities.get(term, 0)
            if not polarity & ~known:
                continue
            polarities[term] = known | polarity
            if term.head is Operator.EQUAL and polarity & _NEGATIVE:
                self._denied.add(term)
            inner = _BELOW[term.head][polarity] if term.head in _BELOW else _EITHER
            for arg in term.args:
                if arg.args and polarities.get(arg) != _EITHER:
                    pending.append((arg, inner))
