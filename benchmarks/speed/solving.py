"""The solver alone, in this process: on the acceptance files, and on random formulas."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from importlib.metadata import PackageNotFoundError, version

import z3

from benchmarks.list_formulas import random_formula
from benchmarks.random_lists import ask_cvc5, try_formula
from benchmarks.speed.measuring import Row, duration, percentile
from benchmarks.versions import ROOT
from consequent.frontend.project import analyze_text
from consequent.ir.budget import Budget
from consequent.prover.decide import decide
from consequent.syntax.decoding import decode
from consequent.vcgen.collect import Collector
from consequent.vcgen.outcome import Verdict
from consequent.workspace.worker import tune_python

_FORMULAS = 100
_LITERALS = 7
_SECONDS_PER_FORMULA = 1


def measure_obligations() -> Iterator[Row]:
    tune_python()
    specs, times = ROOT / "tests" / "specs", []
    for path in sorted([*specs.glob("*.scala"), *specs.glob("pitfalls/*.scala")]):
        analysis, collector = analyze_text(decode(path.read_bytes())), Collector()
        collector.update(analysis.program, analysis.axioms)
        functions = (f for it in analysis.declarations if not it.problems for f in it.functions)
        for obligation in (it for name in functions for it in collector.obligations(name)):
            start = time.process_time()
            decide(obligation, Budget())
            times.append((time.process_time() - start, obligation.target.function))
    median, (slowest, name) = percentile([seconds for seconds, _ in times], 50), max(times)
    result = f"median {duration(median)}, slowest {duration(slowest)} (`{name}`)"
    work = f"The {len(times)} obligations of tests/specs"
    yield Row(work, result)


def measure_formulas() -> Iterator[Row]:
    tune_python()  # as a worker does
    for grammar, kind in (("suffixes", "suffix-and-length"), ("sets", "set-size")):
        formulas = [random_formula(seed, grammar, _LITERALS) for seed in range(_FORMULAS)]
        trials = [try_formula(formula, tries=1) for formula in formulas]
        ours = sum(trial.seconds for trial in trials)
        decided = sum(not trial.fault for trial in trials)
        result = f"{decided} decided in {duration(ours)}"
        yield Row(f"{_FORMULAS} random {kind} formulas", result)
        texts = [str(formula.smt()) for formula in formulas]
        truths = [trial.verdict is Verdict.REFUTED for trial in trials]
        try:
            name = f"cvc5 {version('cvc5')}"
        except PackageNotFoundError:
            yield Row("cvc5", "skipped: it is not installed")
        else:
            yield Row(name, _race(ask_cvc5, texts, truths))
        if grammar == "suffixes":
            yield Row(f"Z3 {version('z3-solver')}, sequences", _race(_ask_z3, texts, truths))


def _race(ask: Callable[[str, float], bool | None], texts: list[str], truths: list[bool]) -> str:
    times, decided = [], 0
    for text, truth in zip(texts, truths, strict=True):
        start = time.process_time()
        answer = ask(text, _SECONDS_PER_FORMULA)
        times.append(time.process_time() - start)
        assert answer in (None, truth), f"the peer disagrees on\n{text}"
        decided += answer is not None
    return f"{decided} decided in {duration(sum(times))}"


def _ask_z3(text: str, seconds: float) -> bool | None:
    solver = z3.Solver(ctx=z3.Context())
    solver.set(timeout=int(seconds * 1000))
    solver.from_string(text)
    answer = solver.check()
    return None if answer == z3.unknown else answer == z3.sat
