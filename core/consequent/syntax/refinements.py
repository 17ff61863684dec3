"""Refinement types, `x: T with condition` and `{x: T with condition}`, which the grammar lacks.

It is given them as the annotated type `T @with(x, condition)`. No source can spell that annotation.
"""

from __future__ import annotations

from collections.abc import Sequence

from consequent.syntax.tokens import NAME, Token, implied

ANNOTATION = "with"

_OPENING, _CLOSING = ("(", "[", "{"), (")", "]", "}")
_ENDS_CONDITION = (",", ";", "=", *_CLOSING)
_ENDS_TYPE = ("with", "=>", "?=>", ":", *_ENDS_CONDITION)


def as_annotations(tokens: Sequence[Token]) -> Sequence[Token]:
    """The tokens of a statement, with its refinement types rewritten."""
    if not any(token.symbol == "with" for token in tokens):
        return tokens
    result = list(tokens)
    for colon in range(len(result) - 2, 1, -1):  # backwards, so that the indexes stay valid
        if result[colon].symbol == ":" and result[colon - 1].symbol == NAME:
            _rewrite(result, colon)
    return result


def _rewrite(tokens: list[Token], colon: int) -> None:
    before, name = tokens[colon - 2 : colon]
    keyword = _next_among(tokens, colon + 1, _ENDS_TYPE)
    if keyword == len(tokens) or tokens[keyword].symbol != "with":
        return
    end = _next_among(tokens, keyword + 1, _ENDS_CONDITION)
    condition = tokens[keyword + 1 : end]
    # In `case x: A with B => x.n`, the `with` is that of a compound type.
    is_pattern = _next_among(tokens, keyword + 1, ("=>", *_ENDS_CONDITION)) < end
    if not condition or is_pattern or before.symbol in ("def", "given"):
        return
    at, after = tokens[keyword], condition[-1].end
    annotated = [
        *tokens[colon + 1 : keyword],
        implied("@", at.start),
        at.read_as(NAME),
        *(implied("(", at.end), name, implied(",", at.end)),
        *condition,
        implied(")", after),
    ]
    has_braces = before.symbol == "{" and end < len(tokens) and tokens[end].symbol == "}"
    if has_braces and colon > 2 and tokens[colon - 3].symbol == ":":
        tokens[colon - 2 : end + 1] = annotated
    elif not has_braces and _mentions(tokens, keyword + 1, end, name.text):
        tokens[colon + 1 : end] = annotated


def _mentions(tokens: Sequence[Token], start: int, end: int, name: str) -> bool:
    """Whether the tokens use the name. The `B` of `x: A with B` cannot, but a condition does."""
    return any(tokens[i].text == name and tokens[i - 1].symbol != "." for i in range(start, end))


def _next_among(tokens: Sequence[Token], start: int, symbols: Sequence[str]) -> int:
    """The index of the first such token that is in no further brackets, or else of the end."""
    depth = 0
    for index in range(start, len(tokens)):
        symbol = tokens[index].symbol
        if depth == 0 and symbol in symbols:
            return index
        depth += (symbol in _OPENING) - (symbol in _CLOSING)
    return len(tokens)
