"""Which declarations `--only` and `--shard` stand for."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from consequent.frontend.analysis import Analysis, Declaration
from consequent.records import record
from consequent.workspace.settings import Shard


@record
class Part:
    """What one run reports of one file."""

    declarations: frozenset[int]  # by where their names start
    has_problems: bool  # those outside every declaration

    def __call__(self, declaration: Declaration) -> bool:
        return declaration.name_span.start in self.declarations


def is_named(analysis: Analysis, declaration: Declaration, name: str) -> bool:
    """By its bare name or that of a local function, or by the end of its qualified name."""
    return declaration.name == name or any(
        analysis.sources[function].name == name or f".{function}".endswith(f".{name}")
        for function in declaration.functions
    )


def no_such_name(name: str, analyses: Iterable[Analysis]) -> str:
    import difflib

    known = {it.name for analysis in analyses for it in analysis.declarations}
    close = difflib.get_close_matches(name, sorted(known), n=1)
    return f"no declaration is named `{name}`" + (f"; did you mean `{close[0]}`?" if close else "")


def parts(analyses: Iterable[Analysis], only: Sequence[str], shard: Shard | None) -> Iterator[Part]:
    """The part of each file. Every declaration and every other problem is in exactly one shard."""
    if shard is None:
        # A file at a time, so that the workers start on one while the next is analysed.
        return (_part(_chosen(it, only), has_problems=True) for it in analyses)
    from consequent_server.cli.shards import divide, tasks_of

    chosen = [(analysis, _chosen(analysis, only)) for analysis in analyses]
    tasks = tasks_of([(analysis, it) for analysis, declarations in chosen for it in declarations])
    shards, index = iter(divide(tasks, shard.count)), shard.index - 1
    return (
        _part([it for it in declarations if next(shards) == index], number % shard.count == index)
        for number, (_, declarations) in enumerate(chosen)
    )


def _chosen(analysis: Analysis, only: Sequence[str]) -> list[Declaration]:
    return [
        declaration
        for declaration in analysis.declarations
        if not only or any(is_named(analysis, declaration, name) for name in only)
    ]


def _part(declarations: Iterable[Declaration], has_problems: bool) -> Part:
    return Part(frozenset(it.name_span.start for it in declarations), has_problems)
