"""Puts random problems to the checker, and its answers to brute force."""

import random
import re
import time
from dataclasses import dataclass
from itertools import product

from tests.checking import check, declaration
from tests.words.family_text import members
from tests.words.random_lemmas import random_lemma
from tests.words.random_systems import random_system

# Two letters reach the greater length. A third shows what must differ from both constants.
BRUTE_FORCE = (("ab", 8), ("abc", 3))


@dataclass(frozen=True)
class Comparison:
    source: str
    verdict: str
    families: int
    faults: tuple[str, ...]
    seconds: float


def solve(source, name="problem"):
    """The report on the one obligation that is the `@solve` itself."""
    obligations = declaration(check(source), name).obligations
    (found,) = (it for it in obligations if it.kind == "solve")
    return found


def _timed_solve(source):
    start = time.process_time()
    report = solve(source)
    return report, time.process_time() - start


def compare_system(seed):
    system = random_system(seed)
    source = system.source()
    report, seconds = _timed_solve(source)
    verdict, faults = str(report.verdict), []
    if verdict not in ("solvable", "unsolvable") or report.outcome.outside is not None:
        return Comparison(source, verdict, 0, ("not decided",), seconds)
    if not report.outcome.solutions.complete:
        faults.append("the families are not known to be complete")
    if (verdict == "solvable") != bool(report.families):
        faults.append("the verdict and the families disagree")
    for alphabet, longest in BRUTE_FORCE:
        expected = system.solutions(alphabet, longest)
        listed = set().union(
            *(members(family.text, system.names, alphabet, longest) for family in report.families)
        )
        faults += [f"missing {row}" for row in sorted(expected - listed)[:1]]
        faults += [f"no solution: {row}" for row in sorted(listed - expected)[:1]]
    holds = system.test()
    for family in report.families:
        rows = [[_text(binding.value) for binding in instance] for instance in family.instances]
        if not rows or not all(holds(*row) for row in rows):
            faults.append(f"wrong instances of {family.text}: {rows}")
    return Comparison(source, verdict, len(report.families), tuple(faults), seconds)


def _text(source):
    """A printed `Char` or `List[Char]`, as a string."""
    code = re.sub(r"List\.fill\((\d+)\)\((List\([^()]*\))\)\.flatten", r"\2 * \1", source)
    code = re.sub(r"List\.fill\((\d+)\)\(([^()]*)\)", r"\2 * \1", code)
    code = re.sub(r"\+\+|:\+", "+", re.sub(r"(Nil|List)(\[Char\])?", "List", code))
    return eval(code, {"List": lambda *letters: "".join(letters)})


def compare_reduction(seed):
    source, assignments = _one_in_three(seed, 20)
    report, seconds = _timed_solve(source)
    verdict, count, faults = str(report.verdict), len(report.families), ()
    if verdict != ("solvable" if assignments else "unsolvable"):
        faults = (f"{verdict}, with {assignments} assignments",)
    elif count > assignments or (report.outcome.solutions.complete and count < assignments):
        faults = (f"{count} families for {assignments} assignments",)
    return Comparison(source, verdict, count, faults, seconds)


def _one_in_three(seed, clause_count):
    """The paper's reduction of a random instance, and the number of its satisfying assignments."""
    rng = random.Random(seed)
    variables = range(rng.randint(clause_count, 2 * clause_count))
    clauses = [rng.sample(variables, 3) for _ in range(clause_count)]
    params = [f"v{v}: BigInt" for v in sorted({v for clause in clauses for v in clause})]
    params += [f"l{index}: List[BigInt]" for index in range(clause_count)]
    equations = [
        f"BigInt(0) :: BigInt(0) :: BigInt(1) :: l{index} == (l{index} :+ v{x} :+ v{y} :+ v{z})"
        for index, (x, y, z) in enumerate(clauses)
    ]
    assignments = [{}]
    for clause in clauses:
        choices = [{v: v == chosen for v in clause} for chosen in clause]
        assignments = [
            known | choice
            for known, choice in product(assignments, choices)
            if all(known.get(v, value) == value for v, value in choice.items())
        ]
    source = f"@solve def problem({', '.join(params)}): Boolean = {' && '.join(equations)}"
    return source, len(assignments)


def compare_lemma(seed, *, mixed):
    """A refutation needs no second opinion, since the interpreter has run it."""
    lemma, start = random_lemma(seed, mixed=mixed), time.process_time()
    report = declaration(check(lemma.source()), "lemma")
    verdict, seconds, faults = str(report.verdict), time.process_time() - start, []
    if verdict not in ("proved", "refuted", *["unknown"] * mixed):
        faults.append(verdict)
    elif not mixed and any(it.outcome.outside for it in report.obligations):
        faults.append("not classed as decidable")
    elif verdict == "unknown" and not any(it.outcome.outside for it in report.obligations):
        faults.append("unknown, yet classed as decidable")
    if verdict == "proved" and (row := lemma.counterexample()) is not None:
        faults.append(f"proved, yet false of {row}")
    return Comparison(lemma.source(), verdict, 0, tuple(faults), seconds)
