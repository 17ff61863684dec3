"""Hides comments and the insides of literals, so that plain searches see only code."""

from __future__ import annotations

import re

from consequent.records import record
from consequent.syntax.tree import ParseError

FILLER = "\x01"  # stands for each character of a literal after its opening quote
COMMENT = "\f"  # for those of a `/* comment */`: white space, but not indentation

_HIDDEN = re.compile(
    r"""//[^\n]*|/\*|"(?:"")?|`[^`\n]+`|'(?:[^'\\\n]|\\u+[0-9a-fA-F]{4}|\\[0-7]{2,3}|\\.)'"""
)
_COMMENT_EDGE = re.compile(r"/\*|\*/")
_SPLICE = r"""\$[$"]|\$\{(?:"[^"\n]*+"|[^{}]|\{[^{}]*+\})*+\}"""
_STRING_REST = {
    ('"', False): r'(?:[^"\\\n]|\\.)*+"',
    ('"', True): rf'(?:{_SPLICE}|[^"\\\n]|\\.)*+"',
    ('"""', False): r'(?s:.*?)"{3,}',
    ('"""', True): r'(?s:.*?)"{3,}',
}
_VISIBLE = re.compile(r"\S")
_SPACE = re.compile(r"\s*")


@record
class Masked:
    """`code` is as long as the text. Its comments are white space, and its lines end in LF."""

    code: str
    docs: dict[int, slice]  # each doc comment, by the offset of the code after it
    errors: tuple[ParseError, ...]


def mask(text: str) -> Masked:
    text = text.replace("\r\n", " \n").replace("\r", "\n").replace("\ufeff", " ")
    pieces: list[str] = []
    docs: list[slice] = []
    errors: list[ParseError] = []
    done = 0
    while found := _HIDDEN.search(text, done):
        start, end = found.span()
        opening = found.group()
        if opening == "/*":
            end = _comment_end(text, start, errors)
            if text.startswith("/**", start) and end - start > len("/**/"):
                docs.append(slice(start, end))
            hidden = _VISIBLE.sub(COMMENT, text[start:end])
        elif opening[0] == "/":
            hidden = " " * (end - start)
        else:
            if opening[0] == '"':
                end = _string_end(text, start, opening, errors)
            hidden = opening[0] + FILLER * (end - start - 1)
        pieces += (text[done:start], hidden)
        done = end
    code = "".join((*pieces, text[done:]))
    return Masked(code, {skip_space(code, doc.stop): doc for doc in docs}, tuple(errors))


def skip_space(code: str, start: int) -> int:
    space = _SPACE.match(code, start)
    return space.end() if space else start


def _comment_end(text: str, start: int, errors: list[ParseError]) -> int:
    depth = 0
    for edge in _COMMENT_EDGE.finditer(text, start):
        depth += 1 if edge.group() == "/*" else -1
        if depth == 0:
            return edge.end()
    errors.append(ParseError(start, start + 2, "expected `*/` to close this comment"))
    return len(text)


def _string_end(text: str, start: int, quote: str, errors: list[ParseError]) -> int:
    interpolated = text[start - 1 : start].isalpha()
    if rest := re.compile(_STRING_REST[quote, interpolated]).match(text, start + len(quote)):
        return rest.end()
    line_end = text.find("\n", start)
    end = start + len(text[start : line_end if line_end >= 0 else None].rstrip())
    errors.append(ParseError(start, end, f"expected `{quote}` to close this string"))
    return end
