"""A precondition that excludes a counterexample, and all the inputs that fail as it does."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from consequent.ide.fixes import templates
from consequent.ide.fixes.conditions import situations
from consequent.ide.fixes.fix import Failure, Fix, parameter_names
from consequent.ide.fixes.style import Style
from consequent.ide.scala import Printer
from consequent.ide.source.results import FunctionLayout
from consequent.ir.expressions import CheckKind, Expr, Is, Op, Primitive, Var, walk
from consequent.ir.formulas import (
    calls,
    conjunction,
    disjunction,
    negation,
    operands,
    spellings,
)
from consequent.ir.inlining import parameters
from consequent.ir.program import Function, Program, Role
from consequent.records import record
from consequent.semantics.problems import Edit

_LONGEST = 100  # characters
_ROLES = (Role.ORDINARY, Role.LEMMA)


@record
class Candidates:
    own: tuple[Expr, ...] = ()  # from the failing check, alone and under its path condition
    simple: tuple[Expr, ...] = ()
    detours: tuple[Expr, ...] = ()  # they keep every run out of a branch on the way

    @property
    def all(self) -> tuple[Expr, ...]:
        return tuple(dict.fromkeys((*self.own, *self.simple, *self.detours)))


def candidates(failure: Failure) -> Candidates:
    function, program = failure.outermost, failure.obligation.program
    if function.role not in _ROLES or not function.params:
        return Candidates()
    found = situations(program, function, failure.target)
    needs = [(it.path, it.need) for it in found if it.need is not None]
    for sibling in failure.siblings:
        others = [it.need for it in situations(program, function, sibling) if it.need is not None]
        is_earlier = sibling.part < failure.target.part
        needs = [
            (path, conjunction((*others, need) if is_earlier else (need, *others)))
            for path, need in needs
        ]
    # To assume a lemma's claim would leave nothing to prove.
    claims: set[Expr] = set()
    if function.role is Role.LEMMA and failure.target.kind is CheckKind.POSTCONDITION:
        parts = (part for _, need in needs for part in operands(Op.AND, need))
        claims, needs = {it for part in parts for it in spellings(part)}, []
    own = [need for _, need in needs]
    own += [disjunction((negation(conjunction(path)), need)) for path, need in needs]
    stock = templates.preconditions(program, function, parameters(function))
    simple = [it for it in stock if it not in claims]
    detours = (negation(step) for it in found for step in reversed(it.path))
    is_general = partial(_is_general, program, function)
    return Candidates(*(tuple(filter(is_general, group)) for group in (own, simple, detours)))


def _is_general(program: Program, function: Function, condition: Expr) -> bool:
    """It speaks of the inputs, not of the function itself, and holds no input to one value."""
    pinned = any(_pins(program, conjunct) for conjunct in operands(Op.AND, condition))
    return _has_variable(condition) and not pinned and not calls(condition, function)


def _has_variable(expr: Expr) -> bool:
    return any(isinstance(node, Var) for node in walk(expr))


def _pins(program: Program, condition: Expr) -> bool:
    match condition:
        case Primitive(op=Op.IS_EMPTY, args=(Var(),)):
            return True
        case Primitive(op=Op.EQUALS, args=(Var(), other) | (other, Var())):
            return not _has_variable(other)
        case Is(target=Var(sort=sort), constructor=name):
            return any(case.name == name and not case.fields for case in program.constructors(sort))
    return False


def fixes(failure: Failure, found: Candidates, allowed: Sequence[int | None]) -> list[Fix]:
    """The best first. `allowed` is what `screening.allowed_samples` says of `found.all`."""
    function = failure.outermost
    layout = failure.layout(function.name)
    if layout is None:
        return []
    allows = {it: bits for it, bits in zip(found.all, allowed, strict=True) if bits is not None}
    own = [it for it in found.own if it in allows]
    simple = [it for it in found.simple if allows.get(it, 0).bit_count() > 1]
    simple.sort(key=lambda it: -allows[it].bit_count())
    # With the returned expression put in for the result, a postcondition seldom reads well.
    ranked = simple + own if failure.target.kind is CheckKind.POSTCONDITION else own + simple
    last_resorts = [it for it in found.detours if it in allows and it not in ranked]
    printer = Printer(failure.vocabulary, parameter_names(failure, function))
    style = Style(failure.analysis.path, failure.project.text(failure.analysis.path))
    proposed = []
    for condition in dict.fromkeys(ranked + last_resorts):
        source = printer.source(condition)
        if source is not None and len(source) <= _LONGEST:
            require = f"require({source})"
            cost = ", which rules out a whole branch" if condition in last_resorts else ""
            proposed.append(
                Fix(
                    title=f"Add the precondition `{source}`{cost}",
                    edits=_insertion(failure, style, layout, require),
                    probe=_probe(style, layout, require),
                    allows=0 if condition in last_resorts else allows[condition],
                )
            )
    return proposed


def _insertion(
    failure: Failure, style: Style, layout: FunctionLayout, require: str
) -> tuple[Edit, ...]:
    failing = failure.analysis.sources[failure.target.function].site_span(failure.target.site)
    earlier = [span for span in layout.requires if not span.start <= failing.start < span.end]
    if len(earlier) < len(layout.requires):  # the check that fails is in a `require`
        earlier = [span for span in earlier if span.end <= failing.start]
    if earlier:
        return (style.statement_after(earlier[-1], [require]),)
    return style.first_statement(layout, require)


def _probe(style: Style, layout: FunctionLayout, require: str) -> tuple[Edit, ...]:
    statements = f"{require}; assert(false)"
    if layout.requires:
        return (style.statement_after(layout.requires[-1], [statements]),)
    return style.first_statement(layout, statements)
