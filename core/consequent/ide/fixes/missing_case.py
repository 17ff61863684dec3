"""The cases that a `match` lacks."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from consequent.ide.fixes.coverage import Path, Shape, cases_of, uncovered
from consequent.ide.fixes.fix import Failure, Fix, parameter_names
from consequent.ide.fixes.style import Style
from consequent.ide.source.layout import match_layout
from consequent.interpreter.domains import values_of
from consequent.ir.expressions import Block, CheckKind, Cond, Fail, walk
from consequent.ir.printing import show
from consequent.ir.program import Function, Program
from consequent.ir.runs import Place
from consequent.ir.sorts import CONS, Kind, Sort

_MOST_CASES = 12
_MOST_NAMED = 2


def fixes(failure: Failure) -> list[Fix]:
    """The same cases with one body after another, since the contracts may not allow every body."""
    target, path = failure.target, failure.analysis.path
    if target.kind is not CheckKind.EXHAUSTIVENESS:
        return []
    function = failure.program.functions[target.function]
    layout = match_layout(failure.project, path, Place(target.function, target.site))
    found = next(_matches(function, target.site), None)
    if layout is None or not layout.cases or found is None:
        return []
    cond, fail = found
    text = failure.project.text(path)
    infix = any("::" in text[case.start : case.end].partition("=>")[0] for case in layout.cases)
    patterns = _patterns(failure.program, cond, fail, infix=infix)
    style, last = Style(path, text), layout.cases[-1]
    return [
        Fix(
            _title(patterns, body),
            (style.statement_after(last, [f"case {it} => {body}" for it in patterns]),),
        )
        for body in dict.fromkeys(_bodies(failure, function, cond.sort))
    ]


def _matches(function: Function, site: int) -> Iterator[tuple[Cond, Fail]]:
    for expr in walk(*function.expressions()):
        match expr:
            case Cond(otherwise=(Fail() as fail) | Block(result=Fail() as fail)) if (
                fail.site == site
            ):
                yield expr, fail


def _patterns(program: Program, cond: Cond, fail: Fail, *, infix: bool) -> list[str]:
    def pattern(shape: Shape, path: Path, sort: Sort) -> str:
        if not any(looked_at[: len(path)] == path for looked_at in shape):
            return "_"
        cases = cases_of(program, sort)
        case = next((it for it in cases if it.name == shape.get(path)), cases[0])
        parts = [pattern(shape, (*path, at), field) for at, field in enumerate(case.fields)]
        if infix and sort.kind is Kind.LIST and case.name == CONS:
            return " :: ".join([f"({parts[0]})" if "::" in parts[0] else parts[0], parts[1]])
        return case.written if case.is_object else f"{case.written}({', '.join(parts)})"

    if fail.subject is None:
        return ["_"]
    shapes = uncovered(program, cond, fail.subject)
    patterns = [pattern(it, (), fail.subject.sort) for it in islice(shapes, _MOST_CASES + 1)]
    return patterns if 0 < len(patterns) <= _MOST_CASES else ["_"]


def _bodies(failure: Failure, function: Function, sort: Sort) -> Iterator[str]:
    yield "???"
    if sort.kind is not Kind.VARIABLE:
        for value in islice(values_of(failure.program, sort), 2):
            yield show(value, sort, failure.program)
    yield from (name for it, name in parameter_names(failure, function).items() if it.sort == sort)


def _title(patterns: list[str], body: str) -> str:
    if len(patterns) > _MOST_NAMED:
        title = f"Add the {len(patterns)} missing cases"
    else:
        named = " and ".join(f"`{pattern}`" for pattern in patterns)
        title = f"Add the missing case{'s' * (len(patterns) > 1)} {named}"
    return title if body == "???" else f"{title}, giving `{body}`"
