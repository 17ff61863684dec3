"""The functions without a body, grouped by the axioms and contracts that tie them together."""

from __future__ import annotations

from collections.abc import Sequence

from consequent.logic.graphs import reachable
from consequent.logic.program import Function, Program, Role
from consequent.obligations.dependencies import Dependencies, closure
from consequent.obligations.digest import digest
from consequent.obligations.obligation import Obligation
from consequent.solver.axioms.locality import Group


def is_invented(function: Function) -> bool:
    return function.body is None and not function.broken


class Grouping:
    def __init__(self, obligation: Obligation, assumed: Sequence[str]) -> None:
        self._obligation = obligation
        self._program = obligation.program
        self._dependencies = Dependencies()
        self._dependencies.update(obligation.program)
        functions = self._program.functions
        self.axioms = sorted(name for name in assumed if functions[name].role is Role.AXIOM)
        self._facts = [name for name in assumed if functions[name].role is Role.FACT]
        self.unreadable = [
            name
            for name in self.axioms
            if any(function.broken for function in self.below(name).functions.values())
        ]

    def below(self, *names: str) -> Program:
        """These functions, and all that they mention."""
        return closure(tuple(map(self._dependencies.component, names)))

    def invented_in(self, name: str) -> list[str]:
        if not self._dependencies.component(name).needs_invention:
            return []
        return sorted(it.name for it in self.below(name).functions.values() if is_invented(it))

    def groups(self) -> list[Group]:
        """A contract that speaks only of its own function ties nothing: replay checks it."""
        ties = {name: self.invented_in(name) for name in self.axioms}
        functions = self._program.functions
        for name in sorted(functions):
            function = functions[name]
            # That a `choose` has a value is an obligation where it stands.
            is_promise = is_invented(function) and function.role is not Role.CHOICE
            if is_promise and function.postconditions and len(tied := self.invented_in(name)) > 1:
                ties[name] = tied
        groups: list[Group] = []
        for first in (tied[0] for tied in ties.values() if tied):
            if all(first not in group.functions for group in groups):
                members = reachable(
                    [first],
                    lambda name: (it for tied in ties.values() if name in tied for it in tied),
                )
                axioms = [name for name in self.axioms if set(ties[name]) & set(members)]
                contracts = [name for name in sorted(members) if functions[name].postconditions]
                groups.append(self.group(sorted(members), [*axioms, *contracts]))
        return groups

    def group(self, functions: Sequence[str], sources: Sequence[str]) -> Group:
        abstract = 0
        for name in sources:
            abstract |= self._dependencies.component(name).abstract
        facts = [
            name
            for name in self._facts
            if name not in sources
            and not (component := self._dependencies.component(name)).needs_invention
            and component.abstract & abstract
        ]
        roots = [*functions, *sources, *facts]
        key = digest(*functions, "", *(self._dependencies.component(it).digest for it in roots))
        return Group(
            key,
            self.below(*roots),
            tuple(functions),
            tuple(sources),
            tuple(facts),
            self._obligation.overflow_checks,
        )
