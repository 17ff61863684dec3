"""Sets of suffixes.

`|σx| = len x + 1` and `|σx ∩ σy| = c(x, y) + 1`; and of two such intersections with `σx`, the
smaller lies inside the larger. Then the Venn regions of the σ's are the edges of the tree, with as
many elements as these have cells, so each element of a region can be given a suffix of its own.
"""

from __future__ import annotations

from collections import defaultdict
from functools import partial
from itertools import combinations

from consequent import tuning
from consequent.interpreter.enumeration import values_of
from consequent.ir.sorts import Sort, set_of
from consequent.ir.values import ListValue, Value
from consequent.records import record
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.lists.cells import Cells
from consequent.smt.theories.lists.forest import Forest, Node
from consequent.smt.theories.lists.shapes import Shapes
from consequent.smt.theories.model import Model
from consequent.smt.theories.model_values import ModelValues
from consequent.smt.theories.sets.algebra import Sets
from consequent.smt.theories.sets.network import Region
from consequent.smt.theories.theory import Theory, sees

_Signature = frozenset[Term]


@record
class Segment:
    """Cells of one edge, counted from its parent's end."""

    node: Node
    start: int
    count: int


class SuffixSets(Theory):
    def __init__(self, context: Context, shapes: Shapes, cells: Cells, sets: Sets) -> None:
        super().__init__(context)
        self._shapes = shapes
        self._cells = cells
        self._sets = sets
        self.atoms: dict[Sort, list[Term]] = {}  # by the sort of the lists
        self.segments: dict[Region, list[Segment]] = {}
        self._placed: set[tuple[Term, Term]] = set()
        self._strangers: dict[Sort, set[Value]] = {}

    @sees(Operator.SUFFIXES)
    def notice(self, term: Term) -> None:
        context, terms, (whole,) = self.context, self.terms, term.args
        context.assume(terms.member(terms.nil(whole.sort), term))
        earlier = self.atoms.setdefault(whole.sort, [])
        earlier.append(term)
        for other in earlier:
            common = terms.size(terms.intersection(term, other))
            context.assume(terms.equal(common, terms.offset(terms.shared(whole, *other.args), 1)))
        if len(earlier) <= tuning.EAGER_SUFFIX_SETS:
            self._nest(earlier)

    def examine(self, model: Model) -> None:
        terms = self.terms
        for sort, atoms in self.atoms.items():
            for point in self._sets.points(set_of(sort)):
                for atom in atoms:
                    if (point, atom) not in self._placed:
                        self._placed.add((point, atom))
                        is_suffix = terms.is_suffix(point, *atom.args)
                        self.context.assume(terms.equal(terms.member(point, atom), is_suffix))

    def realize(self, model: Model) -> bool:
        self.segments = {}
        unplaced = [sort for sort in self.atoms if not self._place_regions(model, sort)]
        for sort in unplaced:
            self._nest(self.atoms[sort])
        return not unplaced

    def build(self, values: ModelValues) -> None:
        self._strangers = {}

    def owners(self, model: Model, sort: Sort) -> dict[Node, _Signature]:
        """For each list in the forest, the σ's that hold it."""
        forest: Forest = self._shapes.forests[sort]
        found: defaultdict[Node, set[Term]] = defaultdict(set)
        for atom in self.atoms.get(sort, ()):
            node = forest.nodes.get(model.key(atom.args[0]))
            while node is not None and node.parent is not None:
                found[node].add(atom)
                node = node.parent
        return {node: frozenset(atoms) for node, atoms in found.items()}

    def strangers(self, values: ModelValues, sort: Sort, heads: list[Value]) -> list[Value]:
        """New lists with these heads, which have no names and are in no σ."""
        if sort not in self._strangers:
            self._strangers[sort] = {values.of(name) for name in self._sets.points(set_of(sort))}
        used, found = self._strangers[sort], list[Value]()
        wholes = [values.of(atom.args[0]) for atom in self.atoms.get(sort, ())]
        tails = {head: values_of(self.context.program, sort) for head in heads}
        for head in heads:
            for tail in tails[head]:
                assert isinstance(tail, ListValue)
                self.context.budget.spend(5 + len(tail))
                candidate = tail.cons(head)
                if candidate not in used and not any(_ends(w, candidate) for w in wholes):
                    used.add(candidate)
                    found.append(candidate)
                    break
        return found

    def _place_regions(self, model: Model, sort: Sort) -> bool:
        reading = self._sets.readings[set_of(sort)]
        spare: defaultdict[_Signature, list[Segment]] = defaultdict(list)
        for node, signature in self.owners(model, sort).items():
            is_named = bool(node.terms) and model.key(node.terms[0]) in reading.names
            if node.cells > is_named:
                spare[signature].append(Segment(node, 0, node.cells - is_named))
        for region in reading.regions:
            signature = region.atoms.intersection(self.atoms[sort])
            if not signature:
                region.populate = partial(self.any_strangers, sort, region.count)
                continue
            segments = self.segments[region] = _take(spare[signature], region.count)
            if sum(segment.count for segment in segments) < region.count:
                return False
            region.populate = partial(self._suffixes, sort, segments)
        return not any(spare.values())

    def _nest(self, atoms: list[Term]) -> None:
        terms = self.terms
        for trio in combinations(atoms, 3):
            x, y, z = (atom.args[0] for atom in trio)
            least = terms.minimum(terms.shared(x, y), terms.shared(x, z))
            common = terms.intersection(terms.intersection(trio[0], trio[1]), trio[2])
            self.context.assume(terms.equal(terms.size(common), terms.offset(least, 1)))

    def any_strangers(self, sort: Sort, count: int, values: ModelValues) -> list[Value]:
        return self.strangers(values, sort, [next(values.valid(sort.args[0]))] * count)

    def _suffixes(self, sort: Sort, segments: list[Segment], values: ModelValues) -> list[Value]:
        found: list[Value] = []
        for segment in segments:
            whole = self._cells.value(values, sort, segment.node)
            first = segment.node.length - segment.node.cells + segment.start + 1
            found += [whole.suffix(length) for length in range(first, first + segment.count)]
        return found


def _take(spare: list[Segment], count: int) -> list[Segment]:
    """Removes up to `count` cells from the spare ones."""
    taken = []
    while spare and count:
        segment = spare.pop()
        used = min(count, segment.count)
        taken.append(Segment(segment.node, segment.start, used))
        if used < segment.count:
            spare.append(Segment(segment.node, segment.start + used, segment.count - used))
        count -= used
    return taken


def _ends(whole: Value, suffix: ListValue) -> bool:
    assert isinstance(whole, ListValue)
    return len(suffix) <= len(whole) and whole.suffix(len(suffix)) == suffix
