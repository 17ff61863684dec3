"""What the front end knows about one file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import field

from consequent.ir.program import Program
from consequent.lowering.sources import FunctionSource
from consequent.records import record
from consequent.semantics.problems import Problem
from consequent.syntax.span import Span


@record
class Declaration:
    """What gets a verdict: a non-local `def` or `val`; a class with an invariant or a fault."""

    name: str
    name_span: Span
    span: Span
    functions: tuple[str, ...]  # its own core function first, then those lifted out of it
    problems: tuple[Problem, ...]


@record
class Changes:
    """How two analyses of a file differ, if at most its bodies and positions do."""

    declarations: frozenset[int] = frozenset()  # positions in `Analysis.declarations`
    functions: frozenset[str] = frozenset()  # changed, added or removed, in any file


@record(frozen=False, eq=False)
class History:
    """A link in a chain of analyses. It points forwards, so what nobody can ask about is freed."""

    changes: Changes = field(default_factory=Changes)  # since the link before
    next: History | None = None

    def followed_by(self, changes: Changes) -> History:
        self.next = History(changes)
        return self.next


@record
class Analysis:
    path: str
    declarations: Sequence[Declaration]
    problems: tuple[Problem, ...]  # those outside every declaration
    program: Program  # with what the file imports; the prelude is loaded as it is looked up
    sources: Mapping[str, FunctionSource]  # by the names in `program.functions`
    axioms: tuple[str, ...]  # the axioms and facts in force here, imported ones first
    imports: tuple[str, ...]  # the paths of the other files that it depends on
    # For a function of an object, those of the object's `val`s and statements, which run first.
    initialisers: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    history: History = field(default_factory=History, compare=False)

    def changes_since(self, older: Analysis) -> Changes | None:
        """How this differs from an older analysis of the file. None if anything may."""
        declarations: set[int] = set()
        functions: set[str] = set()
        step = older.history
        while step is not self.history:
            if step.next is None:
                return None
            step = step.next
            declarations |= step.changes.declarations
            functions |= step.changes.functions
        return Changes(frozenset(declarations), frozenset(functions))
