"""The parameters and result types of functions and constructors."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice

from consequent.records import record
from consequent.semantics import builtins
from consequent.semantics.declarations import ends_in_holds
from consequent.semantics.hierarchy import Hierarchy
from consequent.semantics.memo import Memo
from consequent.semantics.notes import (
    Fault,
    Located,
    Notes,
    Reference,
    Rejected,
    cannot_use,
    error,
    unsupported,
)
from consequent.semantics.symbols import ClassSymbol, FunctionSymbol, Meaning, Scope, Symbol
from consequent.semantics.types import (
    BOOLEAN,
    ERROR,
    HIDDEN_NOTHING,
    UNIT,
    ClassType,
    ContextFunctionType,
    TupleType,
    Type,
    TypeParam,
    function_type,
    parts,
)
from consequent.semantics.variables import TypeBinding
from consequent.semantics.written_types import BOTTOM, bind_type
from consequent.syntax import tree
from consequent.syntax.inspection import annotated, last_name, simple_name


@record
class Parameter:
    """One parameter of a function or a constructor."""

    name: str
    type: Type  # as it is written, without `=>` or `*`
    held: Type  # that of the variable: a function if it is by-name, a `Seq` if it is repeated
    reference: Reference | None = None
    node: tree.Param | None = None
    by_name: bool = False
    repeated: bool = False
    has_default: bool = False


@record
class ParameterList:
    """The parameters within one pair of parentheses."""

    params: tuple[Parameter, ...]
    implicit: bool = False
    using: bool = False  # so it takes only arguments that say `using`


@record
class Signature:
    """The type parameters, parameter lists and result of a function or a constructor."""

    type_params: tuple[TypeParam, ...]  # its class's, then its own
    written_types: tuple[TypeParam, ...]  # what the type arguments of a call stand for
    receiver: Type | None
    lists: tuple[ParameterList, ...]
    result: Type | None  # None if it is inferred

    @property
    def params(self) -> list[Parameter]:
        return [param for params in self.lists for param in params.params]


# Raises `Rejected` unless the logic can take values of the type. Only the lowering knows that.
RequireUsable = Callable[[Type, Located, Notes], None]


class Signatures:
    """Reads signatures from the syntax, and remembers them."""

    def __init__(self, hierarchy: Hierarchy, require_usable: RequireUsable) -> None:
        self.hierarchy = hierarchy
        self.types = hierarchy.types
        self.require_usable = require_usable
        self._functions: Memo[Signature | Fault] = Memo()

    def forget(self, symbol: Symbol) -> None:
        """Drops a function's signature after an edit, as a syntax error may reach its header."""
        self._functions.entries.pop(symbol, None)

    def read_type(self, node: tree.Type, scope: Scope, notes: Notes) -> Type:
        """The type that is written. If it cannot be used, that is reported, and it is ERROR."""
        try:
            type_ = self.types.resolve(node, scope, notes)
            self.require_usable(type_, node, notes)
            return type_
        except Rejected as rejection:
            notes.report(rejection)
            return ERROR

    def of(self, symbol: FunctionSymbol, at: Located, notes: Notes) -> Signature:
        def compute(own: Notes) -> Signature | Fault:
            own.names.add(symbol.name.text)
            own.files.add(symbol.scope.path)
            signature, _ = self.read(symbol, own)
            if symbol.is_marked("ignore"):
                own.report(unsupported(at, "using an `@ignore` definition"))
            if _has_damaged_header(symbol):
                own.report(error(at, "its signature has a syntax error"))
            return own.first_fault() or signature

        result = self._functions.get(symbol, symbol.scope.path, notes, compute)
        if isinstance(result, Fault):
            raise cannot_use(at, symbol, result)
        return result

    def read(self, symbol: FunctionSymbol, notes: Notes) -> tuple[Signature, Scope]:
        """The signature, and the scope of its type parameters. Faults go to the notes."""
        scope = self.types.scope_around(symbol, notes)
        outer: tuple[TypeParam, ...] = ()
        receiver = None
        if (owner := symbol.receiver) is not None:
            try:
                outer, receiver = self._receiver(owner, symbol.name, notes)
            except Rejected as rejection:
                notes.report(rejection)
                receiver = ERROR
        node = symbol.member.node
        if isinstance(node, tree.FunctionDef):
            if node.extension is not None and owner is not None and owner.is_implicit_class:
                notes.report(unsupported(node.name, "an extension method inside an implicit class"))
            signature = self.read_function(node, scope, outer, receiver, symbol.part, notes)
            if owner is not None and owner.is_implicit_class and receiver is not ERROR:
                signature = replace(
                    signature, lists=signature.lists + self._evidence(owner, node, notes)
                )
            return signature, scope
        if owner is not None and owner.is_implicit_class and len(owner.fields) > 1:
            notes.report(
                unsupported(symbol.name, "a `val` in an implicit class with implicit parameters")
            )
        result: Type | None = UNIT
        if isinstance(node, tree.ValDef):
            is_typed = node.type is not None and simple_name(node) is not None
            result = self.read_type(node.type, scope, notes) if node.type and is_typed else None
        return Signature(outer, (), receiver, (), result), scope

    def _evidence(
        self, wrapper: ClassSymbol, at: Located, notes: Notes
    ) -> tuple[ParameterList, ...]:
        """The implicit parameters of an implicit class, which each of its methods takes last."""
        params = []
        for field, type_ in list(
            zip(wrapper.fields, self.types.fields(wrapper, at, notes), strict=True)
        )[1:]:
            name = tree.Name(at.start, at.start, field.name.text)
            node = tree.Param(at.start, at.start, name, None)
            params.append(Parameter(name.text, type_, type_, wrapper.part(name.text), node))
        return (ParameterList(tuple(params), implicit=True),) if params else ()

    def _receiver(
        self, owner: ClassSymbol, at: Located, notes: Notes
    ) -> tuple[tuple[TypeParam, ...], Type]:
        notes.names.add(owner.name.text)
        if owner.is_implicit_class:
            first, *others = owner.node.param_lists or [None]
            wraps_one = first and len(first.params) == 1 and all(it.implicit for it in others if it)
            if not wraps_one or owner.parents or owner.invariants or owner.member.errors:
                raise unsupported(at, "an implicit class that does more than wrap one value")
            if any(p.upper or p.lower or p.unsupported for p in owner.node.type_params):
                raise unsupported(at, "a type bound")
            if owner.fields[0].by_name or "var" in owner.fields[0].modifiers.words:
                raise unsupported(at, "an implicit class of a by-name or `var` value")
            wrapped = self.types.fields(owner, at, notes)[0]
            self.require_usable(wrapped, at, notes)
            return self.types.class_params(owner, notes).all, wrapped
        return self.types.class_params(owner, notes).all, self.usable_class(owner, at, notes)

    def usable_class(self, symbol: ClassSymbol, at: Located, notes: Notes) -> ClassType:
        """The class at its own type parameters, provided that the logic can take it."""
        this = self.hierarchy.this_type(symbol, notes)
        self.require_usable(this, at, notes)
        return this

    def library_type(self, name: str, args: tuple[Type, ...], notes: Notes) -> ClassType:
        """The library's `List`, `Set`, `Bag` or `Map`."""
        package = "stainless.collection" if name == "List" else "stainless.lang"
        return ClassType(self.types.names.library_class(package, name, notes).reference, args)

    def read_function(
        self,
        node: tree.FunctionDef,
        scope: Scope,
        outer: tuple[TypeParam, ...],
        receiver: Type | None,
        part: Callable[[str], Reference],
        notes: Notes,
    ) -> Signature:
        """Puts the type parameters into `scope`."""
        variables = list(outer)
        lists = list(node.param_lists)
        written: list[TypeParam] = []
        if node.extension is not None:
            self._type_params(node.extension.type_params, scope, variables, part, notes)
            lists[:0] = node.extension.param_lists
        written += self._type_params(node.type_params, scope, variables, part, notes)
        # As in a class, `Nothing` is a hidden type parameter: each call says where it is needed.
        bottom = TypeParam(HIDDEN_NOTHING + "'" * len(variables))
        hidden: list[Meaning] = [TypeBinding(bottom, Reference("", "Nothing"))]
        scope.table.types[BOTTOM] = hidden
        read = tuple(
            ParameterList(
                tuple(self._parameter(param, scope, part, notes) for param in params.params),
                params.implicit,
                params.using or _are_class_tags(params),
            )
            for params in lists
        )
        result = None
        if "transparent" in node.modifiers.words:
            notes.report(unsupported(node.name, "a `transparent` method"))
        if node.result is not None:
            in_result = scope.nested()
            if not any("Nothing" in it.table.types for it in scope.outwards()):
                in_result.table.types["Nothing"] = hidden
            contexts, result = self._result(node.result, in_result, notes)
            read += contexts
        elif node.body is None:
            result = UNIT
        elif ends_in_holds(node.body):
            result = BOOLEAN
        if (
            receiver
            and result
            and bottom in parts(result)
            and self.hierarchy.classes_of(receiver, notes)[1:]
        ):
            result = None  # that of the method that it overrides, or else its body's
        types = [*(it.type for params in read for it in params.params), result or UNIT]
        if any(bottom in parts(it) for it in types):
            variables.append(bottom)
        else:
            del scope.table.types[BOTTOM]
        return Signature(tuple(variables), tuple(written), receiver, read, result)

    def _result(
        self, node: tree.Type, scope: Scope, notes: Notes
    ) -> tuple[tuple[ParameterList, ...], Type]:
        """The result type. A context function gives its parameters to the `def` itself."""
        lists: list[ParameterList] = []
        try:
            type_ = self.types.resolve(node, scope, notes)
            while isinstance(type_, ContextFunctionType):
                *given, type_ = type_.args
                self.require_usable(TupleType(tuple(given)), node, notes)
                params = (_context(it, node, f"{len(lists)}_{i}") for i, it in enumerate(given))
                lists.append(ParameterList(tuple(params), implicit=True, using=True))
            self.require_usable(type_, node, notes)
        except Rejected as rejection:
            notes.report(rejection)
            type_ = ERROR
        return tuple(lists), type_

    def _type_params(
        self,
        params: Sequence[tree.TypeParam],
        scope: Scope,
        variables: list[TypeParam],
        part: Callable[[str], Reference],
        notes: Notes,
    ) -> list[TypeParam]:
        written = []
        for param in params:
            if param.unsupported is not None:
                notes.report(unsupported(param.unsupported, param.unsupported.what))
            name, reference = param.name.text, part(f"[{param.name.text}]")
            while TypeParam(name) in variables:
                name += "'"
            bind_type(scope, param.name, TypeParam(name), reference, notes)  # a bound may name it
            lower = self._bound(param.lower, "Nothing", scope, notes)
            upper = self._bound(param.upper, "Any", scope, notes)
            own = TypeParam(name, lower, upper, annotated(param.modifiers, "mutable"))
            scope.table.types[param.name.text] = [TypeBinding(own, reference)]
            try:
                self.require_usable(own, param, notes)
            except Rejected as rejection:
                notes.report(rejection)
            if lower is None:  # a call gives `[B >: T]` and `T` the same argument
                variables.append(own)
            written.append(own)
        return written

    def _bound(
        self, node: tree.Type | None, loosest: str, scope: Scope, notes: Notes
    ) -> Type | None:
        return (
            None
            if node is None or last_name(node) in (loosest, "AnyRef")
            else self.read_type(node, scope, notes)
        )

    def _parameter(
        self, param: tree.Param, scope: Scope, part: Callable[[str], Reference], notes: Notes
    ) -> Parameter:
        if param.type is None:
            notes.report(error(param, f"expected a type for `{param.name.text}`"))
        type_ = ERROR if param.type is None else self.read_type(param.type, scope, notes)
        held = function_type((), type_) if _is_by_name(param) else type_
        if param.repeated:
            sequence = self.types.names.library_class(builtins.PREDEF, "Seq", notes)
            held = ClassType(sequence.reference, (type_,))
        return _parameter(param, type_, held, part(param.name.text))

    def of_constructor(self, symbol: ClassSymbol, at: Located, notes: Notes) -> Signature:
        this = self.usable_class(symbol, at, notes)
        fields = zip(symbol.fields, self.types.fields(symbol, at, notes), strict=True)
        params = tuple(_parameter(p, type_, type_, symbol.part(p.name.text)) for p, type_ in fields)
        own = self.types.class_params(symbol, notes)
        lists, rest = [], iter(params)
        is_closure = symbol.site is not None and bool(symbol.site.captured)
        for written in symbol.node.param_lists[: -1 if is_closure else None]:
            lists.append(ParameterList(tuple(islice(rest, len(written.params))), written.implicit))
        if not symbol.is_singleton and (not lists or lists[0].implicit):
            lists.insert(0, ParameterList(()))
        captured = symbol.site.captured_types if symbol.site else 0
        return Signature(own.all, own.written[captured:], None, tuple(lists), this)


def _parameter(param: tree.Param, type_: Type, held: Type, reference: Reference) -> Parameter:
    has_default = param.default is not None
    name = param.name.text
    return Parameter(
        name, type_, held, reference, param, _is_by_name(param), param.repeated, has_default
    )


def _is_by_name(param: tree.Param) -> bool:
    """The argument of an `inline` parameter, too, is evaluated at each use."""
    return param.by_name or "inline" in param.modifiers.words


def _context(type_: Type, at: Located, number: str) -> Parameter:
    name = tree.Name(at.start, at.start, f"context${number}")
    return Parameter(name.text, type_, type_, node=tree.Param(at.start, at.start, name, None))


def _are_class_tags(params: tree.ParamList) -> bool:
    """Nobody passes these by hand, so in `def toList[T: ClassTag]`, `toList(0)` is an element."""
    return params.implicit and all(
        it.type and last_name(it.type) == "ClassTag" for it in params.params
    )


def _has_damaged_header(symbol: FunctionSymbol) -> bool:
    errors = symbol.member.errors
    if not errors:
        return False
    match symbol.member.node:
        case tree.FunctionDef(body=body) | tree.ValDef(value=body) if body is not None:
            return any(found.start < body.start for found in errors)
    return True
