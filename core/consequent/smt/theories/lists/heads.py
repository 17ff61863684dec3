"""The heads of sets of lists.

The sets whose heads are taken cut the lists into Venn classes, and each class gets an image of its
own. An image holds the heads of the class's named lists, and at most one more element for each of
its other lists. Those can be given any heads: they are fresh lists, or cells of an edge.
Once a source has cells of an edge, the content of `x` becomes one more image, that of `σx`.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import field
from functools import partial, reduce

from consequent.ir.sorts import Sort, set_of
from consequent.ir.values import Value
from consequent.records import record
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.lists.cells import Cells
from consequent.smt.theories.lists.contents import Contents
from consequent.smt.theories.lists.forest import Node
from consequent.smt.theories.lists.suffix_sets import Segment, SuffixSets
from consequent.smt.theories.model import Model
from consequent.smt.theories.model_values import ModelValues
from consequent.smt.theories.sets.algebra import Part, Sets, count_of
from consequent.smt.theories.sets.network import Region
from consequent.smt.theories.theory import Theory, sees


@record(frozen=False, eq=False)
class _Class:
    """The lists that are in the same sources, in one model."""

    lists: Term
    named: list[Term] = field(default_factory=list)
    regions: list[Region] = field(default_factory=list)
    new_heads: frozenset[Part] = frozenset()  # those that no named list has


class Heads(Theory):
    def __init__(
        self, context: Context, sets: Sets, cells: Cells, contents: Contents, sigmas: SuffixSets
    ) -> None:
        super().__init__(context)
        self._sets = sets
        self._cells = cells
        self._contents = contents
        self._sigmas = sigmas
        self._sources: dict[Sort, list[Term]] = {}  # by the sort of the lists
        # For each choice of sources, the classes that have had lists, and the sources they are in.
        self._classes: dict[tuple[Term, ...], dict[Term, frozenset[Term]]] = {}
        self._is_stating = True  # the terms are still the formula's own
        self._derived: set[Term] = set()
        self._heads: dict[Region, list[Value]] = {}

    @sees(Operator.MEMBER, Operator.HEADS)
    def notice(self, term: Term) -> None:
        if (
            term.head is Operator.MEMBER
            and term.args[1].head is Operator.HEADS
            and self._is_stating
        ):
            self._name_owner(term)
        if term.head is not Operator.HEADS:
            return
        terms, (lists,) = self.terms, term.args
        sort = lists.sort.args[0]
        if lists not in self._derived:
            self._sources.setdefault(sort, []).append(lists)
        nonempty = terms.difference(lists, terms.elements([terms.nil(sort)], lists.sort))
        self.context.assume(terms.at_most(terms.size(term), terms.size(nonempty)))
        self.context.assume_if(terms.less(terms.zero, terms.size(nonempty)), self._has_some(term))

    def examine(self, model: Model) -> None:
        terms, self._is_stating = self.terms, False
        for sort in self._sources:
            sources = self._all_sources(sort)
            for source in sources:
                self.context.watch(source)
                for point in self._sets.points(source.sort):
                    if model.holds(terms.member(point, source)):
                        self._map_named(point, source)

    def realize(self, model: Model) -> bool:
        before = self.context.changes
        for sort, sources in self._sources.items():
            reading = self._sets.readings[set_of(sort)]
            if any(part in self._sigmas.segments for s in sources for part in reading.parts(s)):
                self._contents.left_to_heads.add(sort)
                for source in self._all_sources(sort):
                    self.context.watch(source)
        if self.context.changes != before:
            return False
        plans = {sort: self._classify(model, sort) for sort in self._sources}
        if self.context.changes != before:
            return False
        if sum(not self._fits(model, found) for plan in plans.values() for found in plan):
            return False
        for sort, classes in plans.items():
            self._plan(sort, classes)
        return True

    def build(self, values: ModelValues) -> None:
        self._heads = {}

    def _all_sources(self, sort: Sort) -> tuple[Term, ...]:
        tracked = (
            self._contents.tracked.get(sort, ()) if sort in self._contents.left_to_heads else ()
        )
        return (*self._sources[sort], *map(self.terms.suffixes, tracked))

    def _name_owner(self, membership: Term) -> None:
        """A head has a list. Sizes imply it, but this makes the usual proofs short."""
        terms, (element, image) = self.terms, membership.args
        owner = terms.cons(element, terms.fresh(image.args[0].sort.args[0]))
        self.context.assume_if(membership, terms.member(owner, image.args[0]))

    def _has_some(self, image: Term) -> Term:
        return self.terms.less(self.terms.zero, self.terms.size(image))

    def _map_named(self, point: Term, lists: Term) -> None:
        terms = self.terms
        if point.head is not Operator.NIL:
            counts = terms.and_(terms.member(point, lists), terms.not_(terms.is_nil(point)))
            self.context.assume_if(counts, terms.member(terms.head(point), terms.heads(lists)))

    def _classify(self, model: Model, sort: Sort) -> list[_Class]:
        terms, reading = self.terms, self._sets.readings[set_of(sort)]
        sources = self._all_sources(sort)
        # A cell that has a named head is no longer free to take any.
        for node, owners in self._sigmas.owners(model, sort).items():
            is_unnamed = node.cons is not None and model.key(node.cons) not in reading.names
            if node.cons is not None and is_unnamed and sort in self._contents.left_to_heads:
                self.context.watch(terms.member(node.cons, min(owners, key=lambda t: t.id)))

        found: dict[frozenset[Term], _Class] = {}
        parts: list[Part] = [*reading.names, *reading.regions]
        for part in parts:
            inside = frozenset(source for source in sources if part in reading.parts(source))
            if not inside or part == model.key(terms.nil(sort)):
                continue
            if inside not in found:
                found[inside] = _Class(self._venn_class(sources, inside))
            if isinstance(part, Region):
                found[inside].regions.append(part)
            else:
                found[inside].named.append(reading.names[part])
                self._map_named(reading.names[part], found[inside].lists)
        for source in sources:
            self._cover(source, self._classes.get(sources, {}))
        return list(found.values())

    def _venn_class(self, sources: tuple[Term, ...], inside: frozenset[Term]) -> Term:
        terms = self.terms
        lists = reduce(terms.intersection, (source for source in sources if source in inside))
        lists = reduce(terms.difference, (s for s in sources if s not in inside), lists)
        self._derived.add(lists)
        self._classes.setdefault(sources, {})[lists] = inside
        self.context.watch(terms.heads(lists))
        return lists

    def _cover(self, source: Term, classes: dict[Term, frozenset[Term]]) -> None:
        terms, image = self.terms, self.terms.heads(source)
        inner = [lists for lists, inside in classes.items() if source in inside]
        for lists in inner:
            self.context.assume(terms.subset(terms.heads(lists), image))
        only_nil = terms.elements([terms.nil(source.sort.args[0])], source.sort)
        is_covered = terms.subset(source, reduce(terms.union, inner, only_nil))
        images = reduce(terms.union, map(terms.heads, inner), terms.empty(image.sort))
        self.context.assume_if(is_covered, terms.subset(image, images))

    def _fits(self, model: Model, found: _Class) -> bool:
        terms, image = self.terms, self.terms.heads(found.lists)
        heads = [terms.head(name) for name in found.named]
        parts = self._sets.readings[image.sort].parts(image)
        found.new_heads = parts - {model.key(head) for head in heads}
        unnamed = count_of(frozenset(found.regions))
        if count_of(found.new_heads) <= unnamed and parts:
            return True
        known = terms.elements(
            [*found.named, terms.nil(found.lists.sort.args[0])], found.lists.sort
        )
        others = terms.size(terms.difference(found.lists, known))
        new = terms.size(terms.difference(image, terms.elements(heads, image.sort)))
        self.context.assume(terms.at_most(new, others))
        self.context.assume_if(terms.less(terms.zero, others), self._has_some(image))
        return False

    def _plan(self, sort: Sort, classes: list[_Class]) -> None:
        edges: defaultdict[Node, list[tuple[Segment, _Class, Region, int]]] = defaultdict(list)
        for found in classes:
            for region in found.regions:
                offset = 0
                for segment in self._sigmas.segments.get(region, ()):
                    edges[segment.node].append((segment, found, region, offset))
                    offset += segment.count
                if not offset:
                    region.populate = partial(self._strangers, sort, found, region)
        for node, segments in edges.items():
            self._cells.fillings[node] = partial(self._fill, node, segments)
        for region in self._sets.readings[set_of(sort)].regions:
            if region.populate is None:
                region.populate = partial(self._sigmas.any_strangers, sort, region.count)

    def _heads_of(self, values: ModelValues, found: _Class, region: Region) -> list[Value]:
        if region not in self._heads:
            image = self.terms.heads(found.lists)
            parts = self._sets.readings[image.sort].parts(image)
            heads = self._sets.elements(values, image, found.new_heads)
            filler = heads[0] if heads else self._sets.elements(values, image, parts)[0]
            for each in found.regions:
                taken, heads = heads[: each.count], heads[each.count :]
                self._heads[each] = [filler] * (each.count - len(taken)) + taken
        return self._heads[region]

    def _strangers(
        self, sort: Sort, found: _Class, region: Region, values: ModelValues
    ) -> list[Value]:
        return self._sigmas.strangers(values, sort, self._heads_of(values, found, region))

    def _fill(
        self, node: Node, segments: list[tuple[Segment, _Class, Region, int]], values: ModelValues
    ) -> list[Value]:
        elements: list[Value] = []
        for segment, found, region, offset in segments:
            heads = self._heads_of(values, found, region)[offset : offset + segment.count]
            elements = elements or heads[:1] * node.cells
            elements[segment.start : segment.start + segment.count] = heads
        return elements
