"""The core definitions that one file can reach, found as they are looked up."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Generic, TypeVar

from consequent.frontend.instances import Instances, class_arguments
from consequent.frontend.revision import Checked, Revision
from consequent.ir import sorts
from consequent.ir.expressions import walk
from consequent.ir.graphs import reachable
from consequent.ir.program import DataType, Function, Program
from consequent.ir.references import callees, sorts_within
from consequent.ir.sorts import Kind
from consequent.lowering.data_types import INVARIANT
from consequent.lowering.invariants import Definition, InvariantBuilder, NotInlinable
from consequent.lowering.sources import InvariantSource, MemberSource
from consequent.semantics.files import File
from consequent.semantics.notes import Located, Notes
from consequent.semantics.problems import Problem
from consequent.semantics.symbols import ClassSymbol, Symbol
from consequent.syntax.span import Span

_Value = TypeVar("_Value")


class _Lazy(Mapping[str, _Value], Generic[_Value]):
    def __init__(self, find: Callable[[str], _Value], names: Callable[[], list[str]]) -> None:
        self.known: dict[str, _Value] = {}
        self._find = find
        self._names = names

    def __getitem__(self, name: str) -> _Value:
        value = self.known.get(name)
        if value is None:
            value = self.known[name] = self._find(name)
        return value

    def __iter__(self) -> Iterator[str]:
        return iter(self._names())

    def __len__(self) -> int:
        return len(self._names())


def span_in(symbol: Symbol, at: Located) -> Span:
    """The span of a part of a member, for a symbol of the latest `Project.revision`."""
    offset = symbol.member.offset
    return Span(symbol.scope.path, offset + at.start, offset + at.end)


class Linker:
    """The program of a file in one revision. It stays as it is when later ones edit the symbols."""

    def __init__(
        self,
        revision: Revision,
        file: File,
        imports: Iterable[File],
        known: Callable[[Symbol], Checked | None],
    ) -> None:
        """`known` gives the results of the members of these files."""
        self.revision = revision
        self.file = file
        self.files = [file, *imports]
        self.roots: Callable[[], list[str]] = list  # the file's own functions, and the axioms
        self._known = known
        self.functions = _Lazy(lambda name: self.definition(name)[0], lambda: self._function_names)
        self.data_types = _Lazy(self._data_type, lambda: self._data_type_names)
        self.sources = _Lazy(lambda name: self.definition(name)[1], lambda: self._function_names)
        self.program = Program(self.functions, self.data_types)
        self._invariants: dict[ClassSymbol, tuple[Definition, Problem | None]] = {}
        self._assembled: dict[str, Definition] = {}
        self.instances = Instances(
            revision, self.definition, lambda it: (self.span(it, it.name), self.extent(it))
        )

    def checked(self, symbol: Symbol) -> Checked:
        return self._known(symbol) or self.revision.checked(symbol)

    def offset(self, symbol: Symbol) -> int:
        return self.revision.files[symbol.scope.path].offsets.start(symbol.key)

    def span(self, symbol: Symbol, at: Located) -> Span:
        """The span of a part of a member. For a class, it must be a part of the header."""
        offset = self.offset(symbol)
        return Span(symbol.scope.path, offset + at.start, offset + at.end)

    def extent(self, symbol: Symbol) -> Span:
        """The span of a whole definition."""
        if not isinstance(symbol, ClassSymbol):
            return self.span(symbol, self.checked(symbol).member.node)
        end = self.revision.files[symbol.scope.path].offsets.class_end(symbol.key)
        return Span(symbol.scope.path, self.offset(symbol) + symbol.node.start, end)

    @cached_property
    def _function_names(self) -> list[str]:
        def successors(name: str) -> list[str]:
            function = self.functions[name]
            invariants = [
                case.invariant
                for data in self._data_in([function])
                for case in self.data_types[data].constructors
                if case.invariant is not None
            ]
            symbol = self._owner(name)
            siblings = self.checked(symbol).functions if symbol else ()
            return [*callees(self.program, function), *invariants, *siblings]

        return reachable(self.roots(), successors)

    @cached_property
    def _data_type_names(self) -> list[str]:
        return self._data_in(self.functions[name] for name in self._function_names)

    def _data_in(self, functions: Iterable[Function]) -> list[str]:
        def within(mentioned: Iterable[sorts.Sort]) -> list[str]:
            return [sort.name for sort in sorts_within(mentioned) if sort.kind is Kind.DATA]

        def fields(name: str) -> list[str]:
            return within(f for case in self.data_types[name].constructors for f in case.fields)

        nodes = (n for f in functions for n in walk(*f.params, f.result, *f.expressions()))
        return reachable(
            within(s for n in nodes for s in (n.sort, *getattr(n, "type_args", ()))), fields
        )

    def _symbol(self, key: str) -> Symbol | None:
        for file in self.files:
            if (symbol := file.symbols.by_key.get(key)) is not None:
                return symbol
        for file in self.revision.files.values():
            package = ".".join(file.package_paths) + "." if file.is_library else None
            if package and key.startswith(package):
                top = key[len(package) :].partition(".")[0].partition("#")[0]
                if top in file.defined_words and (symbol := file.symbols.by_key.get(key)):
                    return symbol
        return None

    def _owner(self, name: str) -> Symbol | None:
        """The member that a core function comes from: its key, and maybe suffixes, is the name."""
        while name:
            if (symbol := self._symbol(name)) is not None:
                return symbol
            name = name.rpartition("#")[0]
        return None

    def definition(self, name: str) -> Definition:
        symbol = self._owner(name)
        if isinstance(symbol, ClassSymbol) and name == symbol.key + INVARIANT:
            return self.invariant(symbol)[0]
        if symbol is None:
            raise KeyError(name)
        checked = self.checked(symbol)
        if name not in checked.functions:
            if name not in self._assembled:
                self._assembled[name] = self.instances.functions(symbol)[name]()
            return self._assembled[name]
        function = checked.functions[name]
        if (
            self.file.is_library
            and symbol.scope.path == self.file.path
            and not symbol.is_marked("library")
        ):
            function = replace(function, library=False)
        return function, MemberSource(
            checked.positions[name], symbol.scope.path, self.offset(symbol)
        )

    def _data_type(self, name: str) -> DataType:
        symbol = self._symbol(name)
        if isinstance(symbol, ClassSymbol):
            family = self.revision.families.family(symbol, Notes(symbol.scope.path))
            data = self.revision.data.data_type(family)
            if data is not None and data.name == name:
                return data
        raise KeyError(name)

    def assembled(self, symbol: Symbol) -> list[str]:
        """The names of the member's functions that speak of laws and inherited contracts."""
        return list(self.instances.functions(symbol))

    def has_invariant(self, symbol: ClassSymbol) -> bool:
        notes = Notes(symbol.scope.path)
        if not symbol.is_concrete or not any(
            a.invariants for a in self.revision.names.ancestors(symbol, notes)
        ):
            return False
        return self.revision.data.fault(self.revision.families.family(symbol, notes), notes) is None

    def invariant(self, symbol: ClassSymbol) -> tuple[Definition, Problem | None]:
        if symbol not in self._invariants:
            self._invariants[symbol] = self._build_invariant(symbol)
        return self._invariants[symbol]

    def _build_invariant(self, symbol: ClassSymbol) -> tuple[Definition, Problem | None]:
        if not self.has_invariant(symbol):
            raise KeyError(symbol.key + INVARIANT)
        notes = Notes(symbol.scope.path)
        data = self.data_types[self.revision.families.family(symbol, notes).root.key]
        spans = self.span(symbol, symbol.name), self.extent(symbol)
        source = InvariantSource(symbol.shown_name, *spans, [], [])
        invariant = InvariantBuilder(symbol.key, source, self.definition)
        (case,) = (it for it in data.constructors if it.name == symbol.key)
        given = case.type_args or tuple(map(sorts.type_variable, data.type_params))
        for param, sort in zip(symbol.fields, case.fields, strict=True):
            invariant.fields.append(
                invariant.variable(param.name.text, sort, self.span(symbol, param.name))
            )
        parts, problem = None, None
        try:
            parts = [
                condition
                for ancestor in reversed(self.revision.names.ancestors(symbol, notes))
                for member in ancestor.invariants
                for condition in invariant.conditions(
                    member.key,
                    class_arguments(self.revision.families, ancestor, given),
                    not member.is_statement,
                )
            ]
        except NotInlinable as refusal:
            problem = refusal.problem
        function = invariant.function(symbol.key + INVARIANT, data.type_params, parts)
        if symbol.is_marked("library") or (
            self.revision.files[symbol.scope.path].is_library
            and symbol.scope.path != self.file.path
        ):
            function = replace(function, library=not function.broken)
        return (function, source), problem
