"""Puts the results of a file's members together into its `Analysis`."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import overload

from consequent.frontend.analysis import Analysis, Changes, Declaration, History
from consequent.frontend.declaring import Declarer, members_of, shown_name
from consequent.frontend.imports import Imports
from consequent.frontend.linking import Linker
from consequent.frontend.revision import Checked, Revision
from consequent.ir.program import Function
from consequent.queries import Memos, Table, query
from consequent.records import record
from consequent.semantics.problems import Problem, Severity
from consequent.semantics.symbols import ClassSymbol, Symbol


@record
class _Entry:
    """What one member adds to an analysis. It has no offsets, so it stays equal when it moves."""

    checked: Checked
    assembled: tuple[Function, ...]  # from several members: an invariant, and what laws give
    declared: tuple[str, ...] | None = None  # its declaration's functions, if it gets one
    problems: tuple[tuple[Severity, str], ...] = ()

    @property
    def functions(self) -> list[str]:
        return [*self.checked.functions, *(it.name for it in self.assembled)]


class Assembly:
    """Makes the analyses of one file, for as long as only the bodies of functions are edited.

    The first costs time for each member. A later one costs time only for the members that an edit
    has reached, and for those that have problems.
    """

    def __init__(self, imports: Imports, path: str) -> None:
        revision = imports.revision
        self.memos = Memos(self, revision.memos)
        self._revision = revision
        self._path = path
        self._imports = tuple(imports.closure([path])[1:])
        self._declarer = Declarer(self._linker(revision.checked))
        self._entries: Table[Symbol, _Entry] = Table(self._entry)
        self._is_listed = False
        self._declared: dict[Symbol, int] = {}  # with their positions among the declarations
        self._symbols: tuple[Symbol, ...] = ()  # the same
        self._with_problems: set[Symbol] = set()
        self._history = History()

    def close(self) -> None:
        self._entries.set_keys(())

    def analysis(self, revision: Revision) -> Analysis | None:
        """None if the file's imports or its list of declarations may differ in this revision."""
        self._revision = revision
        if not self._is_listed:
            self._list()
        before = self._entries.values
        if (changed := self._entries.update()) and not self._take_in(changed, before):
            return None
        entries = self._entries.values
        linker = self._linker(lambda it: entries[it].checked if it in entries else None)
        outside: list[Problem] = []
        made: dict[int, Declaration] = {}
        for symbol in sorted(self._with_problems, key=lambda it: (linker.offset(it), it.key)):
            declaration = self._declarer.declare(linker, symbol, outside)
            if declaration is not None:
                made[self._declared[symbol]] = declaration
        declarations = _Declarations(self._symbols, linker, entries, made)
        axioms = self._declarer.axioms
        linker.roots = lambda: [*(name for it in declarations for name in it.functions), *axioms]
        return Analysis(
            self._path,
            declarations,
            tuple(outside),
            linker.program,
            linker.sources,
            axioms,
            self._imports,
            self._declarer.initialisers,
            self._history,
        )

    def _linker(self, known: Callable[[Symbol], Checked | None]) -> Linker:
        files = self._revision.files
        return Linker(
            self._revision, files[self._path], map(files.__getitem__, self._imports), known
        )

    def _list(self) -> None:
        files = [self._revision.files[path] for path in (self._path, *self._imports)]
        self._entries.set_keys(symbol for file in files for symbol in members_of(file))
        entries = self._entries.values
        self._symbols = tuple(it for it, entry in entries.items() if entry.declared is not None)
        self._declared = {symbol: position for position, symbol in enumerate(self._symbols)}
        self._with_problems = {symbol for symbol, entry in entries.items() if entry.problems}
        self._is_listed = True

    def _take_in(self, changed: Sequence[Symbol], before: Mapping[Symbol, _Entry]) -> bool:
        """Records the changes in the history, and returns whether this assembly still holds."""
        functions: set[str] = set()
        for symbol in changed:
            old, new = before[symbol], self._entries.values[symbol]
            other_files = old.checked.notes.files ^ new.checked.notes.files
            if not all(self._revision.files[it].is_library for it in other_files - {self._path}):
                return False
            if (old.declared is None) != (new.declared is None):
                return False
            functions.update(old.functions, new.functions)
            if new.problems:
                self._with_problems.add(symbol)
            else:
                self._with_problems.discard(symbol)
        positions = frozenset(self._declared[it] for it in changed if it in self._declared)
        self._history = self._history.followed_by(Changes(positions, frozenset(functions)))
        return True

    @query()
    def _entry(self, symbol: Symbol) -> _Entry:
        # A new linker has remembered nothing, so all that is read through it is recorded.
        linker, checked = self._linker(self._revision.checked), self._revision.checked(symbol)
        assembled = tuple(linker.functions[name] for name in linker.assembled(symbol))
        if isinstance(symbol, ClassSymbol) and linker.has_invariant(symbol):
            assembled += (linker.invariant(symbol)[0][0],)
        if symbol.scope.path != self._path:
            return _Entry(checked, assembled)
        problems: list[Problem] = []
        declaration = self._declarer.declare(linker, symbol, problems)
        declared = None
        if declaration is not None:
            declared = declaration.functions
            problems += declaration.problems
        messages = tuple((it.severity, it.message) for it in problems)
        return _Entry(checked, assembled, declared, messages)


class _Declarations(Sequence[Declaration]):
    """The declarations of one analysis. Those without problems are made when they are read."""

    def __init__(
        self,
        symbols: Sequence[Symbol],
        linker: Linker,
        entries: Mapping[Symbol, _Entry],
        made: dict[int, Declaration],
    ) -> None:
        self._symbols = symbols
        self._linker = linker
        self._entries = entries
        self._made = made

    def __len__(self) -> int:
        return len(self._symbols)

    @overload
    def __getitem__(self, position: int) -> Declaration: ...

    @overload
    def __getitem__(self, position: slice) -> tuple[Declaration, ...]: ...

    def __getitem__(self, position: int | slice) -> Declaration | tuple[Declaration, ...]:
        if isinstance(position, slice) or position < 0:
            return self._all[position]
        if position not in self._made:
            symbol, linker = self._symbols[position], self._linker
            spans = linker.span(symbol, symbol.name), linker.extent(symbol)
            functions = self._entries[symbol].declared or ()
            self._made[position] = Declaration(shown_name(symbol), *spans, functions, ())
        return self._made[position]

    def __iter__(self) -> Iterator[Declaration]:
        return iter(self._all)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and self._all == tuple(other)

    def __repr__(self) -> str:
        return repr(self._all)

    @cached_property
    def _all(self) -> tuple[Declaration, ...]:
        return tuple(self[position] for position in range(len(self)))
