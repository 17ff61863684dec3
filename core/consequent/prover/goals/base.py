"""What the prover needs of any goal."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Generic

from consequent.ir.program import Program
from consequent.prover.answers import Evidence, Proved
from consequent.prover.premises import premises_of
from consequent.smt.query import Query
from consequent.smt.terms import Term
from consequent.smt.theories.model_values import ModelValues
from consequent.smt.theories.programs.calls import Policy
from consequent.vcgen.outcome import Premise


class Goal(ABC, Generic[Evidence]):
    """Something to prove, and the means to see it fail. One object serves one proof.

    The prover calls `state` first, and the other methods from the states of the same names.
    """

    is_testable = False

    def __init__(self, title: str, program: Program, policy: Policy) -> None:
        self.title = title  # a noun phrase, for the log
        self.program = program
        self.policy = policy

    @abstractmethod
    def state(self, query: Query) -> None:
        """Assumes the hypotheses, and the opposite of the conclusion."""

    def validate(self, values: ModelValues) -> Evidence | None:
        """Evidence that the goal is false at the values of a model, if it is."""
        return None

    def test(self, work: int) -> Evidence | None:
        """Looks for such evidence without a model, for a goal that `is_testable`."""
        return None

    def has_last_test(self) -> bool:
        """Whether the search should leave work for a test that its caller makes afterwards."""
        return False

    def prove_lazily(self, work: int) -> Proved | None:
        """Starts or continues a proof in a second query, which states only what it needs."""
        return None

    def induct(self) -> None:
        """Assumes the induction hypotheses that were too costly to begin with."""
        return

    def may_find_lemmas(self) -> bool:
        """Whether `find_lemmas` is worth calling, or calling again."""
        return False

    def induct_directly(self, work: int) -> Proved | None:
        """A proof by one induction, for a goal whose lemmas are likely to be written already."""
        return None

    def find_lemmas(self, work: int) -> Proved | None:
        """Looks for lemmas or contracts, proves them, and proves the goal with them."""
        return None

    def close(self) -> None:
        """Releases the queries that it has opened itself."""
        return

    def premises(self, query: Query, core: Sequence[Term]) -> set[Premise]:
        """What a proof rests on, given the labels that it used."""
        return premises_of(query, core)


class Formula(Goal[Evidence]):
    """A goal that is stated by one function, and perhaps validated by another."""

    def __init__(
        self,
        title: str,
        program: Program,
        policy: Policy,
        state: Callable[[Query], object],
        validate: Callable[[ModelValues], Evidence | None] = lambda _: None,
    ) -> None:
        super().__init__(title, program, policy)
        self._state = state
        self._validate = validate

    def state(self, query: Query) -> None:
        self._state(query)

    def validate(self, values: ModelValues) -> Evidence | None:
        return self._validate(values)
