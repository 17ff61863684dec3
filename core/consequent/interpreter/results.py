"""How a run ends."""

from __future__ import annotations

from collections.abc import Mapping

from consequent.interpreter.code import Frame
from consequent.interpreter.scopes import EnclosingScope
from consequent.ir.runs import Target, UninterpretedCall
from consequent.ir.values import Value
from consequent.records import record


@record
class Returned:
    value: Value


@record
class Failed:
    """At the first check that did not hold."""

    target: Target
    frame: Frame  # of the target's function
    interpretation: Mapping[UninterpretedCall, Value]  # the calls without a body that the run made
    scopes: tuple[EnclosingScope, ...] = ()  # those whose parameters it took from the input
    iteration: int = 0  # counted from 1, if the target's function is a loop


@record
class Rejected:
    """The input breaks a precondition, an invariant, a narrowing, or a callee's contract."""

    reason: str


@record
class GaveUp:
    """To go on would take a guess, or more than a limit allows."""

    reason: str


Result = Returned | Failed | Rejected | GaveUp
