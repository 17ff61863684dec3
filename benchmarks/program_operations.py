"""The types and operations of random programs, each with its meaning in plain Python.

Lists are tuples, an option is a tuple of at most one element, and a bag or a map is a frozen set
of pairs. A tree is `()`, `(value,)` or `(left, value, right)`, and a span is `(low, high)`.
"""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from random import Random
from typing import Any

PREAMBLE = """import stainless.annotation._
import stainless.collection._
import stainless.lang._
import consequent._
sealed abstract class Tree
case class Empty() extends Tree
case class Leaf(value: BigInt) extends Tree
case class Node(left: Tree, value: BigInt, right: Tree) extends Tree
case class Span(low: BigInt, high: BigInt) { require(low <= high) }
"""

TYPES = {
    "bool": "Boolean",
    "big": "BigInt",
    "int": "Int",
    "list": "List[BigInt]",
    "option": "Option[BigInt]",
    "set": "Set[BigInt]",
    "bag": "Bag[BigInt]",
    "map": "Map[BigInt, BigInt]",
    "tree": "Tree",
    "span": "Span",
    "spans": "List[Span]",
    "function": "BigInt => BigInt",
}
LEAST, MOST = -(2**31), 2**31 - 1
INTS = (0, 1, -1, 2, 3, 31, 33, LEAST, MOST, LEAST + 1, MOST - 1, 65536)


class Fails(Exception):
    """An operation's own check is not met."""

    def __init__(self, kind: str) -> None:
        self.kind = kind


@dataclass(frozen=True)
class Operation:
    """A function among the `args` is written `big>bool`. An `int` result may still overflow."""

    result: str
    args: str
    scala: str
    run: Callable[..., Any]
    kinds: tuple[str, ...] = ()  # of its checks
    weight: float = 1


def wrap(number: int) -> int:
    return (number - LEAST) % 2**32 + LEAST


def random_value(sort: str, random: Random, depth: int = 3) -> Any:
    def numbers() -> list[int]:
        return [random.randint(-2, 3) for _ in range(random.randint(0, 3))]

    def part(other: str) -> Any:
        return random_value(other, random, depth - 1)

    match sort:
        case "bool":
            return random.random() < 0.5
        case "big":
            return random.randint(-3, 4)
        case "int":
            return random.choice(INTS)
        case "list":
            return tuple(numbers())
        case "option":
            return tuple(numbers()[:1])
        case "set":
            return frozenset(numbers())
        case "bag":
            return _bag(Counter(numbers()))
        case "map":
            return frozenset({key: part("big") for key in numbers()}.items())
        case "tree" if depth and random.random() < 0.55:
            return part("tree"), part("big"), part("tree")
        case "tree":
            return (part("big"),) if random.random() < 0.5 else ()
        case "span":
            return tuple(sorted((part("big"), part("big"))))
        case "spans":
            return tuple(part("span") for _ in numbers())
    table, default = dict(part("map")), part("big")
    return lambda argument: table.get(argument, default)


def _needs(condition: Any, kind: str = "precondition") -> bool:
    if not condition:
        raise Fails(kind)
    return True


def _divide(left: int, right: int) -> int:
    _needs(right, "division")
    return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)


def _remainder(left: int, right: int) -> int:
    return left - right * _divide(left, right)


def _span(low: int, high: int) -> tuple[int, int]:
    _needs(low <= high, "invariant")
    return low, high


def _at(items: tuple[Any, ...], index: int) -> Any:
    _needs(0 <= index < len(items))
    return items[index]


def _bag(counts: Counter[int]) -> frozenset[tuple[int, int]]:
    return frozenset((+counts).items())


def _bag_of(element: int, count: int) -> frozenset[tuple[int, int]]:
    if count <= 0:
        raise Fails("precondition")
    return frozenset({(element, count)})


def _of_bags(combine: Callable[..., Counter[int]]) -> Callable[..., Any]:
    return lambda left, right: _bag(combine(Counter(dict(left)), Counter(dict(right))))


def _merged(left: Any, right: Any) -> frozenset[tuple[int, int]]:
    return frozenset((dict(left) | dict(right)).items())


def _numbers(sort: str, literal: str) -> list[Operation]:
    both, over = f"{sort} {sort}", ("overflow",) * (sort == "int")
    by_constants = [
        Operation(sort, sort, f"({{}} {name} {literal.format(n)})", run, over, 0.3)
        for n in (2, -3)
        for name, run in (
            ("*", lambda a, n=n: a * n),
            ("/", lambda a, n=n: _divide(a, n)),
            ("%", lambda a, n=n: _remainder(a, n)),
        )
    ]
    return [
        *by_constants,
        Operation(sort, both, "({} + {})", operator.add, over, 4),
        Operation(sort, both, "({} - {})", operator.sub, over, 2),
        Operation(sort, both, "({} * {})", operator.mul, over, 0.1),
        Operation(sort, both, "({} / {})", _divide, ("division", *over), 0.2),
        Operation(sort, both, "({} % {})", _remainder, ("division",), 0.2),
        Operation(sort, sort, "(-({}))", operator.neg, over, 0.5),
        Operation(sort, sort, "{}.abs", abs, over, 0.5),
        Operation(sort, both, "({} max {})", max),
        Operation("bool", both, "({} < {})", operator.lt, weight=2),
        Operation("bool", both, "({} >= {})", operator.ge, weight=3),
    ]


_PARTIAL = ("precondition",)

OPERATIONS = [
    *_numbers("big", "BigInt({})"),
    *_numbers("int", "{}"),
    *(
        Operation("bool", f"{sort} {sort}", f"({{}} {name} {{}})", run, weight=0.7)
        for sort in TYPES
        for name, run in (("==", operator.eq), ("!=", operator.ne))
        if sort != "function"
    ),
    Operation("bool", "bool", "(!{})", operator.not_),
    Operation("bool", "bool bool", "({} & {})", operator.and_, weight=0.3),
    Operation("bool", "int big", "({} == {})", operator.eq, weight=0.3),
    Operation("big", "big", "({} mod 3)", lambda a: a % 3, weight=0.3),
    Operation("big", "int", "BigInt({})", int, weight=0.7),
    Operation("int", "big", "{}.toInt", wrap),
    Operation("int", "int", "{}.toByte.toInt", lambda a: (a + 128) % 256 - 128, weight=0.3),
    Operation("int", "int", "({} << 33)", lambda a: wrap(a << 1), weight=0.3),
    Operation("int", "int", "({} >> 2)", lambda a: a >> 2, weight=0.3),
    Operation("int", "int", "({} >>> -1)", lambda a: a % 2**32 >> 31, weight=0.3),
    Operation("int", "int", "({} & 7)", lambda a: a & 7, weight=0.3),
    Operation("big", "function big", "{}({})", lambda f, a: f(a), weight=2),
    # Lists
    Operation("list", "big list", "Cons[BigInt]({}, {}).asInstanceOf[List[BigInt]]",
              lambda x, xs: (x, *xs), weight=3),
    Operation("list", "list list", "({} ++ {})", operator.add, weight=2),
    Operation("list", "list big", "({} :+ {})", lambda xs, x: (*xs, x)),
    Operation("list", "list", "{}.reverse", lambda xs: xs[::-1]),
    Operation("list", "list", "{}.tail", lambda xs: _needs(xs) and xs[1:], _PARTIAL),
    Operation("list", "list", "{}.init", lambda xs: _needs(xs) and xs[:-1], _PARTIAL, 0.3),
    Operation("list", "list big", "{}.take({})", lambda xs, n: xs[: max(n, 0)], weight=0.3),
    Operation("list", "list big", "{}.drop({})", lambda xs, n: xs[max(n, 0) :], weight=0.3),
    Operation("list", "list big", "({} - {})",
              lambda xs, e: tuple(x for x in xs if x != e), weight=0.3),
    Operation("list", "list big>big", "{}.map({})", lambda xs, f: tuple(map(f, xs)), weight=0.4),
    Operation("list", "list big>bool", "{}.filter({})",
              lambda xs, p: tuple(filter(p, xs)), weight=0.4),
    Operation("big", "list", "{}.size", len, weight=2),
    Operation("big", "list", "{}.head", lambda xs: _at(xs, 0), _PARTIAL),
    Operation("big", "list", "{}.last", lambda xs: _at(xs, len(xs) - 1), _PARTIAL, 0.3),
    Operation("big", "list big", "{}.apply({})", _at, _PARTIAL, 0.2),
    Operation("big", "list big", "{}.indexOf({})",
              lambda xs, e: xs.index(e) if e in xs else -1, weight=0.2),
    Operation("big", "list big big,big>big", "{}.foldLeft({})({})",
              lambda xs, zero, f: reduce(f, xs, zero), weight=0.2),
    Operation("bool", "list", "{}.isEmpty", operator.not_),
    Operation("bool", "list big", "{}.contains({})", operator.contains),
    Operation("bool", "list list", "{}.isSuffixOf({})",
              lambda a, b: b[max(len(b) - len(a), 0) :] == a),
    Operation("bool", "list big>bool", "{}.forall({})", lambda xs, p: all(map(p, xs)), weight=0.4),
    Operation("bool", "list big>bool", "{}.exists({})", lambda xs, p: any(map(p, xs)), weight=0.3),
    # Options
    Operation("option", "big", "Option[BigInt]({})", lambda x: (x,)),
    Operation("option", "list", "{}.headOption", lambda xs: xs[:1]),
    Operation("option", "option big>big", "{}.map({})", lambda o, f: tuple(map(f, o))),
    Operation("option", "option big>bool", "{}.filter({})", lambda o, p: tuple(filter(p, o))),
    Operation("option", "map big", "{}.get({})", lambda m, k: tuple(v for i, v in m if i == k)),
    Operation("big", "option", "{}.get", lambda o: _at(o, 0), _PARTIAL, 0.5),
    Operation("big", "option >big", "{}.getOrElse({})", lambda o, f: o[0] if o else f()),
    Operation("bool", "option", "{}.isDefined", bool),
    # Sets, bags and maps
    Operation("set", "big big", "Set[BigInt]({}, {})", lambda *xs: frozenset(xs)),
    Operation("set", "set big", "({} + {})", lambda s, x: s | {x}, weight=2),
    Operation("set", "set set", "({} ++ {})", operator.or_, weight=3),
    Operation("set", "set set", "({} & {})", operator.and_),
    Operation("set", "set set", "({} -- {})", operator.sub),
    Operation("set", "list", "{}.content", frozenset, weight=2),
    Operation("set", "map", "{}.keySet", lambda m: frozenset(dict(m))),
    Operation("set", "set", "{}.filter(e => e != 1)", lambda s: s - {1}, weight=0.3),
    Operation("bool", "set", "{}.forall(e => e >= 0)", lambda s: min(s, default=0) >= 0, (), 0.2),
    Operation("big", "set", "{}.size", len),
    Operation("bool", "set big", "{}.contains({})", operator.contains),
    Operation("bool", "set set", "{}.subsetOf({})", operator.le),
    Operation("bag", "big big", "Bag[BigInt](({}, {}))", _bag_of, _PARTIAL),
    Operation("bag", "bag big", "({} + {})", lambda b, x: _of_bags(operator.add)(b, {x: 1})),
    Operation("bag", "bag bag", "({} ++ {})", _of_bags(operator.add), weight=2),
    Operation("bag", "bag bag", "({} & {})", _of_bags(operator.and_)),
    Operation("bag", "bag bag", "({} -- {})", _of_bags(operator.sub)),
    Operation("big", "bag big", "{}.get({})", lambda b, x: dict(b).get(x, 0)),
    Operation("bool", "bag", "{}.isEmpty", operator.not_, weight=0.5),
    Operation("map", "map big big", "{}.updated({}, {})", lambda m, k, v: _merged(m, {k: v})),
    Operation("map", "map map", "({} ++ {})", _merged),
    Operation("map", "map set", "({} -- {})", lambda m, s: m - {p for p in m if p[0] in s}),
    Operation("big", "map big", "{}.apply({})",
              lambda m, k: _needs(k in dict(m)) and dict(m)[k], _PARTIAL, 0.5),
    Operation("big", "map big big", "{}.getOrElse({}, {})", lambda m, k, v: dict(m).get(k, v)),
    Operation("bool", "map big", "{}.contains({})", lambda m, k: k in dict(m)),
    # The program's own types
    Operation("tree", "big", "(Leaf({}): Tree)", lambda x: (x,)),
    Operation("tree", "tree big tree", "(Node({}, {}, {}): Tree)", lambda *parts: parts, (), 3),
    Operation("tree", "tree", "{}.asInstanceOf[Node].left",
              lambda t: _needs(len(t) == 3, "cast") and t[0], ("cast",), 0.3),
    Operation("bool", "tree", "{}.isInstanceOf[Node]", lambda t: len(t) == 3, weight=0.5),
    Operation("span", "big big", "Span({}, {})", _span, ("invariant",)),
    Operation("span", "span big", "{}.copy(high = {})",
              lambda s, high: _span(s[0], high), ("invariant",)),
    Operation("span", "spans", "{}.head", lambda xs: _at(xs, 0), _PARTIAL, 2),
    Operation("spans", "spans span", "({} :+ {})", lambda xs, x: (*xs, x)),
    Operation("spans", "spans", "{}.reverse", lambda xs: xs[::-1]),
    Operation("spans", "spans", "{}.tail", lambda xs: _needs(xs) and xs[1:], _PARTIAL),
    Operation("bool", "spans span", "{}.contains({})", operator.contains, weight=0.4),
    Operation("big", "span", "{}.low", operator.itemgetter(0)),
    Operation("big", "span", "{}.high", operator.itemgetter(1)),
]  # fmt: skip
