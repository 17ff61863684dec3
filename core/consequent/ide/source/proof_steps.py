"""The pieces of a definition that can be taken out with the rest left in one piece."""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum, auto

from consequent.frontend.analysis import Declaration
from consequent.frontend.linking import span_in
from consequent.frontend.project import Project
from consequent.ide.source.layout import member_nodes
from consequent.records import record
from consequent.semantics.notes import Range
from consequent.syntax import tree
from consequent.syntax.span import Span

_FORMS = ("require", "assert", "check", "unfold")


class StepKind(Enum):
    STATEMENT = auto()  # of a block, but not its value
    CONDITION = auto()  # one of several in a `require`
    CONJUNCT = auto()  # before the last operand of another `&&`
    BECAUSE = auto()  # the word, and the proof after it


@record
class ProofStep:
    kind: StepKind
    span: Span
    removed: Span  # with the operator that joins it to the rest
    form: str = ""  # for a statement that is a `require`, `assert`, `check` or `unfold`


_Found = tuple[StepKind, Range, Range, str]


def proof_steps(project: Project, declaration: Declaration) -> list[ProofStep]:
    """In the order of the source, a whole before its parts."""
    found = member_nodes(project, declaration.name_span)
    if found is None:
        return []
    symbol, nodes = found
    steps = [
        ProofStep(kind, span_in(symbol, at), span_in(symbol, removed), form)
        for node in nodes
        for kind, at, removed, form in _steps_in(node)
    ]
    return sorted(steps, key=lambda it: (it.span.start, -it.span.end))


def _steps_in(node: tree.Node) -> Iterator[_Found]:
    match node:
        case tree.Block(statements=statements):
            for statement in statements:
                form, at = _form(statement), Range(statement.start, statement.end)
                if statement is not statements[-1] or form in ("assert", "unfold"):
                    yield StepKind.STATEMENT, at, at, form
        case tree.Apply(args=[tree.Argument(value=tree.Infix() as whole), *_]) if (
            _form(node) == "require"
        ):
            yield from _conjuncts(whole, StepKind.CONDITION)
        case (
            tree.Infix(operands=[claim, _], operators=[tree.Name(text="because") as word])
            | tree.Apply(function=tree.Select(target=claim, name=tree.Name(text="because") as word))
        ):
            yield StepKind.BECAUSE, Range(word.start, node.end), Range(claim.end, node.end), ""
        case tree.Infix():
            yield from list(_conjuncts(node, StepKind.CONJUNCT))[:-1]


def _conjuncts(node: tree.Infix, kind: StepKind) -> Iterator[_Found]:
    if all(operator.text == "&&" for operator in node.operators):
        *others, last = node.operands
        for operand, following in zip(others, node.operands[1:], strict=True):
            at = Range(operand.start, operand.end)
            yield kind, at, Range(operand.start, following.start), ""
        yield kind, Range(last.start, last.end), Range(others[-1].end, last.end), ""


def _form(statement: tree.Node) -> str:
    match statement:
        case tree.Apply(function=tree.Name(text=name) | tree.Select(name=tree.Name(text=name))):
            return name if name in _FORMS else ""
    return ""
