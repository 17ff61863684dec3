"""Random formulas over lists, suffix sets, contents and sizes, in Scala, Python and SMT-LIB."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations, product
from math import prod
from random import Random
from typing import Any

# The variables of each sort: lists, elements, sets of lists, sets of elements, integers.
VARIABLES = {"L": "abcd", "E": "ef", "SL": "st", "SE": "uvwxy", "I": "mn"}
_TYPES = {"L": "List[{}]", "E": "{}", "SL": "Set[List[{}]]", "SE": "Set[{}]", "I": "BigInt"}
# How many values brute force gives each element type. The finite ones have no more.
ELEMENTS = {"T": 3, "BigInt": 3, "(BigInt, Boolean)": 3, "Boolean": 2, "Unit": 1, "Suit": 3}
_FINITE = ("Boolean", "Unit", "Suit")

PREAMBLE = """import stainless.lang._
import stainless.collection._
import consequent._
enum Suit { case Clubs, Hearts, Spades }
def rest[A](l: List[A]): List[A] = if (l.isEmpty) l else l.tail
def first[A](l: List[A], otherwise: A): A = if (l.isEmpty) otherwise else l.head
"""


def _suffixes(items: tuple[Any, ...]) -> frozenset[Any]:
    return frozenset(items[i:] for i in range(len(items) + 1))


def _meet(left: tuple[Any, ...], right: tuple[Any, ...]) -> tuple[Any, ...]:
    return max(_suffixes(left) & _suffixes(right), key=len)


@dataclass(frozen=True)
class Rule:
    sort: str
    args: str  # their sorts
    scala: str  # `@` is the element type
    run: Callable[..., Any]
    smt: str | None = None
    weight: int = 2


def _set_rules(sort: str, element: str, scala_type: str, has_smt: bool) -> list[Rule]:
    both = f"{sort} {sort}"
    rules = [
        Rule(sort, "", f"Set.empty[{scala_type}]", frozenset, "(as set.empty (Set Int))", 1),
        Rule(
            sort,
            element,
            f"Set[{scala_type}]({{}})",
            lambda x: frozenset([x]),
            "(set.singleton {})",
        ),
        Rule(sort, both, "({} ++ {})", frozenset.union, "(set.union {} {})"),
        Rule(sort, both, "({} & {})", frozenset.intersection, "(set.inter {} {})"),
        Rule(sort, both, "({} -- {})", frozenset.difference, "(set.minus {} {})"),
        Rule("I", sort, "{}.size", len, "(set.card {})", 5),
        Rule("B", both, "({} == {})", frozenset.__eq__, "(= {} {})"),
        Rule("B", both, "{}.subsetOf({})", frozenset.issubset, "(set.subset {} {})"),
        Rule(
            "B",
            f"{sort} {element}",
            "{}.contains({})",
            frozenset.__contains__,
            "(set.member {1} {0})",
        ),
    ]
    return (
        rules if has_smt else [Rule(r.sort, r.args, r.scala, r.run, None, r.weight) for r in rules]
    )


_ARITHMETIC = [
    *(Rule("I", "", f"BigInt({k})", lambda k=k: k, str(k), 1) for k in range(5)),
    Rule("I", "I I", "({} + {})", int.__add__, "(+ {} {})"),
    Rule("I", "I", "({} * 2)", lambda k: 2 * k, "(* 2 {})", 1),
    Rule("B", "I I", "({} == {})", int.__eq__, "(= {} {})", 4),
    Rule("B", "I I", "({} < {})", int.__lt__, "(< {} {})", 4),
]
_LISTS = [
    Rule("L", "", "Nil[@]()", tuple, "(as seq.empty (Seq Int))", 1),
    Rule("L", "E L", "({} :: {})", lambda e, xs: (e, *xs), "(seq.++ (seq.unit {}) {})"),
    Rule("L", "L", "rest[@]({})", lambda xs: xs[1:], "(rest {})"),
    Rule("L", "L L", "{}.commonSuffix({})", _meet, "meet"),
    Rule("E", "L E", "first[@]({}, {})", lambda xs, e: xs[0] if xs else e, "(first {} {})"),
    Rule("I", "L", "{}.length", len, "(seq.len {})", 8),
    Rule(
        "B", "L L", "{}.isSuffixOf({})", lambda x, y: x in _suffixes(y), "(seq.suffixof {} {})", 6
    ),
    Rule("B", "L L", "({} == {})", tuple.__eq__, "(= {} {})"),
    Rule("B", "E E", "({} == {})", lambda x, y: x == y, "(= {} {})", 1),
]
_VIEWS = [
    Rule("SL", "L", "{}.suffixes", _suffixes, weight=12),
    Rule("SE", "L", "{}.content", frozenset, weight=12),
    Rule("SE", "SL", "{}.heads", lambda s: frozenset(xs[0] for xs in s if xs), weight=4),
    Rule(
        "SL",
        "L L L",
        "{}.suffixes.filter(l => {}.isSuffixOf(l) && !l.isSuffixOf({}))",
        lambda x, y, z: frozenset(s for s in _suffixes(x) - _suffixes(z) if y in _suffixes(s)),
    ),
    Rule(
        "B",
        "L L L",
        "{}.suffixes.forall(l => l == {} || l.isSuffixOf({}))",
        lambda x, y, z: _suffixes(x) <= _suffixes(z) | {y},
        weight=1,
    ),
]
_OF_ELEMENTS = _set_rules("SE", "E", "@", has_smt=True)
GRAMMARS = {
    "whole": [
        *_ARITHMETIC,
        *_LISTS,
        *_VIEWS,
        *_OF_ELEMENTS,
        *_set_rules("SL", "L", "List[@]", False),
    ],
    "suffixes": [*_ARITHMETIC, *_LISTS],
    "sets": [*_ARITHMETIC, *_OF_ELEMENTS],
}
_NOT = Rule("B", "B", "(!{})", lambda p: not p, "(not {})")
_AND = Rule("B", "B B", "({} && {})", lambda p, q: p and q, "(and {} {})")
_OR = Rule("B", "B B", "({} || {})", lambda p, q: p or q, "(or {} {})")


@dataclass(frozen=True)
class Node:
    rule: Rule
    args: tuple[Node, ...] = ()
    variable: str = ""

    def run(self, values: dict[str, Any]) -> Any:
        if self.variable:
            return values[self.variable]
        if self.rule is _AND:
            return all(arg.run(values) for arg in self.args)
        return self.rule.run(*[arg.run(values) for arg in self.args])

    def scala(self) -> str:
        return self.rule.scala.format(*(arg.scala() for arg in self.args))

    def nodes(self) -> Iterator[Node]:
        yield self
        for arg in self.args:
            yield from arg.nodes()


@dataclass(frozen=True)
class Formula:
    root: Node
    element: str

    @property
    def variables(self) -> dict[str, str]:
        return dict(
            sorted({n.variable: n.rule.sort for n in self.root.nodes() if n.variable}.items())
        )

    def lemma(self, name: str) -> str:
        """It holds if the formula has no model."""
        typed = (f"{v}: {_TYPES[sort].format(self.element)}" for v, sort in self.variables.items())
        body = self.root.scala().replace("@", self.element)
        return f"def {name}[T]({', '.join(typed)}): Boolean = {{ !{body} }}.holds\n"

    def brute_force(self, tries: int) -> dict[str, Any] | None:
        """A small model: from all small values if there are at most `tries`, else from a sample."""
        letters = range(ELEMENTS[self.element])
        lists = [xs for length in range(4) for xs in product(letters, repeat=length)]
        short = lists[: 1 + len(letters) + len(letters) ** 2]
        domains: dict[str, list[Any]] = {
            "L": lists,
            "E": list(letters),
            "SL": [frozenset(s) for size in range(4) for s in combinations(short, size)],
            "SE": [frozenset(s) for size in range(4) for s in combinations(letters, size)],
            "I": list(range(-1, 5)),
        }
        names, random = self.variables, Random(0)
        choices = [domains[sort] for sort in names.values()]
        rows: Iterator[tuple[Any, ...]] = product(*choices)
        if prod(map(len, choices)) > tries:
            # Small values are the likeliest to be related.
            rows = (
                tuple(each[int(len(each) * random.random() ** 2)] for each in choices)
                for _ in range(tries)
            )
        return next(filter(self.root.run, (dict(zip(names, r, strict=True)) for r in rows)), None)

    def smt(self) -> str | None:
        """With sequences and sets, where they can say it."""
        if self.element in _FINITE or any(node.rule.smt is None for node in self.root.nodes()):
            return None
        sorts = {"L": "(Seq Int)", "E": "Int", "SE": "(Set Int)", "I": "Int"}
        lines = [f"(declare-const {name} {sorts[sort]})" for name, sort in self.variables.items()]
        lines += [
            "(define-fun rest ((l (Seq Int))) (Seq Int) (seq.extract l 1 (seq.len l)))",
            "(define-fun first ((l (Seq Int)) (e Int)) Int"
            " (ite (= (seq.len l) 0) e (seq.nth l 0)))",
            "(define-fun before ((l (Seq Int)) (z (Seq Int))) Int"
            " (seq.nth l (- (seq.len l) (seq.len z) 1)))",
        ]

        def text(node: Node) -> str:
            args = [text(arg) for arg in node.args]
            if node.rule.smt != "meet":
                return str(node.rule.smt).format(*args)
            (x, y), z = args, f"meet{len(lines)}"
            lines.append(
                f"(declare-const {z} (Seq Int))"
                f"(assert (and (seq.suffixof {z} {x}) (seq.suffixof {z} {y})"
                f" (or (= {z} {x}) (= {z} {y}) (distinct (before {x} {z}) (before {y} {z})))))"
            )
            return z

        claim = text(self.root)
        return "\n".join([*lines, f"(assert {claim})"])


def random_formula(seed: int, grammar: str = "whole", literals: int | None = None) -> Formula:
    random, rules = Random(seed), GRAMMARS[grammar]
    # Few variables make the literals bear on each other.
    limit = random.randint(2, 3) if grammar == "whole" else 5
    names = {sort: letters[:limit] for sort, letters in VARIABLES.items()}

    def term(sort: str, depth: int) -> Node:
        options = [rule for rule in rules if rule.sort == sort and (depth > 0 or not rule.args)]
        chance = {"B": 0.0, "L": 0.7, "E": 0.8, "I": 0.1}.get(
            sort, 0.7 if grammar == "sets" else 0.25
        )
        if not options or random.random() < (chance if depth > 0 else max(chance, 0.7)):
            name = random.choice(names[sort])
            return Node(Rule(sort, "", name, str, name), variable=name)
        (rule,) = random.choices(options, [option.weight for option in options])
        return Node(rule, tuple(term(arg, depth - 1) for arg in rule.args.split()))

    def clause() -> Node:
        if random.random() < 0.15:
            return Node(_OR, (clause(), clause()))
        atom = term("B", 3)
        return Node(_NOT, (atom,)) if random.random() < 0.35 else atom

    root = clause()
    for _ in range((literals or random.randint(2, 6)) - 1):
        root = Node(_AND, (root, clause()))
    (element,) = random.choices(list(ELEMENTS), [8, 2, 1, 3, 1, 1])
    return Formula(root, element if grammar == "whole" else "T")
