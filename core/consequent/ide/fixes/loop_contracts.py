"""Writing a loop's inferred invariant, or a measure for it, into the source."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from consequent.frontend.linking import span_in
from consequent.ide.fixes.fix import Failure, Fix, parameter_names
from consequent.ide.fixes.postcondition import binds_loosely
from consequent.ide.fixes.style import Style
from consequent.ide.scala import Printer, fresh_name
from consequent.ide.source.layout import member_nodes
from consequent.ide.vocabulary import Vocabulary
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.expressions import Call, Expr, Literal, Op, Primitive, Var, walk
from consequent.ir.formulas import NOWHERE, apply, operands
from consequent.ir.inlining import Substitution
from consequent.ir.paths import loop_choice
from consequent.ir.program import Function
from consequent.ir.rewriting import bottom_up
from consequent.ir.sorts import INT, Kind
from consequent.records import record
from consequent.semantics.bodies.body import unwrapped
from consequent.semantics.problems import Edit
from consequent.syntax import tree
from consequent.syntax.span import Span
from consequent.vcgen.obligation import Obligation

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


def inferred_invariants(
    obligations: Sequence[Obligation], vocabulary: Vocabulary, seconds: float
) -> dict[str, str]:
    """For each loop that needs one, as Scala source. It asks the solver, so run it in a worker."""
    from consequent.prover.decide import deep_recursion
    from consequent.prover.loops.indices import INDEX
    from consequent.prover.loops.needed import NeededInvariants

    with deep_recursion(), suppress(OutOfBudget):
        search = NeededInvariants(obligations, Budget(seconds))
        names: dict[str, dict[Expr, str]] = {}
        for loop in search.prover.nest.loops:
            outer = _names_in(vocabulary, loop.parent, loop.captured, names.get(loop.parent))
            own = _names_in(vocabulary, loop.name, loop.variables, None)
            # Where a variable has the name of what it started as, the name means the variable.
            for fixed, captured in zip(loop.fixed, loop.captured, strict=True):
                if captured in outer and outer[captured] not in own.values():
                    own[fixed] = outer[captured]
            for variable, start in zip(loop.variables, loop.starts, strict=True):
                if variable.sort.kind is Kind.ARRAY and variable in own and start not in own:
                    own[apply(Op.ARRAY_LENGTH, INT, start)] = f"{own[variable]}.length"
            names[loop.name] = own | {INDEX: fresh_name("k", own.values())}

        def source(loop: str, conjunct: Expr) -> str | None:
            return Printer(vocabulary, names[loop]).source(_readable(conjunct), beside="&&")

        needed = search.among(lambda loop, conjunct: source(loop, conjunct) is not None) or {}
        return {loop: " && ".join(source(loop, it) or "" for it in needed[loop]) for loop in needed}
    return {}


def _names_in(
    vocabulary: Vocabulary,
    function: str,
    variables: Sequence[Var],
    known: Mapping[Expr, str] | None,
) -> dict[Expr, str]:
    around = vocabulary.program.functions[function]
    own = {it.index for it in walk(*around.params, *around.expressions()) if isinstance(it, Var)}
    found: dict[Expr, str] = {}
    for it in variables:
        name = known.get(it) if known else None
        if name := name or (vocabulary.name(around, it) if it.index in own else None):
            found[it] = name
    return found


def _readable(conjunct: Expr) -> Expr:
    """With one site throughout, so that its parts equal the expressions that have names."""
    return bottom_up(conjunct, lambda it: replace(it, site=NOWHERE))


def invariant_fix(failure: Failure, invariants: Mapping[str, str]) -> Fix | None:
    """Writes each of these on its loop. None if one is on a `for`, where it cannot stand."""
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
