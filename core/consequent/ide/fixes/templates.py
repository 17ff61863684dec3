"""Simple facts that a contract might state, the plainest first."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, permutations, product

from consequent.ir.expressions import Call, Expr, Is, Op, Select
from consequent.ir.formulas import NOWHERE, apply, negation, number, test
from consequent.ir.program import Function, Program, Role
from consequent.ir.sorts import BIG_INT, BOOLEAN, Kind, erase, set_of, substitute

_MOST_TERMS = 12  # of one kind: the templates grow with its cube
_NUMBERS = (Kind.BIG_INT, Kind.MACHINE_INT)


def preconditions(program: Program, subject: Function, params: Sequence[Expr]) -> Iterator[Expr]:
    terms = _terms(program, subject, params)
    yield from _about_each(program, terms)
    for a, b in _alike(permutations(_of_kind(terms, *_NUMBERS), 2)):
        yield from (test(Op.AT_MOST, a, b), test(Op.LESS, a, b))
    for a, b in _alike(combinations(terms[: 2 * _MOST_TERMS], 2)):
        if a.sort.kind is not Kind.FUNCTION:
            yield from (negation(test(Op.EQUALS, a, b)), test(Op.EQUALS, a, b))
    for a, b in permutations(terms[: 2 * _MOST_TERMS], 2):
        yield from _inclusions(a, b)


def postconditions(
    program: Program, subject: Function, result: Expr, params: Sequence[Expr]
) -> Iterator[Expr]:
    outputs = _terms(program, subject, [result])[:_MOST_TERMS]
    inputs = _terms(program, subject, params)
    yield from _about_each(program, outputs)
    for output, value in _alike(product(outputs, [*inputs, *_combined(inputs)])):
        yield test(Op.EQUALS, output, value)
    for a, b in _alike(combinations(outputs, 2)):
        yield test(Op.EQUALS, a, b)
    for output, value in product(outputs, inputs[: 2 * _MOST_TERMS]):
        if output.sort == value.sort and output.sort.kind in _NUMBERS:
            orders = (Op.AT_LEAST, Op.AT_MOST, Op.GREATER, Op.LESS)
            yield from (test(order, output, value) for order in orders)
        yield from _inclusions(output, value)
        yield from _inclusions(value, output)


def _of_kind(terms: Iterable[Expr], *kinds: Kind) -> list[Expr]:
    return [term for term in terms if term.sort.kind in kinds][:_MOST_TERMS]


def _alike(pairs: Iterable[tuple[Expr, Expr]]) -> Iterator[tuple[Expr, Expr]]:
    return ((a, b) for a, b in pairs if erase(a.sort) == erase(b.sort))


def _terms(program: Program, subject: Function, roots: Sequence[Expr]) -> list[Expr]:
    """The roots, their fields, and the sizes, contents and user's measures of those."""
    parts = [*roots, *(field for root in roots for field in _fields(program, root))]
    return [*parts, *(it for part in parts for it in _measures(program, subject, part))]


def _fields(program: Program, term: Expr) -> Iterator[Expr]:
    cases = program.constructors(term.sort) if term.sort.kind in (Kind.TUPLE, Kind.DATA) else ()
    if len(cases) == 1:
        for position, sort in enumerate(cases[0].fields):
            yield Select(cases[0].name, position, term, sort, NOWHERE)


def _measures(program: Program, subject: Function, term: Expr) -> Iterator[Expr]:
    sort = erase(term.sort)
    if sort.kind is Kind.LIST:
        yield apply(Op.LENGTH, BIG_INT, term)
        yield apply(Op.CONTENT, set_of(sort.args[0]), term)
    elif sort.kind is Kind.SET:
        yield apply(Op.SIZE, BIG_INT, term)
    for name in sorted(program.functions) if sort.kind in (Kind.LIST, Kind.DATA) else ():
        function = program.functions[name]
        is_own = not function.library and function.role is Role.ORDINARY and not function.parent
        if is_own and name != subject.name and len(function.params) == 1:
            types = dict(zip(function.type_params, sort.args, strict=False))
            result = substitute(function.result.sort, types)
            fits = len(types) == len(function.type_params)
            is_measure = result.kind in (*_NUMBERS, Kind.BOOLEAN, Kind.SET, Kind.BAG)
            if fits and is_measure and substitute(function.params[0].sort, types) == sort:
                yield Call(name, tuple(types.values()), (term,), result, NOWHERE)


def _about_each(program: Program, terms: Sequence[Expr]) -> Iterator[Expr]:
    for term in terms:
        kind = term.sort.kind
        if kind in (Kind.LIST, Kind.SET, Kind.MAP):
            yield negation(test(Op.IS_EMPTY, term))
        elif kind is Kind.BOOLEAN:
            yield from (term, negation(term))
        elif kind in _NUMBERS:
            zero, one = number(0, term.sort), number(1, term.sort)
            yield from (test(Op.AT_LEAST, term, zero), test(Op.GREATER, term, zero))
            yield from (negation(test(Op.EQUALS, term, zero)), test(Op.GREATER, term, one))
        elif kind is Kind.DATA and len(cases := program.constructors(term.sort)) > 1:
            tests = [Is(case.name, term, BOOLEAN, NOWHERE) for case in cases[:_MOST_TERMS]]
            yield from tests if len(cases) == 2 else map(negation, tests)


def _inclusions(part: Expr, whole: Expr) -> Iterator[Expr]:
    kind = whole.sort.kind
    if erase(part.sort) == erase(whole.sort) and kind in (Kind.LIST, Kind.SET):
        yield test(Op.IS_SUFFIX if kind is Kind.LIST else Op.SUBSET, part, whole)
    if kind in (Kind.LIST, Kind.SET, Kind.MAP) and whole.sort.args[0] == part.sort:
        yield from (test(Op.CONTAINS, whole, part), negation(test(Op.CONTAINS, whole, part)))


def _combined(terms: Sequence[Expr]) -> Iterator[Expr]:
    numbers, sets = _of_kind(terms, *_NUMBERS), _of_kind(terms, Kind.SET)
    for a in numbers:
        yield from (apply(op, a.sort, a, number(1, a.sort)) for op in (Op.ADD, Op.SUBTRACT))
        yield apply(Op.MULTIPLY, a.sort, number(2, a.sort), a)
    for op, kind in ((Op.ADD, numbers), (Op.UNION, sets), (Op.INTERSECTION, sets)):
        yield from (apply(op, a.sort, a, b) for a, b in _alike(combinations(kind, 2)))
    lists = _of_kind(terms, Kind.LIST)
    for op, kind in ((Op.SUBTRACT, numbers), (Op.DIFFERENCE, sets), (Op.APPEND, lists)):
        yield from (apply(op, a.sort, a, b) for a, b in _alike(permutations(kind, 2)))
    for a in lists:
        yield (reverse := apply(Op.REVERSE, a.sort, a))
        yield from (apply(Op.APPEND, a.sort, reverse, b) for b in lists if b.sort == a.sort)
    for a, element in product(sets, terms):
        if a.sort.args[0] == element.sort:
            single = apply(Op.SET, a.sort, element)
            yield from (apply(op, a.sort, a, single) for op in (Op.UNION, Op.DIFFERENCE))
