"""The tokens of one statement, as the grammar will see them."""

from __future__ import annotations

from collections.abc import Set
from enum import Enum, auto

from consequent.syntax.tokens import (
    EXPRESSION_KEYWORDS,
    LITERAL,
    NAME,
    OPERATOR,
    SAME_LINE,
    Token,
    implied,
    words,
)
from consequent.syntax.tree import ParseError

PREFIX_OPERATORS = words("+ - ! ~")
STARTS_EXPRESSION = EXPRESSION_KEYWORDS | {NAME, OPERATOR, LITERAL} | words("( { _ inline")

_BEFORE_NAME = words(". def class object trait enum")
_STARTS_NAME = {NAME, OPERATOR}
_STARTS_TYPE = _STARTS_NAME | {LITERAL} | words("( { [ _ => @")
_NAME = ("a name", _STARTS_NAME)
_TYPE = ("a type", _STARTS_TYPE)
_PATTERN = ("a pattern", STARTS_EXPRESSION | {"given"})
_EXPRESSION = ("an expression", STARTS_EXPRESSION | words("[ implicit do"))
# What has to come after a symbol, and the symbols that can start that.
_MUST_FOLLOW = {
    **dict.fromkeys(_BEFORE_NAME, _NAME),
    ".": ("a name", _STARTS_NAME | words("_ { type match given")),
    **dict.fromkeys(words(": <: >: extends new"), _TYPE),
    **dict.fromkeys(words("case val"), _PATTERN),
    **dict.fromkeys(words("= <- if then else yield |") | PREFIX_OPERATORS, _EXPRESSION),
    OPERATOR: _EXPRESSION,
}


class PreviousToken(Enum):
    """What the last token was."""

    OPERAND = auto()
    WORD_OPERATOR = auto()  # such as `max`, which takes an operand, or `holds`, which does not
    CONDITION = auto()  # the closing bracket of `if (…)`, `while (…)` or `for (…)`
    OTHER = auto()


class Stream:
    """Tells operators from operands by their places, and fills in operands that are missing."""

    def __init__(self) -> None:
        self.tokens: list[Token] = []
        self.errors: list[ParseError] = []
        self.after = PreviousToken.OTHER
        self.last = implied(";", 0)
        self._last_written: Token | None = None

    def add(self, token: Token, after: PreviousToken = PreviousToken.OTHER) -> None:
        self.tokens.append(token)
        self.last = token
        if token.text:
            self._last_written = token
        self.after = after

    def imply(self, symbol: str, after: PreviousToken = PreviousToken.OTHER) -> None:
        self.add(implied(symbol, self.last.end), after)

    def add_word(self, token: Token, following: Token) -> None:
        """Adds a name, operator or literal."""
        after_operand = self.after is PreviousToken.OPERAND
        if token.symbol == LITERAL:
            if self.last.symbol == "-" and token.text[0].isdigit():
                sign = self.tokens.pop()
                token = Token(LITERAL, "-" + token.text, sign.start, token.end)
            self.add(token, PreviousToken.OPERAND)
        elif token.symbol == NAME:
            self.add(token, PreviousToken.WORD_OPERATOR if after_operand else PreviousToken.OPERAND)
        elif after_operand:
            repeats = token.text == "*" and following.symbol in (")", ",")
            self.add(token.read_as(token.text) if repeats or token.text == "|" else token)
        elif token.text in PREFIX_OPERATORS and self.last.symbol in PREFIX_OPERATORS:
            self.report(
                token, f"expected parentheses between `{self.last.text}` and `{token.text}`"
            )
        elif token.text in PREFIX_OPERATORS and self.last.symbol not in _BEFORE_NAME:
            self.add(token.read_as(token.text))
        else:
            self.add(token.read_as(NAME), PreviousToken.OPERAND)

    def can_end(self, following: Token) -> bool:
        """Whether the statement so far can end with its line, given the next line's first token."""
        if self.after is PreviousToken.WORD_OPERATOR:
            return following.after_blank_line or following.symbol not in STARTS_EXPRESSION
        return self.after is PreviousToken.OPERAND or self.last.symbol in (";", "return")

    def fill_gap(self, following: Token) -> None:
        """Reports and stands in for whatever has to come before `following`, but is not there."""
        last = self.last
        starters: Set[str]
        if self.after is PreviousToken.CONDITION and following.symbol not in ("then", "yield"):
            what, starters = _EXPRESSION
        elif last.symbol in _MUST_FOLLOW:
            what, starters = _MUST_FOLLOW[last.symbol]
        elif last.symbol == "," and following.symbol in (",", ")", "]"):
            what, starters = "another item", set()
        else:
            return
        if following.symbol not in starters:
            self.expected(f"{what} after {last.describe()}", following)
            self.imply(NAME, PreviousToken.OPERAND)

    def expected(self, what: str, found: Token) -> None:
        """The error lies on what was found instead if that is on the same line."""
        if found.text and found.indent == SAME_LINE:
            self.report(found, f"expected {what}, but found {found.describe()}")
        else:
            self.expected_after_last(what, found)

    def expected_after_last(self, what: str, found: Token) -> None:
        """The error lies on the last token that the user wrote."""
        self.report(self._last_written or found, f"expected {what}")

    def report(self, token: Token, message: str) -> None:
        if not self.errors or self.errors[-1].start != token.start:
            self.errors.append(ParseError(token.start, token.end, message))
