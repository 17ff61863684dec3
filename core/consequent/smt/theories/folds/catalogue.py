"""What one query knows of its program's folds. Each is looked up when it is first met."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import TypeVar

from consequent.ir.program import Function, bare_name
from consequent.ir.sorts import Kind, Sort, erase, substitute
from consequent.smt.theories.context import Context
from consequent.smt.theories.folds.analyses import analysed
from consequent.smt.theories.folds.cases import NoKnownRange, cases_of
from consequent.smt.theories.folds.ranges import Range, is_sufficiently_surjective, range_of
from consequent.smt.theories.folds.recognition import Body, Descent, descents
from consequent.smt.theories.programs.recursions import Recursions

_Result = TypeVar("_Result")


class FoldCatalogue(Recursions):
    def __init__(self, context: Context, overflow_checks: bool) -> None:
        super().__init__(context.program)
        self._context = context
        self._overflow_checks = overflow_checks
        self._descents: dict[str, Descent | None] = {}
        self._ranges: dict[str, Range | None] = {}
        self._tested: dict[str, set[Sort]] = {}  # the sorts of the fields that a fold tests
        # Folds with a range, which this query uses in a way that is not decided.
        self.undecided: set[str] = set()

    def descends_on(self, function: Function) -> int | None:
        descent = self.descent(function)
        return None if descent is None else descent.position

    def is_decided(self, function: Function) -> bool:
        return super().is_decided(function) or self.is_decided_fold(function)

    def is_decided_fold(self, function: Function) -> bool:
        return function.name not in self.undecided and self.range(function) is not None

    def describe(self, function: Function) -> str:
        if not self.is_fold(function):
            return super().describe(function)
        name = bare_name(function.name)
        return f"the fold `{name}` (its exact range is not known, and it has no postcondition)"

    def descent(self, function: Function) -> Descent | None:
        if function.name not in self._descents:
            cycle = self.graph.cycle(function.name)
            self._descents.update(dict.fromkeys((function.name, *cycle)))
            if cycle and not any(self._context.program.functions[f].opaque for f in cycle):
                find = partial(descents, self._context, self.graph, cycle)
                self._descents.update(self._analysed(cycle[0], cycle, find))
        return self._descents[function.name]

    def is_fold(self, function: Function) -> bool:
        descent = None if function.library else self.descent(function)
        return descent is not None and descent.is_fold

    def range(self, function: Function) -> Range | None:
        """The results that it has, if it is a fold for which they can be worked out exactly."""
        name = function.name
        if name not in self._ranges:
            found = None
            if self.is_fold(function) and len(self.graph.cycle(name)) == 1:
                find = partial(self._find_range, function)
                found, self._tested[name] = self._analysed(name, self._overflow_checks, find)
            self._ranges[name] = found
        return self._ranges[name]

    def is_sufficiently_surjective(self, function: Function, type_args: Sequence[Sort]) -> bool:
        """This depends on the types: many lists of Booleans have one length, but not of units."""
        types = dict(zip(function.type_params, type_args, strict=True))

        def has_several_values(sort: Sort) -> bool:
            sort = erase(substitute(sort, types))
            return sort.kind is not Kind.FUNCTION and self._context.cardinality(sort) != 1

        found = self.range(function)
        return (
            found is not None
            and all(map(has_several_values, self._tested[function.name]))
            and is_sufficiently_surjective(found, has_several_values)
        )

    def _analysed(self, name: str, question: Hashable, analyse: Callable[[], _Result]) -> _Result:
        return analysed(self._context.program, self._context.budget, name, question, analyse)

    def _find_range(self, function: Function) -> tuple[Range | None, set[Sort]]:
        """With the sorts of the fields that it tests."""
        position = self.descends_on(function)
        assert position is not None
        body = Body(self._context, self.graph, (function.name,), self._overflow_checks)
        try:
            cases = cases_of(body, function, position)
            found = range_of(body.terms, body.budget, cases, erase(function.result.sort))
        except NoKnownRange:
            return None, set()
        return found, {case.fields[it.field].sort for case in cases for it in case.tested}
