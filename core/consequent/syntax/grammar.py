"""Runs tree-sitter-scala on a statement's tokens."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate

import tree_sitter
import tree_sitter_scala

from consequent.syntax.tokens import Token

Concrete = tree_sitter.Node


class Grammar:
    def __init__(self) -> None:
        self._parser = tree_sitter.Parser(tree_sitter.Language(tree_sitter_scala.language()))

    def parse(self, tokens: Sequence[Token]) -> ConcreteTree:
        line = " ".join([token.symbol.strip() for token in tokens])
        return ConcreteTree(self._parser.parse(line.encode()).root_node, tokens)


class ConcreteTree:
    """tree-sitter's tree, with the way back from its nodes to the tokens."""

    def __init__(self, root: Concrete, tokens: Sequence[Token]) -> None:
        self.root = root
        self.tokens = tokens
        starts = accumulate([len(token.symbol.strip()) + 1 for token in tokens], initial=0)
        self._starts = list(starts)

    def first_index(self, node: Concrete) -> int:
        return min(bisect_right(self._starts, node.start_byte + 1), len(self.tokens)) - 1

    def last_index(self, node: Concrete) -> int:
        return max(min(bisect_left(self._starts, node.end_byte), len(self.tokens)) - 1, 0)

    def first(self, node: Concrete) -> Token:
        return self.tokens[self.first_index(node)]

    def last(self, node: Concrete) -> Token:
        return self.tokens[self.last_index(node)]

    def first_fault(self) -> Concrete | None:
        """The first node that is an error or that tree-sitter had to make up."""
        node = self.root
        if not node.has_error:
            return None
        while faulty := next((child for child in node.children if child.has_error), None):
            node = faulty
        return node
