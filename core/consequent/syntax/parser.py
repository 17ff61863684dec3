"""Text to a syntax tree."""

from __future__ import annotations

from consequent.syntax.tree import SourceFile


class Parser:
    """Parses the successive versions of one file, reusing what an edit leaves alone."""

    def parse(self, text: str) -> SourceFile:
        """Never raises: what cannot be read is in the `errors` of a member."""
        raise NotImplementedError


def parse(text: str) -> SourceFile:
    return Parser().parse(text)
