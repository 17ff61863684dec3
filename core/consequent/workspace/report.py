"""What checking says about a file, with positions and in the user's names."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from consequent.frontend.analysis import Analysis, Declaration
from consequent.ide.lemma_text import LemmaText
from consequent.ir.expressions import CheckKind
from consequent.ir.runs import Variable
from consequent.records import record
from consequent.semantics.problems import QuickFix
from consequent.syntax.span import Span
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Outcome, Verdict

PASSING = frozenset({Verdict.PROVED, Verdict.TRUSTED, Verdict.SOLVABLE, Verdict.UNSOLVABLE})

_RANK = {verdict: rank for rank, verdict in enumerate(Verdict)}


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    return min(verdicts, key=_RANK.__getitem__, default=Verdict.PROVED)


def exit_code(verdict: Verdict) -> int:
    if verdict in (Verdict.ERROR, Verdict.UNSUPPORTED):
        return 2
    return 0 if verdict in PASSING else 1


class Level(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"


@record
class Related:
    """Another place that matters, possibly in another file or in the library."""

    span: Span
    message: str


@record
class Reference:
    """A function, by the user's name for it."""

    name: str
    span: Span  # of that name
    function: str
    is_built_in: bool = False  # from the library that comes with the checker


@record
class NamedValue:
    """`xs = List(0)`, or `f(1) = 2`. The value is Scala source."""

    name: str
    value: str
    variable: Variable | None = None

    def __str__(self) -> str:
        return f"{self.name} = {self.value}"


@record
class FailingPart:
    """A part of a condition, or of a predicate that it calls, that is false in a failing run."""

    span: Span
    source: str  # on one line
    function: str  # the user's name for the one that it is in
    values: tuple[NamedValue, ...]  # of its variables, then of its operands


@record
class Witness:
    """A counterexample; for `weak`, the state at the step that does not follow."""

    parameters: tuple[NamedValue, ...]  # all those of the declaration, in order
    inner: tuple[NamedValue, ...]  # parameters of local functions, lambdas and `forall`s
    calls: tuple[NamedValue, ...]  # of functions without a body; for `weak`, what contracts allow
    locals: tuple[NamedValue, ...]
    path: tuple[Span, ...]  # the bodies of the branches taken
    returned: str | None = None  # by a function that breaks its postcondition
    parts: tuple[FailingPart, ...] = ()  # each is inside the call that the one before makes
    remarks: tuple[str, ...] = ()  # the last two, as clauses

    @property
    def inputs(self) -> tuple[NamedValue, ...]:
        return (*self.parameters, *self.inner, *self.calls)


@record
class SolutionFamily:
    text: str
    instances: tuple[tuple[NamedValue, ...], ...]


@dataclass(frozen=True, slots=True)
class ObligationReport:
    obligation: Obligation
    outcome: Outcome | None  # None until it is solved
    span: Span
    verdict: Verdict | None  # None until it, and all that it rests on, is solved
    cached: bool  # read from the cache on disk
    message: str  # one line, without values. Code stands between backticks.
    notes: tuple[str, ...] = ()
    related: tuple[Related, ...] = ()
    witness: Witness | None = None
    outside: Related | None = None  # the construct that leaves the decidable fragment
    too_weak: tuple[Reference, ...] = ()
    culprits: tuple[Reference, ...] = ()  # for `conditional`
    axioms_used: tuple[Reference, ...] = ()
    families: tuple[SolutionFamily, ...] = ()
    induction: str = ""  # of a proof that the search for lemmas found: "induction on `xs`"
    lemmas: tuple[LemmaText, ...] = ()  # of that proof. Each comes after those that it uses.
    is_loop_invariant: bool = False

    @property
    def kind(self) -> CheckKind:
        return CheckKind.INVARIANT if self.is_loop_invariant else self.obligation.target.kind

    @property
    def work(self) -> int:
        """What solving it cost, in the units of the budget. It is the same on every machine."""
        return 0 if self.outcome is None else self.outcome.work

    @property
    def decidable(self) -> bool:
        return self.outcome is not None and self.outcome.outside is None


@dataclass(frozen=True, slots=True)
class Finding:
    """One thing to tell the user: a diagnostic in an editor, an annotation in CI."""

    level: Level
    verdict: Verdict | None  # None for a warning that fails nothing
    span: Span
    message: str  # one line
    values: tuple[NamedValue, ...] = ()
    notes: tuple[str, ...] = ()
    related: tuple[Related, ...] = ()
    fixes: tuple[QuickFix, ...] = ()
    obligation: ObligationReport | None = None
    causes: tuple[Span, ...] = ()  # if it only follows from other declarations' faults: their names

    @property
    def code(self) -> str:
        return "warning" if self.verdict is None else self.verdict.value

    @property
    def values_label(self) -> str:
        return "counterexample" if self.verdict is Verdict.REFUTED else "failing step"

    @property
    def full_message(self) -> str:
        """With the values and the notes, a line each."""
        values = ", ".join(map(str, self.values))
        shown = [f"{self.values_label}: {values}"] if values else []
        return "\n".join([self.message, *shown, *self.notes])


@record
class Details:
    obligations: tuple[ObligationReport, ...]
    findings: tuple[Finding, ...]
    trusted: tuple[Reference, ...]
    culprits: tuple[Reference, ...]


class DeclarationReport:
    """What is known of one declaration.

    Positions and messages are worked out when first asked for, since most are never shown.
    """

    def __init__(
        self,
        declaration: Declaration,
        verdict: Verdict | None,
        details: Callable[[], Details],
        *,
        quiet: bool,
        greatest_work: int = 0,
        trusted: Callable[[], tuple[Reference, ...]] | None = None,
    ) -> None:
        """`trusted` gives that part of the details alone, which every report in text needs."""
        self._find_trusted = trusted
        self.declaration = declaration
        self.greatest_work = greatest_work  # that one of its obligations has cost so far
        self.verdict = verdict  # None while some of its obligations are being solved
        self._make_details = details
        self._quiet = quiet

    @cached_property
    def _details(self) -> Details:
        return self._make_details()

    @property
    def name(self) -> str:
        return self.declaration.name

    @property
    def obligations(self) -> tuple[ObligationReport, ...]:
        """Its obligations, in the order of the source."""
        return self._details.obligations

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Its errors and warnings, and what has failed so far."""
        return () if self._quiet else self._details.findings

    @property
    def trusted(self) -> tuple[Reference, ...]:
        """What its proofs take on trust, directly or not."""
        return self._find_trusted() if self._find_trusted else self._details.trusted

    @property
    def culprits(self) -> tuple[Reference, ...]:
        """What it calls or its proofs rest on, directly or not, that is not proved."""
        return self._details.culprits


@record(slots=False)
class DeclarationReports:
    """The reports of a file's declarations, which are made only if they are asked for.

    After an edit an editor needs just the verdicts, and the few reports that have findings.
    """

    verdicts: tuple[Verdict | None, ...]
    make_all: Callable[[], Sequence[DeclarationReport]]
    with_findings: Callable[[], Sequence[DeclarationReport]]  # those, and maybe more

    @cached_property
    def all(self) -> tuple[DeclarationReport, ...]:
        return tuple(self.make_all())


class _DeclarationsField:
    """A field that reads as a tuple of reports, and that can be given `DeclarationReports`."""

    def __get__(self, report: FileReport | None, owner: type) -> tuple[DeclarationReport, ...]:
        if report is None:
            raise AttributeError("declarations")  # tells `dataclass` that there is no default
        return report._reports.all

    def __set__(
        self, report: FileReport, value: Sequence[DeclarationReport] | DeclarationReports
    ) -> None:
        if not isinstance(value, DeclarationReports):
            listed = tuple(value)
            verdicts = tuple(it.verdict for it in listed)
            value = DeclarationReports(verdicts, lambda: listed, lambda: listed)
        object.__setattr__(report, "_reports", value)


@dataclass(frozen=True)
class FileReport:
    """What is known of a file at one moment. All its spans in this file refer to `text`."""

    path: str
    text: str
    analysis: Analysis
    _reports: DeclarationReports = field(init=False, repr=False, compare=False)
    declarations: _DeclarationsField = _DeclarationsField()
    # Those outside every declaration. (mypy takes the descriptor above for a default.)
    problems: tuple[Finding, ...]  # type: ignore[misc]

    @property
    def findings(self) -> tuple[Finding, ...]:
        inside = (it for report in self._reports.with_findings() for it in report.findings)
        return tuple(sorted((*self.problems, *inside), key=lambda finding: finding.span.start))

    @property
    def verdicts(self) -> tuple[Verdict | None, ...]:
        """The verdicts of the `declarations`, which are cheaper to get than their reports."""
        return self._reports.verdicts

    @property
    def finished(self) -> bool:
        return None not in self.verdicts

    @property
    def verdict(self) -> Verdict:
        """The worst verdict so far."""
        verdicts = {*self.verdicts, *(problem.verdict for problem in self.problems)}
        return worst(verdict for verdict in verdicts if verdict is not None)

    def declaration_at(self, offset: int) -> DeclarationReport | None:
        """The innermost declaration at an offset: a method, not the class around it."""
        around = [
            report
            for report in self.declarations
            if report.declaration.span.start <= offset <= report.declaration.span.end
        ]
        return max(around, key=lambda report: report.declaration.span.start, default=None)


@record
class Progress:
    """Counts of obligations since the workspace was made."""

    solved: int  # by a worker, other than for a trial in the background
    cached: int  # read from the cache on disk
    pending: int  # now waiting for a worker, or with one
