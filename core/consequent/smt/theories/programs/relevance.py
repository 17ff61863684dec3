"""Which folded definitions a model's failure rests on.

A model gives a value to every call, yet few of them are why the goal is false. Following only the
operands that settle each connective finds those few, as the relevancy filter of an SMT solver does.
Unfolding them first mostly ends a proof before any theory has had to look at a model.
"""

from __future__ import annotations

from collections.abc import Sequence

from consequent.smt.terms import Operator, Term
from consequent.smt.theories.model import Model
from consequent.smt.theories.programs.calls import Instance
from consequent.smt.theories.programs.evaluator import Evaluator
from consequent.smt.theories.programs.unfoldings import Need, Unfolding


class Relevance:
    """Answers for one model. It only chooses what to unfold, so it cannot make a proof wrong."""

    def __init__(self, evaluator: Evaluator, model: Model) -> None:
        self._calls = evaluator.calls
        self._pending = evaluator.unfoldings.pending
        self._ways = evaluator.context.ways
        self._model = model
        self._reached: dict[Term, bool] = {}

    def relied_on(self) -> list[Unfolding]:
        """The folded definitions that the model's run comes to, and that a proof may see."""
        return [it for it in self._pending if self._is_usable(it)]

    def behind(self, goal: Term, depth: int) -> list[Unfolding]:
        """The bodies of the folded calls that settle the goal, and of those functions' other calls.

        The other calls are mostly in hypotheses, which say of a whole what the goal asks of a part.
        """
        folded = [call for call in self._settling_calls(goal) if call.definition is None]
        names = {call.function.name for call in folded}
        alike = (call for call in self._calls.instances if call.function.name in names)
        bodies = (call.deferred for call in alike if call.origin.depth <= depth)
        return [it for it in bodies if it in self._pending and it and self._is_usable(it)]

    def _is_usable(self, unfolding: Unfolding) -> bool:
        return unfolding.need is not Need.HIDDEN and self._is_reached(unfolding.trigger)

    def _is_reached(self, guard: Term) -> bool:
        """Nothing keeps Z3 from calling a call reached, so this asks whether a way leads to it."""
        if guard not in self._reached:
            self._reached[guard] = False  # a way that goes in a circle is none
            if not self._model.holds(guard):
                return False
            if guard.head is Operator.AND:
                self._reached[guard] = all(map(self._is_reached, guard.args))
            else:
                ways = self._ways.get(guard)
                self._reached[guard] = ways is None or any(map(self._is_reached, ways))
        return self._reached[guard]

    def _settling_calls(self, goal: Term) -> list[Instance]:
        """The calls that settle the goal's value, also through the bodies stated so far."""
        found: list[Instance] = []
        seen, pending = {goal}, [goal]
        for term in pending:
            parts = self._settling(term)
            if term.head is Operator.CALL and (call := self._calls.instance(term)) is not None:
                found.append(call)
                parts = parts if call.definition is None else (*parts, call.definition)
            pending += [part for part in dict.fromkeys(parts) if part not in seen]
            seen.update(parts)
        return found

    def _settling(self, term: Term) -> Sequence[Term]:
        """The operands that are enough to give the term its value."""
        match term.head:
            case Operator.AND | Operator.OR:
                decisive = term.head is Operator.OR
                first = next((arg for arg in term.args if self._model.holds(arg) == decisive), None)
                return term.args if first is None else (first,)
            case Operator.ITE:
                return term.args[0], term.args[1 if self._model.holds(term.args[0]) else 2]
            case _:
                return term.args
