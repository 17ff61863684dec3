"""Programs that are large in one way. In each, `good` is true and `bad` is false."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import combinations, pairwise
from typing import NamedTuple

from consequent.syntax.limits import MAX_DEPTH, MAX_DIGITS

IMPORTS = "import stainless.lang._; import stainless.collection._; import consequent._\n"


class Shape(NamedTuple):
    write: Callable[[int], str]
    size: int  # the size that docs/limits.md promises

    def source(self, size: int | None = None) -> str:
        return IMPORTS + self.write(size or self.size)


def _twins(parameters: str, body: str, true: str, false: str) -> str:
    return "".join(
        f"def {name}({parameters}) = {{\n{body}\n}}.ensuring(r => {claim})\n"
        for name, claim in (("good", true), ("bad", false))
    )


def _numbers(count: int) -> str:
    return ", ".join(map(str, range(count)))


def _list_literal(n: int) -> str:
    true = f"r.length == {n} && ((0 <= x && x < {n}) ==> r.contains(x))"
    return _twins("x: BigInt", f"List[BigInt]({_numbers(n)})", true, "!r.contains(x)")


def _set_literal(n: int) -> str:
    true = f"r.size == {n} && (r.contains(x) ==> (x < {n}))"
    return _twins(
        "x: BigInt", f"Set[BigInt]({_numbers(n)})", true, f"x < {n - 1} || !r.contains(x)"
    )


def _map_literal(n: int) -> str:
    entries = ", ".join(f"BigInt({i}) -> BigInt({i + 1})" for i in range(n))
    claim = "r.contains(x) ==> (r(x) {})"
    return _twins("x: BigInt", f"Map({entries})", claim.format("> 0"), claim.format(f"< {n}"))


def _match(n: int) -> str:
    cases = "".join(f"  case {i} => {i + 1}\n" for i in range(n))
    return _twins("x: Int", f"x match {{\n{cases}  case _ => 1\n}}", "r > 0", f"r < {n}")


def _enum(n: int) -> str:
    names = [f"C{i}" for i in range(n)]
    cases = "".join(f"  case E.{name} => {i + 1}\n" for i, name in enumerate(names))
    twins = _twins("e: E", f"e match {{\n{cases}}}", "r > 0", f"r < {n}")
    return f"enum E {{ case {', '.join(names)} }}\n{twins}"


def _else_ifs(n: int) -> str:
    branches = "".join(f"if (x == {i}) BigInt({i + 1})\nelse " for i in range(n))
    return _twins("x: BigInt", f"{branches}BigInt(1)", "r > 0", f"r < {n}")


def _sequential_ifs(n: int) -> str:
    flags = ", ".join(f"b{i}: Boolean" for i in range(n))
    steps = "".join(f"val x{i + 1} = if (b{i}) x{i} + 1 else x{i}\n" for i in range(n))
    return _twins(f"x0: BigInt, {flags}", f"{steps}x{n}", f"r <= x0 + {n}", f"r < x0 + {n}")


def _nested_calls(n: int) -> str:
    twins = _twins("x: BigInt", f"require(x >= 0)\n{'twice(' * n}x{')' * n}", "r >= x", "r > x")
    return f"def twice(x: BigInt): BigInt = x + x\n{twins}"


def _chain_of_functions(n: int) -> str:
    chain = "".join(f"def f{i}(x: BigInt): BigInt = f{i + 1}(x) + f{i + 1}(x)\n" for i in range(n))
    twins = _twins("x: BigInt", "require(x >= 0)\nf0(x)", "r >= x", "r > x")
    return f"{chain}def f{n}(x: BigInt): BigInt = x\n{twins}"


def _chain_of_contracts(n: int) -> str:
    chain = "".join(
        f"def f{i}(x: BigInt): BigInt = {{ f{i + 1}(f{i + 1}(x)) }}.ensuring(_ >= x)\n"
        for i in range(n)
    )
    twins = _twins("x: BigInt", "f0(x)", "r >= x", "r > x")
    return f"{chain}def f{n}(x: BigInt): BigInt = x\n{twins}"


def _nested_sums(n: int) -> str:
    return _twins("x: BigInt", f"{'(' * n}x{' + 1)' * n}", f"r == x + {n}", f"r < x + {n}")


def _nested_ifs(n: int) -> str:
    opening = "".join(f"if (x > {i}) " for i in range(n))
    return _twins("x: BigInt", f"{opening}BigInt(0){' else x' * n}", f"r < {n}", f"r < {n - 1}")


def _nested_options(n: int) -> str:
    body = f"{'Some(' * n}x{')' * n}"
    return _twins("x: BigInt", body, f"r{'.get' * n} == x", f"r{'.get' * n} != 7")


def _numeral(n: int) -> str:
    number = f'BigInt("{"9" * n}")'
    return _twins("x: BigInt", f"x * {number}", "(x > 0) ==> (r >= x)", f"r != {number} * {number}")


def _sets(n: int, facts: Iterable[str], body: str, least: int) -> str:
    """The body's size is at least `least`, and can be just that."""
    sets = ", ".join(f"s{i}: Set[BigInt]" for i in range(n))
    required = "".join(f"require({fact})\n" for fact in facts)
    return _twins(sets, required + body, f"r.size >= {least}", f"r.size > {least}")


def _union(n: int) -> str:
    return " ++ ".join(f"s{i}" for i in range(n))


def _subset_chain(n: int) -> str:
    facts = (f"s{i}.subsetOf(s{j}) && s{i}.size < s{j}.size" for i, j in pairwise(range(n)))
    return _sets(n, facts, f"s{n - 1} -- s0", n - 1)


def _overlapping_chain(n: int) -> str:
    """Each set lacks at most one element of the one before it."""
    facts = (f"s{j}.size == {n} && (s{i} & s{j}).size >= {n - 1}" for i, j in pairwise(range(n)))
    return _sets(n, [f"s0.size == {n}", *facts], f"s0 & s{n - 1}", 1)


def _disjoint_sets(n: int) -> str:
    apart = (f"(s{i} & s{j}).isEmpty" for i, j in combinations(range(n), 2))
    return _sets(n, [*apart, *(f"s{i}.size >= 2" for i in range(n))], _union(n), 2 * n)


def _long_counterexample(n: int) -> str:
    body = f"require(a.isSuffixOf(b) && a.length >= {n // 2} && b.length == 2 * a.length)\nb"
    return _twins("a: List[BigInt], b: List[BigInt]", body, f"r.length >= {n}", f"r.length > {n}")


SHAPES = {
    "list literal": Shape(_list_literal, 2000),
    "set literal": Shape(_set_literal, 2000),
    "map literal": Shape(_map_literal, 2000),
    "match": Shape(_match, 500),
    "enum": Shape(_enum, 500),
    "else-if chain": Shape(_else_ifs, 500),
    "sequential ifs": Shape(_sequential_ifs, 30),
    "nested calls": Shape(_nested_calls, 30),
    "chain of functions": Shape(_chain_of_functions, 30),
    "chain of contracts": Shape(_chain_of_contracts, 30),
    "nested sums": Shape(_nested_sums, MAX_DEPTH // 2 - 5),
    "nested ifs": Shape(_nested_ifs, MAX_DEPTH - 10),
    "nested options": Shape(_nested_options, 30),
    "numeral": Shape(_numeral, MAX_DIGITS),
    "subset chain": Shape(_subset_chain, 20),
    "overlapping chain": Shape(_overlapping_chain, 20),
    "disjoint sets": Shape(_disjoint_sets, 20),
    "long counterexample": Shape(_long_counterexample, 100_000),
}
