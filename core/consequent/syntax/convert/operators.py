"""Scala's precedence and associativity. tree-sitter's grouping of operators is discarded."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeVar

from consequent.syntax.grammar import Concrete
from consequent.syntax.tokens import is_operator_character
from consequent.syntax.tree import Name, ParseError

_Operand = TypeVar("_Operand")

_ASSIGNMENT = 0
_WORD = 1
_SIGNS = ("|", "^", "&", "=!", "<>", ":", "+-", "*/%")
_LEVELS = {sign: _WORD + 1 + rank for rank, signs in enumerate(_SIGNS) for sign in signs}
_OTHER_SIGN = _WORD + 1 + len(_SIGNS)


def is_assignment(operator: str) -> bool:
    """Whether it is one like `+=`."""
    return (
        operator.endswith("=")
        and is_operator_character(operator[0])
        and not operator.startswith("=")
        and operator not in ("<=", ">=", "!=")
    )


def precedence(operator: str) -> int:
    """Higher binds tighter."""
    if is_assignment(operator):
        return _ASSIGNMENT
    if not operator or not is_operator_character(operator[0]):
        return _WORD
    return _LEVELS.get(operator[0], _OTHER_SIGN)


def flatten(node: Concrete) -> list[Concrete]:
    """The operands and operators, in turn, of a nest of infix nodes of `node`'s type."""
    kind = node.type
    flat = []
    stack = [node]
    while stack:
        top = stack.pop()
        if top.type == kind:
            stack.extend(reversed(top.children))
        else:
            flat.append(top)
    return flat


def regroup(
    operands: Sequence[_Operand],
    operators: Sequence[Name],
    join: Callable[[list[_Operand], Sequence[Name]], _Operand],
    errors: list[ParseError],
) -> _Operand:
    """Calls `join` on each run of operators of one precedence, the tightest first."""
    if not operators:
        return operands[0]
    levels = [precedence(operator.text) for operator in operators]
    loosest = min(levels)
    cuts = [index for index, level in enumerate(levels) if level == loosest]
    parts = [
        regroup(operands[start + 1 : end + 1], operators[start + 1 : end], join, errors)
        for start, end in zip([-1, *cuts], [*cuts, len(operators)], strict=True)
    ]
    run = [operators[index] for index in cuts]
    first = run[0].text
    if clash := next((op for op in run if op.text.endswith(":") != first.endswith(":")), None):
        message = (
            f"`{first}` and `{clash.text}` have the same precedence but group in opposite "
            "directions; add parentheses"
        )
        errors.append(ParseError(clash.start, clash.end, message))
    return join(parts, run)
