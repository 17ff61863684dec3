"""Which axioms and facts a function's obligations may use."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from consequent.ir.program import Function, Role
from consequent.records import record
from consequent.vcgen.dependencies import Component, Dependencies


@record
class Assumption:
    """What linking needs to know of an axiom or a fact. The masks are those of `Component`."""

    name: str
    is_fact: bool
    is_broken: bool
    functions: int
    abstract: int
    data_types: int
    has_uninterpreted: bool
    subject: int = 0  # for a law, the data type of the instances that it is about

    @staticmethod
    def named(name: str, dependencies: Dependencies) -> Assumption:
        function, below = dependencies.program.functions[name], dependencies.component(name)
        is_fact = function.role is Role.FACT
        return Assumption(
            name,
            is_fact,
            function.broken,
            below.functions,
            below.abstract,
            below.data_types,
            below.has_uninterpreted,
            dependencies.bit(function.params[0].sort.name) if function.law else 0,
        )


@record
class Linker:
    """The axioms and facts in force in a file. Most edits to them leave this value equal."""

    assumptions: tuple[Assumption, ...]  # in the order of their declarations
    # Each fact that can be used, with the functions whose contracts its own proof may use.
    facts: tuple[tuple[Assumption, int], ...]

    @staticmethod
    def of(assumptions: Sequence[Assumption]) -> Linker:
        axioms = [it for it in assumptions if not it.is_fact]
        facts = []
        for fact in assumptions:
            if fact.is_fact and not fact.is_broken:
                support = fact.functions
                # The facts before it may bring any class into its proof.
                for axiom in _linked(replace(fact, data_types=~0), axioms):
                    support |= axiom.functions
                facts.append((fact, support))
        return Linker(tuple(assumptions), tuple(facts))

    def available(self, function: Function, dependencies: Dependencies) -> tuple[str, ...]:
        """The names of those that the function may use, in the order of their declarations."""
        if not self.assumptions:
            return ()
        candidates = [it for it in self.assumptions if not it.is_fact and it.name != function.name]
        if function.role is not Role.AXIOM:
            # Stopping at the first fact that rests on this function orders all proofs: with the
            # later ones, two facts could each help to prove what the other rests on.
            bit = dependencies.bit(function.name)
            for fact, support in self.facts:
                if support & bit:
                    break
                candidates.append(fact)
        else:
            # Nothing is proved here, but its class can depend on what is known of a relation.
            candidates += [fact for fact, _ in self.facts if not fact.has_uninterpreted]
        chosen = {it.name for it in _linked(dependencies.component(function.name), candidates)}
        return tuple(it.name for it in self.assumptions if it.name in chosen)


def _linked(user: Component | Assumption, candidates: list[Assumption]) -> list[Assumption]:
    """Those that share an abstract function with the user, directly or through one another.

    A law says nothing to code that never meets an instance of its class.
    """
    abstract, data_types, has_uninterpreted = user.abstract, user.data_types, user.has_uninterpreted
    linked: list[Assumption] = []
    while True:
        left = []
        for candidate in candidates:
            if candidate.subject and not candidate.subject & data_types:
                applies = False
            elif candidate.is_broken:
                # What it says is not known, so it may bind any function without a body.
                applies = has_uninterpreted
            else:
                is_general = not (candidate.abstract or candidate.subject)
                applies = is_general or bool(candidate.abstract & abstract)
            if applies:
                linked.append(candidate)
                abstract |= candidate.abstract
                data_types |= candidate.data_types
                has_uninterpreted |= candidate.has_uninterpreted
            else:
                left.append(candidate)
        if len(left) == len(candidates):
            return linked
        candidates = left
