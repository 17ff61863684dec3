"""Reads one statement, mending it if need be, so that its error is precise and the rest is kept."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from consequent.records import record
from consequent.syntax import tree as t
from consequent.syntax.convert.definitions import DefinitionReader
from consequent.syntax.convert.reader import GrammarMismatch, TooDeep
from consequent.syntax.grammar import ConcreteTree, Grammar
from consequent.syntax.limits import MAX_DEPTH
from consequent.syntax.refinements import as_annotations
from consequent.syntax.tokens import (
    DEFINITION_KEYWORDS,
    EXPRESSION_KEYWORDS,
    MODIFIERS,
    NAME,
    OPERATOR,
    Token,
    implied,
)

# What may have been left out, the likeliest first.
_INSERTIONS = {
    (":",): "`:`",
    (",",): "`,`",
    ("=",): "`=`",
    ("=>",): "`=>`",
    ("<-",): "`<-`",
    ("then",): "`then`",
    ("case",): "`case`",
    (";",): "a new line or `;`",
    (NAME,): "a name or an expression",
    (":", NAME): "`:` and a type",
    ("=", NAME): "`=` and a value",
    ("yield", NAME): "`yield`",
}
_MENDING_BUDGET = 30_000  # tokens, over all attempts at one statement
_LONGEST_MENDED = 3_000  # tokens; on garbage, tree-sitter's own recovery is quadratic
_TOO_DEEP = f"this is nested more than {MAX_DEPTH} levels deep, which is the limit; split it up"
_DEPTH_CHANGE = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}


@record
class ParsedStatement:
    """The definitions that one statement makes, and its syntax errors."""

    nodes: Sequence[t.Definition]
    errors: Sequence[t.ParseError]
    has_unsupported: bool = False


@record
class _Failure:
    """An attempt to parse a statement that has failed, with the tokens that may be at fault."""

    suspects: Sequence[int]  # indexes of tokens, the likeliest first


class StatementReader:
    """Parses statements, and repairs those that the grammar rejects."""

    def __init__(self, grammar: Grammar, docs: Mapping[int, str]) -> None:
        self._grammar = grammar
        self._docs = docs

    def read(self, tokens: Sequence[Token], may_mend: bool) -> ParsedStatement:
        tokens = as_annotations(tokens)
        keyword = _defining_keyword(tokens)
        try:
            _check_depth(tokens)
            attempt = self._attempt(tokens)
            if isinstance(attempt, ParsedStatement):
                return attempt
            if may_mend and (mended := self._mend(tokens, attempt.suspects)):
                return mended
            error = _unexpected(tokens, attempt.suspects[0])
        except TooDeep as deep:
            error = t.ParseError(deep.token.start, deep.token.end, _TOO_DEEP)
        return ParsedStatement(self._salvage(tokens, keyword), [error])

    def _attempt(self, tokens: Sequence[Token]) -> ParsedStatement | _Failure:
        keyword = _defining_keyword(tokens)
        symbol = "" if keyword is None else tokens[keyword].symbol
        # The grammar knows a case only inside an enum, and an enum only with a body.
        before = ("enum", NAME, "{") if symbol == "case" else ()
        behind = {"case": ("}",), "enum": ("{", "}")}.get(symbol, ())
        tree = self._grammar.parse(
            [
                *(implied(added, tokens[0].start) for added in before),
                *tokens,
                *(implied(added, tokens[-1].end) for added in behind),
            ]
        )
        result = self._convert(tree, in_enum=bool(before))
        if isinstance(result, ParsedStatement):
            return result
        return _Failure([min(max(i - len(before), 0), len(tokens)) for i in result.suspects])

    def _convert(self, tree: ConcreteTree, in_enum: bool) -> ParsedStatement | _Failure:
        if fault := tree.first_fault():
            first, last = tree.first_index(fault), tree.last_index(fault)
            inside = [tree.first_index(child) for child in reversed(fault.children[-8:])]
            return _Failure([first, last + 1, *inside] if first == last else [last + 1, *inside])
        nodes = tree.root.named_children
        if in_enum:
            nodes = nodes[0].children[-1].named_children
        if len(nodes) != 1:
            return _Failure([tree.first_index(nodes[1]) if nodes else 0])
        reader = DefinitionReader(tree, self._docs)
        try:
            return ParsedStatement(reader.members(nodes[0]), reader.errors, reader.met_unsupported)
        except GrammarMismatch as misread:
            return _Failure([misread.index])

    def _mend(self, tokens: Sequence[Token], suspects: Sequence[int]) -> ParsedStatement | None:
        """Looks for one insertion or deletion that makes the statement whole."""
        if len(tokens) > _LONGEST_MENDED:
            return None
        attempts = range(_MENDING_BUDGET // len(tokens))
        for _, (edited, error) in zip(attempts, _edits(tokens, suspects), strict=False):
            attempt = self._attempt(edited)
            # A mend that makes, say, an assignment is not what the user had in mind.
            if (
                isinstance(attempt, ParsedStatement)
                and not attempt.errors
                and not attempt.has_unsupported
            ):
                return ParsedStatement(attempt.nodes, [error])
        return None

    def _salvage(self, tokens: Sequence[Token], keyword: int | None) -> Sequence[t.Definition]:
        """The signature if it can be read, else the name, so that callers are not in error too."""
        start, end = tokens[0].start, tokens[-1].end
        if keyword is not None:
            symbol = tokens[keyword].symbol
            hole = Token(NAME, "", end, end)
            unknown = [implied(":", end), hole] if symbol in ("def", "val") else []
            body = [implied("=", end), hole] if symbol in ("def", "val", "type") else []
            equals = next((i for i in _outermost(tokens) if tokens[i].symbol == "="), 0)
            named = keyword + 2
            for header in (
                tokens[:equals],
                [*tokens[:named], *unknown],
                [*tokens[keyword:named], *unknown],
            ):
                try:
                    _check_depth(header)
                    attempt = self._attempt([*header, *body]) if header else None
                except TooDeep:
                    continue
                if isinstance(attempt, ParsedStatement):
                    return attempt.nodes
        return [t.Invalid(start, end)]


def _edits(
    tokens: Sequence[Token], suspects: Sequence[int]
) -> Iterator[tuple[list[Token], t.ParseError]]:
    near = (suspect + step for step in (0, -1, 1, -2, 2, -3) for suspect in suspects)
    places = list(dict.fromkeys(i for i in near if 0 <= i <= len(tokens)))
    for index in dict.fromkeys([0, 1, *places]):
        if index < len(tokens) and (keyword := _misspelt_keyword(tokens[index])):
            token = tokens[index]
            message = f"did not expect {token.describe()} here; did you mean `{keyword}`?"
            edited = [*tokens[:index], token.read_as(keyword), *tokens[index + 1 :]]
            yield edited, t.ParseError(token.start, token.end, message, keyword)
    for index in filter(None, places):
        for symbols, what in _INSERTIONS.items():
            added = [implied(symbol, tokens[index - 1].end) for symbol in symbols]
            yield [*tokens[:index], *added, *tokens[index:]], _expected(tokens, index, what)
    for index in places:
        if index < len(tokens) > 1 and tokens[index].symbol not in _DEPTH_CHANGE:
            yield [*tokens[:index], *tokens[index + 1 :]], _unexpected(tokens, index)


def _misspelt_keyword(token: Token) -> str | None:
    if token.symbol != NAME:
        return None
    from difflib import get_close_matches  # only broken files pay for importing it

    candidates = sorted(DEFINITION_KEYWORDS | MODIFIERS | {"case", "extends"})
    return next(iter(get_close_matches(token.text, candidates, n=1, cutoff=0.65)), None)


def _expected(tokens: Sequence[Token], index: int, what: str) -> t.ParseError:
    if index < len(tokens) and tokens[index].text and tokens[index].indent < 0:
        found = tokens[index]
        return t.ParseError(found.start, found.end, f"expected {what} before {found.describe()}")
    last = _written_before(tokens, index)
    return t.ParseError(last.start, last.end, f"expected {what} after {last.describe()}")


def _unexpected(tokens: Sequence[Token], index: int) -> t.ParseError:
    if index >= len(tokens) or not tokens[index].text:
        return _expected(tokens, index, "more")
    token = tokens[index]
    message = f"did not expect {token.describe()} here"
    if token.symbol in EXPRESSION_KEYWORDS and index and tokens[index - 1].symbol == OPERATOR:
        message += "; as an operand, it needs parentheses around it"
    return t.ParseError(token.start, token.end, message)


def _written_before(tokens: Sequence[Token], index: int) -> Token:
    return next((token for token in reversed(tokens[:index]) if token.text), tokens[0])


def _check_depth(tokens: Sequence[Token]) -> None:
    """Spares tree-sitter what would be refused anyway."""
    if len(tokens) > MAX_DEPTH:
        depth = 0
        for token in tokens:
            depth += _DEPTH_CHANGE.get(token.symbol, 0)
            if depth > MAX_DEPTH:
                raise TooDeep(token)


def _outermost(tokens: Sequence[Token]) -> Iterator[int]:
    """The indexes of the tokens that are in no brackets."""
    depth = 0
    for index, token in enumerate(tokens):
        depth += _DEPTH_CHANGE.get(token.symbol, 0)
        if depth == 0:
            yield index


def _defining_keyword(tokens: Sequence[Token]) -> int | None:
    for index in _outermost(tokens):
        symbol = tokens[index].symbol
        if symbol in DEFINITION_KEYWORDS or symbol == "case":
            return index
        if symbol in ("=", "extension") or symbol in EXPRESSION_KEYWORDS:
            break
    return None
