"""`toString`, and the `+` of strings, which calls it.

The text of a value is spelled out as far as its type tells what the JVM prints. The rest, such as a
value of a type parameter, is an unknown function of the value.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from consequent.records import record
from consequent.semantics.bodies.adaptations import ascribed, convert
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.callees import field_of, function_callee
from consequent.semantics.bodies.calls import Application
from consequent.semantics.bodies.class_tests import as_instance
from consequent.semantics.bodies.operands import Operand
from consequent.semantics.bodies.predef import text_call
from consequent.semantics.inheritance import definitions
from consequent.semantics.notes import Located, Rejected, unsupported
from consequent.semantics.symbols import ClassSymbol, FunctionSymbol
from consequent.semantics.typed import (
    Bind,
    Case,
    Expr,
    FieldAccess,
    Literal,
    Match,
    Node,
    Operation,
    Pattern,
    TypePattern,
    Wildcard,
    block,
    named,
    use,
)
from consequent.semantics.types import (
    BIG_INT,
    BOOLEAN,
    CHAR,
    STRING,
    ClassType,
    FunctionType,
    TupleType,
    Type,
    TypeParam,
    is_number,
    parts,
    show,
)
from consequent.semantics.variables import Variable
from consequent.syntax import tree


def concatenation(body: Body, left: Expr, operand: Operand, at: Located) -> Expr:
    """`left + operand`, of which one is a string."""
    first, second = text_of(body, left, at), text_of(body, body.infer(operand), operand)
    if isinstance(second, Literal) and not second.value:  # as at the end of an interpolation
        return first
    return text_call(body, "+", at, first, second)


def text_of(body: Body, value: Expr, at: Located) -> Expr:
    """`value.toString`."""
    return _Printer(body, at).text(value)


@record
class _Printer:
    """Builds the code that turns a value into its text, as `toString` does."""

    body: Body
    at: Located
    inside: tuple[ClassSymbol, ...] = ()  # the cases whose fields are being printed

    def text(self, value: Expr) -> Expr:
        body, at = self.body, self.at
        type_ = body.head(value, at)
        if type_ is STRING:
            return ascribed(value, STRING)
        if type_ in (BOOLEAN, CHAR):
            return text_call(body, "toString", at, value)
        if is_number(type_):
            return text_call(body, "toString", at, convert(value, BIG_INT))
        statements: list[Node] = []
        if isinstance(type_, TupleType):
            whole = named(value, statements)
            fields = [FieldAccess(at, it, whole, None, i) for i, it in enumerate(type_.args)]
            return block(statements, self._applied("", fields))
        if isinstance(type_, ClassType):
            return self._instance(value, type_)
        if isinstance(type_, TypeParam):
            return self._unknown(value)
        raise self._refusal(type_)

    def _instance(self, value: Expr, type_: ClassType) -> Expr:
        body, at, notes = self.body, self.at, self.body.notes
        classes = body.classes_of(type_)
        for method in definitions(classes, "toString", notes):
            if not isinstance(method, FunctionSymbol):
                raise self._refusal(type_)
            callee = function_callee(body, method, tree.Name(at.end, at.end, "toString"), value)
            if not callee.signature.params:
                return Application(body, callee, at.start).run((), None)[0]
        if any(symbol.exception_parents for symbol in classes):
            raise self._refusal(type_)
        if body.is_library(classes[0]):  # `List` may be Scala's or Stainless's, which differ
            return self._unknown(value)
        below = body.hierarchy.descendants(classes[0], notes)
        if not all(map(_has_fixed_text, below)) or any(map(body.is_library, classes)):
            raise self._refusal(type_)
        cases = [symbol for symbol in below if symbol.is_case]
        if any(case in self.inside for case in cases):
            return self._unknown(value)
        if cases == classes[:1]:
            return self._case(value, classes[0])
        if classes[0].is_case or not cases:
            raise self._refusal(type_)
        branches = []
        for case in cases:
            variable = Variable(None, as_instance(body, type_, case, at), at)
            pattern: Pattern = Bind(at, variable.type, variable, Wildcard(at, variable.type))
            if case is not cases[-1]:  # the last needs no test, and so no obligation
                pattern = TypePattern(at, variable.type, pattern)
            branches.append(Case(at, pattern, None, self.text(use(variable))))
        return Match(at, STRING, value, tuple(branches), at)

    def _case(self, value: Expr, case: ClassSymbol) -> Expr:
        if definitions(self.body.classes_of(value.type), "productPrefix", self.body.notes):
            raise self._refusal(value.type)
        if case.is_singleton:
            return block([value], Literal(self.at, STRING, case.name.text))
        statements: list[Node] = []
        whole, count = named(value, statements), len(case.node.param_lists[0].params)
        fields = [field_of(self.body, whole, case, i, self.at) for i in range(count)]
        inner = _Printer(self.body, self.at, (*self.inside, case))
        return block(statements, inner._applied(case.name.text, fields))

    def _applied(self, name: str, fields: Sequence[Expr]) -> Expr:
        def literal(text: str) -> Expr:
            return Literal(self.at, STRING, text)

        separated = [piece for field in fields for piece in (literal(","), self.text(field))]
        pieces = [literal(f"{name}("), *separated[1:], literal(")")]
        return reduce(lambda a, b: text_call(self.body, "+", self.at, a, b), pieces)

    def _unknown(self, value: Expr) -> Expr:
        """Equal sets and equal functions can print differently, so their text is no function."""
        for part in parts(value.type):
            classes = self.body.classes_of(part)
            is_unordered = any(it.is_collection and it.name.text != "List" for it in classes)
            is_plain = any(not _has_fixed_text(it) for it in classes[:1])
            if isinstance(part, FunctionType) or is_unordered or is_plain:
                raise self._refusal(part)
        return Operation(self.at, STRING, "toString", (value,))

    def _refusal(self, type_: Type) -> Rejected:
        return unsupported(self.at, f"`toString` of `{show(type_)}`")


def _has_fixed_text(symbol: ClassSymbol) -> bool:
    """Whether all its instances are cases. Any other object prints its address."""
    kind, words = symbol.node.kind, symbol.modifiers.words
    if kind in (tree.ClassKind.ENUM, tree.ClassKind.ENUM_CASE) or "case" in words:
        return True
    return "sealed" in words and (kind is tree.ClassKind.TRAIT or "abstract" in words)
