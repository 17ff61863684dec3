"""What is said of loops. The core language has them as local functions, which no user wrote."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from consequent.ir.expressions import Call, CheckKind
from consequent.ir.graphs import reachable
from consequent.ir.program import Role
from consequent.ir.runs import Place, Target
from consequent.records import record
from consequent.syntax.span import Span
from consequent.vcgen.outcome import Counterexample
from consequent.workspace import messages
from consequent.workspace.report import Reference
from consequent.workspace.source_map import SourceMap

INFERRED = "its proof uses loop invariants that were inferred"


@record
class InvariantCheck:
    """One conjunct of a loop's invariant, as the loop starts or after an iteration."""

    span: Span
    subject: str  # a noun phrase
    is_on_entry: bool
    is_written: bool  # if not, it says what the body leaves alone, such as an array's length

    @property
    def requirement(self) -> str:
        if self.is_on_entry:
            return f"{self.subject} must hold when the loop starts"
        return f"each iteration must keep {self.subject}"

    def failure(self, example: Counterexample | None) -> str:
        if self.is_on_entry:
            return f"{self.subject} is false when the loop starts"
        number = 0 if example is None else example.iteration
        return f"{f'iteration {number}' if number else 'an iteration'} breaks {self.subject}"


def invariant_check(names: SourceMap, target: Target) -> InvariantCheck | None:
    if target.kind is not CheckKind.PRECONDITION:
        return None
    call = names.node(Place(target.function, target.site))
    if not (isinstance(call, Call) and is_loop(names, call.function)):
        return None
    span = names.span(
        Place(call.function, names.function(call.function).preconditions[target.part].site)
    )
    is_written = span != names.span(Place(call.function, -1))
    quote = messages.quoted(names.source_text(span)) if is_written else None
    subject = f"the invariant {quote}" if quote else "the loop's invariant"
    return InvariantCheck(span, subject, call.function != target.function, is_written)


def is_loop(names: SourceMap, function: str) -> bool:
    known = names.analysis.program.functions.get(function)
    return known is not None and known.role is Role.LOOP


def in_iteration(example: Counterexample | None) -> str:
    """A clause for a run that fails inside a loop."""
    return f", in iteration {example.iteration}" if example and example.iteration else ""


def weakness(names: SourceMap, requirement: str, loops: Sequence[Reference]) -> str:
    if not any(names.function(it.function).has_written_invariant for it in loops):
        return f"{requirement}, but no loop invariant was found that shows it"
    whose = "loop's invariant is" if len(loops) == 1 else "loops' invariants are"
    return f"{requirement}, but the {whose} too weak to show it"


def remedy(loops: Sequence[Reference]) -> str:
    """An imperative clause."""
    if all(it.name == "for" for it in loops):
        return "write the loop as a `while`, with an `invariant` that rules that state out"
    return "rule that state out with the loop's `invariant`"


def allowed_states(names: SourceMap, target: Target, example: Counterexample) -> Iterator[str]:
    """For `weak`: the state that no run was seen to reach, for each loop."""
    states: dict[str, list[str]] = {}
    for binding in example.inputs:
        name = names.variable(binding.variable)
        if name is not None and is_loop(names, binding.variable.function):
            states.setdefault(binding.variable.function, []).append(f"{name} = {binding.value}")
    around = list(
        reachable([target.function], lambda it: filter(None, [names.function(it).parent]))
    )
    for loop, state in states.items():
        shown = messages.listed(state, len(state))
        keyword = names.span(Place(loop, -1))
        line = names.source_text(Span(keyword.path, 0, keyword.start)).count("\n")
        which = "the loop" if len(states) == 1 else f"the loop at line {line + 1}"
        if loop in around:
            yield f"it fails in an iteration of {which} that starts with {shown}"
        else:
            yield f"it fails if {which} ends with {shown}"
