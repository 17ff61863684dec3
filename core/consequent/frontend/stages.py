"""A declaration's code at each stage of its lowering, for `explain --dump`."""

from __future__ import annotations

from consequent.frontend.analysis import Declaration
from consequent.frontend.project import Project
from consequent.lowering.dump import dump
from consequent.lowering.pipeline import PASSES, TYPED
from consequent.semantics.typed import Member

STAGES = (TYPED, *(step.name for step in PASSES))


def dump_stages(project: Project, declaration: Declaration) -> dict[str, str]:
    """The text of its tree after each stage. It is empty for a declaration without code."""
    revision, span = project.revision(), declaration.name_span
    texts: dict[str, str] = {}

    def observe(stage: str, member: Member) -> None:
        texts[stage] = "\n".join(map(dump, member.functions))

    for symbol in revision.files[span.path].symbols.by_key.values():
        if symbol.member.offset + symbol.name.start == span.start:
            revision.checked(symbol)  # so that the inferred types that it needs are at hand
            revision.run(symbol, observe_stage=observe)
    return texts
