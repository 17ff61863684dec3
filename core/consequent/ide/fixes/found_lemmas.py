"""The lemmas that a proof has found, as facts in the file, so that it needs no search again."""

from __future__ import annotations

import re

from consequent.ide.fixes.fix import Failure, Fix
from consequent.ide.fixes.style import Style
from consequent.ide.lemmas import lemma_text
from consequent.ide.scala import fresh_name

_IMPORTS_FACT = re.compile(r"^import\s+consequent\.[_*]", re.MULTILINE)


def fix(proved: Failure) -> tuple[Fix, list[str]] | None:
    """The fix, if there are lemmas and a place for them, with the names that it gives them."""
    layout, found = proved.layout(proved.outermost.name), proved.outcome.found
    if layout is None or found is None or not found.lemmas:
        return None
    text = proved.project.text(proved.analysis.path)
    style = Style(proved.analysis.path, text)
    annotation = "@fact" if _IMPORTS_FACT.search(text) else "@consequent.fact"
    stem = layout.name if layout.name.isidentifier() else "operator"
    taken, names, lines = re.findall(r"\w+Lemma\d*", text), list[str](), list[str]()
    for statement in found.lemmas:
        names.append(fresh_name(f"{stem}Lemma", [*taken, *names]))
        lemma = lemma_text(statement, proved.vocabulary)
        lines += ["", annotation, *lemma.definition(names[-1], style.unit)]
    what = "the lemma" if len(names) == 1 else f"the {len(names)} lemmas"
    edit = style.member_after(layout.outermost, lines[1:])
    return Fix(f"Write {what} that this proof found into the file", (edit,)), names
