"""Which part of a contract a failing run breaks, in the user's words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from consequent.ir.expressions import CheckKind
from consequent.ir.program import Role, written_around
from consequent.ir.runs import Place, Target, Variable
from consequent.syntax.span import Span
from consequent.vcgen.outcome import Counterexample, FalsePart
from consequent.workspace import messages
from consequent.workspace.report import FailingPart, NamedValue
from consequent.workspace.source_map import SourceMap

_LONGEST_QUOTE = 80


def returned_value(names: SourceMap, target: Target, example: Counterexample) -> str | None:
    """What a function returns that breaks its postcondition. A lemma's `false` is no news."""
    function = names.function(target.function)
    if target.kind is not CheckKind.POSTCONDITION or function.role in (Role.LEMMA, Role.FACT):
        return None
    if function.role is Role.LOOP:
        return None  # its result is the state of the loop, around what is returned
    result = Variable(function.name, function.result.index)
    value = next((it.value for it in example.locals if it.variable == result), None)
    return None if value == "()" else value


def changed_arguments(names: SourceMap, example: Counterexample) -> Iterator[str]:
    """A clause for each argument that a function has changed when its postcondition fails."""
    for it in example.changed:
        name = names.variable(it.variable) or "this"
        yield f"`{names.bare(it.variable.function)}` leaves {_code(f'{name} = {it.value}')}"


def failing_parts(
    names: SourceMap, target: Target, example: Counterexample
) -> tuple[FailingPart, ...]:
    """None if they would only repeat the condition and its inputs."""
    found = example.false_parts
    if len(found) == 1 and found[0].place == Place(target.function, target.site):
        found = found if found[0].operands else ()
    return tuple(_part(names, it) for it in found)


def _part(names: SourceMap, part: FalsePart) -> FailingPart:
    function, span = part.place.function, names.span(part.place)
    values = {
        name: NamedValue(name, it.value, it.variable)
        for it in part.variables
        if (name := names.variable(it.variable)) is not None
    }
    for operand in part.operands:
        inner = names.span(Place(function, operand.site))
        if inner != span and span.start <= inner.start and inner.end <= span.end:
            text = _on_one_line(names, inner)
            values.setdefault(text, NamedValue(text, operand.value))
    return FailingPart(
        span,
        _on_one_line(names, span),
        names.bare(written_around(names.analysis.program, function).name),
        tuple(values.values()),
    )


def _on_one_line(names: SourceMap, span: Span) -> str:
    return " ".join(names.source_text(span).split())


def failure_remarks(
    names: SourceMap, target: Target, returned: str | None, parts: Sequence[FailingPart]
) -> Iterator[str]:
    """The returned value, then the way down to the part that is false, which has its values."""
    if returned is not None:
        yield f"`{names.bare(target.function)}` returns {_code(returned)}"
    whole = names.span(Place(target.function, target.site))
    for part in parts:
        values = part.values if part is parts[-1] else ()
        if part.span == whole:
            if computed := [_is(it) for it in values if it.variable is None]:
                yield f"here {', and '.join(computed)}"
            continue
        quote = messages.quoted(part.source, _LONGEST_QUOTE) or "a part"
        claim = "a branch gives `false`" if part.source == "false" else f"{quote} is false"
        where = f", where {', '.join(_code(str(it)) for it in values)}" if values else ""
        yield f"in `{part.function}`, {claim}{where}"


def _is(operand: NamedValue) -> str:
    return f"{_code(operand.name)} is {_code(operand.value)}"


def _code(text: str) -> str:
    return text if "`" in text else f"`{text}`"
