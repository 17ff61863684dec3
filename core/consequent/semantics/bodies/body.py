"""The state of the check of one member's body."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from consequent.ir import sorts
from consequent.ir.expressions import Call, Expr, Lambda, Let, Literal, Op, Primitive, Step, Var
from consequent.ir.sorts import Kind, Sort
from consequent.semantics.display import show_sort
from consequent.semantics.drafts import Draft, Drafts, block, failed, map_result, site_of, unit
from consequent.semantics.hierarchy import Family
from consequent.semantics.inference import ERROR, Inference
from consequent.semantics.inheritance import Inheritance
from consequent.semantics.names import Meanings
from consequent.semantics.notes import Located, Notes, Reference, Rejected, error
from consequent.semantics.signatures import Signature
from consequent.semantics.symbols import (
    ClassSymbol,
    FunctionSymbol,
    LocalValue,
    Scope,
    Symbol,
)
from consequent.syntax import tree

ResultOf = Callable[[FunctionSymbol, Located, Notes], Sort]

_WIDTHS = {**sorts.BITS, sorts.BIG_INT: 128}


@dataclass(frozen=True, slots=True)
class Typed:
    """An operand that has been checked already."""

    start: int
    end: int
    expr: Expr


Operand = tree.Expr | Typed


@dataclass(slots=True, eq=False)
class LocalDefinition:
    """A local `def` or `lazy val`. Its body is checked early if a caller needs its type."""

    draft: Draft
    signature: Signature
    scope: Scope
    check: Callable[[], None]
    is_lazy: bool = False
    is_started: bool = False
    is_checked: bool = False
    calls: Sequence[int] = ()


@dataclass(frozen=True, slots=True)
class ObservedCall:
    at: Located  # from the start of the call to the end of one argument list
    name: str
    signature: Signature
    reference: Reference | None
    position: int  # of that list
    is_chosen: bool  # rather than one of the overloads


@dataclass(slots=True)
class Observations:
    """What an editor may ask about. They are collected only when it does."""

    expressions: list[tuple[Located, Scope, Sort]] = field(default_factory=list)
    selections: list[tuple[tree.Name, Sort | Meanings]] = field(default_factory=list)
    calls: list[ObservedCall] = field(default_factory=list)
    locals: dict[Reference, Sort | LocalDefinition] = field(default_factory=dict)


class Body(ABC):
    def __init__(
        self,
        inheritance: Inheritance,
        result_of: ResultOf,
        symbol: Symbol,
        notes: Notes,
        observations: Observations | None = None,
    ) -> None:
        self.inheritance = inheritance
        self.signatures = inheritance.signatures
        self.data = self.signatures.data
        self.hierarchy = inheritance.hierarchy
        self.names = inheritance.names
        self.result_of = result_of
        self.symbol = symbol
        self.notes = notes
        self.observations = observations
        self.scope = symbol.scope
        self.type_params: tuple[str, ...] = ()
        self.this: tuple[ClassSymbol, Var] | None = None
        self.extended: Var | None = None  # the parameter of the `extension` around the member
        self.unknowns = Inference(self.family_of)
        self.drafts = Drafts()
        self.definitions: dict[int, LocalDefinition] = {}
        self.local_calls: list[int] = []  # in the order in which they were met
        self.calls_held: dict[int, Call] = {}  # by `val`s, for `unfold` of their names
        self.implicit_depth = 0

    @abstractmethod
    def infer(self, node: Operand, hint: Sort | None = None) -> Expr:
        """Never raises `Rejected`. The hint guides it, but the result need not fit."""

    @abstractmethod
    def convert_implicitly(self, expr: Expr, expected: Sort, at: Located) -> Expr | None: ...

    def check(self, node: Operand, expected: Sort) -> Expr:
        return self.coerce(self.infer(node, self.as_hint(expected)), expected, node)

    def as_hint(self, sort: Sort) -> Sort | None:
        if sort.kind is not Kind.VARIABLE:
            return sort
        if self.unknowns.is_unknown(sort):
            return None
        is_open = self.unknowns.is_open(sort)
        return self.unknowns.widened(sort) if is_open else self.unknowns.peek(sort)

    def coerce(self, expr: Expr, expected: Sort, at: Located) -> Expr:
        if self.unknowns.fits(expr.sort, expected):
            return expr
        wanted = self.unknowns.peek(expected)
        if wanted == sorts.UNIT and not self.unknowns.is_open(expected):
            return self.discard(expr)
        adapted = self.adapt(expr, wanted)
        if adapted is not expr:
            return adapted
        converted = self.convert_implicitly(expr, expected, at)
        if converted is not None:
            return converted
        self.notes.report(self.mismatch(_last_expression(at), expected, expr.sort))
        return failed(at)

    def mismatch(self, at: Located, expected: Sort, found: Sort) -> Rejected:
        return error(at, f"expected `{self.show(expected)}`, found `{self.show(found)}`")

    def adapt(self, expr: Expr, wanted: Sort) -> Expr:
        """Widens a number, or narrows a literal that fits, if that gives the wanted type."""
        if not is_number(wanted):
            return expr
        sort = self.unknowns.peek(expr.sort)
        if widening_steps(sort, wanted):
            return convert(expr, sort, wanted)
        if isinstance(expr, Literal) and sort == sorts.INT and _holds(wanted, int(expr.value)):
            return expr if wanted == sort else Literal(expr.value, wanted, expr.site)
        return expr

    def discard(self, expr: Expr) -> Expr:
        def drop(value: Expr) -> Expr:
            if self.unknowns.fits(value.sort, sorts.UNIT) and value.sort is not ERROR:
                return value
            return block([self.statement(value)], unit(value.site))

        return map_result(expr, drop, sorts.UNIT)

    def statement(self, value: Expr) -> Step:
        variable = self.drafts.variable(value.sort, value.site)
        self.drafts.dropped.add(variable.index)
        return Let(variable, value)

    def shared(self, value: Expr, steps: list[Step]) -> Expr:
        """Something that can be used many times in place of `value`."""
        return value if isinstance(value, Literal) else self.named(value, steps)

    def named(self, value: Expr, steps: list[Step]) -> Var:
        if isinstance(value, Var):
            return value
        variable = self.drafts.variable(value.sort, value.site)
        steps.append(Let(variable, value))
        return variable

    def declare(
        self,
        name: tree.Name,
        sort: Sort,
        reference: Reference | None = None,
        by_name: bool = False,
        implicit: bool = False,
    ) -> Var:
        variable = self.drafts.variable(sort, site_of(name))
        self.bind(name, variable, reference, by_name, implicit)
        return variable

    def bind(
        self,
        name: tree.Name,
        variable: Var,
        reference: Reference | None = None,
        by_name: bool = False,
        implicit: bool = False,
    ) -> None:
        if name.text == "_":
            return
        reference = reference or self.local_reference(name)
        terms = self.scope.table.terms
        match terms.get(name.text):
            case [LocalValue(variable=Var())]:
                self.notes.report(error(name, f"`{name.text}` is already defined here"))
        terms[name.text] = [LocalValue(variable, reference, by_name, implicit)]
        if not name.text.startswith("_$"):
            self.drafts.names[variable.index] = name.text
            self.notes.use(name, reference, is_definition=True)
        if self.observations is not None:
            self.observations.locals[reference] = variable.sort

    def local_reference(self, name: tree.Name, keyword: str = "val") -> Reference:
        return self.symbol.part(f"{keyword} {name.start}")

    @contextmanager
    def inside(self, scope: Scope | None = None) -> Iterator[None]:
        """By default, a new scope within the current one."""
        saved = self.scope, self.type_params
        self.scope = scope or self.scope.nested()
        try:
            yield
        finally:
            self.scope, self.type_params = saved

    def sort(self, node: tree.Type) -> Sort:
        return self.signatures.sort(node, self.scope, self.notes)

    def head(self, expr: Expr, at: Located) -> Sort:
        """The type of a value that is about to be taken apart."""
        sort = self.unknowns.head(expr.sort)
        if sort is ERROR:
            raise Rejected
        if self.unknowns.is_unknown(sort):
            raise error(at, "cannot infer the type of this value: write it out")
        return sort

    def family_of(self, sort: Sort) -> Family | None:
        return self.hierarchy.family_of(sort, self.notes)

    def is_library(self, symbol: Symbol) -> bool:
        return self.names.files[symbol.scope.path].is_library

    def show(self, sort: Sort) -> str:
        return show_sort(self.unknowns.expand(sort))

    def thunk(self, value: Expr) -> Expr:
        return Lambda((), value, sorts.function_of((), value.sort), value.site)


def typed(expr: Expr, at: Located) -> Typed:
    return Typed(at.start, at.end, expr)


def with_sort(expr: Expr, sort: Sort) -> Expr:
    """The same value at a supertype."""
    return expr if expr.sort is ERROR or expr.sort == sort else replace(expr, sort=sort)


def is_number(sort: Sort) -> bool:
    return sort.kind in (Kind.BIG_INT, Kind.MACHINE_INT, Kind.CHAR)


def widening_steps(source: Sort, target: Sort) -> int:
    """How much wider `target` is; 0 unless Scala converts `source` to it unasked."""
    if not is_number(source) or not is_number(target) or target.kind is Kind.CHAR:
        return 0
    return max(_WIDTHS[target] - _WIDTHS[source], 0)


def convert(expr: Expr, source: Sort, target: Sort) -> Expr:
    def change(value: Expr) -> Expr:
        if isinstance(value, Literal) and _holds(target, int(value.value)):
            return Literal(value.value, target, value.site)
        return Primitive(Op.CONVERT, (value,), target, value.site)

    return expr if source == target else map_result(expr, change, target)


def _holds(sort: Sort, number: int) -> bool:
    bounds = sorts.bounds(sort)
    return bounds is None or bounds[0] <= number <= bounds[1]


def _last_expression(at: Located) -> Located:
    while isinstance(at, tree.Block) and at.statements:
        at = at.statements[-1]
    return at


def unwrapped(node: Operand) -> Operand:
    """Without the parentheses and braces around it."""
    while True:
        if isinstance(node, tree.Parens):
            node = node.inner
        elif (
            isinstance(node, tree.Block)
            and len(node.statements) == 1
            and isinstance(only := node.statements[0], tree.Expr)
        ):
            node = only
        else:
            return node


def is_function_literal(node: Operand) -> bool:
    return isinstance(unwrapped(node), tree.Lambda | tree.CaseLambda)
