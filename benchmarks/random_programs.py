"""Checks random programs from their source, and compares with a run of them in plain Python.

python -m benchmarks.random_programs [--count N] [--start SEED] [--show]

No proved check may fail on a sample input. A counterexample must fail at its check, and must read
back as the value that was run. No decidable obligation may be `unknown`.
"""

from __future__ import annotations

import argparse
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any

from benchmarks.program_expressions import PROBE, Function
from benchmarks.program_generator import RandomProgram, failure, inputs, random_program
from benchmarks.program_operations import PREAMBLE, TYPES
from consequent import Overrides, Verdict, check_text
from consequent.frontend.project import analyze_text
from consequent.interpreter import Interpreter, Returned
from consequent.ir.budget import Budget
from consequent.ir.runs import Input
from consequent.ir.values import Data, ListValue, MapValue, Table, Value
from consequent.prover.decide import decide
from consequent.workspace import tasks
from consequent.workspace.pool import Job
from consequent.workspace.report import DeclarationReport, ObligationReport

# An obligation outside the fragment may use all that it is given, so it is given little.
_FIRST_WORK = 150_000
_PATIENT_SECONDS = 600


@dataclass(frozen=True)
class Trial:
    verdicts: Counter[str]  # of the obligations
    faults: list[str]


class _Runner:
    """Solves in this process, by work and not by the clock, and keeps the failing inputs."""

    def __init__(self) -> None:
        self.failing: dict[str, Input | None] = {}

    def submit(self, jobs: Sequence[Job]) -> None:
        for job in jobs:
            if job.function is not tasks.solve:
                job.deliver(job.function(*job.args))
                continue
            obligation: Any = job.args[0]
            for work in (_FIRST_WORK, Budget().work_left):
                decision = decide(obligation, Budget(_PATIENT_SECONDS).portion(work))
                if decision.outcome.verdict is not Verdict.UNKNOWN or decision.outcome.outside:
                    break
            self.failing[obligation.key] = decision.failing_input
            job.deliver(decision.outcome)


def try_program(program: RandomProgram, samples: int) -> Trial:
    runner = _Runner()
    settings = Overrides(cache=False, overflow_checks=not program.wraps)
    report = check_text(program.text, settings, runner)
    unread = [f for f in report.findings if f.verdict in (Verdict.ERROR, Verdict.UNSUPPORTED)]
    if unread:
        return Trial(Counter(), [f"not read: {finding.message}" for finding in unread])
    declarations = {declaration.name: declaration for declaration in report.declarations}
    checks = [it for declaration in report.declarations for it in declaration.obligations]
    doubted = {_check(program, it) for it in checks if it.verdict is not Verdict.PROVED}
    faults = []
    for function in program.functions:
        declaration = declarations[function.name]
        for values in inputs(function, Random(0), samples):
            failed = failure(function, values)
            if failed and (failed not in doubted or declaration.verdict is Verdict.PROVED):
                faults.append(f"{function.name} fails the proved check {failed} on {values}")
                break
        faults += _judge(program, function, declaration, runner)
    return Trial(Counter(str(it.verdict) for it in checks), faults)


def _check(program: RandomProgram, report: ObligationReport) -> tuple[int | None, str]:
    return program.site_at(report.span.start, report.span.end, report.kind), str(report.kind)


def _judge(
    program: RandomProgram, function: Function, declaration: DeclarationReport, runner: _Runner
) -> Iterator[str]:
    for report in declaration.obligations:
        subject = f"{function.name}, {report.kind} at {report.span.start}"
        if report.verdict is Verdict.UNKNOWN and report.decidable:
            yield f"{subject}: {report.message}"
        given = runner.failing.get(report.obligation.key)  # none if a shared query proved it
        if report.verdict is not Verdict.REFUTED or given is None or report.witness is None:
            continue
        shown = [(it, given.values[it.variable]) for it in report.witness.inputs if it.variable]
        values = {named.name: _plain(value) for named, value in shown}
        failed = failure(function, {**values, PROBE: _inner(function, values)})
        if failed != _check(program, report):
            yield f"{subject}: the counterexample {values} gives {failed}"
        types = {param.text: TYPES[param.sort] for param in function.params}
        for named, value in shown:
            if named.name in types and not _reads_back(named.value, types[named.name], value):
                yield f"{subject}: `{named.value}` does not read back"


def _inner(function: Function, values: dict[str, Any]) -> dict[str, Any]:
    """The arguments of its lambdas and local functions."""
    own = {param.text for param in function.params}
    return {name: value for name, value in values.items() if name not in own}


def _reads_back(text: str, type_name: str, value: Value) -> bool:
    source, points = f"{PREAMBLE}def pasted: {type_name} = {text}\n", []
    if isinstance(value, Table):
        points = [args[0] for args, _ in value.points] + [0, 10**6]
        calls = ", ".join(f'pasted(BigInt("{point}"))' for point in points)
        source += f"def results: List[BigInt] = List({calls})\n"
    analysis = analyze_text(source)
    if any(declaration.problems for declaration in analysis.declarations):
        return False
    name = analysis.declarations[-1].functions[0]
    result = Interpreter(analysis.program).call(name, (), Budget(_PATIENT_SECONDS))
    expected = tuple(map(_plain(value), points)) if points else _plain(value)
    return isinstance(result, Returned) and _plain(result.value) == expected


def _plain(value: Any) -> Any:
    match value:
        case ListValue():
            return tuple(map(_plain, value))
        case Data():
            return tuple(map(_plain, value.fields))
        case MapValue():
            return frozenset(value.entries.items())
        case Table():
            table = dict(value.points)
            return lambda argument: table.get((argument,), value.default)
    return value


def main() -> int:
    parser = argparse.ArgumentParser(description="Checks the checker on random programs.")
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--start", type=int, default=0)
    parser.add_argument("--show", action="store_true", help="print each program that has a fault")
    options = parser.parse_args()
    tally = Counter[str](faults=0)
    for seed in range(options.start, options.start + options.count):
        program = random_program(seed)
        try:
            trial = try_program(program, samples=300)
        except Exception as error:  # the other seeds may show other faults
            trial = Trial(Counter(), [f"crashed: {error!r}"])
        tally.update(trial.verdicts, faults=len(trial.faults))
        for fault in trial.faults:
            print(f"seed {seed}: {fault}", flush=True)
        if trial.faults and options.show:
            print(program.text.removeprefix(PREAMBLE))
    print(", ".join(f"{name}: {count}" for name, count in sorted(tally.items())))
    return int(tally["faults"] > 0)


if __name__ == "__main__":
    sys.exit(main())
