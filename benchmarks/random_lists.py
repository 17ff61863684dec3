"""Decides random formulas about lists and sets, and compares with brute force and with cvc5.

python -m benchmarks.random_lists [--count N] [--start SEED] [--grammar whole|suffixes|sets]
"""

from __future__ import annotations

import argparse
import statistics
import sys
import time
from collections import Counter
from dataclasses import dataclass
from typing import Any

from benchmarks.list_formulas import GRAMMARS, PREAMBLE, Formula, random_formula
from consequent.frontend.project import analyze_text
from consequent.ir.budget import Budget
from consequent.ir.values import ListValue
from consequent.prover.decide import decide
from consequent.vcgen.collect import Collector
from consequent.vcgen.outcome import Verdict


@dataclass(frozen=True)
class Trial:
    verdict: Verdict
    seconds: float
    fault: str = ""


def try_formula(formula: Formula, tries: int) -> Trial:
    analysis = analyze_text(PREAMBLE + formula.lemma("lemma"))
    declaration = analysis.declarations[-1]
    assert not (analysis.problems or declaration.problems), (analysis.problems, declaration)
    collector = Collector()
    collector.update(analysis.program)
    (obligation,) = collector.obligations(declaration.functions[0])
    start = time.process_time()
    decision = decide(obligation, Budget())
    seconds, verdict, fault = time.process_time() - start, decision.outcome.verdict, ""
    if decision.outcome.outside is not None:
        fault = f"classed as undecidable: {decision.outcome.outside.reason}"
    elif verdict is Verdict.PROVED:
        model = formula.brute_force(tries)
        fault = "" if model is None else f"proved, but false for {model}"
    elif verdict is Verdict.REFUTED and decision.failing_input is not None:
        given = sorted(decision.failing_input.values.items())
        values = {
            name: _plain(value) for name, (_, value) in zip(formula.variables, given, strict=True)
        }
        fault = "" if formula.root.run(values) else f"true for the counterexample {values}"
    else:
        fault = f"{verdict}: {decision.outcome.detail}"
    return Trial(verdict, seconds, fault)


def ask_cvc5(text: str, seconds: float) -> bool | None:
    """Whether it is satisfiable. None if cvc5 cannot tell in time."""
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("tlimit-per", str(int(seconds * 1000)))
    solver.setOption("strings-exp", "true")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, f"(set-logic ALL)\n{text}", "formula")
    while not (command := parser.nextCommand()).isNull():
        command.invoke(solver, parser.getSymbolManager())
    result = solver.checkSat()
    return None if result.isUnknown() else bool(result.isSat())


def _plain(value: Any) -> Any:
    if isinstance(value, ListValue):
        return tuple(value)
    return frozenset(map(_plain, value)) if isinstance(value, frozenset) else value


def main() -> int:
    parser = argparse.ArgumentParser(description="Checks the solver on random list formulas.")
    parser.add_argument("--count", type=int, default=5000)
    parser.add_argument("--start", type=int, default=0)
    parser.add_argument("--grammar", choices=GRAMMARS, default="whole")
    options = parser.parse_args()
    tally, times = Counter[str](), []
    for seed in range(options.start, options.start + options.count):
        formula = random_formula(seed, options.grammar)
        trial, text = try_formula(formula, tries=3000), formula.smt()
        fault = trial.fault
        if text is not None and (is_satisfiable := ask_cvc5(text, 2)) is not None:
            tally["compared with cvc5"] += 1
            if is_satisfiable != (trial.verdict is Verdict.REFUTED):
                fault = fault or f"{trial.verdict}, and cvc5 disagrees"
        tally[trial.verdict] += 1
        tally["faults"] += bool(fault)
        times.append(trial.seconds)
        if fault or trial.seconds > 1:
            print(f"seed {seed}: {fault or 'slow'} ({trial.seconds:.1f} s)")
            print(formula.lemma("lemma"), flush=True)
    print(", ".join(f"{name}: {count}" for name, count in sorted(tally.items())))
    print(f"median {statistics.median(times) * 1000:.0f} ms, slowest {max(times):.2f} s")
    return int(tally["faults"] > 0)


if __name__ == "__main__":
    sys.exit(main())
