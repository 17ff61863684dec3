"""One version of the project, and the queries that check its members.

A member's result carries over to the next version unless its own text or surroundings changed, or a
definition with a name that it looked up, or a type that was inferred for it.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from operator import is_
from typing import TypeVar

from consequent.frontend.headers import Headers
from consequent.frontend.members import MemberResult, check_member, check_types
from consequent.frontend.summaries import Prepared, find_summaries, prepare, summary_dependencies
from consequent.ir.graphs import strong_components
from consequent.ir.program import Function
from consequent.lowering.pipeline import Observer
from consequent.lowering.sources import Positions
from consequent.lowering.state.summary import Summary
from consequent.pausing import checkpoint
from consequent.queries import Cycle, Memos, query, source
from consequent.records import record
from consequent.semantics.bodies.expressions import Checker
from consequent.semantics.bodies.observations import Observations
from consequent.semantics.files import File
from consequent.semantics.notes import (
    Fault,
    Located,
    Notes,
    Range,
    Reference,
    Respell,
    Use,
    cannot_use,
)
from consequent.semantics.problems import Severity
from consequent.semantics.symbols import FunctionSymbol, Symbol
from consequent.semantics.types import ERROR, Type
from consequent.syntax import tree

Key = TypeVar("Key", bound=Hashable)
T = TypeVar("T")

# How many inferred types may wait for one another before the innermost is checked first.
_MAX_WAITING = 8


@record(eq=False)
class Checked:
    """The result of checking and lowering one member. Its positions count from the member."""

    member: tree.Member
    notes: Notes
    functions: Mapping[str, Function]  # its own first
    positions: Mapping[str, Positions]
    result: Type | Fault


class _TooDeep(Exception):
    def __init__(self, symbol: Symbol) -> None:
        self.symbol = symbol


class Revision:
    """The files at one moment. It hands its memoised results on to the next revision."""

    def __init__(
        self,
        files: Mapping[str, File],
        stamps: Mapping[str, object],
        headers: Headers | None = None,
    ) -> None:
        """`stamps` has an object for each name whose definitions have ever changed, made then."""
        self.files = files
        self.memos = Memos(self)
        self._stamps = stamps
        self._headers = headers = headers or Headers(files)
        self.names = headers.names
        self.hierarchy = headers.hierarchy
        self.families = headers.families
        self.data = headers.data
        self.signatures = headers.signatures
        self.inheritance = headers.inheritance
        self.members_checked = 0
        self._waiting: dict[Symbol, None] = {}
        self._prepared: dict[Reference, Prepared] = {}  # until their summaries are known
        self._depth = 0

    def successor(
        self, files: Mapping[str, File], names: Iterable[str], members: Sequence[Symbol] | None
    ) -> Revision:
        """The next revision. These names' definitions differ in it, and these members' bodies.

        With None for `members`, anything may.
        """
        stamps = dict.fromkeys(names, object())
        headers = None if members is None else self._headers
        later = Revision(files, {**self._stamps, **stamps} if stamps else self._stamps, headers)
        later.names.move_to(files)
        later.memos, self.memos = self.memos, self.memos.hand_over(later)
        for name in stamps:
            later.memos.reread(later._definitions, name)
        if members is None:
            later.memos.reread_all(later._text)
            later.memos.reread(later._library)
        for symbol in members or ():
            later.signatures.forget(symbol)
            later.memos.reread(later._text, symbol.reference)
        later.memos.reread(later._all_definitions)
        later.memos.reread(later._moment)
        return later

    def fork(self) -> Revision:
        """A copy that borrows the results of this one, and whose successors leave it alone."""
        copy = Revision(self.files, self._stamps)
        copy.memos = self.memos.fork(copy)
        return copy

    def symbol(self, reference: Reference) -> Symbol | None:
        file = self.files.get(reference.path)
        return None if file is None else file.symbols.by_key.get(reference.key)

    def checked(self, symbol: Symbol) -> Checked:
        """The result of a member. A chain of inferred types of any length needs no deep stack."""
        before, pending = self.members_checked, [symbol]
        try:
            while True:
                try:
                    checked = self._checked(pending[-1].reference)
                except _TooDeep as deep:
                    self._waiting[pending[-1]] = None
                    pending.append(deep.symbol)
                    continue
                pending.pop()
                if not pending:
                    break
                del self._waiting[pending[-1]]
        finally:
            for waiting in pending:
                self._waiting.pop(waiting, None)
        if self.members_checked != before:
            checkpoint()
        assert checked is not None
        return checked

    def uses(self, symbol: Symbol) -> Sequence[Use]:
        """The names in a member. If it has not been lowered yet, this does not wait for that."""
        if self.memos.is_current(self._checked, symbol.reference):
            return self.checked(symbol).notes.uses
        return self._at_any_depth(partial(self._with_checkpoint, self._uses, symbol.reference))

    def observe(self, symbol: Symbol) -> tuple[Checker, Observations]:
        """Checks the member's types afresh, to see the types and scopes within it."""

        def check() -> tuple[Checker, Observations]:
            seen, notes = Observations(), Notes(symbol.scope.path)
            body = Checker(self.inheritance, self.result_of, symbol, notes, seen)
            check_types(body, self.data)
            return body, seen

        return self._at_any_depth(check)

    def _at_any_depth(self, work: Callable[[], T]) -> T:
        while True:
            try:
                return work()
            except _TooDeep as deep:
                self.checked(deep.symbol)

    def _with_checkpoint(self, method: Callable[[Key], T], key: Key) -> T:
        """Calls a query whose result is kept, and lets a pause follow if that took work."""
        was_current = self.memos.is_current(method, key)
        result = method(key)
        if not was_current:
            checkpoint()
        return result

    def result_of(self, symbol: FunctionSymbol, at: Located, notes: Notes) -> Type:
        """The type of a function that does not write its result type."""
        inherited = self.inheritance.inherited_result(symbol, notes)
        if inherited is not None:
            return inherited
        try:
            if symbol in self._waiting:
                raise Cycle
            result, files = self._with_checkpoint(self._inferred, symbol.reference)
        except Cycle:
            self._moment()  # any edit may break the cycle
            message = f"the recursive `{symbol.name.text}` needs a result type"
            raise cannot_use(at, symbol, Fault(Severity.ERROR, 0, 0, message)) from None
        if isinstance(result, Fault):
            raise cannot_use(at, symbol, result)
        notes.files |= files
        return result

    def effects_of(self, symbol: FunctionSymbol) -> Summary:
        """What a call of the function does to mutable objects."""
        return self._summary(symbol.reference)

    # Sources and queries

    @source()
    def _text(self, reference: Reference) -> object:
        """All that a member is by itself: its text, its syntax errors, and what is around it."""
        symbol = self.symbol(reference)
        return symbol and (symbol.member.text, symbol.member.errors, symbol.scope.key)

    @source()
    def _definitions(self, name: str) -> object:
        """Changes whenever a lookup of this name may have another outcome."""
        return self._stamps.get(name)

    @source(same=is_)
    def _all_definitions(self) -> object:
        """Changes whenever the definitions of any name do."""
        return self._stamps

    @source()
    def _library(self) -> object:
        return [file for file in self.files.values() if file.is_library]

    @source()
    def _moment(self) -> object:
        """Changes with every revision."""
        return object()

    @query(keep=True)
    def _checked(self, reference: Reference) -> Checked | None:
        symbol = self.symbol(reference) if self._text(reference) else None
        if symbol is None:
            return None
        if self._depth >= _MAX_WAITING:
            raise _TooDeep(symbol)
        self._depth += 1
        try:
            checked = self._check(symbol)
        finally:
            self._depth -= 1
        self._depend_on(checked.notes)
        is_wrong = any(fault.severity is Severity.ERROR for fault in checked.notes.faults)
        if is_wrong and not self.files[reference.path].is_library:
            self._all_definitions()  # its message may suggest a name that it never looked up
        return checked

    @query(keep=True)
    def _uses(self, reference: Reference) -> Sequence[Use]:
        symbol = self.symbol(reference) if self._text(reference) else None
        if symbol is None:
            return ()
        body = Checker(self.inheritance, self.result_of, symbol, Notes(reference.path))
        check_types(body, self.data)
        self._depend_on(body.notes)
        return body.notes.uses

    def _depend_on(self, notes: Notes) -> None:
        """The running query depends on the definitions that a check has looked up."""
        if self.files[notes.path].is_library:
            self._library()  # it cannot see the user's definitions
        else:
            for name in notes.names:
                self._definitions(name)

    @query(keep=True)
    def _inferred(self, reference: Reference) -> tuple[Type | Fault, set[str]]:
        """A member's type, and the files that it comes from. Most edits to a body leave both."""
        checked = self._checked(reference)
        if checked is None:
            return Fault(Severity.ERROR, 0, 0, "it is gone"), set()
        return checked.result, checked.notes.files

    @query(keep=True)
    def _summary(self, reference: Reference) -> Summary:
        """Most edits to a body leave it as it is, and so do not reach the callers."""
        found: Mapping[Reference, Summary] = {}
        callees = partial(self._with_checkpoint, self._summary_dependencies)
        for group in strong_components([reference], callees):  # the callees come first
            found = self._with_checkpoint(self._summaries, tuple(sorted(group)))
        return found.get(reference, Summary())

    @query(keep=True)
    def _summary_dependencies(self, reference: Reference) -> tuple[Reference, ...]:
        with self._trees([reference]) as members:
            return summary_dependencies(members[0]) if members else ()

    @query(keep=True)
    def _summaries(self, group: tuple[Reference, ...]) -> Mapping[Reference, Summary]:
        is_recursive = len(group) > 1 or group[0] in self._summary_dependencies(group[0])
        with self._trees(group) as members:
            found = find_summaries(members, self.effects_of, is_recursive)
        for reference in group:
            self._prepared.pop(reference, None)
        return found

    @contextmanager
    def _trees(self, references: Iterable[Reference]) -> Iterator[list[Prepared]]:
        """Those of these functions. The running query depends on all that is looked up for them."""
        members = []
        for reference in references:
            self._tree_stamp(reference)
            if member := self._prepared.get(reference) or self._prepare(reference):
                members.append(member)
        yield members
        for member in members:
            self._depend_on(member.context.notes)

    @query(keep=True)
    def _tree_stamp(self, reference: Reference) -> object:
        """Changes whenever a function's typed tree may, so that two queries can share the tree.

        That is no result, since it holds the symbols of one revision. It waits in `_prepared`.
        """
        if member := self._prepare(reference):
            self._depend_on(member.context.notes)
        return object()

    def _prepare(self, reference: Reference) -> Prepared | None:
        symbol = self.symbol(reference) if self._text(reference) else None
        if not isinstance(symbol, FunctionSymbol):
            return None
        body = Checker(self.inheritance, self.result_of, symbol, Notes(reference.path))
        member = self._prepared[reference] = prepare(body, self.data, self.effects_of)
        return member

    def _check(self, symbol: Symbol) -> Checked:
        outcome = self.run(symbol)
        self.members_checked += 1
        notes, output = outcome.body.notes, outcome.output
        result: Type | Fault = outcome.result
        if result is ERROR:
            cause = notes.first_fault() or Fault(Severity.ERROR, 0, 0, "its type is unknown")
            result = Fault(cause.severity, 0, 0, cause.message)
        functions = {}
        is_library = outcome.body.is_library(symbol)
        for name in sorted(output.functions, key=lambda name: name != symbol.key):
            function = output.functions[name]
            if is_library and not function.broken:
                function = replace(function, library=True)
            functions[name] = function
        return Checked(symbol.member, notes, functions, output.positions, result)

    def run(self, symbol: Symbol, observe_stage: Observer | None = None) -> MemberResult:
        """Checks the member afresh, and keeps nothing."""
        notes = Notes(symbol.scope.path)
        notes.faults += map(_syntax_fault, symbol.member.errors)
        new_body = partial(Checker, self.inheritance, self.result_of, symbol, notes)
        return check_member(new_body, self.data, self.effects_of, observe_stage)


def _syntax_fault(error: tree.ParseError) -> Fault:
    fixes = (Respell(error.keyword, Range(error.start, error.end)),) if error.keyword else ()
    return Fault(Severity.ERROR, error.start, error.end, error.message, fixes)
