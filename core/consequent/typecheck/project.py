"""A set of source files, checked incrementally."""

from __future__ import annotations

from consequent.typecheck.analysis import Analysis


class Project:
    """Files can import from each other once they are set. Not safe for use from two threads."""

    members_checked: int  # how many bodies have been checked so far

    def set_text(self, path: str, text: str) -> None:
        raise NotImplementedError

    def remove(self, path: str) -> None:
        raise NotImplementedError

    def paths(self) -> tuple[str, ...]:
        """Those that were set."""
        raise NotImplementedError

    def text(self, path: str) -> str:
        """Of any path that a span names, the library's included."""
        raise NotImplementedError

    def analysis(self, path: str) -> Analysis:
        """The same object for as long as no file changes."""
        raise NotImplementedError


def analyze_text(text: str, path: str = "test.spec.scala") -> Analysis:
    project = Project()
    project.set_text(path, text)
    return project.analysis(path)
