"""Guesses about the elements in a range of indices, such as those that the loop has visited.

What the body tests of an element, or stores in one, is tried on each range between two counters.
The widest ranges on which the samples satisfy it are kept.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, permutations

from consequent import tuning
from consequent.ir.expressions import Expr, Forall, Literal, Op, Primitive, Var, walk
from consequent.ir.formulas import NOWHERE, apply, conjunction, negation, number, test
from consequent.ir.rewriting import replaced
from consequent.ir.sorts import BOOLEAN, INT, Kind
from consequent.ir.values import ArrayValue
from consequent.prover.loops.nest import FIRST_ADDED
from consequent.prover.loops.samples import Samples
from consequent.prover.loops.vocabulary import Vocabulary, guarded, is_number, plus
from consequent.records import record

INDEX = Var(-FIRST_ADDED, INT, NOWHERE)


@record
class _Edge:
    """The place just before an index, or just after it."""

    index: Expr
    is_after: bool


def index_guesses(words: Vocabulary) -> Iterator[Expr]:
    arrays = [it for it in (*words.varying, *words.fixed) if it.sort.kind is Kind.ARRAY]
    if not (arrays and words.samples.rows):
        return
    cells = _Cells(words, arrays)
    ranges: dict[int, tuple[_Edge, _Edge]] = {}
    for low, high in permutations(_edges(words, arrays), 2):
        ranges.setdefault(cells.between(low, high), (low, high))
    for last in (plus(it, step) for it in words.varying if it.sort == INT for step in (-1, 1)):
        only = _Edge(last, False), _Edge(last, True)
        ranges.setdefault(cells.between(*only), only)
    phases = {flag: cells.where(flag) for flag in words.flags}
    for claim in dict.fromkeys(_claims(words, arrays)):
        broken = ~cells.satisfying(claim)
        for flag, rows in ((None, -1), *phases.items()):
            held = [it for it in ranges if it & rows and not it & rows & broken]
            if flag is not None:
                held = [it for it in held if it & broken]
            for widest in _widest(held, rows):
                low, high = ranges[widest]
                if words.varies(formula := _for_all(claim, low, high)):
                    yield guarded(formula, flag)


def _widest(ranges: Sequence[int], rows: int) -> list[int]:
    distinct: dict[int, int] = {}
    for cells in ranges:
        distinct.setdefault(cells & rows, cells)
    return [
        whole
        for cells, whole in distinct.items()
        if not any(other != cells and not cells & ~other for other in distinct)
    ]


def _for_all(claim: Expr, low: _Edge, high: _Edge) -> Expr:
    if low.index == high.index:
        return replaced(claim, {INDEX: low.index})
    lower = test(Op.LESS if low.is_after else Op.AT_MOST, low.index, INDEX)
    upper = test(Op.AT_MOST if high.is_after else Op.LESS, INDEX, high.index)
    return Forall((INDEX,), test(Op.IMPLIES, conjunction([lower, upper]), claim), BOOLEAN, NOWHERE)


def _edges(words: Vocabulary, arrays: list[Expr]) -> list[_Edge]:
    counters = [it for it in words.varying if it.sort == INT]
    written = [it.args[1] for it in words.primitives(Op.UPDATED)]
    lengths = [apply(Op.ARRAY_LENGTH, INT, it) for it in arrays]
    limits = [it for it in words.fixed if it.sort == INT]
    ends = words.distinct([number(0, INT), *lengths, *limits, *map(words.start, counters)])
    moving = dict.fromkeys([*counters, *filter(words.varies, written)])
    return [
        *(_Edge(it, is_after) for it in moving for is_after in (False, True)),
        *(_Edge(it, False) for it in ends),
        *(_Edge(words.start(it), True) for it in counters),
    ]


def _claims(words: Vocabulary, arrays: list[Expr]) -> Iterator[Expr]:
    """About the element at `INDEX`."""
    for condition in words.body:
        is_compound = isinstance(condition, Primitive) and condition.op in (Op.AND, Op.OR, Op.NOT)
        if condition.sort == BOOLEAN and not is_compound:
            for general in _at_any_index(condition, _indices_in(condition)):
                yield from (general, negation(general))
    changing = list(filter(words.varies, arrays))
    for array in changing:
        element, before = _element(array, INDEX), words.start(array)
        mirrored = apply(Op.SUBTRACT, INT, plus(apply(Op.ARRAY_LENGTH, INT, before), -1), INDEX)
        yield test(Op.EQUALS, element, _element(before, INDEX))
        yield test(Op.EQUALS, element, _element(before, mirrored))
        for store in words.primitives(Op.UPDATED):
            if store.sort == array.sort:
                stored = test(Op.EQUALS, _element(array, store.args[1]), store.args[2])
                for general in _at_any_index(stored, store.args[1:2]):
                    assert isinstance(general, Primitive)
                    old = replaced(general.args[1], {it: words.start(it) for it in changing})
                    yield from (general, test(Op.EQUALS, general.args[0], old))
    for read in words.primitives(Op.ELEMENT):
        for extreme in (it for it in words.varying if it.sort == read.sort and is_number(it)):
            if read.args[0] in arrays and not any(extreme in walk(it) for it in read.args):
                element = _element(read.args[0], INDEX)
                yield from (test(op, element, extreme) for op in (Op.AT_MOST, Op.AT_LEAST))


def _element(array: Expr, index: Expr) -> Expr:
    return apply(Op.ELEMENT, array.sort.args[0], array, index)


def _indices_in(expr: Expr) -> list[Expr]:
    return [it.args[1] for it in walk(expr) if isinstance(it, Primitive) and it.op is Op.ELEMENT]


def _at_any_index(claim: Expr, indices: Sequence[Expr]) -> Iterator[Expr]:
    """The claim with `INDEX` for one of these indices, or for the one variable in it."""
    for index in dict.fromkeys(indices):
        if not isinstance(index, Literal):
            counters = {it for it in walk(index) if isinstance(it, Var) and it.sort == INT}
            yield replaced(claim, {counters.pop() if len(counters) == 1 else index: INDEX})


class _Cells:
    """Each index of each sample is one bit. One more bit of a sample stands for all the others."""

    def __init__(self, words: Vocabulary, arrays: list[Expr]) -> None:
        samples = self._samples = words.samples
        lengths = (
            max(len(it) if isinstance(it, ArrayValue) else 0 for it in row)
            for row in zip(*map(samples.column, arrays), strict=True)
        )
        # A sample with a long array is left out.
        self._lengths = [it if it <= tuning.LONGEST_SAMPLED_ARRAY else -1 for it in lengths]
        self._offsets = [0, *accumulate(length + 1 for length in self._lengths)]
        cells = [(row, at) for row, length in enumerate(self._lengths) for at in range(length)]
        self._bits = [1 << self._offsets[row] + at for row, at in cells]
        rows = [(*samples.rows[row], at) for row, at in cells]
        self._indexed = Samples(samples.tester, (*samples.params, INDEX), rows, samples.budget)

    def satisfying(self, claim: Expr) -> int:
        pairs = zip(self._bits, self._indexed.column(claim), strict=True)
        return sum(bit for bit, value in pairs if value is True)

    def where(self, flag: Expr) -> int:
        rows = zip(self._offsets, self._lengths, self._samples.column(flag), strict=False)
        return sum((1 << length + 1) - 1 << offset for offset, length, holds in rows if holds)

    def between(self, low: _Edge, high: _Edge) -> int:
        cells, samples = 0, self._samples
        samples.budget.spend(len(samples.rows) // 2)
        ends = zip(samples.column(low.index), samples.column(high.index), strict=True)
        for offset, length, (first, last) in zip(self._offsets, self._lengths, ends, strict=False):
            if length < 0:
                continue
            if not (isinstance(first, int) and isinstance(last, int)):
                cells |= 1 << offset + length
            elif (start := first + low.is_after) < (end := last + high.is_after):
                is_inside = start >= 0 and end <= length
                cells |= ((1 << end) - (1 << start) if is_inside else 1 << length) << offset
        return cells
