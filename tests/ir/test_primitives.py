"""The operators, against definitions that are written another way."""

import ctypes
from collections import Counter
from fractions import Fraction
from itertools import product
from math import trunc

import pytest

from consequent.interpreter import Failed, Interpreter, Returned
from consequent.ir.budget import Budget
from consequent.ir.expressions import CheckKind, Op, Primitive, Var
from consequent.ir.program import Function, Program
from consequent.ir.sorts import BIG_INT, BYTE, CHAR, INT, LONG, bag_of, list_of
from consequent.ir.values import ListValue, MapValue

EDGES = (-(2**31), -(2**31) + 1, -33, -7, -2, -1, 0, 1, 2, 5, 31, 32, 2**31 - 1)
WORDS = [word for length in range(4) for word in product((0, 1), repeat=length)]


def operator(op, sorts, result, *, overflow_checks=True):
    """As a Python function, which returns the kind of the check if it fails."""
    params = tuple(Var(n, sort, n) for n, sort in enumerate(sorts))
    function = Function("f", (), params, Var(9, result, 9), Primitive(op, params, result, 8))
    interpreter = Interpreter(Program({"f": function}, {}), overflow_checks=overflow_checks)

    def apply(*args):
        outcome = interpreter.call("f", args, Budget())
        assert isinstance(outcome, Returned | Failed)
        return outcome.value if isinstance(outcome, Returned) else outcome.target.kind

    return apply


def int32(number):
    return ctypes.c_int32(number).value


EXACT = {
    Op.ADD: lambda a, b: a + b,
    Op.SUBTRACT: lambda a, b: a - b,
    Op.MULTIPLY: lambda a, b: a * b,
    Op.DIVIDE: lambda a, b: trunc(Fraction(a, b)),
    Op.REMAINDER: lambda a, b: abs(a) % abs(b) * (-1 if a < 0 else 1),
    Op.MODULO: lambda a, b: a % b,
}


@pytest.mark.parametrize("op", EXACT)
def test_arithmetic(op):
    big = operator(op, (BIG_INT, BIG_INT), BIG_INT)
    checked = operator(op, (INT, INT), INT)
    wrapping = operator(op, (INT, INT), INT, overflow_checks=False)
    for a, b in product(EDGES, EDGES):
        if (b == 0 and op in (Op.DIVIDE, Op.REMAINDER)) or (b <= 0 and op is Op.MODULO):
            assert big(a, b) == checked(a, b) == wrapping(a, b) == CheckKind.DIVISION
            continue
        exact = EXACT[op](a, b)
        assert big(a, b) == exact
        assert wrapping(a, b) == int32(exact)
        assert checked(a, b) == (exact if int32(exact) == exact else CheckKind.OVERFLOW)


def test_shifts_and_conversions_follow_the_jvm():
    left, right, unsigned = (
        operator(op, (INT, INT), INT)
        for op in (Op.SHIFT_LEFT, Op.SHIFT_RIGHT, Op.SHIFT_RIGHT_UNSIGNED)
    )
    for a, b in product(EDGES, EDGES):
        assert left(a, b) == int32(a * 2 ** (b & 31))
        assert right(a, b) == a // 2 ** (b & 31)
        assert unsigned(a, b) == int32(ctypes.c_uint32(a).value // 2 ** (b & 31))
    assert operator(Op.CONVERT, (INT,), BYTE)(200) == -56
    assert operator(Op.CONVERT, (INT,), CHAR)(-1) == 65535
    assert operator(Op.CONVERT, (BIG_INT,), LONG)(2**63) == -(2**63)
    assert operator(Op.NEGATE, (INT,), INT)(-(2**31)) == CheckKind.OVERFLOW


def suffixes(word):
    return {word[start:] for start in range(len(word) + 1)}


@pytest.mark.parametrize(
    ("op", "expected"),
    [
        (Op.EQUALS, lambda a, b: a == b),
        (Op.APPEND, lambda a, b: ListValue(a + b)),
        (Op.IS_SUFFIX, lambda a, b: a in suffixes(b)),
        (Op.COMMON_SUFFIX, lambda a, b: ListValue(max(suffixes(a) & suffixes(b), key=len))),
    ],
)
def test_lists_that_share_cells_in_every_way(op, expected):
    lists = {(): ListValue()}
    for word in WORDS[1:]:
        lists[word] = lists[word[1:]].cons(word[0])
    apply = operator(op, [list_of(BIG_INT)] * 2, BIG_INT)
    for a, b in product(WORDS, WORDS):
        assert apply(lists[a], lists[b]) == apply(ListValue(a), lists[b]) == expected(a, b)
    assert all(tuple(value) == word for word, value in lists.items())


@pytest.mark.parametrize(
    ("op", "expected"),
    [
        (Op.UNION, Counter.__add__),
        (Op.INTERSECTION, Counter.__and__),
        (Op.DIFFERENCE, Counter.__sub__),
    ],
)
def test_bags(op, expected):
    apply = operator(op, [bag_of(BIG_INT)] * 2, bag_of(BIG_INT))
    for a, b in product(map(Counter, WORDS), repeat=2):
        assert apply(MapValue(dict(a)), MapValue(dict(b))) == MapValue(dict(expected(a, b)))


def test_lists_within_lists_hash_in_linear_time():
    def nested():
        value = ListValue()
        for _ in range(100):
            value = ListValue([value])
        return value

    assert hash(nested()) == hash(nested())
