"""The state of symbolic evaluation within one function."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import field
from typing import Protocol

from consequent.ir.expressions import Call, CheckKind, Forall, Lambda
from consequent.ir.runs import Place, Target
from consequent.ir.sorts import Sort, erase, substitute
from consequent.records import record
from consequent.smt.terms import Term


@record(frozen=False)
class Definedness:
    """The condition under which an evaluation passes its checks, gathered as it goes.

    It is for an evaluation whose checks may not be assumed, such as an axiom's at some arguments.
    """

    defined: Term
    # Functions of which the evaluation assumes neither the contract nor that they return.
    unverified: frozenset[str] = frozenset()


@record
class Origin:
    """How evaluation came to a frame."""

    depth: int = 0  # of lazy unfoldings
    callers: tuple[str | Sort, ...] = ()  # the functions and types being expanded at once
    essential: bool = True  # part of the obligation as classified, not a further unfolding
    blame: Place | None = None  # the user's call, if this frame is the library's
    definedness: Definedness | None = None


class Observer(Protocol):
    """Is told of one frame's checks before they are assumed, so that it can try to prove them."""

    def check(self, target: Target, condition: Term, frame: Frame, guard: Term) -> None:
        """A run has come to a check."""

    def call(self, node: Call, args: tuple[Term, ...], frame: Frame, guard: Term) -> None:
        """A run is about to make a call, whose precondition it will be taken to meet."""

    def binder(self, node: Lambda | Forall, frame: Frame, guard: Term) -> None:
        """A run has come to a lambda or a `forall`, whose body it does not enter."""


@record(frozen=False)
class Frame:
    """One call of a function, while it is being evaluated."""

    function: str
    types: Mapping[str, Sort] = field(default_factory=dict)
    variables: dict[int, Term] = field(default_factory=dict)
    origin: Origin = Origin()
    # The ids of the blocks whose assertions stay known after them. None stands for all.
    lasting_blocks: frozenset[int] | None = None
    defers_proof_steps: bool = False  # steps that only help to verify the function can wait
    observer: Observer | None = None
    # For an observer: a literal for each open block, under which that block's assertions are known.
    scopes: tuple[Term, ...] = ()

    def narrowed(self, sort: Sort) -> Sort:
        """The type in this frame, with all that it says of a value."""
        return substitute(sort, self.types)

    def sort(self, sort: Sort) -> Sort:
        """The sort of the terms of that type. It says how they are represented, and no more."""
        return erase(substitute(sort, self.types))

    def check(self, site: int, kind: CheckKind, part: int = 0) -> Target:
        """The name of a check in this frame's function."""
        return Target(self.function, site, kind, part)

    def place(self, site: int) -> Place:
        return self.origin.blame or Place(self.function, site)
