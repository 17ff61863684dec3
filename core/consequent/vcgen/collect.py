"""From a program to its obligations."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from consequent.ir.expressions import CheckKind
from consequent.ir.program import Program
from consequent.queries import Memos, query, source
from consequent.records import record
from consequent.vcgen.checks import Requirement, requirements
from consequent.vcgen.dependencies import Dependencies, closure
from consequent.vcgen.digest import digest
from consequent.vcgen.linking import Assumption, Linker
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.visibility import ProofScope, Visibility, target_key


@record(eq=False)
class FunctionObligations:
    """The obligations of one function, without its local functions, in the order of the source."""

    obligations: tuple[Obligation, ...] = ()
    scope: ProofScope | None = None


class Collector:
    """Lists the obligations of one file, through its successive versions.

    A function whose dependencies are all unchanged gets the same obligations, as the same object.
    """

    def __init__(
        self,
        *,
        overflow_checks: bool = True,
        termination_checks: bool = True,
        lemma_search: bool = True,
        beside: Memos | None = None,
    ) -> None:
        self.memos = Memos(self, beside)
        self.dependencies = Dependencies(self.memos)
        self._visibility = Visibility(self.dependencies)
        self._overflow_checks = overflow_checks
        self._lemma_search = lemma_search
        switches = {CheckKind.OVERFLOW: overflow_checks, CheckKind.TERMINATION: termination_checks}
        self._dropped = {kind for kind, is_on in switches.items() if not is_on}
        self._axioms: tuple[str, ...] = ()

    def update(
        self, program: Program, axioms: Sequence[str] = (), changed: Iterable[str] | None = None
    ) -> None:
        """Moves to a version of the file, with the axioms and facts in force there.

        `changed`, if given, names every function that differs from the version before.
        """
        self._axioms = tuple(axioms)
        self.dependencies.update(program, changed)
        self.memos.reread(self._assumption_names)

    def obligations(self, function: str) -> tuple[Obligation, ...]:
        return self.collected(function).obligations

    @query()
    def collected(self, function: str) -> FunctionObligations:
        needed = [it for it in self.requirements(function) if it.target.kind not in self._dropped]
        if not needed:
            return FunctionObligations()
        axioms, cycle = self._available(function), self.dependencies.cycle(function)
        roots = tuple(map(self.dependencies.component, (function, *axioms)))
        program, checks_overflow = closure(roots), self._overflow_checks
        settings = f"{checks_overflow} {self._lemma_search}"
        context = digest(function, settings, *axioms, *(it.digest for it in roots))
        obligations = tuple(
            Obligation(
                it.target,
                program,
                axioms,
                cycle,
                checks_overflow,
                target_key(context, it.target),
                it.message,
                self._lemma_search,
            )
            for it in needed
        )
        scope = self._visibility.scope(function, axioms, settings)
        return FunctionObligations(obligations, scope)

    @query()
    def requirements(self, function: str) -> list[Requirement]:
        """All the checks of a function, also those of the kinds that are switched off."""
        program = self.dependencies.program
        definition = program.functions.get(function)
        if definition is None:
            return []
        return requirements(program, definition, self.dependencies.cycle(function))

    @source()
    def _assumption_names(self) -> tuple[str, ...]:
        return self._axioms

    @query()
    def _assumption(self, name: str) -> Assumption:
        return Assumption.named(name, self.dependencies)

    @query()
    def _linker(self) -> Linker:
        return Linker.of([self._assumption(name) for name in self._assumption_names()])

    @query()
    def _available(self, function: str) -> tuple[str, ...]:
        dependencies = self.dependencies
        return self._linker().available(dependencies.program.functions[function], dependencies)
