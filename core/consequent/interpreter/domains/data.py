"""The domains of case classes and tuples."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import cast

from consequent import tuning
from consequent.interpreter.domains.base import Domain, Draw, halves
from consequent.ir.program import Constructor
from consequent.ir.sorts import Kind, Sort, erase
from consequent.ir.values import Data, ListValue, Value


class DataValues(Domain):
    @cached_property
    def cases(self) -> tuple[Constructor, ...]:
        return self._domains.program.input_constructors(self.sort)

    @cached_property
    def cases_by_size(self) -> list[tuple[int, Constructor]]:
        """Each with the size of its smallest value, in the order of those sizes."""
        sized = [
            (self._own_size(case) + sum(self._domains[it].least_size for it in case.fields), case)
            for case in self.cases
        ]
        return sorted(sized, key=lambda pair: pair[0])

    @cached_property
    def _own_fields(self) -> dict[str, list[int]]:
        """For each case, the positions of its subtrees."""
        return {
            case.name: [at for at, field in enumerate(case.fields) if self._is_own(field)]
            for case in self.cases
        }

    def _own_size(self, case: Constructor) -> int:
        return int(self.sort.kind is Kind.DATA and bool(case.fields))

    def _of_size(self, size: int) -> Iterator[Value]:
        for case in self.cases:
            rows = self._domains.rows(case.fields, size - self._own_size(case))
            yield from (Data(case.name, row) for row in rows)

    def _smaller(self, value: Value, depth: int) -> Iterator[Value]:
        node = cast(Data, value)
        yield from self._further_down(node)
        yield from self._subtrees(node)
        for row in self._domains.smaller_rows(node.fields, self._fields(node), depth):
            yield Data(node.constructor, row)

    def random(self, draw: Draw, size: int) -> Value:
        if size < -tuning.DEPTH_PAST_THE_SIZE:
            return self.smallest
        cases = [case for case in self.cases if size > 0 or not self._own_fields[case.name]]
        if not cases:  # the sort is narrowed to cases with subtrees
            return self.smallest
        weights = [
            draw.weight(case.name) * (1 + size * bool(self._own_fields[case.name]))
            for case in cases
        ]
        case = draw.random.choices(cases, weights)[0]
        own = self._own_fields[case.name]
        # The subtrees share what is left of the size. Other fields of a recursive type stay small.
        cuts = [0, *sorted(draw.random.randint(0, size - 1) for _ in own[1:]), size - 1]
        shares = {position: cuts[n + 1] - cuts[n] for n, position in enumerate(own)}
        other = min(size - 1, size // 2) if any(self._own_fields.values()) else size - 1
        fields = (draw.value(it, shares.get(at, other)) for at, it in enumerate(case.fields))
        return Data(case.name, tuple(fields))

    def large(self, draw: Draw, scale: int) -> Value:
        """A chain of `scale` nodes. Without recursion, the fields are large instead."""
        if scale <= 0:
            return self.smallest
        links = [(case, at) for case in self.cases for at in self._own_fields[case.name]]
        if not links:
            case = draw.random.choice(self.cases)
            draw.count += 1
            # A recursion through other sorts must end too, so the scale falls on the way down.
            fields = [
                self._domains[it].large(draw, scale // 2 if it.kind is Kind.DATA else scale)
                for it in case.fields
            ]
            return Data(case.name, tuple(fields))
        case, link = draw.random.choice(links)
        columns = [
            [self._domains[field].smallest] * scale
            if self._is_own(field)
            else draw.members(field, scale)
            for field in case.fields
        ]
        chain = self.smallest
        for row in zip(*columns, strict=True):
            chain = Data(case.name, (*row[:link], chain, *row[link + 1 :]))
        draw.count += scale
        return chain

    def _further_down(self, root: Data) -> Iterator[Value]:
        """Nodes far down one long path, so that a long chain shrinks in few steps."""
        path = [root]
        while below := [it for it in self._subtrees(path[-1]) if it.fields]:
            path.append(below[0])
        return (path[steps] for steps in halves(len(path) // 2) if steps > 1)

    def _subtrees(self, node: Data) -> Iterator[Data]:
        for field, sort in zip(node.fields, self._fields(node), strict=True):
            if self._is_own(sort):
                yield cast(Data, field)
            elif isinstance(field, ListValue) and self._is_own(sort.args[0]):
                yield from cast("list[Data]", field.elements()[: tuning.MOST_MEMBERS_SHRUNK])

    def _fields(self, node: Data) -> tuple[Sort, ...]:
        """A subtree can be of a case that the narrowed sort lacks."""
        return self._all_fields[node.constructor]

    @cached_property
    def _all_fields(self) -> dict[str, tuple[Sort, ...]]:
        every = self._domains.program.constructors(self.sort._replace(cases=()))
        return {case.name: case.fields for case in every}

    def _is_own(self, sort: Sort) -> bool:
        return erase(sort) == erase(self.sort)
