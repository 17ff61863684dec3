"""What all conversions share: positions, names, and the ways to fail."""

from __future__ import annotations

from collections.abc import Mapping

from consequent.syntax.grammar import Concrete, ConcreteTree
from consequent.syntax.limits import MAX_DEPTH
from consequent.syntax.tokens import NAME, OPERATOR, Token
from consequent.syntax.tree import Name, ParseError, Unsupported

_NAME_SYMBOLS = {NAME, OPERATOR, "_", "|", "*", "+", "-", "!", "~"}
_LEAVES = {"identifier", "type_identifier", "operator_identifier", "wildcard"}


class GrammarMismatch(Exception):
    """tree-sitter accepted what Scala does not, as it does a keyword in the place of a name."""

    def __init__(self, index: int) -> None:
        super().__init__(index)
        self.index = index  # of the token


class TooDeep(Exception):
    """Raised where a member is nested past the limit."""

    def __init__(self, token: Token) -> None:
        super().__init__(token)
        self.token = token


class Reader:
    """The base of the converters from tree-sitter's nodes to the syntax tree."""

    def __init__(self, tree: ConcreteTree, docs: Mapping[int, str]) -> None:
        self.tree = tree
        self.span = tree.span
        self.docs = docs  # by the offset of what they describe
        self.errors: list[ParseError] = []
        self.met_unsupported = False
        self._depth = 0

    def name(self, node: Concrete) -> Name:
        token = self.tree.first(node)
        if token.symbol not in _NAME_SYMBOLS:
            raise self.mismatch(node)
        return Name(token.start, token.end, token.text.strip("`"))

    def path(self, node: Concrete) -> tuple[Name, ...]:
        """The names in `a.b.c`."""
        if node.type in _LEAVES:
            return (self.name(node),)
        tokens = self.tree.tokens[self.tree.first_index(node) : self.tree.last_index(node) + 1]
        if any(token.symbol not in (NAME, ".") for token in tokens):
            raise self.mismatch(node)
        return tuple(Name(t.start, t.end, t.text.strip("`")) for t in tokens[::2])

    def field(self, node: Concrete, name: str) -> Concrete:
        child = node.child_by_field_name(name)
        if child is None:
            raise self.mismatch(node)
        return child

    def unsupported(self, node: Concrete, what: str) -> Unsupported:
        self.met_unsupported = True
        return Unsupported(*self.span(node), what)

    def report(self, node: Concrete, message: str) -> None:
        self.errors.append(ParseError(*self.span(node), message))

    def mismatch(self, node: Concrete) -> GrammarMismatch:
        return GrammarMismatch(self.tree.first_index(node))

    def descend(self, node: Concrete, levels: int = 1) -> None:
        self._depth += levels
        if self._depth > MAX_DEPTH:
            raise TooDeep(self.tree.first(node))

    def ascend(self, levels: int = 1) -> None:
        self._depth -= levels


def children_of_type(node: Concrete, *types: str) -> list[Concrete]:
    return [child for child in node.children if child.type in types]


def after(node: Concrete, symbol: str) -> list[Concrete]:
    """The named children that follow the first `symbol`."""
    children = node.children
    index = next((i for i, child in enumerate(children) if child.type == symbol), len(children))
    return [child for child in children[index + 1 :] if child.is_named]
