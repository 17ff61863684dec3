"""The order in which the JVM runs the `val`s of classes and objects.

A `val` that is read before its own line has run is 0 or null, not its definition. If one of an
object fails, every use of the object does.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from consequent.frontend.linking import Linker
from consequent.ir.expressions import (
    Apply,
    Block,
    Call,
    Construct,
    Expr,
    Is,
    Lambda,
    Let,
    Op,
    Primitive,
    Select,
    Var,
    children,
    walk,
    without_retyping,
)
from consequent.ir.graphs import reachable
from consequent.ir.program import Function
from consequent.ir.sorts import Kind
from consequent.lowering.overrides import OWN_BODY
from consequent.semantics.files import File
from consequent.semantics.notes import Notes
from consequent.semantics.symbols import ClassSymbol, FunctionSymbol, Symbol
from consequent.syntax import tree


def object_initialisers(files: Iterable[File]) -> dict[str, tuple[str, ...]]:
    """For each member of an object, the `val`s and statements that run before it can be used.

    The top-level definitions of a file count as one object.
    """
    groups: dict[tuple[str, Symbol | None], list[FunctionSymbol]] = {}
    for file in files:
        for it in file.symbols.by_key.values():
            if isinstance(it, FunctionSymbol) and (it.owner is None or it.owner.is_object):
                groups.setdefault((file.path, it.owner), []).append(it)
    found: dict[str, tuple[str, ...]] = {}
    for members in groups.values():
        if first := tuple(it.key for it in members if it.is_initialiser):
            found.update((it.key, first) for it in members)
    return found


def early_reads(linker: Linker, symbol: Symbol) -> list[Symbol]:
    """The `val`s that a `val`, a statement or a class's `require` may read too soon."""
    if isinstance(symbol, ClassSymbol):
        classes = linker.revision.names.ancestors(symbol, Notes(linker.file.path))
        readers = [it for owner in classes for it in owner.invariants if it.is_statement]
    elif isinstance(symbol, FunctionSymbol) and symbol.is_initialiser:
        readers = [symbol]
    elif isinstance(symbol, FunctionSymbol) and _is_lazy(symbol):
        return _early_reads_when_forced(linker, symbol)
    else:
        return []
    early = (it for by in readers for it in _reads(linker, by) if _is_early(linker, it, by))
    unbuilt = (it for by in readers for it in _enum_values(linker, by))
    return list(dict.fromkeys((*early, *unbuilt)))


def _is_early(linker: Linker, value: Symbol, reader: Symbol) -> bool:
    return _comes_later(linker, value, reader) or _waits_for(linker, value, reader)


def _is_lazy(symbol: FunctionSymbol) -> bool:
    node, words = symbol.member.node, symbol.modifiers.words
    is_alias = isinstance(node, tree.FunctionDef) and not (node.param_lists or node.type_params)
    return "lazy" in words or ("given" in words and is_alias)


def _early_reads_when_forced(linker: Linker, lazy: FunctionSymbol) -> list[Symbol]:
    """A `lazy val` that an initialiser forces keeps what it read then, for all later readers."""
    return [
        value
        for value in dict.fromkeys(_reached(linker, lazy, has_this=False))
        if value.is_strict_value
        and any(
            _is_early(linker, value, by) and lazy in _reached(linker, by, has_this=False)
            for by in _initialisers(linker)
        )
    ]


def _initialisers(linker: Linker) -> Iterator[FunctionSymbol]:
    symbols = (it for file in linker.files for it in file.symbols.by_key.values())
    return (it for it in symbols if isinstance(it, FunctionSymbol) and it.is_initialiser)


def _enum_values(linker: Linker, reader: FunctionSymbol) -> Iterator[Symbol]:
    """The values of its own enum that the reader names. Each is null until it has been built."""
    enum, start = reader.owner, _own_body(linker, reader)
    is_in_enum = enum is not None and enum.node.kind is tree.ClassKind.ENUM
    if enum is None or not is_in_enum or start not in linker.revision.checked(reader).functions:
        return
    values = {it.key: it for it in enum.members if isinstance(it, ClassSymbol) and it.is_singleton}
    for name in UnfinishedInstance(linker, has_this=False).functions_from(start):
        for node in walk(*linker.program.functions[name].expressions()):
            if isinstance(node, Construct | Is) and node.constructor in values:
                yield values[node.constructor]


def _reads(linker: Linker, reader: FunctionSymbol) -> Iterator[FunctionSymbol]:
    has_this = reader.receiver is not None and not reader.receiver.is_singleton
    return (it for it in _reached(linker, reader, has_this) if it.is_strict_value)


def _reached(linker: Linker, reader: FunctionSymbol, has_this: bool) -> Iterator[FunctionSymbol]:
    """The members whose own bodies the reader may run."""
    start = _own_body(linker, reader)
    if start not in linker.revision.checked(reader).functions:
        return
    for name in UnfinishedInstance(linker, has_this=has_this).functions_from(start):
        key = name.removesuffix(OWN_BODY)
        for file in linker.files:
            member = file.symbols.by_key.get(key)
            if isinstance(member, FunctionSymbol) and name == _own_body(linker, member):
                yield member


def _waits_for(linker: Linker, value: Symbol, reader: Symbol) -> bool:
    """Whether the value's object, on its way to the value, may start to build the reader's."""
    home, other = value.owner, reader.owner
    if home is other or not (home and other and home.is_singleton and other.is_singleton):
        return False

    def started_by(symbol: ClassSymbol) -> list[ClassSymbol]:
        return [
            used.owner
            for member in symbol.members
            if isinstance(member, FunctionSymbol)
            and member.is_initialiser
            and (symbol is not home or member.member.offset <= value.member.offset)
            for used in _reached(linker, member, has_this=False)
            if used.owner is not None and used.owner.is_singleton
        ]

    return other in reachable([home], started_by)


def _own_body(linker: Linker, symbol: Symbol) -> str:
    """If the member is overridden, the function of its name only picks an implementation."""
    name = symbol.key + OWN_BODY
    return name if name in linker.revision.checked(symbol).functions else symbol.key


def _comes_later(linker: Linker, other: Symbol, symbol: Symbol) -> bool:
    if other.owner is symbol.owner:
        return other.member.offset > symbol.member.offset
    if not all(isinstance(it, FunctionSymbol) and it.receiver for it in (symbol, other)):
        return False
    assert symbol.owner is not None
    revision, notes = linker.revision, Notes(linker.file.path)
    family = revision.families.family(symbol.owner, notes)
    for case in family.cases[symbol.owner]:
        classes = revision.names.ancestors(family.constructors[case], notes)
        if other.owner in classes[: classes.index(symbol.owner)]:  # parents are initialised first
            return True
    return False


class _Visit(NamedTuple):
    function: str
    this: frozenset[int]  # the variables that hold the unfinished instance


class UnfinishedInstance:
    """What an initialiser may call: on the unfinished instance, while that can be followed."""

    def __init__(self, linker: Linker, *, has_this: bool) -> None:
        self._program = linker.program
        self._functions = linker.program.functions
        self.follows_this = has_this
        self._runs_lambdas = False  # else only those that are handed straight to the library

    def functions_from(self, start: str) -> list[str]:
        params = self._functions[start].params[:1]
        first = _Visit(start, frozenset(param.index for param in params))
        while True:
            before = (self.follows_this, self._runs_lambdas)
            visits = reachable([first], lambda visit: list(self._calls(visit)))
            if before == (self.follows_this, self._runs_lambdas):
                reads = (it.function for it in visits if it.this or not self.follows_this)
                return list(dict.fromkeys(reads))

    def _calls(self, visit: _Visit) -> Iterator[_Visit]:
        function = self._functions[visit.function]
        this = set(visit.this)

        def is_this(expr: Expr) -> bool:
            expr = without_retyping(expr)
            return isinstance(expr, Var) and expr.index in this

        for node in () if function.library else self._evaluated(function):
            parts = children(node)
            if isinstance(node, Block):
                lets = (step for step in node.steps if isinstance(step, Let))
                this.update(step.variable.index for step in lets if is_this(step.value))
                parts = (node.result,)
            elif isinstance(node, Call) and not self._functions[node.function].library:
                pairs = zip(self._functions[node.function].params, node.args, strict=True)
                yield _Visit(node.function, frozenset(p.index for p, arg in pairs if is_this(arg)))
                continue
            elif isinstance(node, Construct) and node.sort.kind is Kind.DATA:
                for case in self._program.data_types[node.sort.name].constructors:
                    if case.name == node.constructor and case.invariant is not None:
                        yield _Visit(case.invariant, frozenset())
            if any(map(is_this, parts)) and not (isinstance(node, Select | Is) or is_this(node)):
                self.follows_this = False
        if function.body is not None and is_this(function.body):
            self.follows_this = False

    def _evaluated(self, function: Function) -> Iterator[Expr]:
        """Parents first. A lambda may run much later, unless some function value is applied."""
        pending = [(expr, False) for expr in function.expressions()]
        while pending:
            node, is_applied = pending.pop()
            if isinstance(node, Lambda):
                if not (is_applied or self._runs_lambdas):
                    continue
            elif isinstance(node, Apply) or (is_applied and node.sort.kind is Kind.FUNCTION):
                self._runs_lambdas = True
            yield node
            pending += ((part, self._applies_arguments(node)) for part in children(node))

    def _applies_arguments(self, node: Expr) -> bool:
        if isinstance(node, Call):
            return self._functions[node.function].library
        return isinstance(node, Primitive) and node.op is Op.FILTER
