"""The answers of the prover. They are plain data, and outlive the query that gave them."""

from __future__ import annotations

from typing import Generic, TypeVar

from consequent.ir.runs import Input
from consequent.records import record
from consequent.vcgen.outcome import Outcome, Premise
from consequent.vcgen.proofs import FoundProof

# What shows a goal to be false. Each kind of goal has its own: a failing run, or just some values.
Evidence = TypeVar("Evidence")


@record
class Proved:
    """The goal holds, provided that its premises do."""

    premises: tuple[Premise, ...]
    found: FoundProof | None = None  # the lemmas and contracts that were found for it
    lemmas: tuple[str, ...] = ()  # the names of those that it used. Their premises are included.


@record
class Refuted(Generic[Evidence]):
    """The goal is false, and the goal itself has checked the evidence."""

    evidence: Evidence


@record
class Open:
    """The goal was neither proved nor refuted."""

    reason: str = ""  # a clause; empty if unfolding just led nowhere
    by_clock: bool = False  # the clock ended the work, so another run may get further
    has_model: bool = False  # the goal fails for some results that the contracts allow
    is_too_large: bool = False  # the solver's failing inputs are too large to run


Answer = Proved | Refuted[Evidence] | Open


@record
class Decision:
    """The outcome of an obligation, with what only an explanation needs."""

    outcome: Outcome
    failing_input: Input | None = None
