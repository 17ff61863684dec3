"""One version of the project, and what has been checked in it.

A member's outcome carries over to the next version unless its own text or surroundings changed, or
a definition with a name that it looked up, or a type that was inferred for it. A revision never
changes what it has answered, so an `Analysis` stays valid after later edits.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from consequent.ir.program import DataType, Function
from consequent.ir.sorts import Sort
from consequent.lowering.classes import check_class
from consequent.lowering.functions import Lowering
from consequent.lowering.members import check_function, lower_unread
from consequent.pausing import Paused, checkpoint
from consequent.semantics.analysis import Declaration, Severity
from consequent.semantics.bodies.body import Observations
from consequent.semantics.bodies.expressions import Checker
from consequent.semantics.data_types import DataTypes
from consequent.semantics.files import File
from consequent.semantics.hierarchy import Hierarchy
from consequent.semantics.imports import check_import
from consequent.semantics.inference import ERROR, TooLarge
from consequent.semantics.inheritance import Inheritance
from consequent.semantics.names import Names
from consequent.semantics.notes import (
    Fault,
    Located,
    Notes,
    Reference,
    Rejected,
    cannot_use,
    unsupported,
)
from consequent.semantics.signatures import Signatures
from consequent.semantics.sources import Positions
from consequent.semantics.symbols import AliasSymbol, ClassSymbol, FunctionSymbol, Symbol
from consequent.semantics.types import Types, too_large
from consequent.syntax import tree

# How many inferred types may wait for one another before the innermost is checked first.
_MAX_WAITING = 8


@dataclass(frozen=True, slots=True)
class Checked:
    member: tree.Member
    scope: int
    notes: Notes
    functions: Mapping[str, Function]  # its own first
    positions: Mapping[str, Positions]
    result: Sort | Fault
    declared: dict[int, Declaration] = field(default_factory=dict)  # at its last offset


@dataclass(slots=True)
class Memory:
    """What a revision takes over from earlier ones, by path."""

    valid: dict[str, dict[str, Checked]] = field(default_factory=dict)
    # Equal definitions are handed out as the same objects, so that later stages can cache by them.
    outdated: dict[str, dict[str, Checked]] = field(default_factory=dict)
    derived: dict[tuple[str, str], DataType | Function] = field(default_factory=dict)


class _TooDeep(Exception):
    def __init__(self, symbol: Symbol) -> None:
        self.symbol = symbol


class Revision:
    def __init__(self, files: Mapping[str, File], memory: Memory) -> None:
        self.files = files
        self.memory = memory
        self.names = Names(files)
        self.hierarchy = Hierarchy(self.names)
        self.data = DataTypes(Types(self.hierarchy))
        self.signatures = Signatures(self.data)
        self.inheritance = Inheritance(self.signatures)
        self.members_checked = 0
        self._current: dict[Symbol, Checked] = {}
        self._waiting: dict[Symbol, None] = {}
        self._depth = 0

    def symbol(self, reference: Reference) -> Symbol | None:
        file = self.files.get(reference.path)
        return None if file is None else file.symbols.by_key.get(reference.key)

    def checked(self, symbol: Symbol) -> Checked:
        found = self._current.get(symbol)
        if found is not None:
            return found
        earlier = self.memory.valid.get(symbol.scope.path, {}).get(symbol.key)
        if (
            earlier is not None
            and not earlier.notes.inferred
            and self._still_holds(earlier, symbol)
        ):
            self._current[symbol] = earlier
            return earlier
        pending = [symbol]
        while pending:
            try:
                self._ensure(pending[-1])
                pending.pop()
            except _TooDeep as deep:
                self._waiting[pending[-1]] = None
                pending.append(deep.symbol)
            except Paused:
                for waiting in pending[:-1]:
                    self._waiting.pop(waiting, None)
                raise
        checkpoint()
        return self._current[symbol]

    def _ensure(self, symbol: Symbol) -> Checked:
        found = self._current.get(symbol)
        if found is not None:
            self._waiting.pop(symbol, None)
            return found
        if self._depth >= _MAX_WAITING:
            raise _TooDeep(symbol)
        valid = self.memory.valid.setdefault(symbol.scope.path, {})
        earlier = valid.get(symbol.key)
        self._waiting[symbol] = None
        self._depth += 1
        try:
            if earlier is None or not self._still_holds(earlier, symbol):
                outdated = self.memory.outdated.get(symbol.scope.path, {})
                earlier = valid[symbol.key] = self._check(
                    symbol, earlier or outdated.get(symbol.key)
                )
        finally:
            self._depth -= 1
            del self._waiting[symbol]
        self._current[symbol] = earlier
        return earlier

    def _still_holds(self, earlier: Checked, symbol: Symbol) -> bool:
        old, new = earlier.member, symbol.member
        if earlier.scope != symbol.scope.key or old.text != new.text:
            return False
        if (old.errors or new.errors) and _errors(old) != _errors(new):
            return False
        for reference, result in earlier.notes.inferred.items():
            callee = self.symbol(reference)
            if not isinstance(callee, FunctionSymbol) or self._inferred(callee) != result:
                return False
            if (
                isinstance(result, Sort)
                and not self._current[callee].notes.files <= earlier.notes.files
            ):
                return False
        return not earlier.notes.inferred or earlier.notes.files <= self.files.keys()

    def result_of(self, symbol: FunctionSymbol, at: Located, notes: Notes) -> Sort:
        """For a function that does not write its result type."""
        inherited = self.inheritance.inherited_result(symbol, notes)
        if inherited is not None:
            return inherited
        result = notes.inferred[symbol.reference] = self._inferred(symbol)
        if isinstance(result, Fault):
            raise cannot_use(at, symbol, result)
        notes.files |= self._current[symbol].notes.files
        return result

    def _inferred(self, symbol: FunctionSymbol) -> Sort | Fault:
        if symbol in self._waiting:
            return Fault(
                Severity.ERROR, 0, 0, f"the recursive `{symbol.name.text}` needs a result type"
            )
        return self._ensure(symbol).result

    def _check(self, symbol: Symbol, earlier: Checked | None) -> Checked:
        checker, lowering, sort = self.run(symbol)
        self.members_checked += 1
        notes = checker.notes
        result: Sort | Fault = sort
        if sort is ERROR:
            cause = notes.first_fault() or Fault(Severity.ERROR, 0, 0, "its type is unknown")
            result = Fault(cause.severity, 0, 0, cause.message)
        functions = {}
        if lowering is not None:
            is_library = checker.is_library(symbol)
            for name in sorted(lowering.functions, key=lambda name: name != symbol.key):
                function = lowering.functions[name]
                if is_library and not function.broken:
                    function = replace(function, library=True)
                old = earlier.functions.get(name) if earlier else None
                functions[name] = old if old is not None and old == function else function
        positions = lowering.positions if lowering else {}
        return Checked(symbol.member, symbol.scope.key, notes, functions, positions, result)

    def run(
        self, symbol: Symbol, observations: Observations | None = None
    ) -> tuple[Checker, Lowering | None, Sort]:
        """Checks the member afresh, and keeps nothing."""
        notes = Notes(symbol.scope.path)
        notes.faults += (Fault(Severity.ERROR, *found) for found in _errors(symbol.member))
        checker = Checker(self.inheritance, self.result_of, symbol, notes, observations)
        node = symbol.member.node
        try:
            if isinstance(symbol, FunctionSymbol):
                return checker, *check_function(checker, symbol)
            if isinstance(symbol, ClassSymbol):
                return checker, check_class(checker, symbol), ERROR
            if isinstance(symbol, AliasSymbol):
                notes.use(symbol.name, symbol.reference, is_definition=True)
                if not symbol.member.errors:
                    self.data.types.read_alias(symbol, notes)
            elif isinstance(node, tree.Import) and not symbol.member.errors:
                check_import(self.names, node, symbol.scope, notes)
            elif isinstance(node, tree.UnsupportedDef):
                raise unsupported(symbol.name if symbol.name.text else node, node.what)
        except Rejected as rejection:
            notes.report(rejection)
        except TooLarge:
            notes.report(too_large(symbol.name))
        except RecursionError:
            notes.report(unsupported(symbol.name, "code that is nested this deeply"))
        if not isinstance(symbol, FunctionSymbol):
            return checker, None, ERROR
        checker = Checker(self.inheritance, self.result_of, symbol, notes)
        return checker, lower_unread(checker, symbol), ERROR


def _errors(member: tree.Member) -> list[tuple[int, int, str]]:
    return [(found.start, found.end, found.message) for found in member.errors]
