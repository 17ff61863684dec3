"""Reading TIP's dialect of SMT-LIB, which has polymorphic functions and data types."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

Sexp = Any  # a symbol, or a list of these


class Signature(NamedTuple):
    """The type of a function, a constructor or a selector."""

    name: str
    type_params: list[str]
    params: list[Sexp]
    result: Sexp


def parse(text: str) -> list[Sexp]:
    """The commands of a problem."""
    stack: list[list[Sexp]] = [[]]
    for token in re.findall(r";[^\n]*|\|[^|]*\||[()]|[^\s();]+", text):
        if token == "(":
            stack.append([])
        elif token == ")":
            stack[-2].append(stack.pop())
        elif not token.startswith(";"):
            stack[-1].append(token.strip("|"))
    return stack[0]


def safe(prefix: str, symbol: str) -> str:
    """A name of letters, digits and underscores."""
    return prefix + re.sub(r"[^A-Za-z0-9]", lambda it: f"_{ord(it[0]):02x}", symbol)


def generic(form: Sexp) -> tuple[list[str], Sexp]:
    """The type parameters of a form, and the form without them."""
    return (form[1], form[2]) if form[0] == "par" else ([], form)


def substitute(sort: Sexp, types: dict[str, Sexp]) -> Sexp:
    if isinstance(sort, str):
        return types.get(sort, sort)
    return [sort[0], *(substitute(it, types) for it in sort[1:])]


def match_sorts(patterns: list[Sexp], sorts: list[Sexp]) -> dict[str, Sexp]:
    """The types for the symbols in `patterns` that make them `sorts`."""
    types: dict[str, Sexp] = {}
    for pattern, sort in zip(patterns, sorts, strict=True):
        types |= {pattern: sort} if isinstance(pattern, str) else match_sorts(pattern[1:], sort[1:])
    return types
