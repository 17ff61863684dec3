"""Which axioms and facts a function's obligations may use."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from consequent.ir.program import Function, Role
from consequent.vcgen.dependencies import Component, Dependencies


@dataclass(frozen=True, slots=True)
class Assumption:
    """An axiom or a fact."""

    function: Function
    component: Component

    @property
    def is_fact(self) -> bool:
        return self.function.role is Role.FACT


class Linker:
    def __init__(self, dependencies: Dependencies, names: Sequence[str]) -> None:
        self._dependencies = dependencies
        functions = dependencies.program.functions
        self.assumptions = [Assumption(functions[n], dependencies.component(n)) for n in names]
        self._axioms = [a for a in self.assumptions if not a.is_fact]
        self._facts = [
            (fact, self._support(fact))
            for fact in self.assumptions
            if fact.is_fact and not fact.function.broken
        ]

    def _support(self, fact: Assumption) -> int:
        """The functions whose contracts its proof may use, itself included."""
        functions = fact.component.functions
        for axiom in _linked(fact.component, self._axioms):
            functions |= axiom.component.functions
        return functions

    def available(self, function: Function, component: Component) -> list[Assumption]:
        """In the order of their declarations."""
        if not self.assumptions:
            return []
        candidates = [a for a in self._axioms if a.function.name != function.name]
        if function.role is not Role.AXIOM:
            # Stopping at the first fact that rests on this function orders all proofs: with the
            # later ones, two facts could each help to prove what the other rests on.
            bit = self._dependencies.bit(function.name)
            for fact, support in self._facts:
                if support & bit:
                    break
                candidates.append(fact)
        else:
            # Nothing is proved here, but its class can depend on what is known of a relation.
            candidates += [fact for fact, _ in self._facts if not fact.component.needs_invention]
        chosen = {a.function.name for a in _linked(component, candidates)}
        return [a for a in self.assumptions if a.function.name in chosen]


def _linked(component: Component, candidates: list[Assumption]) -> list[Assumption]:
    abstract, needs_invention = component.abstract, component.needs_invention
    linked: list[Assumption] = []
    while True:
        left = []
        for candidate in candidates:
            part = candidate.component
            if candidate.function.broken:
                # What it says is not known, so it may bind any function without a body.
                applies = needs_invention
            else:
                applies = not part.abstract or bool(part.abstract & abstract)
            if applies:
                linked.append(candidate)
                abstract |= part.abstract
                needs_invention |= part.needs_invention
            else:
                left.append(candidate)
        if len(left) == len(candidates):
            return linked
        candidates = left
