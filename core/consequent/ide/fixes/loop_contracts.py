"""Writing a loop's inferred invariant, or a measure for it, into the source."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from consequent.frontend.linking import span_in
from consequent.ide.fixes.fix import Failure, Fix, parameter_names
from consequent.ide.fixes.postcondition import binds_loosely
from consequent.ide.fixes.style import Style
from consequent.ide.invariants import InferredInvariant
from consequent.ide.scala import Printer
from consequent.ide.source.layout import member_nodes
from consequent.ir.expressions import Call, Expr, Literal, Op, Primitive
from consequent.ir.formulas import apply, operands
from consequent.ir.inlining import Substitution
from consequent.ir.paths import loop_choice
from consequent.ir.program import Function
from consequent.ir.sorts import Kind
from consequent.records import record
from consequent.semantics.bodies.operands import unwrapped
from consequent.semantics.problems import Edit
from consequent.syntax import tree
from consequent.syntax.span import Span

_LONGEST_TITLE = 80


@record
class _Layout:
    """Where the parts of a `while` are."""

    loop: Span
    earlier: tuple[Span, ...]  # the statements before it in its block
    first_statement: Span | None
    has_braces: bool
    invariant: Span | None  # the argument of an `invariant` that is written directly on it
    is_in_parentheses: bool


def invariant_fix(failure: Failure, inferred: Mapping[str, InferredInvariant]) -> Fix | None:
    """Writes each of these on its loop. None if one is on a `for`, where it cannot stand."""
    invariants = {loop: " && ".join(it.sources) for loop, it in inferred.items()}
    edits: list[Edit] = []
    for loop, invariant in invariants.items():
        if (layout := _layout(failure, loop)) is None:
            return None
        style = Style(layout.loop.path, failure.project.text(layout.loop.path))
        if layout.invariant is not None:
            written = failure.project.text(layout.loop.path)[
                layout.invariant.start : layout.invariant.end
            ]
            edits.append(Edit(layout.invariant, f"{invariant} && {_as_operand(written)}"))
        elif layout.is_in_parentheses:
            edits.append(style.insert(layout.loop.end, f").invariant({invariant}"))
        else:
            edits += style.separation(layout.earlier, layout.loop)
            edits.append(style.insert(layout.loop.start, "("))
            edits.append(style.insert(layout.loop.end, f").invariant({invariant})"))
    title = "Write the inferred loop invariants"
    if len(invariants) == 1:
        (only,) = invariants.values()
        title = f"Write the inferred invariant `{only}`"
        title = title if len(title) <= _LONGEST_TITLE else "Write the inferred loop invariant"
    return Fix(title, tuple(edits)) if edits else None


def _as_operand(condition: str) -> str:
    return f"({condition})" if binds_loosely(condition) else condition


def measure_fixes(failure: Failure, loop: Function) -> Iterator[Fix]:
    """A `decreases` for each distance that the loop's test keeps from closing. None is tried."""
    layout = _layout(failure, loop.name)
    if layout is None or layout.first_statement is None or loop.measure:
        return
    text = failure.project.text(layout.loop.path)
    if (
        not layout.has_braces
        and text[: layout.first_statement.start].rstrip(" \t")[-1] not in "\r\n"
    ):
        return  # its body is one expression on the line of the test
    printer = Printer(failure.vocabulary, parameter_names(failure, loop))
    for source in dict.fromkeys(filter(None, map(printer.source, _measures(loop)))):
        statement = f"decreases({source})"
        edit = Style(layout.loop.path, text).statement_before(layout.first_statement, statement)
        yield Fix(f"Write the measure `{statement}`", (edit,))


def _measures(loop: Function) -> Iterator[Expr]:
    choice = loop_choice(loop)
    test = choice and Substitution.of(loop).inline(choice.branches[0].test)
    for condition in operands(Op.AND, test) if test else ():
        match condition:
            case (
                Primitive(op=Op.LESS | Op.AT_MOST, args=(low, high))
                | Primitive(op=Op.GREATER | Op.AT_LEAST, args=(high, low))
            ):
                yield _distance(low, high)
            case Primitive(op=Op.NOT, args=(Primitive(op=Op.EQUALS, args=(one, other)),)):
                is_number = one.sort.kind in (Kind.BIG_INT, Kind.MACHINE_INT)
                yield from (_distance(one, other), _distance(other, one)) if is_number else (one,)
            case Primitive(op=Op.NOT, args=(Primitive(op=Op.IS_EMPTY, args=(whole,)),)):
                yield whole
            case Call(args=(whole,)):  # such as `nonEmpty`
                yield whole


def _distance(low: Expr, high: Expr) -> Expr:
    is_natural = isinstance(low, Literal) and isinstance(low.value, int) and low.value >= 0
    return high if is_natural else apply(Op.SUBTRACT, high.sort, high, low)


def _layout(failure: Failure, loop: str) -> _Layout | None:
    keyword = failure.analysis.sources[loop].name_span
    found = member_nodes(failure.project, keyword)
    if found is None:
        return None
    symbol, nodes = found[0], list(found[1])
    loops = (it for it in nodes if isinstance(it, tree.While))
    node = next((it for it in loops if span_in(symbol, it).start == keyword.start), None)
    if node is None:
        return None
    text, invariant = symbol.member.text, None
    for other in nodes:
        match other:
            case (
                tree.Apply(
                    function=tree.Select(target=target, name=tree.Name(text="invariant")),
                    args=[tree.Argument(value=condition)],
                )
                | tree.Infix(operands=[target, condition], operators=[tree.Name(text="invariant")])
            ):
                invariant = span_in(symbol, condition) if unwrapped(target) is node else invariant
    body = node.body
    statements = body.statements if isinstance(body, tree.Block) else (body,)
    blocks = (it.statements for it in nodes if isinstance(it, tree.Block))
    siblings = next((block for block in blocks if any(it is node for it in block)), ())
    return _Layout(
        span_in(symbol, node),
        tuple(span_in(symbol, it) for it in siblings if it.end <= node.start),
        span_in(symbol, statements[0]) if statements else None,
        text[body.start] == "{",
        invariant,
        text[: node.start].rstrip().endswith("(") and text[node.end :].lstrip().startswith(")"),
    )
