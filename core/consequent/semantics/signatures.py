"""The parameters and result types of functions and constructors."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from consequent.ir import sorts
from consequent.ir.sorts import Sort
from consequent.semantics.data_types import DataTypes
from consequent.semantics.declarations import ends_in_holds
from consequent.semantics.hierarchy import Family
from consequent.semantics.inference import ERROR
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
    ClassSymbol,
    FunctionSymbol,
    Scope,
    annotated,
    last_name,
    simple_name,
)
from consequent.semantics.types import bind_type
from consequent.syntax import tree


@dataclass(frozen=True, slots=True)
class Parameter:
    name: str
    sort: Sort  # as it is written, without `=>` or `*`
    reference: Reference | None = None
    node: tree.Param | None = None
    by_name: bool = False
    repeated: bool = False
    has_default: bool = False

    @property
    def core_sort(self) -> Sort:
        if self.repeated:
            return sorts.list_of(self.sort)
        return sorts.function_of((), self.sort) if self.by_name else self.sort


@dataclass(frozen=True, slots=True)
class ParameterList:
    params: tuple[Parameter, ...]
    implicit: bool = False


@dataclass(frozen=True, slots=True)
class Signature:
    type_params: tuple[str, ...]  # of the core function: its class's, then its own
    written_types: tuple[Sort, ...]  # what the type arguments of a call stand for
    receiver: Sort | None
    lists: tuple[ParameterList, ...]
    result: Sort | None  # None if it is inferred

    @property
    def params(self) -> list[Parameter]:
        return [param for params in self.lists for param in params.params]


class Signatures:
    def __init__(self, data: DataTypes) -> None:
        self.data = data
        self.types = data.types
        self.hierarchy = data.hierarchy
        self._functions: Memo[Signature | Fault] = Memo()

    def sort(self, node: tree.Type, scope: Scope, notes: Notes) -> Sort:
        """ERROR, and a fault in the notes, if the type cannot be used."""
        try:
            return self.data.require_usable(self.types.resolve(node, scope, notes), node, notes)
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
        """With the scope of its type parameters. Faults go to the notes."""
        scope = self.types.scope_around(symbol, notes)
        outer: tuple[str, ...] = ()
        receiver = None
        if (owner := symbol.receiver) is not None:
            try:
                outer, receiver = self._receiver(owner, symbol.name, notes)
            except Rejected as rejection:
                notes.report(rejection)
                receiver = ERROR
        node = symbol.member.node
        if isinstance(node, tree.FunctionDef):
            if node.extension is not None and receiver is not None:
                notes.report(unsupported(node.name, "an extension method inside a class"))
            return self.read_function(node, scope, outer, receiver, symbol.part, notes), scope
        result: Sort | None = sorts.UNIT
        if isinstance(node, tree.ValDef):
            is_typed = node.type is not None and simple_name(node) is not None
            result = self.sort(node.type, scope, notes) if node.type and is_typed else None
        return Signature(outer, (), receiver, (), result), scope

    def _receiver(
        self, owner: ClassSymbol, at: Located, notes: Notes
    ) -> tuple[tuple[str, ...], Sort]:
        notes.names.add(owner.name.text)
        if owner.is_wrapper:
            if len(owner.fields) != 1 or owner.parents or owner.invariants or owner.member.errors:
                raise unsupported(at, "an implicit class that does more than wrap one value")
            if any(p.upper or p.lower or p.unsupported for p in owner.node.type_params):
                raise unsupported(at, "a type bound")
            if owner.fields[0].by_name or "var" in owner.fields[0].modifiers.words:
                raise unsupported(at, "an implicit class of a by-name or `var` value")
            sort = self.data.require_usable(self.data.fields(owner, at, notes)[0], at, notes)
            return self.types.own_type_params(owner, notes), sort
        family = self.usable_family(owner, at, notes)
        return family.variables(owner), family.sort(owner)

    def usable_family(self, symbol: ClassSymbol, at: Located, notes: Notes) -> Family:
        family = self.hierarchy.family(symbol, notes)
        if (fault := self.data.fault(family, notes)) is not None:
            raise cannot_use(at, symbol, fault)
        return family

    def read_function(
        self,
        node: tree.FunctionDef,
        scope: Scope,
        outer: tuple[str, ...],
        receiver: Sort | None,
        part: Callable[[str], Reference],
        notes: Notes,
    ) -> Signature:
        """Puts the type parameters into `scope`."""
        variables = list(outer)
        lists = list(node.param_lists)
        written: list[Sort] = []
        if node.extension is not None:
            self._type_params(node.extension.type_params, scope, variables, part, notes)
            lists[:0] = node.extension.param_lists
        written += self._type_params(node.type_params, scope, variables, part, notes)
        read = tuple(
            ParameterList(
                tuple(self._parameter(param, scope, part, notes) for param in params.params),
                params.implicit,
            )
            for params in lists
        )
        result = None
        if node.result is not None:
            result = self.sort(node.result, scope, notes)
        elif node.body is None:
            result = sorts.UNIT
        elif ends_in_holds(node.body):
            result = sorts.BOOLEAN
        return Signature(tuple(variables), tuple(written), receiver, read, result)

    def _type_params(
        self,
        params: Sequence[tree.TypeParam],
        scope: Scope,
        variables: list[str],
        part: Callable[[str], Reference],
        notes: Notes,
    ) -> list[Sort]:
        written = []
        for param in params:
            if param.unsupported is not None:
                notes.report(unsupported(param.unsupported, param.unsupported.what))
            if param.upper is not None and last_name(param.upper) != "Any":
                notes.report(unsupported(param, "an upper type bound"))
            if param.lower is not None and last_name(param.lower) != "Nothing":
                # `[B >: T]` on a covariant class: the receiver is widened to `B` instead.
                sort = self.sort(param.lower, scope, notes)
                if sort.name not in variables:
                    notes.report(unsupported(param, "a lower bound that is not a type parameter"))
            else:
                name = param.name.text
                while name in variables:
                    name += "'"
                variables.append(name)
                sort = sorts.type_variable(name)
            bind_type(scope, param.name, sort, part(f"[{param.name.text}]"), notes)
            written.append(sort)
        return written

    def _parameter(
        self, param: tree.Param, scope: Scope, part: Callable[[str], Reference], notes: Notes
    ) -> Parameter:
        if param.type is None:
            notes.report(error(param, f"expected a type for `{param.name.text}`"))
        if param.repeated and not self.types.names.files[scope.path].is_library:
            notes.report(unsupported(param, "a repeated parameter"))
        sort = ERROR if param.type is None else self.sort(param.type, scope, notes)
        return _parameter(param, sort, part(param.name.text))

    def of_constructor(self, symbol: ClassSymbol, at: Located, notes: Notes) -> Signature:
        family = self.usable_family(symbol, at, notes)
        if any(annotated(param.modifiers, "extern") for param in symbol.fields):
            raise unsupported(at, "an `@extern` field")
        fields = zip(symbol.fields, self.data.fields(symbol, at, notes), strict=True)
        params = tuple(_parameter(p, sort, symbol.part(p.name.text)) for p, sort in fields)
        written = tuple(map(sorts.type_variable, self.types.own_type_params(symbol, notes)))
        lists = () if symbol.is_singleton else (ParameterList(params),)
        return Signature(family.variables(symbol), written, None, lists, family.sort(symbol))


def _parameter(param: tree.Param, sort: Sort, reference: Reference) -> Parameter:
    has_default = param.default is not None
    name = param.name.text
    return Parameter(name, sort, reference, param, param.by_name, param.repeated, has_default)


def _has_damaged_header(symbol: FunctionSymbol) -> bool:
    errors = symbol.member.errors
    if not errors:
        return False
    match symbol.member.node:
        case tree.FunctionDef(body=body) | tree.ValDef(value=body) if body is not None:
            return any(found.start < body.start for found in errors)
    return True
