"""Random programs: folds, other functions with contracts, and lemmas about them.

A random claim is nearly always false, and plainly so. So each is the best of several: one that no
sample input breaks, or that only a few do. Those are where a false proof could hide.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from random import Random

from benchmarks.program_expressions import (
    Expression,
    Expressions,
    Failure,
    Function,
    Values,
    variable,
)
from benchmarks.program_operations import PREAMBLE, TYPES, random_value

_CANDIDATES = 14
_SAMPLES = 25
_MARK = re.compile(r"«(\d+)\||»")


@dataclass(frozen=True)
class Site:
    start: int
    end: int
    kinds: tuple[str, ...]
    number: int


@dataclass(frozen=True)
class RandomProgram:
    text: str
    functions: list[Function]
    sites: list[Site]
    wraps: bool  # it is for `--no-overflow-checks`

    def site_at(self, start: int, end: int, kind: str) -> int | None:
        around = [s for s in self.sites if kind in s.kinds and s.start <= start and end <= s.end]
        return min(around, key=lambda site: site.end - site.start).number if around else None


def inputs(function: Function, random: Random, count: int) -> Iterator[Values]:
    for _ in range(count):
        yield {param.text: random_value(param.sort, random) for param in function.params}


def failure(function: Function, values: Values) -> tuple[int, str] | None:
    """The site and the kind of the first check that a call fails."""
    try:
        if function.admits(values):
            function.run(values)
    except Failure as failed:
        return failed.check
    except RecursionError:
        pass  # nested folds can grow a list exponentially, and such a sample tells nothing
    return None


def random_program(seed: int) -> RandomProgram:
    random = Random(seed)
    others = [sort for sort in TYPES if sort not in ("bool", "big")]
    walked = random.choice(["tree", "tree", "list", "int"])
    sorts = list(dict.fromkeys(["bool", "big", walked, *random.sample(others, 2)]))
    if "spans" in sorts and "span" not in sorts:
        sorts.append("span")
    generator = _Generator(Expressions(random, sorts, wraps=random.random() < 0.3))
    functions = [generator.fold(f"fold{n}", walked) for n in range(2 * (walked != "int"))]
    functions += [generator.helper(f"helper{n}") for n in range(1 + (walked == "int"))]
    functions += [generator.lemma(f"lemma{n}") for n in range(2)]
    marked = PREAMBLE + "".join(function.text() + "\n" for function in functions)
    sites, opened, removed = [], [], 0
    for mark in _MARK.finditer(marked):
        if mark[1]:
            opened.append((mark.start() - removed, int(mark[1])))
        else:
            start, number = opened.pop()
            sites.append(Site(start, mark.start() - removed, generator.made.kinds[number], number))
        removed += len(mark[0])
    return RandomProgram(_MARK.sub("", marked), functions, sites, generator.made.wraps)


class _Generator:
    def __init__(self, made: Expressions) -> None:
        self.made, self.random = made, made.random

    def fold(self, name: str, walked: str) -> Function:
        made, random = self.made, self.random
        function = self._header(name, [walked], more=random.random() < 0.3)
        whole, *others = function.params

        def case(names: list[Expression]) -> Expression:
            parts = [it for it in names if it.sort == walked]
            fields = [it for it in names if it.sort != walked] + others
            calls = [made.call(function, [part, *others]) for part in parts]
            for _ in range(_CANDIDATES):
                value = made.make(function.result, fields + calls * 3, 2 if calls else 1)
                if all(value.text.count(call.text) == 1 for call in calls):
                    return value
            return made.make(function.result, fields, 1) if not calls else calls[0]

        def guard(names: list[Expression]) -> Expression:
            return made.make("bool", names + others, 1)

        self._improve(function, "body", lambda: made.match(whole, function.result, case, guard))
        return self._finish(function, claims=random.random() < 0.5)

    def helper(self, name: str) -> Function:
        function = self._header(name, [self.random.choice(self.made.sorts)], more=True)
        function.is_opaque = self.random.random() < 0.15
        self._restrict(function)
        self._improve(function, "body", lambda: self.made.make(function.result, function.params, 3))
        return self._finish(function, claims=self.random.random() < 0.7)

    def lemma(self, name: str) -> Function:
        function = self._header(name, self.random.choices(self.made.sorts[2:], k=2), more=True)
        function.result, function.is_lemma = "bool", True
        self._restrict(function)
        calls = [self._call(callee, function.params) for callee in self.made.functions * 2]
        scope = function.params + calls
        self._improve(function, "body", lambda: self._claim(scope, calls))
        return function

    def _call(self, callee: Function, scope: list[Expression]) -> Expression:
        args = [self.made.make(it.sort, scope, self.random.randint(0, 1)) for it in callee.params]
        return self.made.call(callee, args)

    def _header(self, name: str, sorts: list[str], *, more: bool) -> Function:
        made = self.made
        params = [made.fresh(sort) for sort in sorts + [self.random.choice(made.sorts)] * more]
        result = self.random.choice([sort for sort in made.sorts if sort != "function"])
        return Function(name, params, result, site=made.site("postcondition"))

    def _restrict(self, function: Function) -> None:
        if self.random.random() < 0.4:
            return
        samples = list(inputs(function, self.random, _SAMPLES))
        for _ in range(_CANDIDATES):
            function.precondition = self._claim(function.params, function.params)
            with suppress(Failure, RecursionError):
                if 0 < sum(map(function.admits, samples)) < len(samples):
                    return

    def _finish(self, function: Function, *, claims: bool) -> Function:
        if claims:
            result = variable("res", function.result)
            scope = [result, result, *function.params]
            self._improve(function, "postcondition", lambda: self._claim(scope, [result]))
        self.made.functions.append(function)
        return function

    def _claim(self, scope: list[Expression], topics: list[Expression]) -> Expression:
        for _ in range(_CANDIDATES):
            claim = self.made.make("bool", scope, self.random.choice([2, 3, 3]))
            if any(topic.text in claim.text for topic in topics):
                break
        return claim

    def _improve(self, function: Function, part: str, make: Callable[[], Expression]) -> None:
        """Sets a part of the function to the candidate that the fewest samples break."""
        samples = list(inputs(function, self.random, _SAMPLES))
        wanted = self.random.choice([0, 0, 1])
        scored = []
        for _ in range(_CANDIDATES):
            setattr(function, part, candidate := make())
            failures = sum(failure(function, values) is not None for values in samples)
            scored.append((abs(failures - wanted), candidate))
            if failures == wanted:
                break
        setattr(function, part, min(scored, key=lambda pair: pair[0])[1])
