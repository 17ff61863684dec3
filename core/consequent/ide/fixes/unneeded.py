"""The parts of a proof that it may not need, each with the edit that takes it out."""

from __future__ import annotations

from collections.abc import Iterator

from consequent.frontend.analysis import Analysis, Declaration
from consequent.frontend.project import Project
from consequent.ide.fixes.style import Style
from consequent.ide.source.proof_steps import ProofStep, StepKind, proof_steps
from consequent.ir.expressions import Block, Call, Check, CheckKind, Expr, Unfold, walk
from consequent.ir.program import Function, Program, Role
from consequent.ir.sorts import UNIT
from consequent.records import record
from consequent.semantics.problems import Edit
from consequent.syntax.span import Span

_CHECKED_ROLES = (Role.ORDINARY, Role.LEMMA, Role.FACT)


@record
class Removal:
    span: Span  # of what may be unneeded
    noun: str  # "`require`", "lemma call"
    edit: Edit


def removals(project: Project, analysis: Analysis, declaration: Declaration) -> list[Removal]:
    """In the order of the source, a whole before its parts.

    An assertion counts only in a declaration that has a postcondition. In any other, it is what
    the user wants proved.
    """
    functions = [analysis.program.functions[name] for name in declaration.functions]
    if not functions or functions[0].role not in _CHECKED_ROLES or functions[0].body is None:
        return []
    has_claims = any(function.claims() for function in functions)

    def spans(nodes: Iterator[tuple[Function, Expr]]) -> list[Span]:
        return [analysis.sources[it.name].site_span(node.site) for it, node in nodes]

    required = spans((it, node) for it in functions for node in it.preconditions)
    asserted = spans((it, node) for it in functions for node in _hints(it) if has_claims)
    cited = spans((it, node) for it in functions for node in _lemma_calls(analysis.program, it))

    def noun(step: ProofStep) -> str | None:
        if step.kind is StepKind.CONDITION:
            return "condition" if _holds_any(step.span, required) else None
        if step.kind is StepKind.BECAUSE:
            return "`because`" if _holds_any(step.span, cited) else None
        if step.span in cited:
            return "lemma call"
        inside = required if step.form == "require" else asserted
        return f"`{step.form}`" if step.form and _holds_any(step.span, inside) else None

    style = Style(analysis.path, project.text(analysis.path))
    return [
        Removal(step.span, name, style.removal(step.removed))
        for step in proof_steps(project, declaration)
        if (name := noun(step)) is not None
    ]


def _holds_any(outer: Span, spans: list[Span]) -> bool:
    return any(outer.start <= it.start and it.end <= outer.end for it in spans)


def _hints(function: Function) -> Iterator[Expr]:
    blocks = (it for it in walk(*function.expressions()) if isinstance(it, Block))
    for step in (step for block in blocks for step in block.steps):
        if isinstance(step, Check) and step.kind is CheckKind.ASSERTION:
            yield step.condition
        elif isinstance(step, Unfold):
            yield step.call


def _lemma_calls(program: Program, function: Function) -> Iterator[Call]:
    """Those in the body. A lemma is marked as one, or has a postcondition and no result."""
    for node in walk(*filter(None, [function.body])):
        if isinstance(node, Call):
            callee = program.functions[node.function]
            is_silent = callee.result.sort == UNIT and bool(callee.postconditions)
            if is_silent or callee.role in (Role.LEMMA, Role.FACT, Role.AXIOM):
                yield node
