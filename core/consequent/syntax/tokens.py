"""Splits source text into tokens."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import replace
from string import ascii_letters

from consequent.records import record
from consequent.syntax import interpolation
from consequent.syntax.masking import FILLER, mask

# The symbols of all tokens but keywords and punctuation, which are their own.
NAME = "x"
OPERATOR = "%"
LITERAL = "1"
ILLEGAL = "illegal"
CASE_MODIFIER = "case "  # of `case class` and `case object`, as against a pattern's
END = ""

SAME_LINE = -1
TAB_WIDTH = 4


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())


MODIFIERS = words("abstract final implicit lazy override private protected sealed")
SOFT_MODIFIERS = words("erased infix inline opaque open transparent")
CLASS_KEYWORDS = words("class enum object package trait")
DEFINITION_KEYWORDS = CLASS_KEYWORDS | words("def export given import type val var")
HEADERS = DEFINITION_KEYWORDS | {"extension"}
PREFIXES = MODIFIERS | SOFT_MODIFIERS | {"@", CASE_MODIFIER}  # of a definition
EXPRESSION_KEYWORDS = words("for if new return throw try while")

_KEYWORDS = (
    MODIFIERS
    | DEFINITION_KEYWORDS
    | EXPRESSION_KEYWORDS
    | words("case catch do else extends finally match then with yield")
    | words("_ : = => <- <: >: # @ ?=> =>>")
)
_SYMBOLS = (
    {keyword: keyword for keyword in _KEYWORDS}
    | dict.fromkeys(("true", "false", "null"), LITERAL)
    | {"⇒": "=>", "←": "<-"}
)
_ENDED = words("for given if match new try val while") | {NAME, OPERATOR}

_SIGNS = r"[!#%&*+\-/:<=>?@\\^|~]+"
_DIGITS = r"\d[\d_]*"
_TOKEN = re.compile(
    rf"""(?P<space>\s*+)(?:
      (?P<literal>(?:[A-Za-z]\w*+)?"{FILLER}* | '{FILLER}+ | 0[xXbB]\w+
        | (?:{_DIGITS}(?:\.{_DIGITS})? | \.{_DIGITS}) (?:[eE][-+]?\d+)? [lLfFdD]?)
    | (?P<name>[\w$]+ (?:(?<=[\w$]_){_SIGNS})? | `{FILLER}+)
    | (?P<operator>{_SIGNS})
    | (?P<punctuation>[()\[\]{{}},;.])
    | (?P<illegal>\S))""",
    re.VERBOSE | re.ASCII,
)
_GROUP_SYMBOLS = {"literal": LITERAL, "name": NAME, "operator": OPERATOR, "illegal": ILLEGAL}
_NON_ASCII = re.compile(r"[^\x00-\x7f]|\x1a")


@record
class Token:
    """`symbol` is all that the grammar sees of it. One that is not in the source has no `text`."""

    symbol: str
    text: str
    start: int
    end: int
    indent: int = SAME_LINE  # of its line, if it is the first token there
    after_blank_line: bool = False

    def read_as(self, symbol: str) -> Token:
        return Token(symbol, self.text, self.start, self.end, self.indent, self.after_blank_line)

    def describe(self) -> str:
        if not self.text:
            return "the end of the statement"
        if self.text[0] == '"':
            return "a string"
        return f"`{self.text.strip('`')[:40]}`"


def implied(symbol: str, at: int) -> Token:
    return Token(symbol, "", at, at)


def indent_of(line: str) -> int:
    return len(line[: len(line) - len(line.lstrip(" \t"))].expandtabs(TAB_WIDTH))


def is_operator_character(character: str) -> bool:
    if character.isascii():
        return character in "!#%&*+-/:<=>?@\\^|~"
    return unicodedata.category(character) in ("Sm", "So")


def tokenize(text: str, code: str) -> list[Token]:
    """The tokens of `text`, whose masked form is `code`. The last is `END`."""
    code = _NON_ASCII.sub(_ascii_stand_in, code).rstrip()
    tokens = []
    for found in _TOKEN.finditer(code):
        group = found.lastgroup or ""
        start, end = found.span(group)
        spelling = text[start:end]
        symbol = _SYMBOLS.get(spelling) or _GROUP_SYMBOLS.get(group, spelling)
        if "\n" in found["space"]:
            gap = text[found.start() : start].replace("\r\n", "\n").replace("\r", "\n")
            *ended, line = gap.split("\n")
            blank = any(not between.strip() for between in ended[1:])
            tokens.append(Token(symbol, spelling, start, end, indent_of(line), blank))
        else:
            tokens.append(Token(symbol, spelling, start, end))
        if group == "literal" and spelling[0].isalpha() and symbol == LITERAL:
            is_pattern = len(tokens) > 1 and tokens[-2].text == "case"
            tokens[-1:] = tokens[-1:] if is_pattern else _interpolated(tokens[-1])
    tokens.append(implied(END, len(code)))
    if "end" in code:
        tokens = _without_end_markers(tokens)
    if "@(" in code:
        tokens = _without_annotation_targets(tokens)
    return _read_soft_keywords(tokens)


def is_code(text: str, offset: int) -> bool:
    """Whether the letter at the offset is neither in a comment nor in the text of a literal."""
    code = mask(text).code
    if code[offset] != FILLER:
        return code[offset] == text[offset]
    start = len(code[:offset].rstrip(FILLER)[:-1].rstrip(ascii_letters))
    end = len(code) - len(code[offset:].lstrip(FILLER))
    tokens = tokenize(text[start:end], code[start:end])
    return any(it.symbol == NAME and it.start <= offset - start < it.end for it in tokens)


def _interpolated(string: Token) -> list[Token]:
    """Reads `s"a${x}b"` as `("a" + {x} + "b")`. The tokens of `x` keep their places."""
    parts, origin = interpolation.split(string.text), string.start
    if parts is None:
        return [string]
    tokens = [replace(string, symbol="(", text="(", end=origin + 1)]
    for part in parts:
        start, end = origin + part.start, origin + part.end
        if part.literal is not None:
            tokens.append(Token(LITERAL, part.literal, start, end))
            continue
        source = string.text[part.start : part.end]
        code = tokenize(source, mask(source).code)[:-1]
        tokens.append(Token(OPERATOR, "+", start, start))
        tokens += (replace(it, start=start + it.start, end=start + it.end) for it in code)
        tokens.append(Token(OPERATOR, "+", end, end))
    return [*tokens, Token(")", ")", string.end - 1, string.end)]


def _ascii_stand_in(found: re.Match[str]) -> str:
    character = found.group()
    category = unicodedata.category(character)
    if category[0] in "LM" or category in ("Nd", "Nl", "Pc") or character in "\u200c\u200d":
        return "a"
    if is_operator_character(character):
        return "%"
    return " " if character.isspace() or character == "\x1a" else "\x02"


def _without_end_markers(tokens: list[Token]) -> list[Token]:
    dropped = set()
    for index, token in enumerate(tokens[:-2]):
        if token.text == "end" and (index == 0 or token.indent != SAME_LINE):
            ended, after = tokens[index + 1 : index + 3]
            alone = after.symbol == END or after.indent != SAME_LINE
            continued = after.indent > token.indent >= 0
            if ended.symbol in _ENDED and ended.indent == SAME_LINE and alone and not continued:
                dropped |= {index, index + 1}
    return [token for index, token in enumerate(tokens) if index not in dropped]


def _without_annotation_targets(tokens: list[Token]) -> list[Token]:
    """Reads `@(ghost @field)`, which the grammar does not know, as `@ghost`."""
    dropped = set()
    for index in range(len(tokens)):
        match [token.text for token in tokens[index : index + 6]]:
            case ["@", "(", _, "@", "field" | "getter" | "setter" | "param", ")"]:
                dropped |= {index + 1, index + 3, index + 4, index + 5}
    return [token for index, token in enumerate(tokens) if index not in dropped]


def _read_soft_keywords(tokens: list[Token]) -> list[Token]:
    """Backwards, since whether a word is a modifier depends on what it stands before."""
    for index in range(len(tokens) - 2, -1, -1):
        token = tokens[index]
        if token.text in _SOFT_KEYWORDS:
            before = tokens[index - 1].symbol if index else ";"
            tokens[index] = token.read_as(_soft_symbol(before, token, tokens[index + 1]))
    return tokens


_SOFT_KEYWORDS = SOFT_MODIFIERS | words("case extension using")
_AFTER_MODIFIER = MODIFIERS | SOFT_MODIFIERS | DEFINITION_KEYWORDS | {CASE_MODIFIER}


def _soft_symbol(before: str, token: Token, after: Token) -> str:
    match token.text:
        case "case":
            return CASE_MODIFIER if after.symbol in ("class", "object") else "case"
        case "extension":
            starts_statement = token.indent != SAME_LINE or before in (";", "{")
            is_keyword = starts_statement and after.symbol in ("(", "[")
        case "using":
            is_keyword = before == "(" and after.symbol not in (":", ",", ")", ".", "=", OPERATOR)
        case _:
            on_parameter = before in ("(", ",", "using") and after.symbol == NAME
            modifies = on_parameter or after.symbol in _AFTER_MODIFIER or after.symbol == "if"
            is_keyword = modifies and after.indent == SAME_LINE and before not in (".", "@")
    return token.text if is_keyword else NAME
