"""What was tried on an obligation that is `unknown` or `weak`, and what the user can do next."""

from __future__ import annotations

import re
from collections.abc import Iterator

from consequent import tuning
from consequent.ide.explanation import Explanation
from consequent.ide.fixes import induction
from consequent.ir.expressions import CheckKind
from consequent.ir.program import Role
from consequent.vcgen.outcome import Verdict
from consequent.workspace import loop_wording, messages
from consequent.workspace.page import Block, Bullets, Paragraph, Row, formulas, sentence
from consequent.workspace.report import ObligationReport

_NUMBER = re.compile(r"-?\b\d+")


def next_step(obligation: ObligationReport, explanation: Explanation) -> Iterator[Block]:
    if obligation.verdict in (Verdict.UNKNOWN, Verdict.WEAK):
        yield Paragraph(f"Next step: {_step(obligation, explanation)}.", is_advice=True)


def _step(obligation: ObligationReport, explanation: Explanation) -> str:
    outcome, program = obligation.outcome, obligation.obligation.program
    assert outcome is not None
    if obligation.verdict is Verdict.WEAK:
        if not obligation.too_weak:
            return "mend the checks that come before this one"
        if loops := [
            it for it in obligation.too_weak if program.functions[it.function].role is Role.LOOP
        ]:
            return loop_wording.remedy(loops)
        names = messages.listed([it.name for it in obligation.too_weak])
        hidden = any(program.functions[it.function].opaque for it in obligation.too_weak)
        return f"say more in the `ensuring` of {names}" + hidden * ", or `unfold` the call here"
    is_in_loop = program.functions[obligation.obligation.target.function].role is Role.LOOP
    if obligation.kind is CheckKind.TERMINATION and is_in_loop:
        return "start the loop's body with `decreases` of a number that each iteration lowers"
    if obligation.kind is CheckKind.TERMINATION:
        return (
            "give `decreases` a value that is never negative, and that each recursive call lowers"
        )
    if obligation.decidable:
        return "check it with a larger budget, since it is in the decidable fragment"
    guesses = () if explanation.attempt is None else explanation.attempt.unproved
    if len(guesses) > 1 and len({_NUMBER.sub("", it) for it in guesses}) == 1:
        return "find the pattern in the guesses below, and state it as one lemma"
    if guesses:
        guess = messages.quoted(guesses[0], 2 * tuning.LONGEST_CASE_TITLE)
        return f"prove {guess or 'one of the guesses below'} as a `@fact`; see the quick fixes"
    if induction.subjects(obligation.obligation):
        return "write out an induction (see the quick fixes), and add hints to its open cases"
    return (
        "write the steps from what is known to the goal as `assert`s, and prove the first one "
        "that is not accepted as a lemma of its own"
    )


def attempts(obligation: ObligationReport, explanation: Explanation) -> Iterator[Block]:
    if obligation.verdict is not Verdict.UNKNOWN or obligation.outcome is None:
        return
    tried = ["Looking for an input on which it fails. None was found."]
    if obligation.kind is not CheckKind.TERMINATION:
        tried.append("Unfolding the definitions of the functions that it calls.")
    elif not explanation.goal:
        tried.append("Looking for a measure among the sizes and numbers that it is given.")
    if obligation.obligation.axioms:
        tried.append("Instances of the axioms and facts that are in scope.")
    attempt = explanation.attempt
    if attempt is not None:
        tried.append(sentence(f"{attempt.induction or 'rewriting'}, with a search for lemmas"))
    if attempt is not None and attempt.proved:
        yield Paragraph("Lemmas that were found and proved, but were not enough:")
        yield formulas(list(map(Row, attempt.proved)))
    if attempt is not None and attempt.unproved:
        yield Paragraph("Guesses that held in every test, but were not proved:")
        yield formulas(list(map(Row, attempt.unproved)))
    yield Paragraph("What was tried:")
    yield Bullets(tuple(tried))
