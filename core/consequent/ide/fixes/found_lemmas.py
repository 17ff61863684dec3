"""The lemmas that a proof has found, as facts in the file, so that it needs no search again."""

from __future__ import annotations

import re
from collections.abc import Sequence

from consequent.ide.fixes.fix import Failure, Fix
from consequent.ide.fixes.style import Style
from consequent.ide.lemmas import lemma_text
from consequent.ide.scala import fresh_name
from consequent.semantics.problems import Edit
from consequent.vcgen.proofs import Statement

_IMPORTS_FACT = re.compile(r"^import\s+consequent\.[_*]", re.MULTILINE)


def fix(proved: Failure) -> tuple[Fix, list[str]] | None:
    """The fix, if there are lemmas and a place for them, with the names that it gives them."""
    found = proved.outcome.found
    if found is None or not found.lemmas or (written := as_facts(proved, found.lemmas)) is None:
        return None
    edit, names = written
    what = "the lemma" if len(names) == 1 else f"the {len(names)} lemmas"
    return Fix(f"Write {what} that this proof found into the file", (edit,)), names


def as_facts(failure: Failure, statements: Sequence[Statement]) -> tuple[Edit, list[str]] | None:
    """An edit that states them after the obligation's declaration, and the names that they get."""
    if (layout := failure.layout(failure.outermost.name)) is None:
        return None
    text = failure.project.text(failure.analysis.path)
    style = Style(failure.analysis.path, text)
    annotation = "@fact" if _IMPORTS_FACT.search(text) else "@consequent.fact"
    stem = layout.name if layout.name.isidentifier() else "operator"
    taken, names, lines = re.findall(r"\w+Lemma\d*", text), list[str](), list[str]()
    for statement in statements:
        names.append(fresh_name(f"{stem}Lemma", [*taken, *names]))
        lemma = lemma_text(statement, failure.vocabulary)
        lines += ["", annotation, *lemma.definition(names[-1], style.unit)]
    return style.member_after(layout.outermost, lines[1:]), names
