"""Runs tree-sitter-scala on a statement's tokens."""

from __future__ import annotations

from collections.abc import Sequence

import tree_sitter
import tree_sitter_scala

from consequent.syntax.tokens import Token

Concrete = tree_sitter.Node


class Grammar:
    """tree-sitter's parser for Scala."""

    def __init__(self) -> None:
        self._parser = tree_sitter.Parser(tree_sitter.Language(tree_sitter_scala.language()))

    def parse(self, tokens: Sequence[Token]) -> ConcreteTree:
        line = " ".join([token.symbol for token in tokens])
        return ConcreteTree(self._parser.parse(line.encode()).root_node, tokens)


class ConcreteTree:
    """tree-sitter's tree, with the way back from its nodes to the tokens."""

    def __init__(self, root: Concrete, tokens: Sequence[Token]) -> None:
        self.root = root
        self.tokens = tokens
        # For each byte of the line, the index of its token; a space goes with the one before it.
        self._owners = [i for i, token in enumerate(tokens) for _ in token.symbol + " "]
        self._owners.append(len(tokens) - 1)

    def first_index(self, node: Concrete) -> int:
        return self._owners[node.start_byte + 1]

    def last_index(self, node: Concrete) -> int:
        return self._owners[node.end_byte - 1]

    def first(self, node: Concrete) -> Token:
        return self.tokens[self._owners[node.start_byte + 1]]

    def last(self, node: Concrete) -> Token:
        return self.tokens[self._owners[node.end_byte - 1]]

    def span(self, node: Concrete) -> tuple[int, int]:
        """Where the node starts and ends in the source."""
        start = self.tokens[self._owners[node.start_byte + 1]].start
        end = self.tokens[self._owners[node.end_byte - 1]].end
        return start, end if end > start else start

    def first_fault(self) -> Concrete | None:
        """The first node that is an error or that tree-sitter had to make up."""
        node = self.root
        if not node.has_error:
            return None
        while faulty := next((child for child in node.children if child.has_error), None):
            node = faulty
        return node
