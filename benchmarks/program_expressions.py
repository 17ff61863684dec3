"""Random well-typed expressions, as Scala text and as Python closures that mean the same.

In the text, `«7|…»` marks the extent of site 7, a place that has a check.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from random import Random
from typing import Any

from benchmarks.program_operations import INTS, OPERATIONS, TYPES, Fails, Operation, wrap

Values = Mapping[str, Any]  # by variable
# Under this key, the arguments to run a lambda or a local function on, where it is written.
PROBE = "probe"
_REDRAWS = 3

_CONSTANTS: dict[str, list[tuple[str, Any]]] = {
    "bool": [("true", True), ("false", False)],
    "big": [(f"BigInt({n})", n) for n in (0, 0, 1, 1, 2, -1)],
    "int": [(f"({n})", n) for n in INTS],
    "list": [("List[BigInt]()", ()), ("List[BigInt](1, 2)", (1, 2))],
    "option": [("(None[BigInt](): Option[BigInt])", ())],
    "set": [("Set[BigInt]()", frozenset())],
    "bag": [("Bag[BigInt]()", frozenset())],
    "map": [("Map[BigInt, BigInt]()", frozenset())],
    "tree": [("(Empty(): Tree)", ())],
    "span": [("Span(0, 1)", (0, 1))],
    "spans": [("List[Span]()", ())],
    "function": [("((n: BigInt) => n + 1)", lambda n: n + 1)],
}
# For each type, its patterns: the text, the types of the names, and their values if it matches.
PATTERNS: dict[str, list[tuple[str, list[str], Callable[[Any], Any]]]] = {
    "list": [
        ("Nil()", [], lambda xs: None if xs else ()),
        ("Cons({}, {})", ["big", "list"], lambda xs: (xs[0], xs[1:]) if xs else None),
    ],
    "option": [
        ("None()", [], lambda o: None if o else ()),
        ("Some({})", ["big"], lambda o: o or None),
    ],
    "tree": [
        ("Empty()", [], lambda t: None if t else ()),
        ("Leaf({})", ["big"], lambda t: t if len(t) == 1 else None),
        ("Node({}, {}, {})", ["tree", "big", "tree"], lambda t: t if len(t) == 3 else None),
    ],
    "span": [("Span({}, {})", ["big", "big"], lambda s: s)],
}


class Failure(Exception):
    def __init__(self, site: int, kind: str) -> None:
        self.check = site, kind


@dataclass(frozen=True)
class Expression:
    sort: str
    text: str
    run: Callable[[Values], Any]


@dataclass
class Function:
    name: str
    params: list[Expression]
    result: str
    precondition: Expression | None = None
    body: Expression | None = None
    postcondition: Expression | None = None  # of `res`
    site: int = 0  # of the postcondition
    is_opaque: bool = False
    is_lemma: bool = False
    is_local: bool = False

    def admits(self, values: Values) -> bool:
        return self.precondition is None or bool(self.precondition.run(values))

    def run(self, values: Values) -> Any:
        """After its precondition."""
        assert self.body is not None
        result = self.body.run(values)
        claim = self.postcondition
        if (self.is_lemma and not result) or (claim and not claim.run({**values, "res": result})):
            raise Failure(self.site, "postcondition")
        return result

    def text(self) -> str:
        assert self.body is not None
        require = f"require({self.precondition.text}); " if self.precondition else ""
        claim = f".ensuring(res => {self.postcondition.text})" if self.postcondition else ""
        header = f"def {self.name}({declared(self.params)}): {TYPES[self.result]}"
        body = f"{{ {require}{self.body.text} }}{'.holds' * self.is_lemma}{claim}"
        return f"{'@opaque ' * self.is_opaque}{header} = «{self.site}|{body}»"


@dataclass(frozen=True)
class _Lazy:
    force: Callable[[], Any]


def variable(name: str, sort: str) -> Expression:
    def run(values: Values) -> Any:
        value = values[name]
        return value.force() if isinstance(value, _Lazy) else value

    return Expression(sort, name, run)


def declared(params: Sequence[Expression]) -> str:
    return ", ".join(f"{param.text}: {TYPES[param.sort]}" for param in params)


def bound(params: Sequence[Expression], args: Sequence[Any]) -> dict[str, Any]:
    return {param.text: arg for param, arg in zip(params, args, strict=True)}


def _probed(params: Sequence[Expression], values: Values) -> dict[str, Any] | None:
    """Each probe is used once."""
    probe = values.get(PROBE, {})
    is_due = params and params[0].text in probe
    return {param.text: probe.pop(param.text) for param in params} if is_due else None


@dataclass
class Expressions:
    """`scope` is a list of what costs no depth: variables, and recursive calls on their parts."""

    random: Random
    sorts: list[str]  # those that this program uses
    wraps: bool
    functions: list[Function] = field(default_factory=list)
    kinds: dict[int, tuple[str, ...]] = field(default_factory=dict)  # of the checks, by site
    _names: count[int] = field(default_factory=count)

    def site(self, *kinds: str) -> int:
        self.kinds[len(self.kinds)] = kinds
        return len(self.kinds) - 1

    def fresh(self, sort: str) -> Expression:
        return variable(f"{sort[0]}{next(self._names)}", sort)

    def make(self, sort: str, scope: list[Expression], depth: int) -> Expression:
        """Seldom one that computes with constants alone."""
        for _ in range(_REDRAWS):
            made = self._draw(sort, scope, depth)
            if "«" not in made.text or any(it.text in made.text for it in scope):
                break
        return made

    def _draw(self, sort: str, scope: list[Expression], depth: int) -> Expression:
        random = self.random
        known = [it for it in scope if it.sort == sort]
        if depth <= 0 or sort == "function" or random.random() < (0.3 if known else 0.05):
            if known and random.random() < 0.85:
                return random.choice(known)
            text, value = random.choice(_CONSTANTS[sort])
            return Expression(sort, text, lambda _: value)
        callees = [it for it in self.functions if it.result == sort]
        if callees and random.random() < 0.45:
            callee = random.choice(callees)
            return self.call(callee, [self.make(p.sort, scope, depth - 1) for p in callee.params])
        forms = [self._operation, self._if, self._match, self._value, self._assertion, self._local]
        weights = [14, 1.5, 1, 0.7, 0.3, 0.3, 4 * (sort == "bool")]
        return random.choices([*forms, self._connective], weights)[0](sort, scope, depth - 1)

    def call(self, callee: Function, args: list[Expression]) -> Expression:
        site = self.site("precondition")

        def run(values: Values) -> Any:
            inside = bound(callee.params, [arg.run(values) for arg in args])
            inside = {**values, **inside} if callee.is_local else inside
            if not callee.admits(inside):
                raise Failure(site, "precondition")
            return callee.run(inside)

        text = f"«{site}|{callee.name}({', '.join(arg.text for arg in args)})»"
        return Expression(callee.result, text, run)

    def match(
        self, subject: Expression, sort: str, outcome: Callable[[list[Expression]], Expression],
        guard: Callable[[list[Expression]], Expression],
    ) -> Expression:  # fmt: skip
        """`outcome` and `guard` get the names that a pattern binds."""
        patterns, random = list(PATTERNS[subject.sort]), self.random
        random.shuffle(patterns)
        guarded = [random.choice(patterns)] if random.random() < 0.3 else []
        plain = patterns[1:] if patterns[1:] and random.random() < 0.06 else patterns
        site, cases, texts = self.site("exhaustiveness"), [], []
        for position, (pattern, sorts, parts_of) in enumerate(guarded + plain):
            names = [self.fresh(it) for it in sorts]
            test, body = guard(names) if position < len(guarded) else None, outcome(names)
            written = pattern.format(*(name.text for name in names))
            texts.append(f"case {written}{f' if ({test.text})' if test else ''} => {body.text}")
            cases.append((parts_of, names, test, body))

        def run(values: Values) -> Any:
            whole = subject.run(values)
            for parts_of, names, test, body in cases:
                if (parts := parts_of(whole)) is not None:
                    inside = {**values, **bound(names, parts)}
                    if test is None or test.run(inside):
                        return body.run(inside)
            raise Failure(site, "exhaustiveness")

        return Expression(sort, f"«{site}|({subject.text} match {{ {'; '.join(texts)} }})»", run)

    def _is_usable(self, operation: Operation) -> bool:
        return all(arg in self.sorts or ">" in arg for arg in operation.args.split())

    def _operation(self, sort: str, scope: list[Expression], depth: int) -> Expression:
        usable = [it for it in OPERATIONS if it.result == sort and self._is_usable(it)]
        (operation,) = self.random.choices(usable, [it.weight for it in usable])
        args: list[Expression] = []
        for arg in operation.args.split():
            args.append((self._lambda if ">" in arg else self.make)(arg, scope, depth))
            if args[1:] and args[-1].text == args[0].text:  # `x == x` tests little
                args[-1] = self.make(arg, [it for it in scope if it != args[0]], depth)
        site = self.site(*operation.kinds)

        def run(values: Values) -> Any:
            try:
                result = operation.run(*[arg.run(values) for arg in args])
            except Fails as fault:
                raise Failure(site, fault.kind) from None
            if sort == "int" and wrap(result) != result and not self.wraps:
                raise Failure(site, "overflow")
            return wrap(result) if sort == "int" else result

        text = operation.scala.format(*(arg.text for arg in args))
        return Expression(sort, f"«{site}|{text}»", run)

    def _lambda(self, signature: str, scope: list[Expression], depth: int) -> Expression:
        """Without parameters, it is an argument by name."""
        sorts, _, result = signature.partition(">")
        params = [self.fresh(sort) for sort in sorts.split(",") if sort]
        body = self.make(result, scope + params * 3, depth)

        def run(values: Values) -> Any:
            if probe := _probed(params, values):
                body.run({**values, **probe})
            return lambda *args: body.run({**values, **bound(params, args)})

        return Expression("", f"({declared(params)}) => " * bool(params) + body.text, run)

    def _connective(self, sort: str, scope: list[Expression], depth: int) -> Expression:
        left, right = self.make(sort, scope, depth), self.make(sort, scope, depth)
        name, run = self.random.choice(
            [
                ("&&", lambda values: left.run(values) and right.run(values)),
                ("||", lambda values: left.run(values) or right.run(values)),
                ("==>", lambda values: not left.run(values) or right.run(values)),
            ]
        )
        return Expression(sort, f"({left.text} {name} {right.text})", run)

    def _if(self, sort: str, scope: list[Expression], depth: int) -> Expression:
        test, yes, no = (self.make(it, scope, depth) for it in ("bool", sort, sort))
        text = f"(if ({test.text}) {yes.text} else {no.text})"
        return Expression(sort, text, lambda values: (yes if test.run(values) else no).run(values))

    def _match(self, sort: str, scope: list[Expression], depth: int) -> Expression:
        subjects = [it for it in self.sorts if it in PATTERNS]
        if not subjects:
            return self._if(sort, scope, depth)
        return self.match(
            self.make(self.random.choice(subjects), scope, depth),
            sort,
            lambda names: self.make(sort, scope + names, depth),
            lambda names: self.make("bool", scope + names, max(depth, 1)),
        )

    def _value(self, sort: str, scope: list[Expression], depth: int) -> Expression:
        value = self.make(self.random.choice(self.sorts), scope, depth)
        name = self.fresh(value.sort)
        body = self.make(sort, [*scope, name, name], depth)
        is_lazy = self.random.random() < 0.2 and not any(it in value.text for it in "{>")

        def run(values: Values) -> Any:
            if is_lazy:
                return body.run({**values, name.text: _Lazy(lambda: value.run(values))})
            return body.run({**values, name.text: value.run(values)})

        text = f"({{ {'lazy ' * is_lazy}val {name.text} = {value.text}; {body.text} }})"
        return Expression(sort, text, run)

    def _assertion(self, sort: str, scope: list[Expression], depth: int) -> Expression:
        claim, body = self.make("bool", scope, depth), self.make(sort, scope, depth)
        site = self.site("assertion")

        def run(values: Values) -> Any:
            if not claim.run(values):
                raise Failure(site, "assertion")
            return body.run(values)

        return Expression(sort, f"({{ «{site}|assert({claim.text})»; {body.text} }})", run)

    def _local(self, sort: str, scope: list[Expression], depth: int) -> Expression:
        param = self.fresh(self.random.choice(self.sorts))
        inside = [*scope, param, param]
        local = Function(f"local{next(self._names)}", [param], sort, is_local=True)
        local.site, local.body = self.site("postcondition"), self.make(sort, inside, depth)
        if self.random.random() < 0.4:
            local.precondition = self.make("bool", inside, 1)
        body = self.call(local, [self.make(param.sort, scope, depth)])

        def run(values: Values) -> Any:
            if (probe := _probed([param], values)) and local.admits({**values, **probe}):
                local.run({**values, **probe})
            return body.run(values)

        return Expression(sort, f"({{ {local.text()}; {body.text} }})", run)
