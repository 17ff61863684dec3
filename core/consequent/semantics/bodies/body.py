"""The state of the check of one member's body."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from consequent.semantics import builtins
from consequent.semantics.bodies.adaptations import ascribed, convert, map_value
from consequent.semantics.bodies.boxing import boxed
from consequent.semantics.bodies.constants import is_adaptable_constant
from consequent.semantics.bodies.local_definitions import LocalDefinition
from consequent.semantics.bodies.observations import Observations
from consequent.semantics.bodies.operands import Operand
from consequent.semantics.inexact import mixed_types
from consequent.semantics.inference import Inference, at_most
from consequent.semantics.inheritance import Inheritance
from consequent.semantics.notes import (
    Located,
    Notes,
    Range,
    Reference,
    Rejected,
    Use,
    error,
    unsupported,
)
from consequent.semantics.symbols import ClassSymbol, FunctionSymbol, Scope, Symbol
from consequent.semantics.typed import (
    Ascription,
    Expr,
    Literal,
    New,
    Retype,
    as_enum_case,
    block,
    invalid,
    unit,
)
from consequent.semantics.types import (
    ANY,
    BIG_INT,
    CHAR,
    ERROR,
    HIDDEN_NOTHING,
    INT,
    STRING,
    UNIT,
    BitVectorType,
    ClassType,
    InferenceVariable,
    Type,
    TypeParam,
    holds_number,
    is_any,
    is_number,
    is_open,
    is_open_number,
    is_settled,
    is_unsolved,
    parts,
    peek,
    show,
    solved,
    substitute,
    upper_bound,
    widens,
)
from consequent.semantics.variables import LocalFunction, LocalValue, Variable
from consequent.syntax import tree

ResultOf = Callable[[FunctionSymbol, Located, Notes], Type]


class NoImplicit(Rejected):
    """The search for an implicit argument has found nothing."""


class Body(ABC):
    """The state of the type checker in one member. The typing rules call each other through it."""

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
        self.hierarchy = inheritance.hierarchy
        self.types = self.hierarchy.types
        self.names = inheritance.names
        self.result_of = result_of
        self.symbol = symbol
        self.notes = notes
        self.observations = observations
        self.scope = symbol.scope
        self.type_params: tuple[TypeParam, ...] = ()
        self.this: tuple[ClassSymbol, Variable] | None = None
        self.extended: Variable | None = None  # the parameter of the `extension` around the member
        self.inference = Inference(self.hierarchy, notes)
        self.inexact = self.inference.inexact
        self.definitions: dict[LocalFunction, LocalDefinition] = {}
        self.implicit_depth = 0
        self.implicit_uses: list[Use] = []  # of local definitions, which the text does not show
        self.conversions = 0  # how many implicit conversions have been found
        self.is_guessing = False  # inside the first attempt of `infer_beside`
        self.untyped_choices: set[Variable] = set()  # the `val`s that Scala gives type `Nothing`
        # What the patterns around the code have shown type parameters to be.
        self.equations: dict[TypeParam, Type] = {}
        self.ghost_code: list[Range] = []  # see `ghost_code.py`
        self.refinements: dict[Variable, Expr] = {}  # the conditions in their types
        self.returns: Type | None = None  # the written result type of the `def` being checked

    @abstractmethod
    def infer(self, node: Operand, hint: Type | None = None) -> Expr:
        """The typed expression. The hint guides inference, but the result need not fit it.

        A fault is reported in the notes, and never raised.
        """

    @abstractmethod
    def infer_operand(self, node: Operand, hint: Type | None = None) -> Expr:
        """Like `infer`, for a receiver or a side of `==`. Only those may have a union's type."""

    @abstractmethod
    def find_conversion(self, expr: Expr, expected: Type, at: Located) -> Expr | None:
        """The expression under the implicit conversion that gives the expected type, if any."""

    @abstractmethod
    def find_implicit(self, expected: Type, at: Located) -> Expr:
        """The argument of an implicit parameter."""

    def check(self, node: Operand, expected: Type) -> Expr:
        return self.coerce(self.infer(node, self.as_hint(expected)), expected, node)

    def as_hint(self, type_: Type) -> Type | None:
        if not isinstance(type_, InferenceVariable):
            return type_
        if is_unsolved(type_):
            return None
        if is_settled(type_):
            return peek(type_)
        return self.inference.widened(type_) if is_open(type_) else at_most(peek(type_))

    def infer_beside(self, node: Operand, sibling: Type) -> Expr:
        """An operand that is compared with a `sibling`.

        Scala expects no type of it. The sibling's type only says at which type to read it, so it
        must cause no fault and no conversion, nor change the type at which a number is computed.
        """
        if is_number(peek(sibling)) or sibling == UNIT or is_unsolved(sibling):
            return self.infer_operand(node)
        notes, was_guessing, conversions = self.notes, self.is_guessing, self.conversions
        faults, uses, self.is_guessing = len(notes.faults), len(notes.uses), True
        value = self.infer_operand(node, self.inference.widened(solved(sibling)))
        self.is_guessing = was_guessing
        # Nested comparisons wait for the second attempt, or the work would be exponential.
        if was_guessing or (len(notes.faults) == faults and self.conversions == conversions):
            return value
        notes.faults[faults:] = [it for it in notes.faults[faults:] if not _is_in(it, node)]
        notes.uses[uses:] = [it for it in notes.uses[uses:] if not _is_in(it, node)]
        return self.infer_operand(node)

    def towards(self, expr: Expr, hint: Type) -> Expr:
        """The expression, converted if it does not fit the hint. Each branch is, on its own."""
        if is_open_number(hint):
            return self.adapt(expr, hint)
        if is_number(hint) or isinstance(hint, BitVectorType):
            expr = self.adapt(expr, hint)
        expr = self._converted(expr, hint)
        if is_number(hint) and is_settled(hint) and peek(expr.type) is not peek(hint):
            _refuse_constant(expr, peek(hint), expr.origin)
        return expr

    def _converted(self, expr: Expr, hint: Type) -> Expr:
        """By an implicit conversion of the user's, if the hint calls for one."""
        if not self.names.has_extensions or expr.type == hint or hint in (UNIT, ERROR):
            return expr
        if not all(map(is_settled, parts(hint))) or self.would_fit(as_enum_case(expr).type, hint):
            return expr
        return self.find_conversion(expr, hint, expr.origin) or expr

    def would_fit(self, sub: Type, sup: Type) -> bool:
        with self.speculate():
            return self.inference.fits(sub, sup)

    def coerce(self, expr: Expr, expected: Type, at: Located) -> Expr:
        """The expression as a value of the expected type. If it is none, that is reported."""
        if self.inference.fits(expr.type, expected):
            return expr
        if (case := as_enum_case(expr)) is not expr:
            return self.coerce(case, expected, at)
        wanted = peek(expected)
        if self.equations and self.inference.fits(self.refined(expr.type), self.refined(expected)):
            return Retype(expr.origin, expected, expr)
        if wanted == UNIT and not is_open(expected):
            return self.discard(expr)
        try:
            if is_any(wanted):
                return map_value(expr, partial(self._as_any, wanted), wanted)
            if (adapted := self.adapt(expr, expected)) is not expr:
                return adapted
            if not is_open(expected) and (converted := self.find_conversion(expr, expected, at)):
                return converted
            _refuse_constant(expr, wanted, at)
            raise self.mismatch(_last_expression(at), expected, expr.type)
        except Rejected as rejection:
            self.notes.report(rejection)
            return invalid(at)

    def _as_any(self, wanted: Type, value: Expr) -> Expr:
        is_ready = self.inference.fits(value.type, wanted)
        return ascribed(value if is_ready else boxed(self.names, value, self.notes), wanted)

    def refined(self, type_: Type) -> Type:
        return substitute(solved(type_), self.equations)

    def mismatch(self, at: Located, expected: Type, found: Type) -> Rejected:
        if self.inexact.has_nothing(found) or self.inexact.has_nothing(expected):
            what = "this use of a definition whose type Scala infers with `Nothing` in it"
            return unsupported(at, f"{what} (write its type)")
        if is_open(expected):  # Scala would widen the unknown to a union
            return mixed_types(at, expected, found)
        if any(it.is_modelled_in_part for it in self.classes_of(expected) + self.classes_of(found)):
            return unsupported(at, f"a `{show(found)}` as a `{show(expected)}`")
        try:
            self.inexact.require_exact(found, at)
        except Rejected as rejection:
            return rejection
        if peek(found) is ANY:
            return error(at, f"expected `{show(expected)}`, found branches of different types")
        wanted = peek(expected)
        is_bottom = any(
            isinstance(it, TypeParam) and it.name.startswith(HIDDEN_NOTHING) for it in parts(found)
        )
        if (classes := self.classes_of(found)) and set(self.classes_of(wanted)[:1]) & set(classes):
            is_bottom |= bool(self.types.class_params(classes[0], self.notes).hidden)
        if is_bottom or any(map(is_any, parts(wanted))):
            return unsupported(at, f"using a `{show(found)}` as a `{show(wanted)}`")
        if isinstance(wanted, ClassType) and self._differs_in_subclasses(found, wanted):
            what = f"using a `{show(found)}` as a `{show(wanted)}`"
            return unsupported(at, f"{what} (in Stainless, that class is invariant)")
        return error(at, f"expected `{show(expected)}`, found `{show(found)}`")

    def _differs_in_subclasses(self, found: Type, wanted: ClassType) -> bool:
        """Scala's own `List` and `Option` would allow that, and a file may mean those."""
        symbol = self.hierarchy.symbol_of(wanted)
        if not self.is_library(symbol) or symbol not in self.classes_of(found):
            return False
        with self.speculate():
            return self.inference.comparable(found, wanted)

    def adapt(self, expr: Expr, wanted: Type) -> Expr:
        """Widens a number, or narrows a literal that fits, if that gives the wanted type."""
        if is_open_number(wanted):
            return self._unite(expr, wanted)
        found, wanted = peek(expr.type), peek(wanted)
        if isinstance(found, BitVectorType) and wanted is INT:  # as the index of an array
            raise unsupported(expr.origin, f"a `{found.name}` as an `Int`, without `toInt`,")
        if isinstance(wanted, BitVectorType) and found in (INT, BIG_INT):
            if not (isinstance(expr, Literal) and holds_number(wanted, int(expr.value))):
                what = f"a number as a `{wanted.name}`, unless it is a literal in range,"
                raise unsupported(expr.origin, what)
            return Literal(expr.origin, wanted, expr.value)
        is_exception = isinstance(wanted, ClassType) and wanted.reference.key == builtins.EXCEPTION
        if is_exception and any(it.exception_parents for it in self.classes_of(found)):
            # Nothing can be asked of an `Exception`, not even equality, so any one will do.
            return block(
                [expr], New(expr.origin, wanted, (Literal(expr.origin, STRING, show(found)),))
            )
        if found is wanted or not is_number(wanted):
            return expr
        if isinstance(expr, Literal) and found in (INT, CHAR) and wanted is not BIG_INT:
            fits = holds_number(wanted, int(expr.value))
            return Literal(expr.origin, wanted, expr.value) if fits else expr
        if not widens(found, wanted):
            return expr
        # Scala widens by conversions in the companions of its numbers, so one in scope wins.
        return self.find_conversion(expr, wanted, expr.origin) or convert(expr, wanted)

    def _unite(self, expr: Expr, unknown: Type) -> Expr:
        """Scala leaves the number as it is, and widens the unknown to a union."""
        found, wanted = peek(expr.type), peek(unknown)
        is_literal = isinstance(expr, Literal) and found is INT and found is not wanted
        fits = is_literal and isinstance(expr, Literal) and holds_number(wanted, int(expr.value))
        if CHAR in (found, wanted) or not (fits or widens(found, wanted)):
            return expr
        self.inference.unite(unknown, found, expr.origin)
        return Ascription(expr.origin, unknown, convert(expr, wanted))

    def discard(self, expr: Expr) -> Expr:
        """The expression as a `Unit`."""

        def drop(value: Expr) -> Expr:
            if self.inference.fits(value.type, UNIT) and value.type is not ERROR:
                return value
            return block([value], unit(value.origin))

        return map_value(expr, drop, UNIT)

    def declare(
        self,
        name: tree.Name,
        type_: Type,
        reference: Reference | None = None,
        by_name: bool = False,
        implicit: bool = False,
    ) -> Variable:
        """A new variable in the current scope."""
        variable = Variable(None, type_, name)
        self.bind(name, variable, reference, by_name, implicit)
        return variable

    def bind(
        self,
        name: tree.Name,
        variable: Variable,
        reference: Reference | None = None,
        by_name: bool = False,
        implicit: bool = False,
    ) -> None:
        if name.text == "_":
            return
        self.inference.close_numbers(variable.type)
        reference = reference or self.local_reference(name)
        terms = self.scope.table.terms
        match terms.get(name.text):
            case [LocalValue(variable=Variable())]:
                self.notes.report(error(name, f"`{name.text}` is already defined here"))
        terms[name.text] = [LocalValue(variable, reference, by_name, implicit)]
        if not name.text.startswith("_$"):
            variable.name = name.text
            self.notes.use(name, reference, is_definition=True)
        if self.observations is not None:
            self.observations.locals[reference] = variable.type

    def local_reference(self, name: tree.Name, keyword: str = "val") -> Reference:
        return self.symbol.part(f"{keyword} {name.start}")

    @contextmanager
    def inside(self, scope: Scope | None = None) -> Iterator[None]:
        """Checks code in another scope: by default, a new one within the current one."""
        saved = self.scope, self.type_params, self.returns
        self.scope = scope or self.scope.nested()
        try:
            yield
        finally:
            self.scope, self.type_params, self.returns = saved

    @contextmanager
    def speculate(self) -> Iterator[None]:
        """Takes back all that is inferred, reported and noted inside it."""
        mark, notes, observations = self.inference.mark(), self.notes, self.observations
        faults, uses, self.observations = len(notes.faults), len(notes.uses), None
        implicit_uses = len(self.implicit_uses)
        try:
            yield
        finally:
            self.inference.undo(mark)
            del notes.faults[faults:], notes.uses[uses:], self.implicit_uses[implicit_uses:]
            self.observations = observations

    def read_type(self, node: tree.Type) -> Type:
        return self.signatures.read_type(node, self.scope, self.notes)

    def head(self, expr: Expr, at: Located) -> Type:
        """The type of a value that is about to be taken apart."""
        type_ = upper_bound(self.inference.head(expr.type))
        if type_ is ERROR:
            raise Rejected
        if type_ is ANY:
            raise unsupported(at, "a value whose branches have different types")
        if isinstance(type_, InferenceVariable):
            raise error(at, "cannot infer the type of this value: write it out")
        return type_

    def classes_of(self, type_: Type) -> list[ClassSymbol]:
        return self.hierarchy.classes_of(peek(type_), self.notes)

    def is_library(self, symbol: Symbol) -> bool:
        return self.names.files[symbol.scope.path].is_library


def _refuse_constant(expr: Expr, wanted: Type, at: Located) -> None:
    """Scala gives some constants the expected type of number. Only literals get it here."""
    if is_adaptable_constant(expr, wanted):
        what = f"converting a computed constant, or a character, to `{show(wanted)}`"
        raise unsupported(at, what)


def _is_in(part: Located, whole: Located) -> bool:
    return whole.start <= part.start <= whole.end


def _last_expression(at: Located) -> Located:
    while isinstance(at, tree.Block) and at.statements:
        at = at.statements[-1]
    return at
