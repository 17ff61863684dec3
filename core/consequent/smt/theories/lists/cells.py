"""Choosing the elements of the cells that have no names, and building the lists."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import chain, islice

from consequent.ir.sorts import Sort
from consequent.ir.values import ListValue, Value
from consequent.smt.terms import Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.lists.forest import Node
from consequent.smt.theories.lists.shapes import Shapes
from consequent.smt.theories.model import Model
from consequent.smt.theories.model_values import ModelValues, Unbuildable
from consequent.smt.theories.theory import Theory

# The elements of an edge, from its parent's end.
Filling = Callable[[ModelValues], list[Value]]


class Cells(Theory):
    """An edge is one named cell, or another theory fills it, or it is free.

    Lists that part must part on different elements. Congruence sees to that for named cells, and a
    free edge can take an element of its own. Where neither is enough, the cells get names.
    """

    def __init__(self, context: Context, shapes: Shapes) -> None:
        super().__init__(context)
        self._shapes = shapes
        self.fillings: dict[Node, Filling] = {}
        self._lists: dict[Node, ListValue] = {}
        self._free: dict[Node, Value] = {}
        self._used_last: dict[Sort, set[Value]] = {}

    def examine(self, model: Model) -> None:
        self.fillings = {}

    def realize(self, model: Model) -> bool:
        is_ready = True
        for sort, forest in self._shapes.forests.items():
            capacity = self.context.cardinality(sort.args[0])
            for node in forest.all_nodes():
                unnamed = self._needing_names(node, capacity)
                for child in unnamed:
                    self._shapes.name_first_cell(child)
                is_small = node.cons is not None or not node.terms or self._is_small(node)
                is_ready = is_ready and is_small and not unnamed
        return is_ready

    def build(self, values: ModelValues) -> None:
        self._lists, self._free, self._used_last = {}, {}, {}
        for sort, forest in self._shapes.forests.items():
            values.define(self.terms.nil(sort), ListValue)
            for node in forest.nodes.values():
                cons = node.cons
                if cons is None:
                    values.define(node.terms[0], partial(self.value, values, sort, node))
                else:
                    values.reserve(sort.args[0], cons.args[:1] if self._has_plenty(sort) else ())
                    values.define(cons, partial(self._named, values, cons))

    def value(self, values: ModelValues, sort: Sort, node: Node) -> ListValue:
        if node not in self._lists:
            self._lists[node] = self._unnamed(values, sort, node)
        return self._lists[node]

    def _has_plenty(self, sort: Sort) -> bool:
        """Whether every free edge can have an element that occurs nowhere else."""
        (element,) = sort.args
        return self.context.cardinality(element) is None and element not in self.context.narrowed

    def _is_small(self, node: Node) -> bool:
        return self.context.is_small_enough(self.terms.length(node.terms[0]), node.length)

    def _needing_names(self, fork: Node, capacity: int | None) -> list[Node]:
        if len(fork.children) < 2 or not self.context.wants_exact_values:
            return []
        unnamed = [child for child in fork.children if child.cons is None]
        if capacity is not None and len(fork.children) > capacity:
            return unnamed
        filled = [child for child in unnamed if child in self.fillings]
        free = len(unnamed) - len(filled)
        return filled if len(fork.children) - free > 1 else []

    def _named(self, values: ModelValues, cons: Term) -> ListValue:
        head, tail = [values.of(arg, lambda: self.terms.true) for arg in cons.args]
        assert isinstance(tail, ListValue)
        return tail.cons(head)

    def _unnamed(self, values: ModelValues, sort: Sort, node: Node) -> ListValue:
        """From the nearest suffix that has a term, through any forks that have none."""
        edges, base = [], node
        while base.parent is not None and (base is node or not base.terms):
            edges.append(base)
            base = base.parent
        if node.cons is not None:
            return self._named(values, node.cons)
        because = (
            partial(self.terms.is_suffix, base.terms[0], node.terms[0]) if node.terms else None
        )
        suffix = values.of(base.terms[0], because)
        assert isinstance(suffix, ListValue)
        elements = [e for edge in reversed(edges) for e in self._elements(values, sort, edge)]
        self.context.budget.spend(len(elements) // 8)
        return suffix.prepend(elements[::-1])

    def _elements(self, values: ModelValues, sort: Sort, node: Node) -> list[Value]:
        if node.cons is not None:
            return [values.of(node.cons.args[0])]
        if node in self.fillings:
            return self.fillings[node](values)
        if node not in self._free:
            self._free[node] = self._own_element(values, sort, node)
        return [self._free[node]] * node.cells

    def _own_element(self, values: ModelValues, sort: Sort, node: Node) -> Value:
        (element_sort,) = sort.args
        if self._has_plenty(sort):
            return values.fresh(element_sort)
        assert node.parent is not None
        taken = {
            self._elements(values, sort, sibling)[0]
            for sibling in node.parent.children
            if sibling.cons is not None or sibling in self.fillings or sibling in self._free
        }
        # Separate trees may coincide, but it saves a round if they do not.
        avoided = self._used_last.setdefault(sort, set())
        unused = (
            v for v in islice(values.valid(element_sort), len(avoided) + 1) if v not in avoided
        )
        for value in chain(unused, values.valid(element_sort)):
            if value not in taken:
                avoided.add(value)
                return value
        raise Unbuildable
