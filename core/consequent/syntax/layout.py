"""Spells out, as semicolons and braces, what line ends and indentation mean.

tree-sitter-scala's own rules for these depart from the compiler's around the very idioms that specs
use (`ensuring` after a `match`, a bracket that starts a line), and a misreading could end in a false
proof. So the grammar is given one line, in which nothing is left to infer. The rules are Scala 3's;
where they reject a layout that Scala 2 accepts, it is read as Scala 2 does.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from consequent.syntax.brackets import CLOSERS, unmatched_brackets
from consequent.syntax.stream import PREFIX_OPERATORS, STARTS_EXPRESSION, After, Stream
from consequent.syntax.tokens import (
    CASE_MODIFIER,
    CLASS_KEYWORDS,
    DEFINITION_KEYWORDS,
    END,
    ILLEGAL,
    LITERAL,
    MODIFIERS,
    NAME,
    OPERATOR,
    SAME_LINE,
    SOFT_MODIFIERS,
    Token,
    implied,
    tokenize,
    words,
)
from consequent.syntax.tree import ParseError

_PREFIXES = MODIFIERS | SOFT_MODIFIERS | {"@", CASE_MODIFIER}
_HEADERS = DEFINITION_KEYWORDS | {"extension"}
_STARTS_STATEMENT = STARTS_EXPRESSION | _PREFIXES | _HEADERS | {"case"}
_OPENS_BLOCK = words("= => ?=> <- catch do else finally for if return then throw try while yield")
# The keywords that continue a construct, with those that can have begun it.
_CONTINUES = {
    "then": ("if",),
    "else": ("if",),
    "yield": ("for",),
    "do": ("for", "while"),
    "catch": ("try",),
    "finally": ("try",),
}
_REFINEMENT = re.compile(r"\{(?:[^{}]*+\}\s*=|\s*(?:val|type|def)\b[^{}=]*+\})")
_LAMBDA_ENDS_LINE = re.compile(r" +(?:[\w$]+|\([^\n]*\)) *=>[ \t]*\n")


@dataclass(frozen=True, slots=True)
class Statement:
    """`opening` is the `{` or `:` after the header of a class or package that has a body."""

    tokens: list[Token]
    errors: list[ParseError]
    opening: Token | None = None


@dataclass(slots=True)
class _Region:
    """The inside of brackets, or an indented block."""

    owner: str  # the symbol before it
    width: int  # the indentation of its first line
    base: int  # that of the line on which its current statement starts
    bracket: Token | None = None
    header: str = ""  # the keyword (or `@`) of a definition that has not reached its body
    begun: list[str] = field(default_factory=list)  # `if`, `for`, … that may yet be continued
    in_pattern: bool = False
    in_bare_for: bool = False  # between a `for` without brackets and its `yield`
    has_cases: bool = False
    is_empty: bool = True  # whether its current statement is

    @property
    def holds_statements(self) -> bool:
        return self.bracket is None or self.bracket.symbol == "{"

    @property
    def holds_enum_cases(self) -> bool:
        return self.owner in ("", "enum")

    def can_continue(self, keyword: str) -> bool:
        return any(begun in _CONTINUES[keyword] for begun in self.begun)


def split_statements(text: str, code: str, indent: int) -> list[Statement]:
    """The statements of `text`, up to and including the first with an `opening`.

    `code` is the masked text, and `indent` that of the line on which it starts.
    """
    return _Layout(code, indent).run(tokenize(text, code))


class _Layout:
    def __init__(self, code: str, indent: int) -> None:
        self._code = code
        self._unmatched = unmatched_brackets(code)
        self._regions = [_Region("", indent, indent)]
        self._out = Stream()
        self._statements: list[Statement] = []
        self._block_follows = False  # after the `:` that stands for an opening brace

    def run(self, tokens: list[Token]) -> list[Statement]:
        for token, following in zip(tokens, tokens[1:], strict=False):
            if self._is_dropped(token, following):
                continue
            if token.indent == SAME_LINE:
                self._close_forgotten_in_line(token)
                self._out.fill_gap(token)
            else:
                self._start_line(token, following)
            if self._opens_template(token, following):
                self._finish_statement(token)
                return self._statements
            self._take(token, following)
        self._out.fill_gap(tokens[-1])
        while len(self._regions) > 1:
            self._close(tokens[-1])
        self._finish_statement()
        return self._statements

    def _is_dropped(self, token: Token, following: Token) -> bool:
        if token.symbol == ILLEGAL:
            shown = f"`{token.text}`" if token.text.isprintable() else "the character"
            self._out.report(token, f"{shown} (U+{ord(token.text):04X}) is not allowed in code")
        elif token.start in self._unmatched and token.symbol not in CLOSERS:
            self._out.report(token, f"this `{token.text}` closes nothing; remove it, or open it")
        elif token.symbol == ",":
            return following.symbol in (")", "]", "}") and following.indent != SAME_LINE
        else:
            return token.symbol == ";" and following.symbol == "else"
        return True

    def _opens_template(self, token: Token, following: Token) -> bool:
        if len(self._regions) > 1 or self._regions[0].header not in CLASS_KEYWORDS:
            return False
        return token.symbol == "{" or (token.symbol == ":" and _ends_line(following))

    # Line ends

    def _start_line(self, token: Token, following: Token) -> None:
        region, out = self._regions[-1], self._out
        if region.bracket is not None:
            if region.holds_statements and region.width == SAME_LINE:
                region.width = region.base = token.indent
            elif not region.holds_statements and out.last.symbol in ("(", ","):
                region.base = token.indent
        is_infix = _is_leading_infix(token, following)
        starts = token.symbol in _STARTS_STATEMENT and not is_infix
        if token.symbol == "do":
            starts = not any(outer.can_continue("do") for outer in self._reachable())
        if starts and self._opens_block(token):
            owner = "enum" if region.header == "enum" else out.last.symbol
            self._regions.append(_Region(owner, token.indent, token.indent))
            out.add(implied("{", token.start))
            self._block_follows = False
            return
        self._block_follows = False
        out.fill_gap(token)
        if starts:
            self._close_forgotten_before_line(token)
        if self._can_end(token) or token.symbol == "case":
            left_block = self._outdent(token, is_infix)
            if starts and self._separates(token, left_block):
                self._separate(token.indent)

    def _opens_block(self, token: Token) -> bool:
        region, out = self._regions[-1], self._out
        if out.last.text in ("match", "catch") and token.symbol == "case":
            return True
        if token.indent <= region.base or region.in_pattern:
            return False
        if self._block_follows or out.after is After.CONDITION:
            return True
        if region.header == "extension" and region.holds_statements:
            return out.last.symbol == ")" and token.symbol not in ("(", "{")
        if region.header == "given":
            return out.last.symbol == "with"
        return out.last.symbol in _OPENS_BLOCK and not region.header

    def _can_end(self, token: Token) -> bool:
        """Whether the statement so far can end before `token`."""
        out = self._out
        if out.after is After.WORD_OPERATOR:
            return token.after_blank_line or token.symbol not in STARTS_EXPRESSION
        return out.after is After.OPERAND or out.last.symbol in (";", "return")

    def _outdent(self, token: Token, is_infix: bool) -> bool:
        """Closes the indented blocks that the line lies outside of, and says if there were any."""
        depth = len(self._regions)
        while len(self._regions) > 1 and self._regions[-1].bracket is None:
            outer, region = self._regions[-2:]
            level_cases = region.has_cases and region.width <= outer.base
            if token.indent >= region.width + (level_cases and token.symbol != "case"):
                break
            still_inside = token.indent > outer.base
            if still_inside and (is_infix or (region.owner == "=>" and token.symbol != ".")):
                break
            if token.symbol in _CONTINUES and not any(
                other.can_continue(token.symbol) for other in self._reachable()[1:]
            ):
                break
            self._close(token)
        return len(self._regions) < depth

    def _separates(self, token: Token, left_block: bool) -> bool:
        region = self._regions[-1]
        if token.symbol == "case" and not region.holds_enum_cases and region.owner != "for":
            return False  # `_take_case` does
        if not region.holds_statements or region.in_pattern or region.header == "@":
            return False
        if token.symbol in ("(", "{") and not left_block and self._out.last.symbol != ";":
            in_header = region.header not in ("", "import", "type", "case")
            return not in_header and (token.after_blank_line or token.indent <= region.base)
        return True

    def _separate(self, indent: int) -> None:
        region = self._regions[-1]
        if len(self._regions) == 1 and not region.in_bare_for:
            self._finish_statement()
        elif self._out.last.symbol not in (";", "{"):
            self._out.imply(";")
        if not region.in_bare_for:
            region.begun.clear()
        region.header, region.is_empty = "", True
        if indent != SAME_LINE:
            region.base = indent

    def _finish_statement(self, opening: Token | None = None) -> None:
        if self._out.tokens or self._out.errors:
            self._statements.append(Statement(self._out.tokens, self._out.errors, opening))
        self._out = Stream()

    # Tokens

    def _take(self, token: Token, following: Token) -> None:
        region, out, symbol = self._regions[-1], self._out, token.symbol
        if symbol in (NAME, OPERATOR, LITERAL):
            self._take_word(token, following)
        elif symbol in CLOSERS:
            self._open_bracket(token)
        elif symbol in (")", "]", "}"):
            self._close_bracket(token, following)
        elif symbol == ";":
            self._separate(SAME_LINE)
            return
        elif symbol == "case":
            self._take_case(token)
        elif symbol == ":" and self._stands_for_brace(token, following):
            self._take_colon(token, following)
        elif symbol == "match":
            out.add(token.read_as(NAME if out.last.symbol == "." else OPERATOR))
            if following.symbol not in ("{", "case"):
                out.expected("`{` and cases after `match`", following)
        elif symbol == "_" or (symbol in ("type", "given") and out.last.symbol == "."):
            out.add(token, After.OPERAND)
        elif symbol != "inline" or following.symbol != "if":
            self._note_keyword(token, following)
            out.add(token)
        region.is_empty = False

    def _take_word(self, token: Token, following: Token) -> None:
        header, out = self._regions[-1].header, self._out
        if header in ("import", "export") and token.text == "*":
            out.add(token.read_as("_"), After.OPERAND)
        elif out.after is After.OPERAND and (
            (token.text == "as" and header in ("import", "export"))
            or (token.text == "derives" and header in CLASS_KEYWORDS)
        ):
            out.add(token.read_as(token.text))
        else:
            out.add_word(token, following)

    def _note_keyword(self, token: Token, following: Token) -> None:
        region, symbol = self._regions[-1], token.symbol
        if symbol in _HEADERS and region.holds_statements and region.header != "import":
            region.header = symbol
        elif symbol in _PREFIXES and region.is_empty and region.holds_statements:
            region.header = "" if following.symbol == NAME and symbol != "@" else "@"
        elif symbol == "=" and region.header != "type":
            region.header = ""
        elif symbol in ("=>", "<-"):
            region.in_pattern = False
        elif symbol == "if" and self._is_guard():
            if not region.in_pattern and not region.is_empty:
                self._out.imply(";")
        elif symbol in ("if", "for", "while", "try"):
            region.begun.append(symbol)
            region.in_bare_for |= symbol == "for" and following.symbol not in ("(", "{")
        elif symbol == ",":
            innermost = self._reachable()[-1]
            while not innermost.holds_statements and self._regions[-1] is not innermost:
                self._close(token)
        elif symbol in _CONTINUES:
            self._continue_construct(token)

    def _is_guard(self) -> bool:
        region = self._regions[-1]
        in_clauses = region.owner == "for" or region.in_bare_for
        after_clause = region.is_empty or self._out.after is After.OPERAND
        return region.in_pattern or (in_clauses and after_clause)

    def _continue_construct(self, token: Token) -> None:
        symbol = token.symbol
        region = next((r for r in self._reachable() if r.can_continue(symbol)), None)
        if region is None:
            if symbol != "do":
                self._out.report(token, f"this `{symbol}` has no `{_CONTINUES[symbol][0]}`")
            return
        while self._regions[-1] is not region:
            self._close(token)
        if symbol not in ("then", "catch"):
            while region.begun.pop() not in _CONTINUES[symbol]:
                pass
        region.in_bare_for &= "for" in region.begun

    def _take_case(self, token: Token) -> None:
        out = self._out
        if self._regions[-1].holds_enum_cases and out.last.symbol != "catch":
            self._regions[-1].header = "case"
            out.add(token)
            return
        if out.last.symbol not in ("{", "catch") and self._regions[-1].owner != "for":
            target = next((r for r in self._reachable() if r.has_cases), self._regions[-1])
            while self._regions[-1] is not target:
                self._close(token)
            self._end_pattern(token)
            if len(self._regions) > 1:
                self._separate(token.indent)
        region = self._regions[-1]
        region.in_pattern = True
        region.has_cases = region.owner != "for"
        out.add(token)

    def _end_pattern(self, found: Token) -> None:
        if self._regions[-1].in_pattern:
            self._out.expected("`=>` after the pattern", found)
            self._out.imply("=>")

    def _stands_for_brace(self, colon: Token, following: Token) -> bool:
        """Whether it is that of `f:` or `f: x =>` at the end of a line, or of a local class."""
        region = self._regions[-1]
        if region.in_pattern or not region.holds_statements:
            return False
        if region.header:
            return region.header in CLASS_KEYWORDS and following.indent > region.base
        return following.indent > region.base or bool(
            _LAMBDA_ENDS_LINE.match(self._code, colon.end)
        )

    def _take_colon(self, colon: Token, following: Token) -> None:
        self._block_follows = following.indent != SAME_LINE
        if not self._block_follows:
            base = self._regions[-1].base
            self._regions.append(_Region(":", base + 1, base))
            self._out.add(implied("{", colon.start))

    # Brackets

    def _open_bracket(self, token: Token) -> None:
        outer, out = self._regions[-1], self._out
        is_brace = token.symbol == "{"
        if is_brace and out.after is After.OPERAND and self._starts_body(token):
            out.expected("`=` before the body", token)
            out.imply("=")
            outer.header = ""
        owner = "enum" if is_brace and outer.header == "enum" else out.last.symbol
        if owner == "if" and outer.begun[-1:] != ["if"]:
            owner = "guard"
        header = outer.header if not is_brace or outer.header in ("import", "export") else ""
        self._regions.append(_Region(owner, SAME_LINE, outer.base, token, header))
        out.add(token)

    def _starts_body(self, brace: Token) -> bool:
        """Whether a brace after a `def`'s signature is not a refinement of its result type."""
        region = self._regions[-1]
        is_refinement = _REFINEMENT.match(self._code, brace.start)
        return region.header == "def" and region.holds_statements and not is_refinement

    def _close_bracket(self, token: Token, following: Token) -> None:
        while not self._is_matched(self._regions[-1]):
            self._close(token)
        self._end_pattern(token)
        region = self._regions.pop()
        if region.owner == "for" and following.symbol == "<-":
            self._regions[-1].in_bare_for = True
        is_condition = region.owner == "for" or (
            region.owner in ("if", "while") and token.symbol == ")"
        )
        goes_on = following.symbol in (".", "match", "<-", "do") or (
            following.symbol == OPERATOR and following.text not in PREFIX_OPERATORS | {"???"}
        )
        ends_condition = is_condition and not goes_on and not self._regions[-1].in_pattern
        self._out.add(token, After.CONDITION if ends_condition else After.OPERAND)

    def _is_matched(self, region: _Region) -> bool:
        return region.bracket is not None and region.bracket.start not in self._unmatched

    def _close(self, found: Token) -> None:
        """Closes an indented block, or a bracket whose partner was forgotten."""
        self._end_pattern(found)
        region = self._regions.pop()
        closer = "}" if region.bracket is None else CLOSERS[region.bracket.symbol]
        self._out.fill_gap(implied(closer, found.start))
        if region.bracket is not None and closer == "}":
            self._out.report(region.bracket, "expected `}` to close this `{`")
        elif region.bracket is not None:
            self._out.expected(f"`{closer}`", found)
        is_condition = closer == ")" and region.owner in ("if", "while", "for")
        self._out.imply(closer, After.CONDITION if is_condition else After.OPERAND)

    def _close_forgotten_before_line(self, token: Token) -> None:
        while self._unmatched:
            reachable = self._reachable()
            region = reachable[-1]
            if region.bracket is None or self._is_matched(region):
                return
            outer = self._regions[-len(reachable) - 1]
            lacks_comma = not self._regions[-1].holds_statements and self._can_end(token)
            if token.indent > outer.base and not lacks_comma:
                return
            for _ in reachable:
                self._close(token)

    def _close_forgotten_in_line(self, token: Token) -> None:
        region = self._regions[-1]
        if region.holds_statements or self._is_matched(region):
            return
        after_operand = self._out.after is After.OPERAND
        after_type = [before.symbol for before in self._out.tokens[-2:]] in (
            [":", NAME],
            [NAME, "]"],
        )
        if (
            (region.header and (token.symbol == "=" or (token.symbol == ":" and after_type)))
            or (token.symbol == "{" and after_operand and (region.header or region.owner == "if"))
            or (token.symbol == "=>" and self._regions[-2].in_pattern)
            or (token.symbol in _CONTINUES and not region.can_continue(token.symbol))
            or token.symbol == "extends"
        ):
            self._close(token)

    def _reachable(self) -> list[_Region]:
        """The regions from the current one out to the nearest bracket or the top."""
        reachable = []
        for region in reversed(self._regions):
            reachable.append(region)
            if region.bracket is not None:
                break
        return reachable


def _ends_line(following: Token) -> bool:
    return following.indent != SAME_LINE or following.symbol == END


def _is_leading_infix(token: Token, following: Token) -> bool:
    """Whether a line that starts with `token` carries on the expression above it."""
    if token.text == "ensuring":  # alone it would be a statement, and the contract would be lost
        return following.symbol in ("(", "{")
    if token.symbol != OPERATOR or token.text in ("???", "!", "~"):
        return False
    return not token.after_blank_line and following.start > token.end
