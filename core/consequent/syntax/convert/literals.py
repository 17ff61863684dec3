"""The values of literals."""

from __future__ import annotations

import re

from consequent.syntax.limits import MAX_DIGITS, MAX_STRING_LENGTH
from consequent.syntax.tokens import Token
from consequent.syntax.tree import Literal, LiteralKind, Unsupported

_ESCAPES = dict(zip("btnfr\"'\\", "\b\t\n\f\r\"'\\", strict=True))
_ESCAPE = re.compile(r"\\(?:u+([0-9a-fA-F]{4})|(.?))", re.DOTALL)
_INTEGER = re.compile(r"-?(?:0[xX](?P<hex>\w+?)|0[bB](?P<binary>\w+?)|[\d_]+)(?P<long>[lL])?")


class BadLiteral(ValueError):
    """Raised for a literal that Scala rejects. Its message is for the user."""


def read_literal(token: Token) -> Literal | Unsupported:
    text, span = token.text, (token.start, token.end)
    if text in ("true", "false"):
        return Literal(*span, LiteralKind.BOOLEAN, text == "true")
    if text == "null":
        return Unsupported(*span, "`null`")
    if text[0] == '"':
        return Literal(*span, LiteralKind.STRING, _string(text))
    if text[0] == "'":
        return Literal(*span, LiteralKind.CHAR, _character(text))
    if '"' in text:
        return Unsupported(*span, "this kind of string interpolation")
    if number := _INTEGER.fullmatch(text):
        return Literal(*span, LiteralKind.LONG if number["long"] else LiteralKind.INT, _int(number))
    return Unsupported(*span, "a floating-point number")


def _int(number: re.Match[str]) -> int:
    text = number.group()
    if len(text) > MAX_DIGITS:
        raise BadLiteral(f"this number has more than {MAX_DIGITS:,} digits, which is the limit")
    base = 16 if number["hex"] else 2 if number["binary"] else 10
    digits = number["hex"] or number["binary"] or text.strip("-lL")
    try:
        value = int(re.sub("_+", "_", digits), base)
    except ValueError:
        raise BadLiteral(f"`{text[:40]}` is not a number") from None
    bits = 64 if number["long"] else 32
    if base != 10 and value >> (bits - 1) == 1:  # these give the bits, the sign's too
        value -= 1 << bits
    return -value if text[0] == "-" else value


def _string(text: str) -> str:
    if len(text) > MAX_STRING_LENGTH:
        raise BadLiteral(f"this string is longer than the limit, {MAX_STRING_LENGTH:,} characters")
    if text.startswith('"""'):
        return text[3:-3].replace("\r\n", "\n").replace("\r", "\n")
    # Two escapes that are a surrogate pair spell the same string as their character does.
    units = _ESCAPE.sub(_unescape, text[1:-1]).encode("utf-16-le", "surrogatepass")
    return units.decode("utf-16-le", "surrogatepass")


def _character(text: str) -> int:
    value = _ESCAPE.sub(_unescape, text[1:-1])
    if len(value) != 1 or ord(value) > 0xFFFF:
        raise BadLiteral("a `Char` holds one UTF-16 code unit; write a string instead")
    return ord(value)


def _unescape(escape: re.Match[str]) -> str:
    code, letter = escape.groups()
    if code:
        return chr(int(code, 16))
    if letter not in _ESCAPES:
        raise BadLiteral(f"`\\{letter}` is not an escape; write `\\\\` for a backslash")
    return _ESCAPES[letter]
