"""The report of one obligation: its message, values and related places."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from consequent.frontend.analysis import Declaration
from consequent.ir.expressions import Call, CheckKind, Construct
from consequent.ir.program import written_around
from consequent.ir.references import invariant_of
from consequent.ir.runs import Place, Target, Variable
from consequent.syntax.span import Span
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Binding, Counterexample, Family, Outcome, Verdict
from consequent.vcgen.proofs import FoundProof
from consequent.workspace import loop_wording, messages
from consequent.workspace.failing_parts import (
    changed_arguments,
    failing_parts,
    failure_remarks,
    returned_value,
)
from consequent.workspace.report import (
    PASSING,
    NamedValue,
    ObligationReport,
    Reference,
    Related,
    SolutionFamily,
    Witness,
)
from consequent.workspace.results import ObligationResult
from consequent.workspace.source_map import SourceMap

_MOST_BRANCHES = 8


def obligation_report(
    names: SourceMap, declaration: Declaration, solved: ObligationResult
) -> ObligationReport:
    obligation, outcome, verdict = solved.obligation, solved.outcome, solved.verdict
    target = obligation.target
    span = names.span(Place(target.function, target.site))
    if span.path != names.path:  # such as a default argument that another file supplies
        span = declaration.name_span
    requirement, contract = _requirement(names, obligation)
    if invariant := loop_wording.invariant_check(names, target):
        span, requirement, contract = invariant.span, invariant.requirement, ()
    basics = (obligation, outcome, span, verdict, solved.cached, requirement)
    if outcome is None or verdict is None:
        return ObligationReport(*basics, is_loop_invariant=invariant is not None)
    outside, example = outcome.outside, outcome.counterexample
    families = () if outcome.solutions is None else outcome.solutions.families
    report = ObligationReport(
        *basics,
        witness=None if example is None else _witness(names, declaration, target, example),
        outside=None if outside is None else Related(names.span(outside.place), outside.reason),
        too_weak=names.local_references(outcome.too_weak),
        culprits=names.references(solved.premises.culprits),
        axioms_used=names.local_references(outcome.axioms_used),
        is_loop_invariant=invariant is not None,
        families=tuple(_family(names, target.function, family) for family in families),
    )
    if outcome.found is not None:
        report = _with_lemmas(names, report, outcome.found)
    if verdict is Verdict.PROVED and not (outcome.detail or outcome.infers_loops):
        return report  # nearly all are, and there is nothing to add
    report = replace(report, message=_message(names, report, outcome))
    return replace(
        report,
        notes=tuple(_notes(names, report, outcome)),
        related=() if verdict in PASSING else (*contract, *_related(names, report, contract)),
    )


def _with_lemmas(names: SourceMap, report: ObligationReport, found: FoundProof) -> ObligationReport:
    # Few proofs have any, and the printer is slow to import.
    from consequent.ide.lemmas import lemma_text
    from consequent.ide.vocabulary import Vocabulary

    vocabulary = Vocabulary.of(names.project, names.analysis)
    return replace(
        report,
        induction="" if found.goal is None else lemma_text(found.goal, vocabulary).induction,
        lemmas=tuple(lemma_text(lemma, vocabulary) for lemma in found.lemmas),
    )


def _requirement(names: SourceMap, obligation: Obligation) -> tuple[str, tuple[Related, ...]]:
    """What must hold, and where that is written if it is not at the check itself."""
    target = obligation.target
    if target.kind not in (CheckKind.PRECONDITION, CheckKind.INVARIANT):
        return obligation.message, ()
    match names.node(Place(target.function, target.site)):
        case Call(function=name) if target.kind is CheckKind.PRECONDITION:
            callee = names.function(name)
            span = names.span(Place(name, callee.preconditions[target.part].site))
            related = Related(span, f"the precondition of `{names.bare(name)}`")
            quote = messages.quoted(names.source_text(span))
            if quote is None or (callee.library and "precondition" not in obligation.message):
                return obligation.message, (related,)
            return f"`{names.bare(name)}` needs {quote}", (related,)
        case Construct() as node if invariant := invariant_of(names.analysis.program, node):
            body = names.function(invariant).body or names.function(invariant).result
            related = Related(names.span(Place(invariant, body.site)), "the invariant")
            return obligation.message, (related,)
        case _:
            return obligation.message, ()


def _message(names: SourceMap, report: ObligationReport, outcome: Outcome) -> str:
    target, example = report.obligation.target, outcome.counterexample
    function = written_around(names.analysis.program, target.function)
    requirement, name = report.message, names.bare(function.name)
    match report.verdict:
        case Verdict.REFUTED if invariant := loop_wording.invariant_check(names, target):
            return invariant.failure(example)
        case Verdict.WEAK if loops := _weak_loops(names, report):
            return loop_wording.weakness(names, requirement, loops)
        case Verdict.REFUTED:
            failure = messages.refuted(requirement, report.kind, function.role, name)
            return failure + loop_wording.in_iteration(example) + _application(example)
        case Verdict.WEAK if outcome.lacks_precondition:
            return messages.lacks_precondition(requirement)
        case Verdict.WEAK:
            return messages.weak(requirement, [it.name for it in report.too_weak])
        case Verdict.UNKNOWN:
            return messages.unknown(requirement, outcome)
        case Verdict.CONDITIONAL:
            own = names.local_references([function.name])
            culprits = messages.unambiguous([*own, *report.culprits])[len(own) :]
            return messages.conditional(f"{requirement}; its proof", culprits)
        case Verdict.SOLVABLE | Verdict.UNSOLVABLE:
            return messages.solved(name, report.verdict, outcome.solutions)
        case Verdict.TRUSTED if is_open(outcome):
            return messages.consistency_open(name, outcome, is_law=bool(function.law))
        case _:
            return requirement


def _application(example: Counterexample | None) -> str:
    """A clause for a failure in an escaping lambda, which a call alone does not show."""
    if example is None or not example.escapes:
        return ""
    values = [it.value for it in example.inputs if it.variable in example.applied]
    arguments = f" to {messages.listed(values, len(values))}" if values else ""
    return f", when the lambda that escapes is applied{arguments}"


def _weak_loops(names: SourceMap, report: ObligationReport) -> list[Reference]:
    return [it for it in report.too_weak if loop_wording.is_loop(names, it.function)]


def _notes(names: SourceMap, report: ObligationReport, outcome: Outcome) -> Iterator[str]:
    if outcome.detail not in report.message:
        yield outcome.detail
    if outcome.infers_loops:
        yield loop_wording.INFERRED
    if outcome.lacks_precondition:
        yield messages.PRECONDITION_ADVICE
    elif loops := _weak_loops(names, report):
        yield f"no run was found to fail; {loop_wording.remedy(loops)}"
    elif report.verdict is Verdict.WEAK:
        yield messages.weak_advice([it.name for it in report.too_weak])
    if report.verdict is Verdict.UNKNOWN and report.decidable and "ran out" in outcome.detail:
        yield messages.BUDGET_ADVICE


def _related(
    names: SourceMap, report: ObligationReport, contract: tuple[Related, ...]
) -> Iterator[Related]:
    if report.witness is not None:
        taker = "run" if report.verdict is Verdict.REFUTED else "step"
        for position, span in enumerate(report.witness.path[-_MOST_BRANCHES:]):
            step = f"the failing {taker} takes this branch"
            yield Related(span, "and then this one" if position else step)
        for part in report.witness.parts[-1:]:
            if part.span not in (report.span, *(it.span for it in contract)):
                yield Related(part.span, "this part is false")
    outside = report.outside
    if (
        report.verdict is Verdict.UNKNOWN
        and outside is not None
        and not _opens(outside.span, report.span)
    ):
        yield Related(outside.span, "that construct is here")
    for it in report.too_weak:
        is_loop = loop_wording.is_loop(names, it.function)
        whose = "the invariant of this loop" if is_loop else f"the contract of `{it.name}`"
        yield Related(it.span, f"{whose} says too little")
    yield from not_proved(report.culprits)
    if report.kind is CheckKind.CONSISTENCY:
        for it in report.axioms_used:
            if it.function != report.obligation.target.function:
                yield Related(it.span, f"together with the axiom `{it.name}`")


def _opens(inner: Span, outer: Span) -> bool:
    """Whether they start together, so that a link to one would lead to the other."""
    return (inner.path, inner.start) == (outer.path, outer.start)


def _witness(
    names: SourceMap, declaration: Declaration, target: Target, example: Counterexample
) -> Witness:
    own = names.function(declaration.functions[0])
    parameters = {Variable(own.name, it.index): None for it in own.params}
    by_variable = {binding.variable: binding for binding in example.inputs}
    outer = [by_variable[variable] for variable in parameters if variable in by_variable]
    inner = [it for it in example.inputs if it.variable not in parameters]
    inner = [it for it in inner if not loop_wording.is_loop(names, it.variable.function)]
    states = loop_wording.allowed_states(names, target, example)
    calls = [
        NamedValue(f"{names.bare(call.function)}({', '.join(call.args)})", call.value)
        for call in example.calls
    ]
    # Each assignment to a `var` makes a variable of the same name.
    latest = {name: it for it in example.locals if (name := names.variable(it.variable))}
    # The test of a loop is a branch too, which stands where the loop does.
    loops = (it for it in declaration.functions if loop_wording.is_loop(names, it))
    keywords = {names.span(Place(loop, -1)).start for loop in loops}
    branches = dict.fromkeys(map(names.span, example.path))
    returned, parts = returned_value(names, target, example), failing_parts(names, target, example)
    return Witness(
        _named(names, outer),
        _named(names, inner),
        tuple(dict.fromkeys(calls)),
        _named(names, latest.values()),
        tuple(it for it in branches if it.start not in keywords),
        returned,
        parts,
        (
            *states,
            *changed_arguments(names, example),
            *failure_remarks(names, target, returned, parts),
        ),
    )


def _named(names: SourceMap, bindings: Iterable[Binding]) -> tuple[NamedValue, ...]:
    """A parameter without a name is called by its position: `_1`."""
    return tuple(
        NamedValue(names.variable(it.variable) or f"_{position}", it.value, it.variable)
        for position, it in enumerate(bindings, start=1)
    )


def _family(names: SourceMap, function: str, family: Family) -> SolutionFamily:
    parameters = names.function(function).params
    text = family.written(
        [names.variable(Variable(function, it.index)) or "_" for it in parameters]
    )
    return SolutionFamily(text, tuple(_named(names, it) for it in family.instances))


def is_open(consistency: Outcome) -> bool:
    verdict = consistency.verdict
    return verdict is Verdict.UNKNOWN or (verdict is Verdict.TRUSTED and bool(consistency.detail))


def not_proved(culprits: Iterable[Reference]) -> tuple[Related, ...]:
    return tuple(Related(it.span, f"`{it.name}` is not proved") for it in culprits)
