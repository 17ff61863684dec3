"""The contents of lists.

Along an edge from `p` up to `x`, the content grows, by at most one element for each cell. Any
contents that obey this on every edge can be realised: write the new elements, and repeat one.
"""

from __future__ import annotations

from functools import partial
from itertools import permutations

from consequent import tuning
from consequent.ir.sorts import Sort, set_of
from consequent.ir.values import Value
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.lists.cells import Cells
from consequent.smt.theories.lists.forest import Node
from consequent.smt.theories.lists.shapes import Shapes
from consequent.smt.theories.model import Key, Model
from consequent.smt.theories.model_values import ModelValues
from consequent.smt.theories.sets.algebra import Part, Sets, count_of
from consequent.smt.theories.theory import Theory, sees

_BUILT = frozenset({Operator.CONS, Operator.APPEND, Operator.REVERSE})


class Contents(Theory):
    def __init__(self, context: Context, shapes: Shapes, cells: Cells, sets: Sets) -> None:
        super().__init__(context)
        self._shapes = shapes
        self._cells = cells
        self._sets = sets
        self.tracked: dict[Sort, list[Term]] = {}  # the lists whose content is an atom
        self.left_to_heads: set[Sort] = set()  # where `Heads` fills the edges instead
        self._compared: set[Sort] = set()
        self._edges: dict[Sort, list[tuple[Node, Term, Term]]] = {}

    @sees(Operator.CONTENT)
    def notice(self, term: Term) -> None:
        (whole,) = term.args
        self.tracked.setdefault(whole.sort, []).append(whole)
        self.context.assume_if(self.terms.is_nil(whole), self.terms.is_empty(term))

    def examine(self, model: Model) -> None:
        self._edges = {}
        for sort, tracked in self.tracked.items():
            names = {key: group[0] for key, group in model.classes(tracked).items()}
            self._follow_constructions(model, sort, names)
            if self._sets.is_measured(set_of(sort.args[0])):
                for whole in tracked:
                    self._bound(self.terms.nil(sort), whole)
                if sort not in self._compared:
                    self._compared.add(sort)
                    self._compare(tracked[: tuning.MOST_CONTENTS_COMPARED])
            if sort in self._shapes.forests and sort not in self.left_to_heads:
                self._edges[sort] = []
                for key, whole in names.items():
                    node = self._shapes.forests[sort].nodes.get(key)
                    if node is not None and node.cons is None:
                        self._follow_edge(model, node, whole, names)

    def realize(self, model: Model) -> bool:
        is_exact = True
        for sort, edges in self._edges.items():
            if sort in self.left_to_heads:
                continue
            reading = self._sets.readings[set_of(sort.args[0])]
            for node, suffix, whole in edges:
                content = self.terms.content(whole)
                parts = reading.parts(content)
                new = parts - reading.parts(self.terms.content(suffix))
                if not parts:
                    is_exact = False
                    self._say_not_empty(whole)
                elif count_of(new) > node.cells and self.context.wants_exact_values:
                    is_exact = False
                    for _, other_suffix, other in edges:
                        self._bound(other_suffix, other)
                else:
                    filling = partial(self._fill, node.cells, content, parts, new)
                    self._cells.fillings.setdefault(node, filling)
        return is_exact

    def _follow_constructions(self, model: Model, sort: Sort, names: dict[Key, Term]) -> None:
        terms = self.terms
        for built in self.context.index.by_sort[sort]:
            whole = names.get(model.key(built)) if built.head in _BUILT else None
            if whole is not None:
                same = terms.equal(terms.content(whole), terms.content(built))
                self.context.assume_consequence(terms.implies(terms.equal(whole, built), same))

    def _follow_edge(self, model: Model, node: Node, whole: Term, names: dict[Key, Term]) -> None:
        terms, parent = self.terms, node.parent
        assert parent is not None
        if not parent.terms:
            self._shapes.name_first_cell(node)
            return
        suffix = parent.terms[0]
        if parent.length:
            suffix = names.get(model.key(suffix)) or parent.cons or suffix
        grows = terms.subset(terms.content(suffix), terms.content(whole))
        self.context.assume_if(terms.is_suffix(suffix, whole), grows)
        self._edges[whole.sort].append((node, suffix, whole))
        if self._sets.is_measured(terms.content(whole).sort):
            self._bound(suffix, whole)

    def _say_not_empty(self, whole: Term) -> None:
        terms = self.terms
        self.context.assume_if(terms.is_empty(terms.content(whole)), terms.is_nil(whole))

    def _bound(self, suffix: Term, whole: Term) -> None:
        terms = self.terms
        new = terms.size(terms.difference(terms.content(whole), terms.content(suffix)))
        cells = terms.subtract(terms.length(whole), terms.length(suffix))
        self.context.assume_if(terms.is_suffix(suffix, whole), terms.at_most(new, cells))
        self._say_not_empty(whole)

    def _compare(self, lists: list[Term]) -> None:
        """The edges and forks imply this, but one tree at a time, and there can be many."""
        terms = self.terms
        for whole, other in permutations(lists, 2):
            shared, mine, theirs = terms.shared(whole, other), *map(terms.content, (whole, other))
            if shared not in self.context.index.noticed:
                continue
            cells = terms.subtract(terms.length(whole), shared)
            self.context.assume(terms.at_most(terms.size(terms.difference(mine, theirs)), cells))
            if whole.id < other.id:
                part = terms.and_(*(terms.less(shared, terms.length(x)) for x in (whole, other)))
                both = terms.size(terms.union(mine, theirs))
                self.context.assume_if(part, terms.less(terms.one, both))

    def _fill(
        self,
        cells: int,
        content: Term,
        parts: frozenset[Part],
        new: frozenset[Part],
        values: ModelValues,
    ) -> list[Value]:
        written = self._sets.elements(values, content, new or parts)[: cells if new else 1]
        return [written[-1]] * (cells - len(written)) + written[::-1]
