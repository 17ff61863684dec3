from itertools import islice

import pytest

from consequent.interpreter import Returned
from consequent.interpreter.domains import Domains, values_of
from consequent.interpreter.search import random_rows
from consequent.ir.printing import show
from consequent.ir.program import Constructor, DataType, Program
from consequent.ir.sorts import (
    BIG_INT,
    BYTE,
    CHAR,
    INT,
    LONG,
    STRING,
    bag_of,
    data_of,
    function_of,
    list_of,
    set_of,
    tuple_of,
)
from consequent.ir.values import Data, ListValue, MapValue, Table
from tests.ir.programs import Compiled

NUMBERS = list_of(BIG_INT)
TREE = data_of("Tree")
TREES = Program(
    {}, {"Tree": DataType("Tree", (), (Constructor("Leaf", ()), Constructor("Fork", (TREE, TREE))))}
)


@pytest.mark.parametrize(
    ("value", "sort", "text"),
    [
        (2**31, BIG_INT, 'BigInt("2147483648")'),
        (-5, LONG, "-5L"),
        (-5, BYTE, "(-5).toByte"),
        (ord("'"), CHAR, r"'\''"),
        ('a"\n\x1b😀', STRING, r'"a\"\n\u001b\ud83d\ude00"'),
        (Data("()"), tuple_of(), "()"),
        (ListValue(), NUMBERS, "Nil()"),
        (ListValue([8, 7]), NUMBERS, "List(8, 7)"),
        (ListValue([3] * 100_000), NUMBERS, "List.fill(100000)(3)"),
        (ListValue(range(5, 100_000)), NUMBERS, "List.range(5, 100000)"),
        (ListValue(range(99, -1, -1)), NUMBERS, "List.range(0, 100).reverse"),
        (
            ListValue(b"ab" * 50 + b"a"),
            list_of(CHAR),
            "List.fill(50)(List('a', 'b')).flatten ++ List('a')",
        ),
        (ListValue([1] + [0] * 20), NUMBERS, "List(BigInt(1)) ++ List.fill(20)(BigInt(0))"),
        (frozenset({2, -1}), set_of(INT), "Set(-1, 2)"),
        (frozenset(range(1000)), set_of(BIG_INT), "List.range(0, 1000).content"),
        (MapValue({ord("a"): 2}), bag_of(CHAR), "Bag('a' -> BigInt(2))"),
        (Table((((1,), 5),), 0), function_of((INT,), INT), "(x: Int) => if (x == 1) 5 else 0"),
    ],
)
def test_text(value, sort, text):
    assert show(value, sort, TREES) == text


def test_huge_values():
    assert show(10**5000, BIG_INT, TREES) == f'BigInt("1{"0" * 5000}")'
    deep = shared = Data("Leaf")
    for _ in range(5000):
        deep, shared = Data("Fork", (deep, Data("Leaf"))), Data("Fork", (shared, shared))
    assert show(deep, TREE, TREES) == "Fork(" * 5000 + "Leaf()" + ", Leaf())" * 5000
    assert show(shared, TREE, TREES, limit=11) == "Fork(Fork(…"


DECLARATIONS = """
sealed abstract class Tree[T]
case class Leaf[T]() extends Tree[T]
case class Node[T](left: Tree[T], value: T) extends Tree[T]
enum Color { case Red, Green; case Gray(level: Byte) }
object Inner {
  sealed trait Answer
  case object Yes extends Answer
  case class No(why: String) extends Answer
}
import Inner._
"""
TYPES = [
    "(BigInt, Int, Long, Short, Char, Unit)",
    "List[List[BigInt]]",
    "List[Option[BigInt]]",
    "List[(BigInt, Color)]",
    "Cons[Boolean]",
    "Node[Answer]",
    "Set[Tree[BigInt]]",
    "Set[Set[BigInt]]",
    "Map[BigInt, String]",
    "Map[List[BigInt], Option[Int]]",
    "Bag[(BigInt, BigInt)]",
]


def stretched(value):
    """Long enough to be printed compactly."""
    if isinstance(value, ListValue) and value:
        return ListValue([value.head] * 20 + value.elements() * 10)
    return value


@pytest.mark.parametrize("written", TYPES)
def test_values_paste_back(written):
    declared = Compiled(f"{DECLARATIONS}def f(x: {written}) = x")
    sort = declared.program.functions[declared.qualified("f")].params[0].sort
    rows = islice(random_rows(Domains(declared.program), [sort]), 15)
    values = [next(values_of(declared.program, sort)), *(value for (value,), _ in rows)]
    values = [v for v in values if not (sort.cases and isinstance(v, ListValue) and not v)]
    values += [stretched(value) for value in values[-3:]]
    texts = [show(value, sort, declared.program) for value in values]
    lines = "".join(f"def v{n}: {written} = {text}\n" for n, text in enumerate(texts))
    pasted = Compiled(DECLARATIONS + lines)
    assert [pasted.call(f"v{n}") for n in range(len(values))] == [*map(Returned, values)]


def test_functions_paste_back():
    written = "(List[BigInt], BigInt) => (Option[BigInt] => List[BigInt])"
    declared = Compiled(f"def f(g: {written}) = g")
    sort = declared.program.functions[declared.qualified("f")].params[0].sort
    none, some = islice(values_of(declared.program, sort.args[-1].args[0]), 2)
    inner = Table((((some,), ListValue([4])),), ListValue())
    table = Table((((ListValue([1]), 2), inner),), Table((), ListValue([5])))
    text = show(table, sort, declared.program)
    pasted = Compiled(f"""
        def g: {written} = {text}
        def at(xs: List[BigInt], n: BigInt, o: Option[BigInt]) = g(xs, n)(o)
    """)
    assert pasted.call("at", ListValue([1]), 2, some) == Returned(ListValue([4]))
    assert pasted.call("at", ListValue([1]), 2, none) == Returned(ListValue())
    assert pasted.call("at", ListValue(), 2, some) == Returned(ListValue([5]))
