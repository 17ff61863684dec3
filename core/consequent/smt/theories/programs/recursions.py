"""What evaluating a call needs to know about recursive functions."""

from __future__ import annotations

from consequent.ir.program import Function, Program, Role, bare_name
from consequent.ir.sorts import Kind
from consequent.smt.theories.programs.call_graph import CallGraph

# The members of the library's `List` that `lists/positions.py` decides.
BY_POSITION = frozenset({"apply", "drop", "take", "updated"})

_LIST = "stainless.collection.List."


def list_member(function: Function) -> str:
    """Its name in the library's `List` or that class's companion. Empty for any other function."""
    if not (function.library and function.name.startswith(_LIST)):
        return ""
    # A project may have a class of its own by that name.
    is_on_lists = any(it.sort.kind is Kind.LIST for it in (*function.params[:1], function.result))
    return function.name.removeprefix(_LIST) if is_on_lists else ""


class Recursions:
    """Knows only the call graph. A theory that understands some recursions extends it."""

    def __init__(self, program: Program, graph: CallGraph | None = None) -> None:
        self.graph = graph or CallGraph(program)

    def is_decided(self, function: Function) -> bool:
        """Whether a theory decides calls of this recursive function."""
        return list_member(function) in BY_POSITION

    def descends_on(self, function: Function) -> int | None:
        """The position of the parameter on whose parts it recurses, if there is one."""
        return None

    def describe(self, function: Function) -> str:
        """Names a function that is outside the decidable fragment, and says why."""
        if function.role is Role.LOOP:
            return "a loop"
        return f"the recursive function `{bare_name(function.name)}` (it has no postcondition)"
