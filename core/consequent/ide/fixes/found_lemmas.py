"""The lemmas that a proof has found, as facts or contracts, so that it needs no search again."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from consequent.ide.fixes import postcondition
from consequent.ide.fixes.fix import Failure, Fix
from consequent.ide.fixes.style import Style
from consequent.ide.lemmas import expression, lemma_text
from consequent.ide.scala import fresh_name
from consequent.ir.expressions import Call, CheckKind, Var, walk
from consequent.ir.program import Role
from consequent.ir.sorts import Kind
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


def contracts(proved: Failure) -> Iterator[Fix]:
    """For each statement of the proof that is about one call, an `ensuring` on its function."""
    if (found := proved.outcome.found) is None:
        return
    # A postcondition is in the file already. What a call or a division needs is not.
    is_new = proved.target.kind is not CheckKind.POSTCONDITION
    goals = [found.goal] if found.goal and is_new else []
    for statement in (*goals, *reversed(found.lemmas)):
        conclusion, *hypotheses = map(expression, (statement.conclusion, *statement.hypotheses))
        calls = dict.fromkeys(it for it in walk(conclusion, *hypotheses) if isinstance(it, Call))
        # Of `size(mirror(t)) == size(t)`, only `mirror` has a call that stands for all its calls.
        for call in dict.fromkeys(it for it in walk(conclusion) if isinstance(it, Call)):
            function = proved.program.functions[call.function]
            is_editable = function.role is Role.ORDINARY and not function.library
            is_alone = all(it == call or it.function != call.function for it in calls)
            if not (is_editable and is_alone and _is_general(call)) or function.outputs:
                continue
            if contract := postcondition.stating(proved, call, hypotheses, conclusion):
                yield contract
                break


def _is_general(call: Call) -> bool:
    """Whether its arguments are different variables, of values and of types."""
    are_variables = all(isinstance(it, Var) for it in call.args) and all(
        it.kind is Kind.VARIABLE for it in call.type_args
    )
    return are_variables and len(set(call.args)) == len(call.args)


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
