"""Evaluating terms on many rows of values at once, to test conjectures. No proof rests on this.

Each symbol has a table of its results, and equal values are one object, so that evaluating is
mostly looking up. What the logic leaves open, such as the head of an empty list, gets a random
value: then a conjecture that needs a hypothesis fails its tests without it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from math import prod
from random import Random
from typing import Any, NoReturn

from consequent import tuning
from consequent.interpreter.primitives import meaning
from consequent.ir.expressions import CheckKind, Op, Primitive, Var
from consequent.ir.graphs import reachable
from consequent.ir.sorts import Kind, Sort, bounds
from consequent.ir.values import MapValue
from consequent.prover.discovery.algebra import Algebra
from consequent.prover.discovery.definitions import Definitions
from consequent.prover.discovery.terms import Form, Symbol, Term

Sample = Any  # a Python value, a `Cell`, or `UNKNOWN`
Row = tuple[Sample, ...]
Column = list[Sample]

UNKNOWN = None  # the value of what took too long to evaluate
_NUMBERS = (0, 1, 2, 3, 0, 1, 2, -1, 4, 5, -2, 7)


class Cell:
    """A constructor or a closure with its arguments. Without a `head`, a random function."""

    __slots__ = ("args", "head")

    def __init__(self, head: Symbol | None, args: Row) -> None:
        self.head = head
        self.args = args


class _Failure(Exception):
    pass


class Table(dict[Row, Sample]):
    """The results of one symbol, each worked out when it is first asked for."""

    def __init__(self, evaluator: Evaluator, compute: Callable[[Row], Sample]) -> None:
        super().__init__()
        self._evaluator = evaluator
        self._compute = compute

    def __missing__(self, args: Row) -> Sample:
        evaluator = self._evaluator
        if not evaluator.depth:
            evaluator.last_step = evaluator.steps + tuning.STEPS_PER_TEST_CALL
        evaluator.steps += 1
        if evaluator.steps > evaluator.last_step or evaluator.depth > tuning.DEEPEST_TEST_CALL:
            evaluator.last_step = 0
            return UNKNOWN
        evaluator.depth += 1
        try:
            result = UNKNOWN if UNKNOWN in args else self._compute(args)
        finally:
            evaluator.depth -= 1
        if result is not UNKNOWN or not evaluator.depth:
            self[args] = result
        return result


class Evaluator:
    def __init__(self, terms: Algebra, definitions: Definitions) -> None:
        self.random = Random(0)
        self.steps = self.last_step = self.depth = 0
        self._terms = terms
        self._definitions = definitions
        self._tables: dict[Symbol, Table] = {}
        self._bodies: dict[tuple[Term, tuple[Term, ...]], Callable[[Row], Sample]] = {}
        self._pools: dict[Sort, Column] = {}
        self._smallest: dict[Sort, Symbol] = {}
        self._parts: dict[Sort, list[Sort]] = {}

    def column(self, term: Term, columns: dict[Term, Column], count: int) -> Column:
        """The term's values in `count` rows. `columns` has those of its variables, and grows."""
        result = columns.get(term)
        if result is None:
            args = [self.column(arg, columns, count) for arg in term.args]
            result = columns[term] = self.results(term, args, count)
        return result

    def results(self, like: Term, args: Sequence[Column], count: int) -> Column:
        """The values of the symbol of `like`, at other arguments."""
        table, before = self._table(like), self.steps
        result = (
            list(map(table.__getitem__, zip(*args, strict=True))) if args else [table[()]] * count
        )
        self._terms.meter.spend(2 + count // 6 + tuning.WORK_PER_TEST_STEP * (self.steps - before))
        return result

    def samples(self, sort: Sort, count: int) -> Column:
        if sort not in self._pools:
            sizes = tuning.SAMPLE_SIZES * tuning.SAMPLES_PER_SIZE
            self._pools[sort] = [self._value(sort, size) for size in sizes]
        return self.random.choices(self._pools[sort], k=count)

    def parts_of(self, sort: Sort) -> list[Sort]:
        """The sorts of all the values that one of this sort can be built from, and itself."""
        if sort not in self._parts:
            self._parts[sort] = reachable([sort], self._fields)
        return self._parts[sort]

    def _fields(self, sort: Sort) -> list[Sort]:
        return [field for case in self._terms.constructors(sort) for field in case.fields]

    def _table(self, like: Term) -> Table:
        table = self._tables.get(like.head)
        if table is None:
            table = self._tables[like.head] = Table(self, self._meaning(like))
        return table

    def _meaning(self, like: Term) -> Callable[[Row], Sample]:
        head, data = like.head, like.head.data
        match head.form:
            case Form.CONSTRUCTOR | Form.CLOSURE:
                return lambda args: Cell(head, args)
            case Form.SELECTOR:
                return lambda args: (
                    args[0].args[data[1]] if args[0].head is data[0] else self._any(head.sort)
                )
            case Form.TEST:
                return lambda args: args[0].head is data
            case Form.IF:
                return lambda args: args[1] if args[0] else args[2]
            case Form.EQUAL:
                return lambda args: args[0] == args[1]
            case Form.SUM:
                return lambda args: (
                    data[0] + sum(k * it for k, it in zip(data[1], args, strict=True))
                )
            case Form.PRODUCT:
                return lambda args: (
                    it if (it := prod(args)).bit_length() < tuning.TEST_NUMBER_BITS else UNKNOWN
                )
            case Form.NONNEGATIVE:
                return lambda args: args[0] >= 0
            case Form.CALL:
                return lambda args: self._call(head, args)
            case Form.APPLY:
                return lambda args: self._apply(head, args)
            case Form.PRIMITIVE:
                return lambda args: self._primitive(like, args)
        return lambda _: data

    def _call(self, head: Symbol, args: Row) -> Sample:
        known = self._definitions.meaning(head)
        if known.guard is None or known.body is None:
            return UNKNOWN if known.contract else self._any(head.sort)
        if not (is_defined := self._compiled(known.guard, known.params)(args)):
            return UNKNOWN if is_defined is UNKNOWN else self._any(head.sort)
        return self._compiled(known.body, known.params)(args)

    def _apply(self, head: Symbol, args: Row) -> Sample:
        function = args[0]
        if function.head is None:
            return self._any(head.sort)
        return self._compiled(*function.head.data)(function.args + args[1:])

    def _primitive(self, like: Term, args: Row) -> Sample:
        def fail(_: CheckKind) -> NoReturn:
            raise _Failure

        self.steps += 3
        operands = tuple(Var(0, arg.sort, -1) for arg in like.args)
        node = Primitive(like.head.data, operands, like.sort, -1)
        compute = meaning(node, lambda _: None, fail, overflow_checks=False)
        try:
            return reduce(compute, args) if node.op is Op.UNION else compute(*args)
        except _Failure:
            return self._any(like.sort)

    def _compiled(self, term: Term, params: tuple[Term, ...]) -> Callable[[Row], Sample]:
        compiled = self._bodies.get((term, params))
        if compiled is None:
            compiled = self._bodies[term, params] = self._compile(term, params)
        return compiled

    def _compile(self, term: Term, params: tuple[Term, ...]) -> Callable[[Row], Sample]:
        if term.form is Form.VARIABLE:
            position = params.index(term)
            return lambda row: row[position]
        parts = [self._compiled(arg, params) for arg in term.args]
        if term.form is Form.IF:
            test, then, otherwise = parts
            return lambda row: (
                then(row) if (it := test(row)) else (it if it is UNKNOWN else otherwise(row))
            )
        table = self._table(term)
        match parts:
            case [only]:
                return lambda row: table[only(row),]
            case [first, second]:
                return lambda row: table[first(row), second(row)]
        return lambda row: table[tuple([part(row) for part in parts])]

    def _any(self, sort: Sort) -> Sample:
        return self.samples(sort, 1)[0]

    def _value(self, sort: Sort, size: int) -> Sample:
        """A random one, with about `size` recursive constructors or entries."""
        random = self.random
        self._terms.meter.spend(4)
        if self._terms.constructors(sort):
            return self._built(sort, size)
        match sort.kind:
            case Kind.BOOLEAN:
                return random.random() < 0.5
            case Kind.STRING:
                return random.choice(("", "a", "b"))
            case Kind.FUNCTION:
                return Cell(None, ())
            case Kind.SET:
                return frozenset(self._value(sort.args[0], size // 2) for _ in range(size))
            case Kind.BAG | Kind.MAP:
                keys = [self._value(sort.args[0], size // 2) for _ in range(size)]
                values = [
                    self._value(sort.args[1], 1) if sort.args[1:] else keys.count(it) for it in keys
                ]
                return MapValue(dict(zip(keys, values, strict=True)))
        number = random.choice(_NUMBERS[:7] if sort.kind is Kind.VARIABLE else _NUMBERS)
        return max(number, (bounds(sort) or (number,))[0])

    def _built(self, sort: Sort, size: int) -> Sample:
        random, cases = self.random, self._terms.constructors(sort)
        recursive = [it for it in cases if any(sort in self.parts_of(field) for field in it.fields)]
        plain = [it for it in cases if it not in recursive]
        case = random.choice(recursive if size > 0 and recursive else plain or recursive)
        if size < -tuning.DEEPEST_SAMPLE:
            return UNKNOWN
        inner = [at for at, field in enumerate(case.fields) if sort in self.parts_of(field)]
        sizes = [
            random.randint(0, 3) if size > 0 or not recursive else min(size + 2, 2)
            for _ in case.fields
        ]
        for at in inner:
            sizes[at] = min(size - 1, 0)
        for _ in range(size - 1 if inner else 0):
            sizes[random.choice(inner)] += 1
        args = tuple(map(self._value, case.fields, sizes))
        like = self._terms.make(case, self._terms.variables(case.fields))
        table = self._table(like)
        return (
            UNKNOWN
            if UNKNOWN in args
            else table.get(args) or table.setdefault(args, Cell(case, args))
        )
