"""Reading one of Z3's models."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from consequent.smt.terms import Operator, Term

# Two terms of one sort are equal in a model if they have one key. An integer's is its value.
Key = int


class Model:
    """It is total: any term has a value, though only lemmas constrain it."""

    def __init__(self, evaluate: Callable[[Term], Key]) -> None:
        self._evaluate = evaluate
        self._keys: dict[Term, Key] = {}

    def key(self, term: Term) -> Key:
        key = self._keys.get(term)
        if key is None:
            key = self._keys[term] = self._compute(term)
        return key

    def holds(self, formula: Term) -> bool:
        return bool(self.key(formula))

    def integer(self, term: Term) -> int:
        return self.key(term)

    def classes(self, terms: Iterable[Term]) -> dict[Key, list[Term]]:
        """Terms of one sort, grouped by equality, in their order."""
        groups: dict[Key, list[Term]] = {}
        for term in terms:
            groups.setdefault(self.key(term), []).append(term)
        return groups

    def _compute(self, term: Term) -> Key:
        # What is quicker to work out here than to ask.
        match term.head:
            case Operator.BOOLEAN | Operator.INTEGER:
                return int(term.data)
            case Operator.NOT:
                return 1 - self.key(term.args[0])
            case Operator.AND:
                return int(all(map(self.key, term.args)))
            case Operator.OR:
                return int(any(map(self.key, term.args)))
            case Operator.AT_MOST:
                return int(self.key(term.args[0]) <= term.data)
            case Operator.EQUAL:
                return int(self.key(term.args[0]) == self.key(term.args[1]))
            case Operator.SUM:
                constant, coefficients = term.data
                parts = zip(coefficients, term.args, strict=True)
                return int(constant + sum([factor * self.key(arg) for factor, arg in parts]))
            case _:
                return self._evaluate(term)
