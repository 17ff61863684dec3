"""Lazy narrowing: inputs in order of size, each chosen only as far as its run looks at it.

A node of a data type picks its constructor when a run first asks for it. So one run stands for all
the inputs that differ only in what it never saw. The idea is that of Runciman, Naylor and Lindblad,
"SmallCheck and Lazy SmallCheck". As in Korat, by Boyapati, Khurshid and Marinov, a run goes on with
the first option at each new choice, and the other options wait for later runs.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import count
from typing import Any

from consequent.interpreter.domains import Domain, Domains, Row
from consequent.interpreter.domains.data import DataValues
from consequent.ir.program import Constructor
from consequent.ir.sorts import CONS, NIL, Kind, Sort
from consequent.ir.values import Data, ListValue, Value


class Choices:
    """The choices of one run. The first follow a script, and the others take their first option."""

    def __init__(self, domains: Domains, script: tuple[int, ...]) -> None:
        self._domains = domains
        self._script = script
        # For each choice, the size that its next option would add. None if it has no more.
        self.next_steps: list[int | None] = []

    def value(self, sort: Sort) -> Value:
        """A value whose choices are put off as far as its representation allows."""
        domain = self._domains[sort]
        if isinstance(domain, DataValues):
            return Unchosen(self, domain)
        if sort.kind is Kind.LIST:
            return ListValue([self.value(sort.args[0]) for _ in range(self._length(sort))])
        return self._whole(domain)

    def case(self, domain: DataValues) -> Constructor:
        cases = domain.cases_by_size
        option = min(self._option(), len(cases) - 1)
        is_last = option + 1 == len(cases)
        self.next_steps.append(None if is_last else cases[option + 1][0] - cases[option][0])
        return cases[option][1]

    def _length(self, sort: Sort) -> int:
        cases, option = sort.cases or (NIL, CONS), self._option()
        self.next_steps.append(
            1 + self._domains[sort.args[0]].least_size if CONS in cases else None
        )
        return option + (NIL not in cases) if CONS in cases else 0

    def _whole(self, domain: Domain) -> Value:
        option = self._option()
        taken = domain.ranked(option) or (domain.least_size, domain.smallest)
        following = domain.ranked(option + 1)
        self.next_steps.append(None if following is None else following[0] - taken[0])
        return taken[1]

    def _option(self) -> int:
        """It can be out of range: a run with another interpretation can read in another order."""
        position = len(self.next_steps)
        return self._script[position] if position < len(self._script) else 0


class Unchosen(Data):
    """A node that fills in each of its attributes when that is first read."""

    __slots__ = ("_case", "_choices", "_domain")

    def __init__(self, choices: Choices, domain: DataValues) -> None:
        self._choices, self._domain, self._hash = choices, domain, 0

    def __getattr__(self, name: str) -> Any:
        if name == "fields":
            self.fields = tuple([self._choices.value(sort) for sort in self._case.fields])
        elif name in ("constructor", "_case"):
            self._case: Constructor = self._choices.case(self._domain)
            self.constructor = self._case.name
        return object.__getattribute__(self, name)


def narrowed_rows(domains: Domains, sorts: Sequence[Sort]) -> Iterator[tuple[Row, int]]:
    """Rows to run, each with the number of choices scripted for it.

    Run a row before asking for the next, which depends on what the run has read. They end once
    every input agrees with one of them in all that was read of it.
    """
    turns = count()
    waiting: list[tuple[int, int, tuple[int, ...]]] = [(0, next(turns), ())]
    while waiting:
        size, _, script = heappop(waiting)
        choices = Choices(domains, script)
        yield tuple([choices.value(sort) for sort in sorts]), len(script)
        taken = (*script, *[0] * (len(choices.next_steps) - len(script)))
        # The other options of the earlier scripted choices are waiting already.
        for position in reversed(range(max(len(script) - 1, 0), len(choices.next_steps))):
            if (step := choices.next_steps[position]) is not None:
                sibling = (*taken[:position], taken[position] + 1)
                heappush(waiting, (size + step, next(turns), sibling))
