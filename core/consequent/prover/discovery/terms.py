"""First-order terms over monomorphic symbols, in which equal terms are one object.

The solver's terms hold the values of one run. These hold variables, to be matched and replaced.
Every connective is an `IF`, so that one rule splits them all.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from enum import IntEnum, auto
from itertools import count
from typing import Any

from consequent.ir.program import Constructor, Program
from consequent.ir.sorts import BIG_INT, BOOLEAN, CONS, NIL, Kind, Sort, erase
from consequent.prover.discovery.meter import Meter


class Form(IntEnum):
    """What a symbol is. The comments say what its `data` holds."""

    VARIABLE = auto()  # a number
    LITERAL = auto()  # the value
    CONSTRUCTOR = auto()  # its name
    SELECTOR = auto()  # the constructor's symbol, and a position
    TEST = auto()  # the constructor's symbol
    IF = auto()
    EQUAL = auto()
    SUM = auto()  # the constant, and a coefficient for each argument
    PRODUCT = auto()
    NONNEGATIVE = auto()
    CALL = auto()  # a function's name or a `ListOperation`, and the type arguments
    CLOSURE = auto()  # the body, and its variables: those that are captured come first
    APPLY = auto()
    PRIMITIVE = auto()  # an `Op`, which only the solver knows in full


# Reading a member from its class takes as long as a step of rewriting.
(
    VARIABLE,
    LITERAL,
    CONSTRUCTOR,
    SELECTOR,
    TEST,
    IF,
    EQUAL,
    SUM,
    PRODUCT,
    NONNEGATIVE,
    CALL,
    CLOSURE,
    APPLY,
    PRIMITIVE,
) = Form


class Symbol:
    """`sort` is that of its result. A constructor has the sorts of its `fields`."""

    __slots__ = ("data", "fields", "form", "sort")

    def __init__(self, form: Form, data: Any, sort: Sort) -> None:
        self.form = form
        self.data = data
        self.sort = sort
        self.fields: tuple[Sort, ...] = ()


class Term:
    """It is hashed by its address, so a set of terms is never iterated over."""

    __slots__ = ("args", "form", "head", "number", "size", "sort", "variables")

    def __init__(self, head: Symbol, args: tuple[Term, ...], number: int) -> None:
        self.head = head
        self.args = args
        self.form = head.form
        self.sort = head.sort
        self.number = number  # in order of creation
        self.size: int = 1 + sum([arg.size for arg in args])
        self.variables: list[Term] | None = None  # until `variables_in` is asked


Substitution = dict[Term, Term]


class Terms:
    """Makes terms just as they are given. `Algebra` makes them in normal form."""

    def __init__(self, program: Program, meter: Meter) -> None:
        self.program = program
        self.meter = meter
        self._symbols: dict[Hashable, Symbol] = {}
        self._terms: dict[tuple[Symbol, tuple[Term, ...]], Term] = {}
        self._constructors: dict[Sort, tuple[Symbol, ...]] = {}
        self._fresh = count(-1, -1)
        self.true = self.literal(True, BOOLEAN)
        self.false = self.literal(False, BOOLEAN)

    def symbol(self, form: Form, data: Hashable, sort: Sort) -> Symbol:
        key = (form, data, sort)
        return self._symbols.get(key) or self._symbols.setdefault(key, Symbol(*key))

    def make(self, head: Symbol, args: tuple[Term, ...] = ()) -> Term:
        term = self._terms.get((head, args))
        if term is None:
            self.meter.spend(2)
            term = self._terms[head, args] = Term(head, args, len(self._terms))
        return term

    def literal(self, value: bool | int | str, sort: Sort) -> Term:
        return self.make(self.symbol(LITERAL, value, sort))

    def integer(self, value: int) -> Term:
        return self.literal(value, BIG_INT)

    def variable(self, number: int, sort: Sort) -> Term:
        return self.make(self.symbol(VARIABLE, number, sort))

    def variables(self, sorts: Iterable[Sort]) -> tuple[Term, ...]:
        """The variables numbered from 0, as a definition's parameters are."""
        return tuple(self.variable(*pair) for pair in enumerate(sorts))

    def fresh(self, sort: Sort) -> Term:
        return self.variable(next(self._fresh), sort)

    def constructors(self, sort: Sort) -> tuple[Symbol, ...]:
        """None, unless it is a list, a tuple or a data type."""
        if sort not in self._constructors:
            self.meter.spend(50)
            cases: tuple[Constructor, ...] = ()
            if sort.kind is Kind.LIST:
                cases = (Constructor(NIL, ()), Constructor(CONS, (sort.args[0], sort)))
            elif sort.kind in (Kind.DATA, Kind.TUPLE):
                cases = self.program.constructors(sort)
            symbols = tuple(self.symbol(CONSTRUCTOR, case.name, sort) for case in cases)
            for symbol, case in zip(symbols, cases, strict=True):
                symbol.fields = tuple(map(erase, case.fields))
            self._constructors[sort] = symbols
        return self._constructors[sort]

    def constructor(self, sort: Sort, name: str) -> Symbol:
        return next(symbol for symbol in self.constructors(sort) if symbol.data == name)


def subterms(*roots: Term) -> list[Term]:
    """Each once, parents first and from left to right."""
    found: dict[Term, None] = {}
    pending = list(roots[::-1])
    while pending:
        term = pending.pop()
        if term not in found:
            found[term] = None
            pending += term.args[::-1]
    return list(found)


def variables_in(*roots: Term) -> list[Term]:
    """From left to right. The list must not be changed."""
    if len(roots) != 1:
        return list(dict.fromkeys([it for root in roots for it in variables_in(root)]))
    (term,) = roots
    if term.variables is None:
        term.variables = [term] if term.form is VARIABLE else variables_in(*term.args)
    return term.variables


def occurs(part: Term, whole: Term) -> bool:
    if part.size >= whole.size:
        return part is whole
    return part in (variables_in(whole) if part.form is VARIABLE else subterms(whole))


def has_form(form: Form, *roots: Term) -> bool:
    return any(term.form is form for term in subterms(*roots))
