"""The way back from the core language to positions and the user's names."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import field
from operator import attrgetter

from consequent.frontend.analysis import Analysis
from consequent.frontend.project import Project
from consequent.ir.expressions import Expr, walk
from consequent.ir.program import Function, bare_name
from consequent.ir.runs import Place, Variable
from consequent.records import record
from consequent.syntax.span import Span
from consequent.workspace.premises import FunctionInFile
from consequent.workspace.report import (
    Reference,
)


@record
class SourceMap:
    """The positions and names of a file and its imports, as they were when a report was made."""

    path: str
    files: Mapping[str, tuple[str, Analysis]]
    library_text: Callable[[str], str]
    project: Project  # for how calls are spelled
    _nodes: dict[str, dict[int, Expr]] = field(default_factory=dict)  # by function and site

    @property
    def analysis(self) -> Analysis:
        return self.files[self.path][1]

    def function(self, name: str) -> Function:
        return self.analysis.program.functions[name]

    def node(self, place: Place) -> Expr | None:
        """The outermost node at a place."""
        if place.function not in self._nodes:
            nodes = list(walk(*self.function(place.function).expressions()))
            self._nodes[place.function] = {node.site: node for node in reversed(nodes)}
        return self._nodes[place.function].get(place.site)

    def span(self, place: Place) -> Span:
        source = self.analysis.sources[place.function]
        return source.site_span(place.site) if place.site >= 0 else source.name_span

    def source_text(self, span: Span) -> str:
        text = self.files[span.path][0] if span.path in self.files else self.library_text(span.path)
        return text[span.start : span.end]

    def bare(self, function: str) -> str:
        source = self.analysis.sources.get(function)
        return bare_name(function) if source is None else source.name

    def variable(self, variable: Variable) -> str | None:
        return self.analysis.sources[variable.function].variable_name(variable.index)

    def references(self, functions: Iterable[FunctionInFile]) -> tuple[Reference, ...]:
        found: dict[str, Reference] = {}
        for function, path in functions:
            analysis = self.files[path][1] if path in self.files else self.analysis
            if (source := analysis.sources.get(function)) is not None:
                is_built_in = source.span.path not in self.files
                found[function] = Reference(source.name, source.name_span, function, is_built_in)
        return tuple(sorted(found.values(), key=attrgetter("name", "function"))) if found else ()

    def local_references(self, functions: Iterable[str]) -> tuple[Reference, ...]:
        return self.references(FunctionInFile(function, self.path) for function in functions)
