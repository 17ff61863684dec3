"""Stating the lemma that an `unknown` obligation lacks, which leaves the user a smaller problem."""

from __future__ import annotations

from collections.abc import Iterator

from consequent import tuning
from consequent.ide.fixes.fix import Failure, Fix
from consequent.ide.fixes.found_lemmas import as_facts
from consequent.ide.goals.attempt import on_one_line


def fixes(failure: Failure) -> Iterator[Fix]:
    """The prover's guesses that it could not prove, and then the case in which it is stuck."""
    if (stuck := failure.outcome.stuck) is None:
        return
    for statement in (*stuck.unproved[: tuning.MOST_MISSING_LEMMAS], stuck.case):
        if (written := as_facts(failure, [statement])) is not None:
            (edit, names), claim = written, on_one_line(statement, failure.vocabulary)
            quote = f" `{claim}`" if len(claim) <= tuning.LONGEST_CASE_TITLE else ""
            yield Fix(f"State the missing lemma{quote}", (edit,), other=names[0])
