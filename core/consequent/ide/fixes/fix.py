"""A failing obligation in its file, and an edit proposed for it."""

from __future__ import annotations

from collections.abc import Iterable

from consequent.frontend.analysis import Analysis
from consequent.frontend.project import Project
from consequent.ide.source.layout import function_layout
from consequent.ide.source.results import FunctionLayout
from consequent.ide.vocabulary import Vocabulary
from consequent.ir.expressions import Expr
from consequent.ir.inlining import Substitution
from consequent.ir.program import Function, Program
from consequent.ir.runs import Target
from consequent.records import record
from consequent.semantics.problems import Edit
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Outcome


@record
class Failure:
    """Valid until a text of the project changes."""

    project: Project
    analysis: Analysis
    obligation: Obligation
    outcome: Outcome
    siblings: tuple[Target, ...] = ()  # the other checks of the same call that fail too

    @property
    def target(self) -> Target:
        return self.obligation.target

    @property
    def program(self) -> Program:
        return self.analysis.program

    @property
    def outermost(self) -> Function:
        """The function whose parameters the counterexample gives."""
        function = self.program.functions[self.target.function]
        while function.parent is not None:
            function = self.program.functions[function.parent]
        return function

    @property
    def vocabulary(self) -> Vocabulary:
        return Vocabulary.of(self.project, self.analysis)

    def layout(self, function: str) -> FunctionLayout | None:
        return function_layout(self.project, self.analysis.path, function)


@record
class Fix:
    title: str
    edits: tuple[Edit, ...]  # in one file; they do not overlap
    # The declaration that the fix adds or changes, if it is not the failing one.
    other: str | None = None
    # Other edits, that put a failing assertion after the fix: some run must still get there.
    probe: tuple[Edit, ...] = ()
    # A bit for each sample input that it still allows. After one fix has been seen to work,
    # another of its kind is worth offering only if it allows more.
    allows: int = 0


def parameter_names(failure: Failure, function: Function) -> dict[Expr, str]:
    source, layout = failure.analysis.sources[function.name], failure.layout(function.name)
    variables = Substitution.of(function).values
    names: dict[Expr, str] = {}
    for position, param in enumerate(function.params):
        if position == 0 and layout and layout.is_method and not source.variable_name(param.index):
            names[variables[param.index]] = "this"
        elif name := source.variable_name(param.index):
            span = source.site_span(param.site)
            written = failure.project.text(span.path)[span.start : span.end]
            names[variables[param.index]] = written if written == f"`{name}`" else name
    return names


def edited(text: str, edits: Iterable[Edit]) -> str:
    parts: list[str] = []
    end = 0
    for edit in sorted(edits, key=lambda edit: edit.span):
        parts += (text[end : edit.span.start], edit.text)
        end = edit.span.end
    return "".join([*parts, text[end:]])


def moved(offset: int, edits: Iterable[Edit]) -> int:
    """Where the character at `offset` is after the edits."""
    before = (edit for edit in edits if edit.span.end <= offset)
    return offset + sum(len(edit.text) - (edit.span.end - edit.span.start) for edit in before)
