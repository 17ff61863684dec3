"""What the search for lemmas reports: the proof that it found, or where it is stuck.

Like the rest of an outcome, this is plain data without positions or names of variables.
"""

from __future__ import annotations

from enum import StrEnum

from consequent.ir.runs import Variable
from consequent.ir.sorts import Sort
from consequent.records import record


class PhraseKind(StrEnum):
    """The comments say what a phrase's `name` is."""

    VARIABLE = "variable"
    NUMBER = "number"  # the value in hexadecimal, also of a Boolean or a character
    TEXT = "text"  # the string
    PRIMITIVE = "primitive"  # the value of an `Op`
    CALL = "call"  # the function
    CONSTRUCT = "construct"  # the constructor, as for the next two
    SELECT = "select"
    IS = "is"
    IF = "if"
    LAMBDA = "lambda"  # its arguments are its variables, then its body
    APPLY = "apply"
    ANYTHING = "anything"  # the value of an expression that fails


@record
class Phrase:
    """An expression without blocks or sites, in one class so that the cache can store it."""

    kind: PhraseKind
    sort: Sort
    name: str = ""
    args: tuple[Phrase, ...] = ()
    type_args: tuple[Sort, ...] = ()
    field: int = 0  # the position of a selected field, or the number of a variable


@record
class Statement:
    """For all values of its variables that meet the hypotheses, the conclusion is true."""

    hypotheses: tuple[Phrase, ...]
    conclusion: Phrase
    # What its proof's induction is on: some variables, or a call whose recursion it follows.
    induction: tuple[Phrase, ...] = ()
    # By number, the variable of the source that each stands for, if it stands for one.
    origins: tuple[Variable | None, ...] = ()


@record
class FoundProof:
    """Each lemma comes after those that it uses."""

    goal: Statement | None = None  # as it was proved, if by induction
    lemmas: tuple[Statement, ...] = ()


@record
class StuckProof:
    """The most promising attempt at a proof that was not finished."""

    goal: Statement  # with the induction of that attempt
    case: Statement  # what remains to be shown, with the induction hypothesis among its own
    values: tuple[Phrase, ...]  # of the goal's variables in that case, over the case's variables
    proved: tuple[Statement, ...]  # the lemmas that were found on the way
    unproved: tuple[Statement, ...]  # the conjectures that passed their tests, but found no proof
