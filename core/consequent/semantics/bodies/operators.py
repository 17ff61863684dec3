"""Chains of infix operators. However long one is, its typed tree is shallow."""

from __future__ import annotations

from consequent.semantics.bodies import denotations, primitives, references, selections
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.callees import Argument, Arguments
from consequent.semantics.bodies.operands import Operand
from consequent.semantics.bodies.warnings import warn_of_implication
from consequent.semantics.notes import Range, Rejected, error
from consequent.semantics.specs import Equations, EquationStep
from consequent.semantics.typed import Expr, Node, Operation, block, invalid, shared
from consequent.semantics.types import (
    BOOLEAN,
    ERROR,
    UNIT,
    ClassType,
    InferenceVariable,
    Type,
    is_list,
    peek,
)
from consequent.syntax import tree

_MAX_NESTING = 32
_STEP_OPERATORS = {"|:": "==:|", "|": "==|"}


def check_infix(body: Body, node: tree.Infix, hint: Type | None) -> Expr:
    first = node.operators[0].text
    if _is_step(node.operands[0], first):
        return _equations(body, node)
    if node.groups_right:
        return _to_the_right(body, node, hint)
    if first in ("&&", "||"):
        warn_of_implication(node, body.notes)
    holder = selections.static_target(body, node.operands[0])
    is_static = holder is not None and holder.case is None and holder.builtin is None
    left = (
        invalid(node)
        if is_static
        else body.infer_operand(node.operands[0], selections.receiver_hint(body, first))
    )
    statements: list[Node] = []
    connected: list[Expr] = []  # the operands of a run of `&&` or `||`, but for the last
    for position, (name, operand) in enumerate(zip(node.operators, node.operands[1:], strict=True)):
        at = Range(node.start, operand.end)
        following = node.operators[position + 1].text if operand is not node.operands[-1] else None
        wanted = hint if following is None else selections.receiver_hint(body, following)
        is_connective = name.text in ("&&", "||") and not _may_be_extended(body, name.text)
        if is_connective and peek(left.type) in (BOOLEAN, ERROR):
            connected.append(left)
            left = body.check(operand, BOOLEAN)
            if following != name.text:
                left, connected = Operation(at, BOOLEAN, name.text, (*connected, left)), []
            continue
        try:
            if holder is not None and is_static and position == 0:
                member = denotations.static_member(body, holder, name, at)
                assert member is not None
                left = references.finish(body, member, [_arguments(operand, at)], wanted, at)
            else:
                left = selections.call_member(
                    body, left, name, [_arguments(operand, at)], wanted, at
                )
        except Rejected as rejection:
            body.notes.report(rejection)
            left = invalid(at)
        if position % _MAX_NESTING == _MAX_NESTING - 1:
            left = shared(left, statements)
    return block(statements, left)


def _may_be_extended(body: Body, name: str) -> bool:
    return body.names.is_redefined(name, body.notes) and body.names.has_extensions


def _arguments(operand: Operand, at: Range) -> Arguments:
    parts = operand.parts if isinstance(operand, tree.Tuple) and operand.parts else (operand,)
    return Arguments(at.start, at.end, tuple(map(Argument, parts)))


def _to_the_right(body: Body, node: tree.Infix, hint: Type | None) -> Expr:
    is_cons = all(name.text == "::" for name in node.operators)
    # Most `::` give what they are called on, so the expected type says at which type to read that.
    is_guessed = is_cons and hint is not None and isinstance(peek(hint), ClassType)
    guess = body.inference.widened(hint) if hint and is_guessed else None
    right = body.infer_operand(node.operands[-1], guess)
    if is_cons and is_list(peek(right.type)):
        return _cons(body, node, right, hint if is_guessed else None)
    statements: list[Node] = []
    pairs = reversed(list(zip(node.operators, node.operands, strict=False)))
    for count, (name, operand) in enumerate(pairs, 1):
        at = Range(operand.start, node.end)
        arguments = Arguments(at.start, at.end, (Argument(operand),))
        wanted = hint if operand is node.operands[0] else guess
        right = selections.call_member(body, right, name, [arguments], wanted, at)
        if count % _MAX_NESTING == 0:
            right = shared(right, statements)
    return block(statements, right)


def _cons(body: Body, node: tree.Infix, tail: Expr, hint: Type | None) -> Expr:
    """Scala types the elements from the last, and only the first against the expected type."""
    element = InferenceVariable()
    type_ = body.signatures.library_type("List", (element,), body.notes)
    body.inference.fits(tail.type, type_)
    first, *others, _ = node.operands
    heads = [body.check(operand, element) for operand in reversed(others)]
    if hint is not None:
        body.inference.fits(type_, peek(hint), as_hint=True)
    heads.append(body.check(first, element))
    for name in node.operators:
        denotations.note_builtin(body, name)
    return Operation(node, type_, "::", (*reversed(heads), tail))


def _is_step(node: tree.Expr, separator: str) -> bool:
    return isinstance(node, tree.Infix) and node.operators[-1].text == _STEP_OPERATORS.get(
        separator
    )


def _equations(body: Body, node: tree.Infix) -> Expr:
    """`a ==:| proof |: b`, or `a ==| proof | b`. Afterwards only its ends are known equal."""
    separator = node.operators[0].text
    definitions: list[Node] = []
    steps: list[EquationStep] = []
    values: list[Expr] = []
    previous: tuple[Expr, tree.Expr] | None = None
    for operand in node.operands:
        term, proof = operand, None
        if operand is not node.operands[-1]:
            if not _is_step(operand, separator) or not isinstance(operand, tree.Infix):
                raise error(operand, f"expected `value {_STEP_OPERATORS[separator]} proof`")
            term, proof = operand.operands[0], operand.operands[-1]
            if len(operand.operands) > 2:
                end = operand.operands[-2].end
                term = tree.Infix(operand.start, end, operand.operands[:-1], operand.operators[:-1])
        elif isinstance(term, tree.Select) and term.name.text == "qed":
            term = term.target
        hint = body.inference.widened(previous[0].type) if previous else None
        value = shared(body.infer(term, hint), definitions)
        values.append(value)
        if previous is not None:
            equal = primitives.equality(
                body, previous[0], value, Range(previous[1].start, term.end)
            )
            written = previous[1]
            evidence = body.infer(written) if separator == "|:" else body.check(written, BOOLEAN)
            steps.append(EquationStep(operand, tuple(definitions), evidence, equal))
            definitions = []
        previous = None if proof is None else (value, proof)
    ends = primitives.equality(body, values[0], values[-1], node)
    return Equations(node, UNIT if separator == "|:" else BOOLEAN, tuple(steps), ends)
