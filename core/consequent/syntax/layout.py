"""Spells out, as semicolons and braces, what line ends and indentation mean.

tree-sitter-scala's own rules for these depart from the compiler's around the very idioms that specs
use (`ensuring` after a `match`, a brace that starts a line), and a misreading could end in a false
proof. So the grammar is given one line, in which nothing is left to infer.
"""

from __future__ import annotations

import re
from itertools import pairwise

from consequent.syntax.brackets import CLOSERS
from consequent.syntax.line_ends import start_line
from consequent.syntax.nesting import CONTINUES, Nesting, Region, Statement
from consequent.syntax.stream import PREFIX_OPERATORS, PreviousToken
from consequent.syntax.tokens import (
    CLASS_KEYWORDS,
    END,
    HEADERS,
    ILLEGAL,
    LITERAL,
    NAME,
    OPERATOR,
    PREFIXES,
    SAME_LINE,
    Token,
    tokenize,
)

_REFINEMENT = re.compile(r"\{(?:(?:[^{}]|\{[^{}]*+\})*+\}\s*=|\s*(?:val|type|def)\b[^{}=]*+\})")
_NAME_AND_COLON = re.compile(r"\s*+[\w$]++\s*+:")
_MEMBERS = re.compile(r"\s*+(?:(?:val|var|type|def)\b|[@}])")
_CASE_ENDS_FIRST = re.compile(r"(?s:(?!=>|<-|⇒|←|\{).){0,200}?(?:\bcase\b|\}|\Z)")
_LAMBDA_ENDS_LINE = re.compile(r" +(?:[\w$]+|\([^\n]*\)) *=>[^\S\n]*\n")


def split_statements(text: str, code: str, indent: int) -> list[Statement]:
    """The statements of `text`, up to and including the first with an `opening`.

    `code` is the masked text, and `indent` that of the line on which it starts.
    """
    return _Layout(code, indent).run(tokenize(text, code))


class _Layout(Nesting):
    """The pass over the tokens that inserts the semicolons and braces."""

    def __init__(self, code: str, indent: int) -> None:
        super().__init__(code, indent)
        self._code = code
        self._after_colon = False  # one that stands for an opening brace

    def run(self, tokens: list[Token]) -> list[Statement]:
        for token, following in pairwise(tokens):
            if self._is_dropped(token, following):
                continue
            if token.indent != SAME_LINE:
                start_line(self, token, following, self._after_colon)
                self._after_colon = False
            else:
                if self.unmatched:
                    self.close_forgotten_in_line(token)
                self.out.fill_gap(token)
            if token.symbol in ("{", ":") and self._opens_template(token, following):
                self.finish_statement(token)
                return self.statements
            self._take(token, following)
        self.out.fill_gap(tokens[-1])
        self.close_within(self.regions[0], tokens[-1])
        if self.current.header == "@":
            self.out.expected("a definition after this", tokens[-1])
        self.finish_statement()
        return self.statements

    def _is_dropped(self, token: Token, following: Token) -> bool:
        if token.text == "'":
            self.out.report(token, "expected one character between single quotes")
        elif token.symbol == ILLEGAL:
            shown = f"`{token.text}`" if token.text.isprintable() else "the character"
            self.out.report(token, f"{shown} (U+{ord(token.text):04X}) is not allowed in code")
        elif token.start in self.unmatched and token.symbol not in CLOSERS:
            self.out.report(token, f"this `{token.text}` closes nothing; remove it, or open it")
        elif token.symbol == ",":
            return following.symbol in (")", "]", "}") and following.indent != SAME_LINE
        else:
            return token.symbol == ";" and following.symbol == "else"
        return True

    def _opens_template(self, token: Token, following: Token) -> bool:
        ends_line = following.indent != SAME_LINE or following.symbol == END
        in_header = self.at_top and self.current.header in CLASS_KEYWORDS
        return in_header and (token.symbol == "{" or ends_line)

    def _take(self, token: Token, following: Token) -> None:
        region, out, symbol = self.current, self.out, token.symbol
        if symbol in (NAME, OPERATOR, LITERAL):
            self._take_word(token, following)
        elif symbol in CLOSERS:
            self._open_bracket(token)
        elif symbol in (")", "]", "}"):
            self._close_bracket(token, following)
        elif symbol == ";":
            self.separate()
            return
        elif symbol == "=" and region.in_pattern:
            self.end_pattern(token)
        elif symbol == "case":
            self._take_case(token)
        elif symbol == ":" and self._stands_for_brace(token, following):
            self._after_colon = following.indent != SAME_LINE
            if not self._after_colon:
                self.open_block(":", region.base + 1, region.base, token.start)
        elif symbol == "match":
            out.add(token.read_as(NAME if out.last.symbol == "." else OPERATOR))
            if following.symbol != "{" and (following.symbol != "case" or following.indent < 0):
                out.expected("`{` and cases after `match`", following)
        elif symbol == "_" or (symbol in ("type", "given") and out.last.symbol == "."):
            out.add(token, PreviousToken.OPERAND)
        elif symbol != "inline" or following.symbol != "if":
            self._note_keyword(token, following)
            self.out.add(token)
        region.is_empty = False

    def _take_word(self, token: Token, following: Token) -> None:
        header, out = self.current.header, self.out
        if header in ("import", "export") and token.text == "*":
            out.add(token.read_as("_"), PreviousToken.OPERAND)
        elif out.after is PreviousToken.OPERAND and (
            (token.text == "as" and header in ("import", "export"))
            or (token.text == "derives" and header in CLASS_KEYWORDS)
        ):
            out.add(token.read_as(token.text))
        else:
            if self.current.in_pattern and self._lacks_arrow_before(token):
                self.end_pattern(token)
            out.add_word(token, following)

    def _lacks_arrow_before(self, token: Token) -> bool:
        starts_body = token.symbol != OPERATOR and self.out.after is PreviousToken.OPERAND
        return starts_body and bool(_CASE_ENDS_FIRST.match(self._code, token.start))

    def _note_keyword(self, token: Token, following: Token) -> None:
        region, symbol = self.current, token.symbol
        if (
            symbol in HEADERS
            and self.out.after is PreviousToken.OPERAND
            and region.header in ("", "import")
        ):
            # The definition may well be whole, so the error lies on what stands before it.
            self.out.expected_after_last(f"a new line or `;` before {token.describe()}", token)
            self.separate()
        if symbol in HEADERS and region.holds_statements and region.header != "import":
            region.header = symbol
        elif symbol in PREFIXES and region.is_empty and region.holds_statements:
            starts_lambda = symbol == "implicit" and following.symbol == NAME
            region.header = "" if starts_lambda else "@"
        elif symbol == "=" and region.header != "type":
            region.header = ""
        elif symbol in ("=>", "?=>", "<-"):
            region.in_pattern = False
            region.arrows += symbol != "<-"
        elif symbol == "if" and self._is_guard():
            if not region.in_pattern and not region.is_empty:
                self.out.imply(";")
        elif symbol == "while" and region.begun[-1:] == ["do"]:
            region.begun.pop()
        elif symbol in ("if", "for", "while", "try"):
            region.begun.append(symbol)
            region.in_bare_for |= symbol == "for" and following.symbol not in ("(", "{")
        elif symbol == ",":
            innermost = self.reachable()[-1]
            if not innermost.holds_statements:
                self.close_within(innermost, token)
        elif symbol in CONTINUES:
            self._continue_construct(token)

    def _is_guard(self) -> bool:
        region = self.current
        in_clauses = region.owner == "for" or region.in_bare_for
        after_clause = region.is_empty or self.out.after is PreviousToken.OPERAND
        return region.in_pattern or (in_clauses and after_clause)

    def _continue_construct(self, token: Token) -> None:
        symbol = token.symbol
        region = next((r for r in self.reachable() if r.can_continue(symbol)), None)
        if region is None and symbol == "do":
            self.current.begun.append(symbol)
        elif region is None:
            self.out.report(token, f"this `{symbol}` has no `{CONTINUES[symbol][0]}` before it")
        else:
            self.close_within(region, token)
            if symbol not in ("then", "catch"):
                while region.begun.pop() not in CONTINUES[symbol]:
                    pass
            region.in_bare_for &= "for" in region.begun

    def _take_case(self, token: Token) -> None:
        out = self.out
        if self.current.holds_enum_cases and out.last.symbol != "catch":
            self.current.header = "case"
        else:
            if out.last.symbol not in ("{", "catch") and self.current.owner != "for":
                target = next((r for r in self.reachable() if r.has_cases), self.current)
                self.close_within(target, token)
                self.end_pattern(token)
                if not self.at_top:
                    self.separate(token.indent)
            self.current.in_pattern = True
            self.current.has_cases = self.current.owner != "for"
        out.add(token)

    def _stands_for_brace(self, colon: Token, following: Token) -> bool:
        """Whether it is that of `f:` or `f: x =>` at the end of a line, or of a local class."""
        region = self.current
        if region.in_pattern or not region.holds_statements:
            return False
        before_block = following.indent > region.base
        if region.header:
            is_given = region.header == "given" and following.symbol in HEADERS | PREFIXES
            return (is_given or region.header in CLASS_KEYWORDS) and before_block
        return before_block or bool(_LAMBDA_ENDS_LINE.match(self._code, colon.end))

    def _open_bracket(self, token: Token) -> None:
        outer, out = self.current, self.out
        is_brace = token.symbol == "{"
        if is_brace and out.after is PreviousToken.OPERAND and self._starts_body(token):
            out.expected("`=` before the body", token)
            out.imply("=")
            outer.header = ""
        owner = "enum" if is_brace and outer.header == "enum" else out.last.symbol
        if owner in ("if", "while") and outer.begun[-1:] != [owner]:
            owner = "guard"
        header = outer.header if not is_brace or outer.header in ("import", "export") else ""
        in_type = outer.header in ("def", "val", "type")
        if is_brace and in_type and not self._may_hold_condition(token):
            owner = "refinement"
        self.enter(Region(owner, SAME_LINE, outer.base, token, header))
        out.add(token)

    def _may_hold_condition(self, brace: Token) -> bool:
        """Whether the brace is that of `: {x: T with …}`, or is in the condition after `with`."""
        if self.out.last.symbol == ":":
            return bool(_NAME_AND_COLON.match(self._code, brace.end))
        return self.out.last.symbol in (NAME, "with") and not _MEMBERS.match(self._code, brace.end)

    def _starts_body(self, brace: Token) -> bool:
        """Whether a brace after a `def`'s signature is not a refinement of its result type."""
        in_signature = self.current.header == "def" and self.current.holds_statements
        return in_signature and not _REFINEMENT.match(self._code, brace.start)

    def _close_bracket(self, token: Token, following: Token) -> None:
        while not self.is_matched(self.current):
            self.close(token)
        self.end_pattern(token)
        region = self.leave()
        owner = region.owner
        if owner == "refinement":  # unsupported, whatever dialect its inside is in
            while self.out.tokens[-1] is not region.bracket:
                self.out.tokens.pop()
        if owner == "for" and following.symbol == "<-":
            self.current.in_bare_for = True
        is_condition = owner == "for" or (owner in ("if", "while") and token.symbol == ")")
        goes_on = following.symbol in (".", "match", "<-", "do") or (
            following.symbol == OPERATOR and following.text not in PREFIX_OPERATORS | {"???"}
        )
        ends_condition = is_condition and not goes_on and not self.current.in_pattern
        self.out.add(token, PreviousToken.CONDITION if ends_condition else PreviousToken.OPERAND)
