"""A stronger postcondition, for a function whose contract is too weak for a proof."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from consequent.ide.fixes import templates
from consequent.ide.fixes.conditions import situations
from consequent.ide.fixes.fix import Failure, Fix, parameter_names
from consequent.ide.fixes.style import Style
from consequent.ide.scala import Printer, fresh_name
from consequent.ide.source.results import EnsuringLayout, FunctionLayout
from consequent.ir.expressions import Block, Call, Expr, Let, Op, Var, walk
from consequent.ir.formulas import calls, conjunction, operands, test
from consequent.ir.inlining import Substitution, parameters
from consequent.ir.program import Function, Role
from consequent.semantics.problems import Edit
from consequent.syntax.masking import mask
from consequent.syntax.span import Span

_BRACKETED = re.compile(r"\([^(){}]*\)|\{[^(){}]*\}")
_LOOSER_THAN_AND = re.compile(r"[|^;]|==>|\b(?:if|match|val|def|because)\b")


def weak_functions(failure: Failure) -> list[Function]:
    """Those named as too weak whose postcondition the user can change, and we can prove."""
    named = (failure.program.functions[name] for name in failure.outcome.too_weak)
    return [it for it in named if it.body and not it.library and it.role is Role.ORDINARY]


def candidates(failure: Failure, function: Function) -> tuple[Expr, ...]:
    scope = Substitution.of(function)
    result = scope.values[function.result.index]
    program = failure.obligation.program
    simple = list(templates.postconditions(program, function, result, parameters(function)))
    # The last resort, since it shows all that the contract was meant to hide.
    body = function.body and scope.inline(function.body)
    if body and not calls(body, function):
        simple.append(test(Op.EQUALS, result, body))
    return tuple(dict.fromkeys(simple))


def fixes(failure: Failure, function: Function, useful: Sequence[tuple[Expr, ...]]) -> list[Fix]:
    """The best first. `useful` is what `screening.useful_postconditions` says."""
    layout = failure.layout(function.name)
    if layout is None or layout.body is None:
        return []
    names, result_name = _names(failure, function, layout)
    printer = Printer(failure.vocabulary, names)
    sources = [printer.source(conjunction(claims), beside="&&") for claims in useful]
    sources += _needed_by_caller(failure, function, names)
    return [
        Fix(
            title=f"Strengthen the postcondition of `{layout.name}` with `{source}`",
            edits=_edits(failure, function, layout, result_name, source),
            other=_declaration_name(failure, function),
        )
        for source in dict.fromkeys(sources)
        if source is not None
    ]


def stating(
    failure: Failure, call: Call, hypotheses: Sequence[Expr], conclusion: Expr
) -> Fix | None:
    """The fix that makes a claim about `call`, at any arguments, a postcondition of its callee."""
    function, layout = failure.program.functions[call.function], failure.layout(call.function)
    if layout is None or layout.body is None:
        return None
    names, result_name = _names(failure, function, layout)
    scope, own = Substitution.of(function), Printer(failure.vocabulary, names)
    printer = _printer_at(failure, function, call, names)
    required = {own.source(it) for it in map(scope.inline, function.preconditions) if it}
    needed = [it for it in hypotheses if printer.source(it) not in required]
    claim = test(Op.IMPLIES, conjunction(needed), conclusion) if needed else conclusion
    source = printer.source(claim, beside="&&") if layout.ensuring else printer.source(claim)
    if source is None:
        return None
    return Fix(
        title=f"Add `{source}`, which this proof found, to the postcondition of `{layout.name}`",
        edits=_edits(failure, function, layout, result_name, source),
        other=_declaration_name(failure, function),
    )


def _names(
    failure: Failure, function: Function, layout: FunctionLayout
) -> tuple[dict[Expr, str], str]:
    """The names that its postcondition can use, and that of the whole result."""
    names = parameter_names(failure, function)
    result_name = layout.ensuring and layout.ensuring.result_name
    result_name = result_name or fresh_name("res", names.values())
    return names | _result_names(failure, function, layout.ensuring, result_name), result_name


def _printer_at(
    failure: Failure, function: Function, call: Call, names: dict[Expr, str]
) -> Printer:
    """It writes the call as the result, and its arguments as the parameters."""
    result = Substitution.of(function).values[function.result.index]
    pairs = zip((*call.args, call), (*parameters(function), result), strict=True)
    return Printer(failure.vocabulary, {given: names[own] for given, own in pairs if own in names})


def _declaration_name(failure: Failure, function: Function) -> str:
    while function.parent is not None:
        function = failure.program.functions[function.parent]
    return failure.analysis.sources[function.name].name


def _placeholders(failure: Failure, function: Function) -> list[Span]:
    source = failure.analysis.sources[function.name]
    uses = (it for it in walk(*function.postconditions) if isinstance(it, Var))
    spans = {source.site_span(it.site) for it in uses}
    return [it for it in spans if failure.project.text(it.path)[it.start : it.end] == "_"]


def _result_names(
    failure: Failure, function: Function, ensuring: EnsuringLayout | None, name: str
) -> dict[Expr, str]:
    """The result's name, or those that a pattern gives to its parts."""
    scope = Substitution.of(function)
    if ensuring is None or ensuring.result_name or _placeholders(failure, function):
        return {scope.values[function.result.index]: name}
    names: dict[Expr, str] = {}
    for block in (it for it in walk(*function.postconditions) if isinstance(it, Block)):
        for let in (step for step in block.steps if isinstance(step, Let)):
            value = scope.inline(let.value)
            scope = scope.bind(let.variable, value)
            written = failure.analysis.sources[function.name].variable_name(let.variable.index)
            if value is not None and written is not None:
                names.setdefault(value, written)
    return names


def _needed_by_caller(
    failure: Failure, function: Function, names: dict[Expr, str]
) -> Iterator[str | None]:
    """What the failing check says about one call, as a claim about every call."""
    for situation in situations(failure.program, failure.outermost, failure.target):
        for need in operands(Op.AND, situation.need) if situation.need else ():
            for call in calls(need, function):
                yield _printer_at(failure, function, call, names).source(need, beside="&&")


def _edits(
    failure: Failure, function: Function, layout: FunctionLayout, result: str, claim: str
) -> tuple[Edit, ...]:
    path = layout.span.path
    text = failure.project.text(path)
    style = Style(path, text)
    if layout.ensuring is None:
        return style.after_body(layout, f".ensuring({result} => {claim})")
    condition = layout.ensuring.condition
    edits = [Edit(span, result) for span in _placeholders(failure, function)]
    head = f"{result} => " if edits else ""
    tail = f" && {claim}"
    if binds_loosely(text[condition.start : condition.end]):
        is_block = _is_several_statements(text[condition.start : condition.end])
        head, tail = (head + "{ ", " }" + tail) if is_block else (head + "(", ")" + tail)
    edits.append(style.insert(condition.end, tail))
    return (style.insert(condition.start, head), *edits) if head else tuple(edits)


def _outside_brackets(source: str) -> str:
    code, count = mask(source).code, 1
    while count:
        code, count = _BRACKETED.subn(" ", code)
    return code


def binds_loosely(condition: str) -> bool:
    return bool(_LOOSER_THAN_AND.search(_outside_brackets(condition)))


def _is_several_statements(condition: str) -> bool:
    return bool(re.search(r";|\b(?:val|def)\b", _outside_brackets(condition)))
