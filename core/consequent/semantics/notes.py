"""What checking one member leaves behind, besides its core functions.

Positions count from the member's offset, so notes stay right when the member moves.
"""

from __future__ import annotations

from dataclasses import field
from typing import NamedTuple, Protocol

from consequent.records import record
from consequent.semantics.problems import Edit, Problem, QuickFix, Severity
from consequent.syntax.span import Span
from consequent.syntax.tree import Name


class Located(Protocol):
    """Anything that has a range in a member's text."""

    @property
    def start(self) -> int: ...

    @property
    def end(self) -> int: ...


class Range(NamedTuple):
    """A range of a member's text."""

    start: int
    end: int


@record
class Parenthesize:
    """A quick fix that puts a range in parentheses."""

    title: str
    range: Range

    @property
    def edits(self) -> tuple[tuple[Range, str], ...]:
        start, end = self.range
        return (Range(start, start), "("), (Range(end, end), ")")


@record
class Respell:
    """A quick fix that replaces a misspelled word."""

    word: str
    range: Range

    @property
    def title(self) -> str:
        return f"Change to `{self.word}`"

    @property
    def edits(self) -> tuple[tuple[Range, str], ...]:
        return ((self.range, self.word),)


@record
class Fault:
    """An error, a warning or an unsupported construct, located within its member."""

    severity: Severity
    start: int
    end: int
    message: str
    fixes: tuple[Parenthesize | Respell, ...] = ()
    cause: Reference | None = None  # the definition whose own fault this one follows from

    def problem(self, path: str, offset: int) -> Problem:
        def span(at: Located) -> Span:
            return Span(path, offset + at.start, offset + at.end)

        fixes = tuple(
            QuickFix(fix.title, tuple(Edit(span(at), text) for at, text in fix.edits))
            for fix in self.fixes
        )
        return Problem(self.severity, span(self), self.message, fixes)


class Rejected(Exception):
    """Ends the check of one expression or type. It has no fault if one is already reported."""

    def __init__(self, fault: Fault | None = None) -> None:
        self.fault = fault


def error(at: Located, message: str, meant: str | None = None) -> Rejected:
    """`meant` is a word that was probably meant in that place."""
    if meant is None:
        return Rejected(Fault(Severity.ERROR, at.start, at.end, message))
    message, fix = f"{message}; did you mean `{meant}`?", Respell(meant, Range(at.start, at.end))
    return Rejected(Fault(Severity.ERROR, at.start, at.end, message, (fix,)))


def unsupported(at: Located, what: str) -> Rejected:
    return Rejected(Fault(Severity.UNSUPPORTED, at.start, at.end, f"{what} is not supported"))


def count_of(count: int, noun: str) -> str:
    return f"{count or 'no'} {noun}{'' if count == 1 else 's'}"


class Definition(Protocol):
    """Anything that has a name and can be referred to."""

    @property
    def name(self) -> Name: ...

    @property
    def reference(self) -> Reference: ...


def cannot_use(at: Located, used: Definition, cause: Fault) -> Rejected:
    """Passes on a fault of another definition. Only the first cause of a chain is spelled out."""
    reason = cause.message.partition(_CANNOT_USE)[2] or cause.message
    subject = f"`{used.name.text}`" if used.name.text else "this anonymous class"
    message = f"{subject}{_CANNOT_USE}{reason}"
    first = cause.cause or used.reference
    return Rejected(Fault(cause.severity, at.start, at.end, message, cause=first))


_CANNOT_USE = " cannot be used: "


class Reference(NamedTuple):
    """What a name stands for: a symbol, or a `part` of one, such as a parameter or a local.

    Packages and built-in names have no path. A part is `x` or `[T]` for a parameter, `val 12`,
    `def 12` or `type 12` for a local with its position, and `x of 12` for a local's parameter.
    """

    path: str
    key: str
    part: str = ""


class Use(NamedTuple):
    """One place where a name is used or defined."""

    start: int
    end: int
    reference: Reference
    is_definition: bool = False


@record(frozen=False)
class Notes:
    """What a check found and looked at. `names` and `files` tell when to repeat it."""

    path: str
    faults: list[Fault] = field(default_factory=list)
    uses: list[Use] = field(default_factory=list)
    names: set[str] = field(default_factory=set)  # every bare name that was looked up
    files: set[str] = field(default_factory=set)  # where any was found

    def depend_on(self, other: Notes) -> None:
        self.names |= other.names
        self.files |= other.files

    def report(self, rejection: Rejected) -> None:
        if rejection.fault is not None:
            self.faults.append(rejection.fault)

    def use(self, at: Located, reference: Reference, is_definition: bool = False) -> None:
        if at.start < at.end:  # generated names are empty
            self.uses.append(Use(at.start, at.end, reference, is_definition))

    def first_fault(self) -> Fault | None:
        return next((f for f in self.faults if f.severity is not Severity.WARNING), None)
