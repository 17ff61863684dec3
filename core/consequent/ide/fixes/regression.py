"""A counterexample as a lemma without parameters, which fails until the bug is fixed."""

from __future__ import annotations

import re
from collections.abc import Iterator

from consequent.ide.fixes.fix import Failure, Fix, parameter_names
from consequent.ide.fixes.style import Style
from consequent.ide.scala import Printer, fresh_name
from consequent.ide.source.results import FunctionLayout
from consequent.ir.expressions import Call, Expr, walk
from consequent.ir.formulas import conjunction
from consequent.ir.inlining import Substitution, parameters
from consequent.ir.printing import show_sort
from consequent.ir.program import Function, Role
from consequent.ir.runs import Variable
from consequent.ir.sorts import BIG_INT


def fixes(failure: Failure) -> list[Fix]:
    """Ways to write the one lemma, those that keep the most of the claim first."""
    function, counterexample = failure.outermost, failure.outcome.counterexample
    layout = failure.layout(function.name)
    if layout is None or counterexample is None or not function.params:
        return []
    text = failure.project.text(failure.analysis.path)
    style = Style(failure.analysis.path, text)
    stem = layout.name if layout.name.isidentifier() else "operator"
    name = fresh_name(f"{stem}Regression", re.findall(r"\w+Regression\d*", text))
    names = _input_names(failure, function)
    values = {binding.variable: binding.value for binding in counterexample.inputs}
    inputs = [
        f"val {own}: {show_sort(param.sort, failure.program)}"
        f" = {values[Variable(function.name, param.index)]}"
        for param, own in zip(function.params, names.values(), strict=True)
    ]

    def lemma(claim: list[str]) -> Fix:
        body = (style.unit + line for line in (*inputs, *claim))
        lines = [f"def {name}: Boolean = {{", *body, "}.holds"]
        edit = style.member_after(layout.outermost, lines)
        return Fix(f"Insert the counterexample as the lemma `{name}`", (edit,), other=name)

    return [lemma(claim) for claim in _claims(failure, function, layout, names, style)]


def _input_names(failure: Failure, function: Function) -> dict[Expr, str]:
    written = parameter_names(failure, function)
    names: dict[Expr, str] = {}
    for param in parameters(function):
        if written.get(param) in (None, "this"):
            written[param] = fresh_name("it", written.values())
        names[param] = written[param]
    return names


def _claims(
    failure: Failure,
    function: Function,
    layout: FunctionLayout,
    names: dict[Expr, str],
    style: Style,
) -> Iterator[list[str]]:
    """A copy of the claim still guards the code after somebody has weakened the contract."""
    scope = Substitution(
        Substitution.of(function).values, dict.fromkeys(function.type_params, BIG_INT)
    )
    call = _call(layout, list(names.values()))
    if function.role is not Role.ORDINARY:
        claim = function.body and scope.inline(function.body)
        # A claim about the library alone can only be mended by changing the claim.
        if claim and _mentions_own_code(failure, claim):
            yield from _printed(Printer(failure.vocabulary, names), claim, [])
        yield [call]
        return
    result = layout.ensuring and layout.ensuring.result_name
    result = result or fresh_name("result", names.values())
    binding = [f"val {result} = {call}"]
    if layout.ensuring and layout.ensuring.result_name:
        lines = style.lines_of(layout.ensuring.condition)
        yield binding + [_at_big_int(function, line) for line in lines]
    claims = [scope.inline(claim) for claim in function.postconditions]
    if claims and None not in claims:
        printer = Printer(
            failure.vocabulary, {**names, scope.values[function.result.index]: result}
        )
        yield from _printed(printer, conjunction(filter(None, claims)), binding)
    yield [*binding, f"{result} == {result} // it must return"]


def _printed(printer: Printer, claim: Expr, before: list[str]) -> Iterator[list[str]]:
    if (source := printer.source(claim)) is not None:
        yield [*before, source]


def _call(layout: FunctionLayout, arguments: list[str]) -> str:
    call = layout.call(tuple(arguments), ("BigInt",) * len(layout.type_params))
    return call.replace(f"({arguments[0]})", arguments[0], 1) if layout.is_method else call


def _mentions_own_code(failure: Failure, claim: Expr) -> bool:
    calls = (node for node in walk(claim) if isinstance(node, Call))
    return any(not failure.program.functions[call.function].library for call in calls)


def _at_big_int(function: Function, source: str) -> str:
    for name in function.type_params:
        source = re.sub(rf"(?<![\w.\"']){re.escape(name)}\b", "BigInt", source)
    return source
