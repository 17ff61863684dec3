"""Which functions call which, through their bodies alone. It is worked out as it is asked."""

from __future__ import annotations

from collections.abc import Sequence

from consequent.ir.definitions import once_per_definition
from consequent.ir.expressions import Call, walk
from consequent.ir.graphs import strong_components
from consequent.ir.program import Function, Program


class CallGraph:
    def __init__(self, program: Program) -> None:
        self._functions = program.functions
        self._cycles: dict[str, tuple[str, ...]] = {}

    def called_by(self, name: str) -> Sequence[str]:
        return _called_in_body(self._functions[name])

    def cycle(self, name: str) -> tuple[str, ...]:
        """The functions that call each other with this one."""
        if name not in self._cycles:
            for component in strong_components([name], self._open_callees):
                first = component[0]
                is_cycle = len(component) > 1 or first in self._open_callees(first)
                self._cycles.update(dict.fromkeys(component, tuple(component) if is_cycle else ()))
        return self._cycles[name]

    def _open_callees(self, name: str) -> list[str]:
        return [callee for callee in self.called_by(name) if callee not in self._cycles]


@once_per_definition
def _called_in_body(function: Function) -> Sequence[str]:
    nodes = () if function.body is None else walk(function.body)
    return [node.function for node in nodes if isinstance(node, Call)]
