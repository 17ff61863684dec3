"""Scores the checker on the problems of a checkout of TIP, with no hints and the default budget.

    python -m benchmarks.tip CHECKOUT [--suite NAME]... [--match TEXT]... [--jobs N] [--cvc5]

TIP is by Claessen, Johansson, Rosén and Smallbone, "TIP: Tons of Inductive Problems".
`benchmarks/tables/tip.tsv` lists the problems. As TIP takes its functions to terminate,
termination is not checked. See docs/performance.md.
"""

from __future__ import annotations

import argparse
import csv
import sys
import time
from collections import Counter
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.tip.scala import to_scala
from benchmarks.tip.smtlib import to_smtlib
from consequent import Overrides, check_text
from consequent.ir.budget import DEFAULT_SECONDS

TABLE = Path(__file__).parents[1] / "tables" / "tip.tsv"
SUITES = ("isaplanner", "prod", "false")
RIGHT, OPEN, WRONG = "right", "open", "WRONG"


@dataclass(frozen=True)
class Problem:
    path: str  # under `benchmarks/` of the checkout
    is_true: bool

    @property
    def suite(self) -> str:
        return self.path.partition("/")[0]


@dataclass(frozen=True)
class Answer:
    tool: str
    verdict: str
    cpu_seconds: float

    def mark(self, problem: Problem) -> str:
        if self.verdict not in ("proved", "refuted"):
            return OPEN
        return RIGHT if (self.verdict == "proved") == problem.is_true else WRONG


class _InProcess:
    """Runs each job at once, so that this process's CPU time covers it."""

    def submit(self, jobs: Iterable[Any]) -> None:
        for job in jobs:
            if not job.over:
                job.deliver(job.function(*job.args))


def ask_consequent(text: str) -> str:
    settings = Overrides(cache=False, termination_checks=False)
    report = check_text(to_scala(text), settings, _InProcess())
    return next(str(it.verdict) for it in report.declarations if it.name == "goal")


def ask_cvc5(text: str, *, is_true: bool) -> str:
    """It is told what to look for, since proofs and models need different options."""
    import cvc5  # only this option needs it

    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("tlimit-per", str(int(DEFAULT_SECONDS * 1000)))
    for option in ("quant-ind", "conjecture-gen") if is_true else ("fmf-fun",):
        solver.setOption(option, "true")
    parser, output = cvc5.InputParser(solver), ""
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, to_smtlib(text), "problem")
    while not (command := parser.nextCommand()).isNull():
        output = command.invoke(solver, parser.getSymbolManager())
    return {"unsat": "proved", "sat": "refuted"}.get(output.strip(), "unknown")


def solve(checkout: Path, problem: Problem, *, with_cvc5: bool) -> list[Answer]:
    text = (checkout / "benchmarks" / problem.path).read_text(encoding="utf-8")
    tools = {"consequent": partial(ask_consequent, text)}
    if with_cvc5:
        tools["cvc5"] = partial(ask_cvc5, text, is_true=problem.is_true)
    answers = []
    for tool, ask in tools.items():
        start = time.process_time()
        answers.append(Answer(tool, ask(), time.process_time() - start))
    return answers


def read_problems() -> list[Problem]:
    with TABLE.open(encoding="utf-8", newline="") as table:
        rows = csv.DictReader(table, delimiter="\t")
        return [Problem(row["path"], row["expect"] == "valid") for row in rows]


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="Scores the checker on the problems of TIP.")
    parser.add_argument("checkout", type=Path)
    parser.add_argument("--suite", action="append", choices=SUITES, help="only this suite")
    parser.add_argument("--match", action="append", help="only problems with this in their path")
    parser.add_argument("--jobs", type=int, default=1, help="problems at a time (default: 1)")
    parser.add_argument("--cvc5", action="store_true", help="run cvc5 too, for as many seconds")
    parser.add_argument("--scala", action="store_true", help="only print the spec files")
    options = parser.parse_args()
    if not (options.checkout / "benchmarks").is_dir():
        parser.error(f"{options.checkout} has no folder `benchmarks`")
    return options


def main() -> int:
    options = parse_options()
    problems = [
        it
        for it in read_problems()
        if it.suite in (options.suite or SUITES)
        if any(text in it.path for text in options.match or [""])
    ]
    if options.scala:
        for problem in problems:
            path = options.checkout / "benchmarks" / problem.path
            print(f"// {problem.path}\n{to_scala(path.read_text(encoding='utf-8'))}")
        return 0
    tally: dict[tuple[str, str], Counter[str]] = {}
    with ProcessPoolExecutor(options.jobs) as pool:
        results = pool.map(partial(solve, options.checkout, with_cvc5=options.cvc5), problems)
        for problem, answers in zip(problems, results, strict=True):
            for answer in answers:
                mark, seconds = answer.mark(problem), answer.cpu_seconds
                tally.setdefault((problem.suite, answer.tool), Counter())[mark] += 1
                line = f"{mark:5} {answer.verdict:11} {seconds:4.1f} s  {answer.tool:10}"
                print(line, problem.path, flush=True)
    for (suite, tool), marks in tally.items():
        print(f"{suite}, {tool}: {marks[RIGHT]} of {marks.total()} right, {marks[WRONG]} wrong")
    return int(any(marks[WRONG] for (_, tool), marks in tally.items() if tool == "consequent"))


if __name__ == "__main__":
    sys.exit(main())
