"""What evaluating a call needs to know about recursive functions."""

from __future__ import annotations

from consequent.ir.program import Function, Program, bare_name
from consequent.smt.theories.programs.call_graph import CallGraph


class Recursions:
    """Knows only the call graph. A theory that understands some recursions extends it."""

    def __init__(self, program: Program, graph: CallGraph | None = None) -> None:
        self.graph = graph or CallGraph(program)

    def is_decided(self, function: Function) -> bool:
        """Whether a theory decides calls of this recursive function."""
        return False

    def descends_on(self, function: Function) -> int | None:
        """The position of the parameter on whose parts it recurses, if there is one."""
        return None

    def describe(self, function: Function) -> str:
        """Names a function that is outside the decidable fragment, and says why."""
        return f"the recursive function `{bare_name(function.name)}` (it has no postcondition)"
