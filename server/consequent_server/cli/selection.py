"""Which declarations `--only` and `--shard` stand for."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from consequent.semantics.analysis import Analysis, Declaration
from consequent.workspace.settings import Shard


@dataclass(frozen=True, slots=True)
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
    """Deals the declarations of all files out in turn, so each is in exactly one shard."""
    index, count = (0, 1) if shard is None else (shard.index - 1, shard.count)
    dealt = 0
    for position, analysis in enumerate(analyses):
        starts = [
            declaration.name_span.start
            for declaration in analysis.declarations
            if not only or any(is_named(analysis, declaration, name) for name in only)
        ]
        yield Part(frozenset(starts[(index - dealt) % count :: count]), position % count == index)
        dealt += len(starts)
