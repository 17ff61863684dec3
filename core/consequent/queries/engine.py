"""Queries, the sources that they read, and the graph of who read what.

A *source* is a method that reads the world outside the graph. Its owner calls `Memos.reread` when
its answer may have changed. A *query* is a method whose answer follows from the sources and the
other queries that it calls. Both are memoised by their arguments.

When a source changes, all that is above it is marked stale. A stale query runs again only when it
is asked for, and only if something that it read has another value now. If its new result equals the
old one, the old object is kept, and the change goes no further.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import field
from functools import wraps
from operator import eq
from typing import Any, TypeVar, cast

from consequent.records import record

_Method = TypeVar("_Method", bound=Callable[..., Any])
Arguments = tuple[Hashable, ...]

_NOTHING: Any = object()


class NoResult(Exception):
    """Raised by a query that has no result for its arguments. Nothing is remembered of that."""


class Cycle(NoResult):
    """Raised in a query that asks, directly or not, for its own result."""


@record(eq=False)
class Rule:
    """How the results of one method are computed, compared and let go."""

    compute: Callable[..., Any]
    is_source: bool
    same: Callable[[Any, Any], bool]
    keep: bool = False
    release: Callable[..., None] | None = None


class Memo:
    """The result of one call, with its edges in the graph.

    If a memo is stale, then so is each of its readers.
    """

    __slots__ = ("args", "home", "is_busy", "is_stale", "readers", "reads", "rule", "value")

    def __init__(self, home: Memos, rule: Rule, args: Arguments) -> None:
        self.home = home
        self.rule = rule
        self.args = args
        self.value: Any = _NOTHING
        self.reads: dict[Memo, Any] = {}  # in order, each with the value that it had
        self.readers: set[Memo | Observer] = set()
        self.is_stale = True
        self.is_busy = False


class Observer:
    """A reader outside the graph. It collects the memos that it observes as they go stale."""

    __slots__ = ("stale",)

    def __init__(self) -> None:
        self.stale: set[Memo] = set()


@record(frozen=False)
class _Graph:
    """What is shared by all the `Memos` whose queries can call each other."""

    reads: dict[Memo, Any] | None = None  # of the query that is running
    unread: list[Memo] = field(default_factory=list)  # those that `sweep` will look at
    changes: int = 0


class Memos:
    """The results of one object's queries. That object has it as its attribute `memos`.

    Not safe for use from two threads. Sources must not be reread while a query runs.
    """

    def __init__(self, owner: object, beside: Memos | None = None) -> None:
        """The owner's queries may call, and be called by, those of the owner of `beside`."""
        self._owner = owner
        self._graph: _Graph = _Graph() if beside is None else beside._graph
        self._memos: defaultdict[Rule, dict[Arguments, Memo]] = defaultdict(dict)
        self._lender: Memos | None = None

    @property
    def changes(self) -> int:
        """How often a source has changed so far."""
        return self._graph.changes

    def fork(self, owner: object) -> Memos:
        """Memos for another owner of the same class, whose sources may answer differently.

        It borrows a result from here whenever all that the result read is the same there.
        """
        copy = Memos(owner)
        copy._lender = self
        return copy

    def hand_over(self, owner: object) -> Memos:
        """Gives these memos to a new owner, and returns a fork for the old one."""
        copy = self.fork(self._owner)
        self._owner = owner
        return copy

    def reread(self, method: Callable[..., object], *args: Hashable) -> None:
        """Runs a source again, if it has been asked for with these arguments."""
        memo = self._memos[rule_of(method)].get(args)
        if memo is not None:
            self._reread(memo)

    def reread_all(self, method: Callable[..., object]) -> None:
        """Runs a source again, for all the arguments that it has been asked for."""
        for memo in list(self._memos[rule_of(method)].values()):
            self._reread(memo)

    def is_current(self, method: Callable[..., object], *args: Hashable) -> bool:
        """Whether this call has a result that is known to be up to date."""
        memo = self._memos[rule_of(method)].get(args)
        return memo is not None and not memo.is_stale

    @contextmanager
    def untracked(self) -> Iterator[None]:
        """What is read in this block is not recorded for the running query."""
        outer, self._graph.reads = self._graph.reads, None
        try:
            yield
        finally:
            self._graph.reads = outer

    def sweep(self) -> None:
        """Forgets the results that nothing reads, in the whole graph."""
        unread = self._graph.unread
        while unread:
            memo = unread.pop()
            rule, siblings = memo.rule, memo.home._memos[memo.rule]
            is_kept = memo.readers or (rule.keep and not memo.is_stale)
            if not is_kept and siblings.get(memo.args) is memo:
                del siblings[memo.args]
                self._record(memo, {})
                if rule.release is not None:
                    rule.release(memo.home._owner, *memo.args)

    # The rest is for this package.

    def memo(self, rule: Rule, args: Arguments) -> Memo:
        """The memo of a call. A new one is stale, and has no value."""
        siblings = self._memos[rule]
        memo = siblings.get(args)
        if memo is None:
            memo = siblings[args] = Memo(self, rule, args)
            self._graph.unread.append(memo)
        return memo

    def get(self, rule: Rule, args: Arguments) -> Any:
        """The result of a call, which is recorded as read by the running query."""
        memo = self._memos[rule].get(args) or self.memo(rule, args)
        if memo.is_stale:
            self.update(memo)
        if (reads := self._graph.reads) is not None:
            reads[memo] = memo.value
        return memo.value

    def stop_reading(self, memo: Memo, reader: Memo | Observer) -> None:
        memo.readers.discard(reader)
        if not memo.readers:
            self._graph.unread.append(memo)

    def update(self, root: Memo) -> None:
        """Brings a stale memo up to date. A chain of any length is verified without recursion."""
        if root.is_busy:
            raise Cycle
        if root.value is _NOTHING and self._lender is None:
            return self._run(root)
        path = [(root, self._verify(root))]
        try:
            while path:
                memo, steps = path[-1]
                memo.is_busy = True
                if (below := next(steps, None)) is not None:
                    path.append((below, below.home._verify(below)))
                    continue
                path.pop()
                memo.is_busy = False
                if memo.is_stale:
                    try:
                        memo.home._run(memo)
                    except NoResult:
                        # Its reader now runs too, and can catch this where it makes the call.
                        if not path:
                            raise
        finally:
            for memo, _ in path:
                memo.is_busy = False
        return None

    def _verify(self, memo: Memo) -> Iterator[Memo]:
        """Yields each read that must be updated first. Marks the memo current if none differs."""
        if memo.value is _NOTHING and not self._borrow(memo):
            return
        # Queries go in the order in which they were read, since a change to an earlier one may mean
        # that a later one is no longer asked for. Sources can be asked for at any time.
        for below, seen in sorted(memo.reads.items(), key=_is_query):
            if below.is_stale and not below.is_busy:
                yield below
            if below.is_stale or not (below.value is seen or below.rule.same(below.value, seen)):
                return
        memo.is_stale = False

    def _borrow(self, memo: Memo) -> bool:
        """Copies the lender's result and reads, which are then verified as any stale memo's are."""
        lender = None if memo.rule.is_source else self._lender
        while lender is not None:
            lent = lender._memos[memo.rule].get(memo.args)
            if lent is not None and lent.value is not _NOTHING:
                memo.value = lent.value
                self._record(memo, {self.memo(it.rule, it.args): v for it, v in lent.reads.items()})
                return True
            lender = lender._lender
        return False

    def _run(self, memo: Memo) -> None:
        graph, rule = self._graph, memo.rule
        reads: dict[Memo, Any] = {}
        outer, graph.reads = graph.reads, None if rule.is_source else reads
        memo.is_busy = True
        try:
            value = rule.compute(self._owner, *memo.args)
        finally:
            graph.reads, memo.is_busy = outer, False
        old = memo.value
        if old is _NOTHING or not (old is value or rule.same(old, value)):
            memo.value = value
        memo.is_stale = False
        if reads or memo.reads:
            self._record(memo, reads)

    def _record(self, memo: Memo, reads: dict[Memo, Any]) -> None:
        for below in memo.reads:
            if below not in reads:
                self.stop_reading(below, memo)
        for below in reads:
            below.readers.add(memo)
        memo.reads = reads

    def _reread(self, changed: Memo) -> None:
        old = changed.value
        self._run(changed)
        if changed.value is old:
            return
        self._graph.changes += 1
        pending = [changed]
        while pending:
            memo = pending.pop()
            if not memo.readers:
                self._graph.unread.append(memo)
            for reader in memo.readers:
                if isinstance(reader, Observer):
                    reader.stale.add(memo)
                elif not reader.is_stale:
                    reader.is_stale = True
                    pending.append(reader)


def _is_query(read: tuple[Memo, Any]) -> bool:
    return not read[0].rule.is_source


def rule_of(method: Callable[..., object]) -> Rule:
    """The rule behind a method that `query` or `source` made."""
    rule: Rule = cast(Any, method).rule
    return rule


def _memoised(rule: Rule) -> Any:
    @wraps(rule.compute)
    def method(owner: Any, *args: Hashable) -> Any:
        return owner.memos.get(rule, args)

    cast(Any, method).rule = rule
    return method


def query(
    *,
    same: Callable[[Any, Any], bool] = eq,
    keep: bool = False,
    release: Callable[..., None] | None = None,
) -> Callable[[_Method], _Method]:
    """Makes a method a query. Its arguments are positional and hashable.

    `same` compares a new result with the old one. With `keep`, a result that is up to date survives
    `Memos.sweep` even if nothing reads it. When a result is forgotten, `release` gets the call's
    arguments.
    """
    return lambda method: _memoised(Rule(method, False, same, keep, release))


def source(
    *, same: Callable[[Any, Any], bool] = eq, release: Callable[..., None] | None = None
) -> Callable[[_Method], _Method]:
    """Makes a method a source. The options are those of `query`."""
    return lambda method: _memoised(Rule(method, True, same, release=release))
