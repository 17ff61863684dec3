"""From a program to its obligations."""

from __future__ import annotations

from collections.abc import Sequence

from consequent.ir.expressions import CheckKind
from consequent.ir.program import Function, Program
from consequent.vcgen.checks import requirements
from consequent.vcgen.dependencies import Dependencies, closure
from consequent.vcgen.digest import digest
from consequent.vcgen.linking import Linker
from consequent.vcgen.obligation import Obligation


class Collector:
    """Follows one file through its versions.

    A definition that is the same object as before is not read again, and a function whose
    dependencies all are gets the same obligations, as the same object.
    """

    def __init__(self, *, overflow_checks: bool = True, termination_checks: bool = True) -> None:
        self._overflow_checks = overflow_checks
        switches = {CheckKind.OVERFLOW: overflow_checks, CheckKind.TERMINATION: termination_checks}
        self._dropped = {kind for kind, is_on in switches.items() if not is_on}
        self._dependencies = Dependencies()
        self._linker = Linker(self._dependencies, ())
        self._collected: dict[str, tuple[Obligation, ...]] = {}

    def update(self, program: Program, axioms: Sequence[str] = ()) -> None:
        """Moves to a version of the file, with the axioms and facts in force there."""
        for name in self._dependencies.update(program):
            self._collected.pop(name, None)
        before = [assumption.component for assumption in self._linker.assumptions]
        self._linker = Linker(self._dependencies, axioms)
        if before != [assumption.component for assumption in self._linker.assumptions]:
            self._collected.clear()

    def obligations(self, function: str) -> tuple[Obligation, ...]:
        """Those of one function, without its local functions, in the order of the source."""
        if function not in self._collected:
            definition = self._dependencies.program.functions[function]
            self._collected[function] = self._collect(definition)
        return self._collected[function]

    def _collect(self, function: Function) -> tuple[Obligation, ...]:
        component = self._dependencies.component(function.name)
        cycle = component.cycles.get(function.name, ())
        assumptions = self._linker.available(function, component)
        axioms = tuple(assumption.function.name for assumption in assumptions)
        roots = (component, *(assumption.component for assumption in assumptions))
        program = closure(roots)
        context = digest(
            function.name, str(self._overflow_checks), *axioms, *(root.digest for root in roots)
        )
        return tuple(
            Obligation(
                target,
                program,
                axioms,
                cycle,
                self._overflow_checks,
                digest(context, target.kind, str(target.site), str(target.part)),
                requirement.message,
            )
            for requirement in requirements(self._dependencies.program, function, cycle)
            if (target := requirement.target).kind not in self._dropped
        )
