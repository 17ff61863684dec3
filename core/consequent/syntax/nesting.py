"""The brackets and indented blocks that are open at a token, and the statement that they are in."""

from __future__ import annotations

from dataclasses import field

from consequent.records import record
from consequent.syntax.brackets import CLOSERS, unmatched_brackets
from consequent.syntax.stream import PreviousToken, Stream
from consequent.syntax.tokens import NAME, SAME_LINE, Token, implied
from consequent.syntax.tree import ParseError

# The keywords that continue a construct, with those that can have begun it.
CONTINUES = {
    "then": ("if",),
    "else": ("if",),
    "yield": ("for",),
    "do": ("for", "while"),
    "catch": ("try",),
    "finally": ("try",),
}


@record
class Statement:
    """`opening` is the `{` or `:` after the header of a class or package that has a body."""

    tokens: list[Token]
    errors: list[ParseError]
    opening: Token | None = None


@record(frozen=False)
class Region:
    """The inside of brackets, an indented block, or the top level."""

    owner: str  # the symbol before it
    width: int  # the indentation of its first line
    base: int  # that of the line on which its current statement starts
    bracket: Token | None = None
    header: str = ""  # the keyword (or `@`) of a definition that has not reached its body
    begun: list[str] = field(default_factory=list)  # `if`, `for`, … that may yet be continued
    in_pattern: bool = False
    in_bare_for: bool = False  # between a `for` without brackets and its `yield`
    has_cases: bool = False
    arrows: int = 0
    is_empty: bool = True  # whether its current statement is

    @property
    def holds_statements(self) -> bool:
        return self.bracket is None or self.bracket.symbol == "{"

    @property
    def holds_enum_cases(self) -> bool:
        return self.owner in ("", "enum")

    def can_continue(self, keyword: str) -> bool:
        return any(begun in CONTINUES[keyword] for begun in self.begun)


class Nesting:
    """The stack of the regions that are open."""

    def __init__(self, code: str, indent: int) -> None:
        self.unmatched = unmatched_brackets(code)
        self.current = Region("", indent, indent)
        self.regions = [self.current]  # from the top to `current`
        self.out = Stream()
        self.statements: list[Statement] = []

    def enter(self, region: Region) -> None:
        self.regions.append(region)
        self.current = region

    def leave(self) -> Region:
        region = self.regions.pop()
        self.current = self.regions[-1]
        return region

    @property
    def at_top(self) -> bool:
        return len(self.regions) == 1

    def reachable(self) -> list[Region]:
        """The regions from the current one out to the nearest bracket or the top."""
        reachable = []
        for region in reversed(self.regions):
            reachable.append(region)
            if region.bracket is not None:
                break
        return reachable

    def is_matched(self, region: Region) -> bool:
        return region.bracket is not None and region.bracket.start not in self.unmatched

    def open_block(self, owner: str, width: int, base: int, at: int) -> None:
        self.enter(Region(owner, width, base))
        self.out.add(implied("{", at))

    def separate(self, indent: int = SAME_LINE) -> None:
        """Ends a statement. The next starts a line, if it has an `indent`."""
        region = self.current
        if self.at_top and not region.in_bare_for:
            self.finish_statement()
        elif self.out.last.symbol not in (";", "{"):
            self.out.imply(";")
        if not region.in_bare_for:
            region.begun.clear()
        region.header, region.is_empty = "", True
        if indent != SAME_LINE:
            region.base = indent

    def finish_statement(self, opening: Token | None = None) -> None:
        if self.out.tokens or self.out.errors:
            self.statements.append(Statement(self.out.tokens, self.out.errors, opening))
        self.out = Stream()

    def end_pattern(self, found: Token) -> None:
        if self.current.in_pattern:
            self.out.expected("`=>` after the pattern", found)
            self.out.imply("=>")
            self.current.in_pattern = False

    def close(self, found: Token) -> None:
        """Closes an indented block, or a bracket whose partner was forgotten."""
        self.end_pattern(found)
        region = self.leave()
        closer = "}" if region.bracket is None else CLOSERS[region.bracket.symbol]
        if region.bracket is not None and closer == "}":
            self.out.report(region.bracket, "expected `}` to close this `{`")
        self.out.fill_gap(implied(closer, found.start))
        if closer != "}":
            self.out.expected(f"`{closer}`", found)
        is_condition = closer == ")" and region.owner in ("if", "while", "for")
        self.out.imply(closer, PreviousToken.CONDITION if is_condition else PreviousToken.OPERAND)

    def close_within(self, region: Region, found: Token) -> None:
        while self.current is not region:
            self.close(found)

    def close_forgotten_before_line(self, token: Token) -> None:
        """Closes the unmatched brackets that a line which starts a statement lies outside of."""
        while self.unmatched:
            reachable = self.reachable()
            if reachable[-1].bracket is None or self.is_matched(reachable[-1]):
                return
            outer = self.regions[-len(reachable) - 1]
            lacks_comma = not self.current.holds_statements and self.out.can_end(token)
            if token.indent > outer.base and not lacks_comma:
                return
            self.close_within(outer, token)

    def close_forgotten_in_line(self, token: Token) -> None:
        """Closes the unmatched parentheses that `token` is unlikely to belong in."""
        while not self.current.holds_statements and not self.is_matched(self.current):
            region, symbol = self.current, token.symbol
            last_two = [before.symbol for before in self.out.tokens[-2:]]
            after_type = last_two == [":", NAME] or self.out.last.symbol == "]"
            before_body = symbol == "{" and self.out.after is PreviousToken.OPERAND
            if not (
                (region.header and (symbol == "=" or (symbol == ":" and after_type)))
                or (before_body and (region.header or region.owner == "if"))
                or (symbol == "=>" and self.regions[-2].in_pattern)
                or (symbol in CONTINUES and not region.can_continue(symbol))
                or symbol == "extends"
            ):
                return
            self.close(token)
