"""Resolves the types that are written in the source."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from consequent.records import record
from consequent.semantics import builtins
from consequent.semantics.memo import Memo
from consequent.semantics.names import Names
from consequent.semantics.notes import (
    Fault,
    Located,
    Notes,
    Reference,
    Rejected,
    cannot_use,
    count_of,
    error,
    unsupported,
)
from consequent.semantics.symbols import (
    AliasSymbol,
    Builtin,
    ClassSymbol,
    Foreign,
    Namespace,
    Scope,
    Symbol,
)
from consequent.semantics.types import (
    ERROR,
    ClassType,
    ContextFunctionType,
    FunctionType,
    TooLarge,
    TupleType,
    Type,
    TypeParam,
    parts,
    substitute,
    too_large,
)
from consequent.semantics.variables import TypeBinding
from consequent.syntax import tree
from consequent.syntax.inspection import annotated, last_name

# The name in a function's scope of its hidden type parameter, which stands for `Nothing`.
BOTTOM = "$Nothing"
_NUMBERED = re.compile(r"(Tuple|Function)(\d{1,2})")


@record
class ClassParams:
    """The type parameters of a class.

    Where a class passes `Nothing` to a parent, as `case object Nil extends List[Nothing]` does, it
    gets a hidden parameter. Each use of the class then records at which type it is used, and the
    core language, which has no `Nothing`, needs to know that.
    """

    written: tuple[TypeParam, ...] = ()
    hidden: tuple[TypeParam, ...] = ()
    variances: str = ""  # `+`, `-` or `=` for each of `all`

    @property
    def all(self) -> tuple[TypeParam, ...]:
        return self.written + self.hidden

    @staticmethod
    def hidden_for(param: TypeParam) -> TypeParam:
        return TypeParam(f"{param.name}''")


class WrittenTypes:
    """Turns the syntax of a type into a type, and remembers those of classes and aliases."""

    def __init__(self, names: Names) -> None:
        self.names = names
        self._aliases: Memo[Type | Fault] = Memo()
        self._params: Memo[ClassParams] = Memo()
        self._fields: Memo[tuple[Type, ...] | Fault] = Memo()

    def resolve(self, node: tree.Type, scope: Scope, notes: Notes) -> Type:
        """The logic may be unable to take the result: see `Signatures.read_type`."""
        match node:
            case tree.NamedType():
                return self._named(node, scope, notes)
            case tree.TupleType():
                return TupleType(tuple(self.resolve(part, scope, notes) for part in node.parts))
            case tree.FunctionType():
                params = tuple(self.resolve(param, scope, notes) for param in node.params)
                kind = ContextFunctionType if node.is_contextual else FunctionType
                return kind((*params, self.resolve(node.result, scope, notes)))
            case tree.WildcardType():
                raise unsupported(node, "a wildcard type")
            case tree.Unsupported():
                raise unsupported(node, node.what)
        raise error(node, "expected a type")

    def _named(self, node: tree.NamedType, scope: Scope, notes: Notes) -> Type:
        name = node.path[-1]
        numbered = _NUMBERED.fullmatch(name.text) if node.args else None
        if numbered and not self.names.lookup(scope, Namespace.TYPE, name.text, notes):
            args = tuple(self.resolve(arg, scope, notes) for arg in node.args)
            is_tuple = numbered[1] == "Tuple"
            _check_arity(node, int(numbered[2]) + (not is_tuple))
            return TupleType(args) if is_tuple else FunctionType(args)
        space = Namespace.TERM if node.singleton else Namespace.TYPE
        meaning = self.names.resolve(scope, space, node.path, notes)[0]
        if node.singleton and not (isinstance(meaning, ClassSymbol) and meaning.is_case):
            raise unsupported(node, "a singleton type")
        if isinstance(meaning, Foreign):
            raise unsupported(name, f"the type `{meaning.name}`")
        args = tuple(self.resolve(arg, scope, notes) for arg in node.args)
        match meaning:
            case Builtin():
                _check_arity(node, 0)
                if meaning.name == "Any" and not self.names.files[scope.path].is_library:
                    return ClassType(
                        self.names.library_class(builtins.PREDEF, "Boxed", notes).reference
                    )
                return builtins.type_named(meaning.name) or ERROR
            case TypeBinding() if args and f"{name.text}[_" in self.names.files[scope.path].text:
                raise unsupported(node, "a higher-kinded type")
            case TypeBinding():
                _check_arity(node, 0)
                return meaning.type
            case AliasSymbol():
                params = [param.name.text for param in meaning.node.type_params]
                _check_arity(node, len(params))
                type_ = self._alias(meaning, name, notes)
                variables = [TypeParam(f"{param}'''") for param in params]
                type_ = substitute(type_, dict(zip(variables, args, strict=True)))
                _check_size(type_, node)
                return type_
            case ClassSymbol() if not meaning.is_implicit_class:
                return self._instance(meaning, node, args, scope, notes)
        raise unsupported(name, f"`{name.text}` as a type")

    def _instance(
        self,
        symbol: ClassSymbol,
        node: tree.NamedType,
        args: tuple[Type, ...],
        scope: Scope,
        notes: Notes,
    ) -> Type:
        params = self.class_params(symbol, notes)
        captured = self.captured_arguments(symbol, scope, node, notes)
        _check_arity(node, len(params.written) - len(captured))
        args = captured + args
        if params.hidden:
            found = self.names.lookup(scope, Namespace.TYPE, "Nothing", notes)[0]
            if not isinstance(found, TypeBinding):
                tables = (it.table.types for it in scope.outwards())
                found = next((it[BOTTOM][0] for it in tables if BOTTOM in it), found)
            if not isinstance(found, TypeBinding):
                raise unsupported(node, "a type that has `Nothing` as an argument")
            args += (found.type,) * len(params.hidden)
        return ClassType(symbol.reference, args)

    def captured_arguments(
        self, symbol: ClassSymbol, scope: Scope, at: Located, notes: Notes
    ) -> tuple[Type, ...]:
        """The type parameters that a local class takes from around it, as the scope has them."""
        found = []
        for param in symbol.node.type_params[: symbol.site.captured_types if symbol.site else 0]:
            match self.names.lookup(scope, Namespace.TYPE, param.name.text, notes):
                case [TypeBinding() as it] if it.reference == symbol.part(f"[{param.name.text}]"):
                    found.append(it.type)
                case _:
                    raise unsupported(
                        at, f"`{symbol.shown_name}` where its `{param.name.text}` is hidden"
                    )
        return tuple(found)

    def class_params(self, symbol: ClassSymbol, notes: Notes) -> ClassParams:
        def compute(own: Notes) -> ClassParams:
            own.names.add(symbol.name.text)
            declared = _declared_params(symbol)
            written = tuple(map(declared_param, declared))
            variances = "".join(param.variance or "=" for param in declared)
            self._params.entries[symbol] = ClassParams(written, (), variances), own  # for a cycle
            hidden = tuple(dict.fromkeys(self._hidden_params(symbol, own)))
            if any(param.upper for param in declared):
                written = self._with_bounds(symbol, written, own)
            return ClassParams(written, hidden, variances + "+" * len(hidden))

        return self._params.get(symbol, symbol.scope.path, notes, compute)

    def _with_bounds(
        self, symbol: ClassSymbol, params: tuple[TypeParam, ...], notes: Notes
    ) -> tuple[TypeParam, ...]:
        """A bound that cannot be read is ERROR."""
        scope, bounded = self.class_scope(symbol, symbol.scope, notes), []
        for param, node in zip(params, _declared_params(symbol), strict=True):
            upper = None
            if node.upper is not None and last_name(node.upper) not in ("Any", "AnyRef"):
                try:
                    upper = self.resolve(node.upper, scope, notes)
                except Rejected:
                    upper = ERROR
            bounded.append(replace(param, upper=upper))
            scope.table.types[param.name] = [TypeBinding(bounded[-1], symbol.reference)]
        return tuple(bounded)

    def _hidden_params(self, symbol: ClassSymbol, notes: Notes) -> Iterator[TypeParam]:
        is_enum_value = symbol.node.kind is tree.ClassKind.ENUM_CASE and symbol.is_singleton
        if is_enum_value and symbol.owner is not None and not symbol.parents:
            yield from map(ClassParams.hidden_for, self.class_params(symbol.owner, notes).written)
        for parent in symbol.parents:
            target = self.names.parent_class(symbol, parent, notes)
            if target is not None and isinstance(parent.type, tree.NamedType):
                params = self.class_params(target, notes)
                for param, arg in zip(params.written, parent.type.args, strict=False):
                    if last_name(arg) == "Nothing":
                        yield params.hidden_for(param)
                yield from params.hidden

    def fields(self, symbol: ClassSymbol, at: Located, notes: Notes) -> tuple[Type, ...]:
        """The types of the class's fields, in terms of its own type parameters."""

        def compute(own: Notes) -> tuple[Type, ...] | Fault:
            fields = self.read_fields(symbol, own)
            return own.first_fault() or fields

        result = self._fields.get(symbol, symbol.scope.path, notes, compute)
        if isinstance(result, Fault):
            raise cannot_use(at, symbol, result)
        return result

    def read_fields(self, symbol: ClassSymbol, notes: Notes) -> tuple[Type, ...]:
        """Like `fields`, but it notes the names that they use, and reports their faults."""
        scope = self.class_scope(symbol, symbol.scope, notes)
        fields = []
        for param in symbol.fields:
            try:
                if param.type is None:
                    raise error(param, f"expected a type for `{param.name.text}`")
                fields.append(self.resolve(param.type, scope, notes))
            except Rejected as rejection:
                notes.report(rejection)
        return tuple(fields)

    def _alias(self, symbol: AliasSymbol, at: tree.Name, notes: Notes) -> Type:
        def compute(own: Notes) -> Type | Fault:
            cyclic = error(at, f"the type `{symbol.name.text}` is defined in terms of itself").fault
            assert cyclic is not None
            self._aliases.entries[symbol] = cyclic, own
            try:
                return self.read_alias(symbol, own)
            except Rejected as rejection:
                return rejection.fault or cyclic

        result = self._aliases.get(symbol, symbol.scope.path, notes, compute)
        if isinstance(result, Fault):
            raise cannot_use(at, symbol, result)
        return result

    def read_alias(self, symbol: AliasSymbol, notes: Notes) -> Type:
        if symbol.member.errors:
            raise error(symbol.name, f"`{symbol.name.text}` has a syntax error")
        scope = self.scope_around(symbol, notes)
        for param in symbol.node.type_params:
            variable = TypeParam(f"{param.name.text}'''")
            bind_type(scope, param.name, variable, symbol.part(f"[{param.name.text}]"), notes)
        return self.resolve(symbol.node.alias, scope, notes)

    def scope_around(self, symbol: Symbol, notes: Notes) -> Scope:
        """A new scope, with the type parameters of the symbol's class."""
        owner = symbol.owner
        if owner is None or not owner.has_instances:
            return symbol.scope.nested()
        return self.class_scope(owner, symbol.scope, notes)

    def class_scope(self, symbol: ClassSymbol, around: Scope, notes: Notes) -> Scope:
        scope = around.nested()
        declarer = symbol if symbol.node.type_params else symbol.owner or symbol
        params = self.class_params(symbol, notes)
        for param in params.written:
            scope.table.types[param.name] = [TypeBinding(param, declarer.part(f"[{param.name}]"))]
        if len(params.hidden) == 1:  # inside the class, `Nothing` is the type at which it is used
            scope.table.types["Nothing"] = [TypeBinding(params.hidden[0], Reference("", "Nothing"))]
        return scope


def declared_param(param: tree.TypeParam) -> TypeParam:
    return TypeParam(param.name.text, is_mutable=annotated(param.modifiers, "mutable"))


def _declared_params(symbol: ClassSymbol) -> Sequence[tree.TypeParam]:
    """An enum case with fields takes its enum's: all, or those that its `extends` mentions."""
    enum = symbol.owner if symbol.node.kind is tree.ClassKind.ENUM_CASE else None
    if enum is None or symbol.node.type_params or symbol.is_singleton:
        return symbol.node.type_params
    named = (parent.type for parent in symbol.parents if isinstance(parent.type, tree.NamedType))
    passed = {last_name(arg) for parent in named for arg in parent.args}
    return [p for p in enum.node.type_params if p.name.text in passed or not symbol.parents]


def bind_type(
    scope: Scope, name: tree.Name, type_: Type, reference: Reference, notes: Notes
) -> None:
    scope.table.types[name.text] = [TypeBinding(type_, reference)]
    notes.use(name, reference, is_definition=True)


def _check_size(type_: Type, at: Located) -> None:
    try:
        parts(type_)
    except TooLarge:
        raise too_large(at) from None


def _check_arity(node: tree.NamedType, count: int) -> None:
    check_type_arguments(node, node.path[-1].text, node.args, count)


def check_type_arguments(at: Located, name: str, given: Sequence[object], count: int) -> None:
    if len(given) != count:
        raise error(at, f"`{name}` takes {count_of(count, 'type argument')}, not {len(given)}")
