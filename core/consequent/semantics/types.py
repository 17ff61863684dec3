"""From the types that are written to sorts."""

from __future__ import annotations

import re
from collections.abc import Sequence

from consequent.ir import sorts
from consequent.ir.sorts import Kind, Sort
from consequent.semantics import builtins
from consequent.semantics.display import count_of
from consequent.semantics.hierarchy import Hierarchy
from consequent.semantics.names import Memo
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
from consequent.semantics.symbols import (
    AliasSymbol,
    Builtin,
    ClassSymbol,
    Foreign,
    Scope,
    Space,
    Symbol,
    TypeBinding,
)
from consequent.syntax import tree

MAX_TYPE_SIZE = 2000
_NUMBERED = re.compile(r"(Tuple|Function)(\d{1,2})")


class Types:
    def __init__(self, hierarchy: Hierarchy) -> None:
        self.hierarchy = hierarchy
        self.names = hierarchy.names
        self._aliases: Memo[Sort | Fault] = Memo()

    def resolve(self, node: tree.Type, scope: Scope, notes: Notes) -> Sort:
        """The data types in the result may still be unusable: see `DataTypes.require_usable`."""
        match node:
            case tree.NamedType():
                return self._named(node, scope, notes)
            case tree.TupleType():
                return sorts.tuple_of(*(self.resolve(part, scope, notes) for part in node.parts))
            case tree.FunctionType():
                params = tuple(self.resolve(param, scope, notes) for param in node.params)
                return sorts.function_of(params, self.resolve(node.result, scope, notes))
            case tree.WildcardType():
                raise unsupported(node, "a wildcard type")
            case tree.Unsupported():
                raise unsupported(node, node.what)
        raise error(node, "expected a type")

    def _named(self, node: tree.NamedType, scope: Scope, notes: Notes) -> Sort:
        name = node.path[-1]
        numbered = _NUMBERED.fullmatch(name.text) if node.args else None
        if numbered and not self.names.lookup(scope, Space.TYPE, name.text, notes):
            args = tuple(self.resolve(arg, scope, notes) for arg in node.args)
            is_tuple = numbered[1] == "Tuple"
            _check_arity(node, int(numbered[2]) + (not is_tuple))
            return Sort(Kind.TUPLE if is_tuple else Kind.FUNCTION, "", args)
        space = Space.TERM if node.singleton else Space.TYPE
        meaning = self.names.resolve(scope, space, node.path, notes)[0]
        if node.singleton and not (isinstance(meaning, ClassSymbol) and meaning.is_case):
            raise unsupported(node, "a singleton type")
        if isinstance(meaning, Foreign):
            raise unsupported(name, f"the type `{meaning.name}`")
        args = tuple(self.resolve(arg, scope, notes) for arg in node.args)
        match meaning:
            case Builtin():
                _check_arity(node, 0)
                return builtins.TYPES[meaning.name]
            case TypeBinding():
                _check_arity(node, 0)
                return meaning.sort
            case AliasSymbol():
                params = [param.name.text for param in meaning.node.type_params]
                _check_arity(node, len(params))
                sort = self._alias(meaning, name, notes)
                variables = [f"{param}'''" for param in params]
                return check_size(
                    sorts.substitute(sort, dict(zip(variables, args, strict=True))), node
                )
            case ClassSymbol() if not meaning.is_wrapper:
                return self._instance(meaning, node, args, scope, notes)
        raise unsupported(name, f"`{name.text}` as a type")

    def _instance(
        self,
        symbol: ClassSymbol,
        node: tree.NamedType,
        args: tuple[Sort, ...],
        scope: Scope,
        notes: Notes,
    ) -> Sort:
        family = self.hierarchy.family(symbol, notes)
        if family.faults:
            raise cannot_use(node.path[-1], symbol, next(iter(family.faults.values())))
        own = self.own_type_params(symbol, notes)
        _check_arity(node, len(own))
        given = dict(zip(own, args, strict=True))
        slots = family.slots[symbol]
        if None in slots:
            found = self.names.lookup(scope, Space.TYPE, "Nothing", notes)[0]
            if not isinstance(found, TypeBinding):
                raise unsupported(node, "a type that has `Nothing` as an argument")
            return family.sort(symbol, tuple(given.get(s or "", found.sort) for s in slots))
        return family.sort(symbol, tuple(given[slot or ""] for slot in slots))

    def own_type_params(self, symbol: ClassSymbol, notes: Notes) -> tuple[str, ...]:
        """Those that are written after its name. An enum case takes them from its enum."""
        if symbol.node.type_params or symbol.node.kind is not tree.ClassKind.ENUM_CASE:
            return tuple(param.name.text for param in symbol.node.type_params)
        return tuple(filter(None, self.hierarchy.family(symbol, notes).slots.get(symbol, ())))

    def _alias(self, symbol: AliasSymbol, at: tree.Name, notes: Notes) -> Sort:
        def compute(own: Notes) -> Sort | Fault:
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

    def read_alias(self, symbol: AliasSymbol, notes: Notes) -> Sort:
        if symbol.member.errors:
            raise error(symbol.name, f"`{symbol.name.text}` has a syntax error")
        scope = self.scope_around(symbol, notes)
        for param in symbol.node.type_params:
            variable = sorts.type_variable(f"{param.name.text}'''")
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
        for name in self.own_type_params(symbol, notes):
            binding = TypeBinding(sorts.type_variable(name), declarer.part(f"[{name}]"))
            scope.table.types[name] = [binding]
        if not symbol.is_wrapper:
            # In `case object Nil extends List[Nothing]`, `Nothing` is any element type.
            family = self.hierarchy.family(symbol, notes)
            slots = family.slots.get(symbol, ())
            if slots.count(None) == 1:
                variable = sorts.type_variable(family.variables(symbol)[slots.index(None)])
                scope.table.types["Nothing"] = [TypeBinding(variable, Reference("", "Nothing"))]
        return scope


def bind_type(
    scope: Scope, name: tree.Name, sort: Sort, reference: Reference, notes: Notes
) -> None:
    scope.table.types[name.text] = [TypeBinding(sort, reference)]
    notes.use(name, reference, is_definition=True)


def check_size(sort: Sort, at: Located) -> Sort:
    """Types share their parts, so a short program can have one of exponential size."""
    pending: list[Sort] = [sort]
    for part in pending:
        pending += part.args
        if len(pending) > MAX_TYPE_SIZE:
            raise too_large(at)
    return sort


def too_large(at: Located) -> Rejected:
    return unsupported(at, f"a type with more than {MAX_TYPE_SIZE} parts")


def _check_arity(node: tree.NamedType, count: int) -> None:
    check_type_arguments(node, node.path[-1].text, node.args, count)


def check_type_arguments(at: Located, name: str, given: Sequence[object], count: int) -> None:
    if len(given) != count:
        raise error(at, f"`{name}` takes {count_of(count, 'type argument')}, not {len(given)}")
