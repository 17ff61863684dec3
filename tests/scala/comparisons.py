"""Sets what we say about a program against what Scala says."""

import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field, fields
from enum import StrEnum
from itertools import accumulate, groupby, islice
from multiprocessing import get_context

from consequent import Verdict
from consequent.workspace.report import exit_code
from tests.scala.claims import FAULTS, Claim, Claims, Program, claims_about
from tests.scala.jvm import Ending
from tests.scala.rulings import Ruling, rulings

# Enough that starting a compilation costs little, and few enough that both sides soon have work.
_BATCH_CHARACTERS = 50_000
_ENDED = (Ending.RETURNED, Ending.FAILED, Ending.REJECTED, Ending.INVALID)


class Kind(StrEnum):
    ACCEPTS_INVALID = "we accept what Scala rejects"
    REJECTS_VALID = "we call valid Scala an error"
    DIFFERENT_RESULT = "the results differ"
    FALSE_COUNTEREXAMPLE = "a counterexample does not fail"
    FALSE_PROOF = "a proved function fails"
    CRASH = "the checker crashes"


@dataclass(frozen=True)
class Disagreement:
    kind: Kind
    program: Program
    offset: int
    detail: str

    def __str__(self):
        return f"{self.program.name}:{self.program.line(self.offset)}: {self.kind}: {self.detail}"


@dataclass
class Tally:
    """The disagreements, and how much was compared to find them."""

    disagreements: list[Disagreement] = field(default_factory=list)
    programs: int = 0
    invalid: int = 0  # programs that Scala rejects
    unsupported: int = 0  # valid programs with a part that we do not read
    results: int = 0  # calls whose values or failures were compared
    counterexamples: int = 0
    proved_calls: int = 0
    skipped: Counter = field(default_factory=Counter)  # what says nothing, by the reason

    def add(self, other):
        for name in (it.name for it in fields(self)):
            setattr(self, name, getattr(self, name) + getattr(other, name))


@dataclass(frozen=True)
class Comparison:
    """One program and what either side says. That is nothing if the checker crashes."""

    program: Program
    claims: Claims | None
    ruling: Ruling | None
    tally: Tally

    def reasons(self):
        """Why the program, or some of its calls, gave no results to compare."""
        group = self.program.group
        yield from (f"{group}: skipped: {it}" for it in self.tally.skipped.elements())
        if self.tally.invalid:
            where = f"{self.program.name}: " if self.program.path else ""
            yield f"{group}: not Scala: {where}{self.ruling.errors[0][1][:100]}"
        elif self.tally.unsupported:
            faults = {fault for it in self.claims.declarations for fault in it.faults[:1]}
            yield from (f"{group}: unsupported: {it[:100]}" for it in faults)


def comparisons(scala, programs, jobs=1):
    """A `Comparison` for each program. Scala works on one batch while `jobs` check the next."""
    with ProcessPoolExecutor(jobs, get_context("spawn")) as pool:
        answers = pool.map(_claims_or_crash, programs)
        for part in _parts(programs):
            batch = list(islice(answers, len(part)))
            yield from (it for it in batch if isinstance(it, Comparison))
            yield from compare_batch(scala, [it for it in batch if isinstance(it, Claims)])


def _claims_or_crash(program):
    try:
        return claims_about(program)
    except Exception:
        crash = Disagreement(Kind.CRASH, program, 0, traceback.format_exc(limit=-3))
        return Comparison(program, None, None, Tally([crash], programs=1))


def _parts(programs):
    ends = accumulate(len(it.text) for it in programs)
    parts = groupby(zip(ends, programs, strict=True), lambda it: it[0] // _BATCH_CHARACTERS)
    return [[program for _, program in part] for _, part in parts]


def compare_batch(scala, batch):
    """A `Comparison` for each of the `Claims` in `batch`."""
    pairs = zip(batch, rulings(scala, batch), strict=True)
    return [Comparison(it.program, it, ruling, _compare(it, ruling)) for it, ruling in pairs]


def _compare(claims, ruling):
    tally = Tally(programs=1)
    if ruling.errors:
        tally.invalid += 1
        found = _compare_rejection(claims, ruling)
    elif ruling.crash:
        tally.skipped[f"scalac gives no answer: {ruling.crash}"] += 1
        found = ()
    else:
        tally.unsupported += claims.verdict is Verdict.UNSUPPORTED
        found = [(Kind.REJECTS_VALID, *error) for error in claims.errors[:1]]
        for claim in claims.declarations:
            calls = _Calls(claims, claim, ruling, tally)
            first_of_kind = {}
            for it in (*calls.compare_counterexamples(), *calls.compare_samples()):
                first_of_kind.setdefault(it[0], it)
            found += first_of_kind.values()
    tally.disagreements += (Disagreement(kind, claims.program, *rest) for kind, *rest in found)
    return tally


def _compare_rejection(claims, ruling):
    """The declaration around each of scalac's errors must be an `error` or `unsupported`."""
    reported = set()
    for offset, message in ruling.errors:
        around = [it for it in claims.declarations if offset in it.span]
        claim = min(around, key=lambda it: len(it.span), default=None)
        subject, verdict = (claim.name, claim.verdict) if claim else ("the file", claims.verdict)
        if verdict not in FAULTS and subject not in reported:
            reported.add(subject)
            yield Kind.ACCEPTS_INVALID, offset, f"{subject} is {verdict}; scalac: {message[:240]}"


@dataclass(frozen=True)
class _Calls:
    """The comparisons of the calls of one declaration."""

    claims: Claims
    claim: Claim
    ruling: Ruling
    tally: Tally

    def compare_counterexamples(self):
        for example in self.claim.counterexamples:
            call = self._show(example.arguments)
            if error := self.ruling.ill_typed.get(example.arguments.expression):
                yield Kind.FALSE_COUNTEREXAMPLE, self.claim.at, f"{call} is not Scala: {error}"
            elif outcome := self._outcome(example.arguments):
                if example.may_escape and "<function>" in outcome.text:
                    self.tally.skipped["the failing lambda is returned"] += 1
                    continue
                if self._is_inherited_check(example, outcome):
                    continue
                self.tally.counterexamples += 1
                # The `val` of a class fails while its instance is being built.
                fails_early = self.claim.is_val and outcome.ending is Ending.INVALID
                if outcome.ending is not Ending.FAILED and not fails_early:
                    detail = f"{call}: we say {example.message}; the JVM: {outcome}"
                    yield Kind.FALSE_COUNTEREXAMPLE, self.claim.at, detail

    def compare_samples(self):
        is_proved = self.claim.verdict is Verdict.PROVED and not self.claim.trusts_user
        for sample in self.claim.samples:
            # The JVM is far faster, so it must finish what the interpreter has finished.
            if not (outcome := self._outcome(sample.arguments, must_end=bool(sample.value))):
                continue
            call = self._show(sample.arguments)
            if is_proved and outcome.ending not in (Ending.REJECTED, Ending.INVALID):
                self.tally.proved_calls += 1
                if outcome.ending is not Ending.RETURNED:
                    yield Kind.FALSE_PROOF, self.claim.at, f"{call}: the JVM: {outcome}"
                    continue
            if outcome.ending is Ending.INVALID and self._blames_a_value():
                self.tally.skipped["an argument fails in a `val` that we have not proved"] += 1
                continue
            ours = sample.value or sample.failure
            if ours and not self._is_inherited_check(sample, outcome):
                self.tally.results += 1
                value = outcome.text if outcome.ending is Ending.RETURNED else None
                if value != sample.value:
                    detail = f"{call}: we say {ours}; the JVM: {outcome}"
                    yield Kind.DIFFERENT_RESULT, self.claim.at, detail

    def _blames_a_value(self):
        return any(
            it.is_val and it.verdict is not Verdict.PROVED for it in self.claims.declarations
        )

    def _is_inherited_check(self, run, outcome):
        """We hold an override to its parent's postcondition, which the JVM never runs for it."""
        if outcome.ending is Ending.RETURNED and run.postcondition_of in self.ruling.overridden:
            self.tally.skipped["an override does not run its parent's postcondition"] += 1
            return True
        return False

    def _show(self, arguments):
        return f"{self.claim.name}({arguments.shown[:200]})"

    def _outcome(self, arguments, must_end=False):
        """None, if the call says nothing about the declaration."""
        outcome = self.ruling.outcomes.get((self.claim.at, arguments.expression))
        if outcome is None:
            reason = f"the arguments do not compile: {self.ruling.ill_typed[arguments.expression]}"
        elif arguments.values and outcome.arguments and arguments.values != outcome.arguments:
            reason = "the arguments build other values, as through a companion's own `apply`"
        elif outcome.ending in _ENDED or (must_end and outcome.ending is Ending.TIMEOUT):
            return outcome
        elif outcome.ending is Ending.UNINITIALISED and exit_code(self.claims.verdict) == 0:
            return outcome  # otherwise we may well have blamed the `val` that fails
        else:
            reason = str(outcome)
        self.tally.skipped[reason[:160]] += 1
        return None
