"""What calls of the library's list functions say about one element.

`xs.forall(p)` is a claim about each element of `xs`, and each element of `xs.map(f)` is `f` of one
of `xs`. Unfolding never shows that, since the element can be anywhere in the list. These lemmas are
instantiated at the elements that are watched.
"""

from __future__ import annotations

from dataclasses import dataclass

from consequent import tuning
from consequent.ir.sorts import TUPLE
from consequent.smt.terms import Term
from consequent.smt.theories.model import Model
from consequent.smt.theories.programs.calls import Instance
from consequent.smt.theories.programs.evaluator import Evaluator
from consequent.smt.theories.programs.frames import Frame, Origin
from consequent.smt.theories.theory import Theory

_LIST = "stainless.collection.List."
_TESTS = ("forall", "exists")
_SOURCES = ("map", "flatMap", "zip", "range")


@dataclass(slots=True)
class _Element:
    term: Term
    # It was made up for the call with this number, whose argument no later call can have built.
    made_for: int | None
    calls_seen: int = 0


class ElementClaims(Theory):
    def __init__(self, evaluator: Evaluator) -> None:
        super().__init__(evaluator.context)
        self._evaluator = evaluator
        self._elements: list[_Element] = []

    def watch(self, element: Term, made_for: int | None = None) -> None:
        if len(self._elements) < tuning.MOST_WATCHED_ELEMENTS:
            self._elements.append(_Element(element, made_for))

    def examine(self, model: Model) -> None:
        calls = self._evaluator.calls.instances
        for element in self._elements:  # both lists can grow meanwhile
            while (number := element.calls_seen) < len(calls):
                element.calls_seen += 1
                call = calls[number]
                if call.function.library and call.origin.depth == 0:
                    self._instantiate(call, number, element)

    def _instantiate(self, call: Instance, number: int, element: _Element) -> None:
        member, term = call.function.name.removeprefix(_LIST), element.term
        is_earlier = element.made_for is None or number < element.made_for
        if member in _TESTS and call.args[0].sort.args[0] == term.sort:
            self._test(call, term, is_forall=member == "forall")
        elif member in _SOURCES and is_earlier and call.result.sort.args[0] == term.sort:
            self._source(member, call, number, term)

    def _test(self, call: Instance, element: Term, *, is_forall: bool) -> None:
        terms, (whole, test) = self.terms, call.args
        saw_all = call.result if is_forall else terms.not_(call.result)
        guard = terms.and_(call.reached, saw_all, self._is_in(element, whole))
        passes = self._apply(test, element, guard)
        self.context.assume_if(guard, passes if is_forall else terms.not_(passes))

    def _source(self, member: str, call: Instance, number: int, element: Term) -> None:
        terms = self.terms
        guard = terms.and_(call.reached, self._is_in(element, call.result))
        if member == "range":
            start, until = call.args
            claims = [terms.not_(terms.less(element, start)), terms.less(element, until)]
        elif member == "zip":
            parts = [terms.select(TUPLE, position, element) for position in range(2)]
            claims = [self._is_in(*pair) for pair in zip(parts, call.args, strict=True)]
            for part in parts:
                self.watch(part, number)
        else:
            whole, function = call.args
            origin = terms.fresh(whole.sort.args[0])
            self.watch(origin, number)
            image = self._apply(function, origin, guard)
            is_image = terms.equal if member == "map" else self._is_in
            claims = [self._is_in(origin, whole), is_image(element, image)]
        self.context.assume_if(guard, terms.and_(*claims))

    def _is_in(self, element: Term, whole: Term) -> Term:
        return self.terms.member(element, self.terms.content(whole))

    def _apply(self, function: Term, element: Term, guard: Term) -> Term:
        frame = Frame("", origin=Origin(essential=False))
        return self._evaluator.closures.apply(function, (element,), frame, guard)
