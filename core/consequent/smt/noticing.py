"""Showing each new term to the theories that it concerns."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache

from consequent import tuning
from consequent.ir.sorts import Kind
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.theory import Theory

_Notice = Callable[..., None]  # that method of a class

_PLAIN = frozenset(
    {
        Operator.BOOLEAN,
        Operator.INTEGER,
        Operator.NOT,
        Operator.AND,
        Operator.OR,
        Operator.AT_MOST,
        Operator.SUM,
    }
)


class Noticer:
    """For a list of theories, which may grow."""

    def __init__(self, context: Context, theories: list[Theory]) -> None:
        self._context = context
        self._theories = theories
        self._notices: tuple[_Notice, ...] = ()  # of the theories as they were last seen
        self._listeners: dict[tuple[Operator, Kind], list[Callable[[Term], None]]] = {}

    def notice(self, root: Term) -> None:
        """Shows the theories the new parts of a term, each after its arguments."""
        index, noticed = self._context.index, self._context.index.noticed
        if root in noticed:
            return
        if len(self._notices) != len(self._theories):
            self._notices = tuple(type(theory).notice for theory in self._theories)
            self._listeners = {}
        before, pending = len(noticed), [(root, iter(root.args))]
        while pending:
            term, args = pending[-1]
            for arg in args:
                if arg not in noticed:
                    pending.append((arg, iter(arg.args)))
                    break
            else:
                pending.pop()
                noticed.add(term)
                if term.head not in _PLAIN:
                    index.register(term)
                    key = (term.head, term.sort.kind)
                    if (listeners := self._listeners.get(key)) is None:
                        concerned = (self._theories[it] for it in _concerned(self._notices, *key))
                        listeners = self._listeners[key] = [it.notice for it in concerned]
                    for listener in listeners:
                        listener(term)
        self._context.budget.spend(tuning.WORK_PER_TERM * (len(noticed) - before))


@cache
def _concerned(notices: tuple[_Notice, ...], head: Operator, kind: Kind) -> Sequence[int]:
    """The positions of the theories that see such terms."""
    return [
        position
        for position, mark in enumerate(map(vars, notices))
        if "heads" not in mark or head in mark["heads"] or kind in mark["kinds"]
    ]
