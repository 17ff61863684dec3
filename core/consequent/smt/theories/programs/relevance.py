"""Which folded definitions a model's failure rests on, and which of them to unfold first.

A model gives a value to every call, yet few of them are why the goal is false. Following only the
operands that settle each connective finds those few, as the relevancy filter of an SMT solver does.
Next come the calls that speak of the same values: these are mostly in hypotheses, which say of a
whole what the goal asks of a part.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from consequent import tuning
from consequent.ir.program import Role
from consequent.ir.sorts import BOOLEAN, Kind, Sort
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.model import Key, Model
from consequent.smt.theories.programs.calls import Instance
from consequent.smt.theories.programs.evaluator import Evaluator
from consequent.smt.theories.programs.unfoldings import Need, Unfolding

_STRUCTURED = frozenset({Kind.DATA, Kind.LIST, Kind.TUPLE})
_PARTS = frozenset({Operator.SELECT, Operator.HEAD, Operator.TAIL})
_BUILT = frozenset({Operator.CONSTRUCT, Operator.CONS, Operator.NIL})

_Class = tuple[Sort, Key]  # terms that are equal in the model


class Relevance:
    """Answers for one model. It only chooses what to unfold, so it cannot make a proof wrong."""

    def __init__(self, evaluator: Evaluator, model: Model, goal: Term) -> None:
        self._calls = evaluator.calls
        self._pending = evaluator.unfoldings.pending
        self._ways = evaluator.context.ways
        self._model = model
        self._reached: dict[Term, bool] = {}
        self._made = [it for it in self._calls.instances if self._is_reached(it.reached)]

        # The terms that settle the goal, and the values and functions among them.
        self._causes = self._causes_of(goal)
        self._values = {self._class(it) for it in self._causes if _is_structured(it)}
        self._functions = {it.data[0] for it in self._causes if it.head is Operator.CALL}

        # The values whose case is in question, each with the least depth at which it is.
        self._opened: dict[_Class, int] = {}
        for term in self._causes:
            self._open(term, 0)
        for guard, term in evaluator.matched:
            if self._is_reached(guard):
                self._opened[self._class(term)] = 0
        for call in self._made:
            if (
                call.definition is not None
                and (value := self._chosen(call.definition)).head in _BUILT
            ):
                self._open(value, call.origin.depth)
            # An invariant takes the fields of every value that is read, whatever the goal is.
            for arg in () if call.function.role is Role.INVARIANT else call.args:
                self._open(arg, call.origin.depth)

    def ranked(self, blamed: Counter[Unfolding]) -> list[tuple[int, Unfolding]]:
        """What the model's run comes to and a proof may see, with its rank, the lowest first.

        Ranks grow with the depth, so nothing waits for ever behind one endless recursion.
        """
        penalties = dict(it for call in self._made for it in self._penalties(call, blamed))
        found = [
            (_rank(it, penalties.get(it)), it)
            for it in self._pending
            if it.need is not Need.HIDDEN and self._is_reached(it.trigger)
        ]
        return sorted(found, key=lambda it: it[0])

    def _penalties(
        self, call: Instance, blamed: Counter[Unfolding]
    ) -> Iterator[tuple[Unfolding, int]]:
        body, contract = call.deferred, call.deferred_contract
        if contract is not None and contract in self._pending:
            yield contract, self._distance(call) + tuning.RANK_CONTRACT
        if body is None or body not in self._pending:
            return
        penalty = self._distance(call)
        if body.need is Need.HINT:
            penalty += tuning.RANK_HINT
        elif self._calls.is_recursive(call.function.name):
            penalty += self._for_other_topic(call) + self._for_new_cases(call, body.depth)
            if self._calls.costs.is_summed_up(call.function):
                penalty += max(tuning.RANK_SUMMED_UP - blamed[body], 0)
                blamed[body] += self._is_cause(call.result)
        yield body, penalty

    def _distance(self, call: Instance) -> int:
        """How far the call is from the goal."""
        if self._is_cause(call.result):
            return 0
        is_near = any(self._is_cause(arg) for arg in call.args if arg.args or _is_structured(arg))
        is_alike = call.function.name in self._functions
        if is_near and is_alike:
            return tuning.RANK_ALIKE
        return tuning.RANK_NEAR if is_near or is_alike else tuning.RANK_FAR

    def _for_other_topic(self, call: Instance) -> int:
        """A predicate may be a hypothesis on anything. Another function tells only of itself."""
        is_asked = call.function.name in self._functions or self._is_cause(call.result)
        return 0 if is_asked or call.result.sort == BOOLEAN else tuning.RANK_OTHER_TOPIC

    def _for_new_cases(self, call: Instance, depth: int) -> int:
        """A step of a recursion seldom helps unless something else speaks of the parts."""
        position = self._calls.descends_on(call.function)
        for arg in filter(_is_structured, call.args if position is None else [call.args[position]]):
            if self._opened.get(self._class(arg), depth + 1) <= depth:
                return 0
        return tuning.RANK_OTHER_RECURSION if position is None else tuning.RANK_NEW_CASES

    def _is_cause(self, term: Term) -> bool:
        return term in self._causes or (_is_structured(term) and self._class(term) in self._values)

    def _open(self, term: Term, depth: int) -> None:
        """Notes the value that the term builds, or those that it is a part of."""
        wholes = [term] if term.head in _BUILT else []
        while term.head in _PARTS:
            term = term.args[0]
            wholes.append(term)
        for whole in map(self._class, wholes):
            self._opened[whole] = min(self._opened.get(whole, depth), depth)

    def _chosen(self, term: Term) -> Term:
        """The branch that the model takes."""
        while term.head is Operator.ITE:
            term = self._settling(term)[1]
        return term

    def _class(self, term: Term) -> _Class:
        return term.sort, self._model.key(term)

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

    def _causes_of(self, goal: Term) -> dict[Term, None]:
        """The terms that settle the goal's value, also through the bodies stated so far."""
        seen, pending = {goal: None}, [goal]
        for term in pending:
            parts = self._settling(term)
            if term.head is Operator.CALL and (call := self._calls.instance(term)) is not None:
                parts = parts if call.definition is None else (*parts, call.definition)
            pending += [part for part in dict.fromkeys(parts) if part not in seen]
            seen.update(dict.fromkeys(parts))
        return seen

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


def _rank(unfolding: Unfolding, penalty: int | None) -> int:
    """There is no `penalty` for what is not the body or the contract of a call."""
    if unfolding.need is Need.ESSENTIAL:
        return 0
    if penalty is not None:
        return unfolding.depth + penalty
    least = tuning.LEAST_RANK_OF_A_HINT if unfolding.need is Need.HINT else 0
    return max(unfolding.depth + tuning.RANK_NEAR, least)


def _is_structured(term: Term) -> bool:
    return term.sort.kind in _STRUCTURED
