"""Pairs up brackets. Where they do not balance, indentation says which ones are at fault."""

from __future__ import annotations

import re
from itertools import accumulate

from consequent.syntax.tokens import indent_of

CLOSERS = {"(": ")", "[": "]", "{": "}"}

_BRACE = re.compile(r"[{}]")
_BRACKET = re.compile(r"[(){}\[\]]")
_BRACE_OR_LINE = re.compile(r"^[ \t]*|[{}]", re.MULTILINE)


def match_braces(code: str) -> dict[int, int]:
    """The offset of the `}` of each `{` that has one."""
    pairs: dict[int, int] = {}
    opened: list[int] = []
    for brace in _BRACE.finditer(code):
        if brace.group() == "{":
            opened.append(brace.start())
        elif opened:
            pairs[opened.pop()] = brace.start()
        else:
            return _match_by_indentation(code)
    return _match_by_indentation(code) if opened else pairs


def is_balanced(code: str) -> bool:
    """Whether every brace has a partner."""
    depths = list(accumulate((1 if it == "{" else -1 for it in _BRACE.findall(code)), initial=0))
    return min(depths) == depths[-1] == 0


def _match_by_indentation(code: str) -> dict[int, int]:
    missing = code.count("{") - code.count("}")
    pairs: dict[int, int] = {}
    opened: list[int] = []
    indents: list[int] = []  # of the lines of `opened`
    indent = line_start = 0
    for found in _BRACE_OR_LINE.finditer(code):
        at = found.start()
        if found.group() == "{":
            opened.append(at)
            indents.append(indent)
        elif found.group() != "}":
            indent, line_start = indent_of(found.group()), found.end()
        elif not opened or (missing < 0 and indent > indents[-1]):
            missing += 1
        else:
            if at == line_start:
                while missing > 0 and indent < indents[-1] and indent in indents[-missing - 1 :]:
                    del opened[-1], indents[-1]
                    missing -= 1
            pairs[opened.pop()] = at
            indents.pop()
    return pairs


def unmatched_brackets(code: str) -> set[int]:
    """The offsets of the brackets, of any shape, that have no partner."""
    braces = match_braces(code)
    paired = {*braces, *braces.values()}
    unmatched: set[int] = set()
    opened: list[int] = []
    for found in _BRACKET.finditer(code):
        at, bracket = found.start(), found.group()
        if bracket in "{}" and at not in paired:
            unmatched.add(at)
        elif bracket in CLOSERS:
            opened.append(at)
        elif bracket == "}":
            while code[opened[-1]] != "{":
                unmatched.add(opened.pop())
            opened.pop()
        else:
            nearest = [CLOSERS[code[start]] for start in opened[-2:]]
            if nearest[:1] == [bracket] and nearest[-1] not in (bracket, "}"):
                unmatched.add(opened.pop())  # as in `f(xs: List[T)`
            elif nearest[-1:] != [bracket]:
                unmatched.add(at)
                continue
            opened.pop()
    return unmatched.union(opened)
