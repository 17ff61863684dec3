"""What the library's `forall`, `exists`, `filter`, `map` and the like say about each element.

Unfolding never shows that an element of `xs.filter(p)` satisfies `p`, since it can be anywhere in
the list. So these claims are instantiated at the elements that a model puts in a list's content.
They are lemmas and decide nothing: a function's results can name new elements without end.
"""

from __future__ import annotations

from collections.abc import Iterator

from consequent import tuning
from consequent.ir.sorts import TUPLE, Sort, set_of
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.model import Model
from consequent.smt.theories.programs.calls import Instance
from consequent.smt.theories.programs.evaluator import Evaluator
from consequent.smt.theories.programs.frames import Frame, Origin
from consequent.smt.theories.programs.recursions import list_member
from consequent.smt.theories.programs.unfoldings import Need
from consequent.smt.theories.sets.algebra import Sets
from consequent.smt.theories.theory import Theory

# The members with a claim about each element of their list, and about each of their result.
_OF_ARGUMENT = frozenset({"forall", "exists", "filter", "map", "flatMap"})
_OF_RESULT = frozenset({"filter", "map", "flatMap", "zip", "range"})


class Elements(Theory):
    """Sets are dear, so it waits until they are spoken of, or unfolding has not been enough."""

    def __init__(self, evaluator: Evaluator, sets: Sets) -> None:
        super().__init__(evaluator.context)
        self._evaluator = evaluator
        self._sets = sets
        self._seen = 0
        self._waiting: list[Instance] = []
        self._started: list[Instance] = []
        self._is_active: bool | None = None  # None until it has a place among the unfoldings
        self._done: set[tuple[Instance, Term, bool]] = set()
        self._images: dict[Instance, list[Term]] = {}
        self._with_heads: set[Sort] = set()

    def activate(self) -> None:
        self._is_active = True
        self._start_due()

    def examine(self, model: Model) -> None:
        for call in filter(lambda call: model.holds(call.reached), self._started):
            member = list_member(call.function)
            if member in _OF_RESULT:
                explained = {model.key(image) for image in self._images.get(call, ())}
                for element in self._new_elements(call, call.result, is_result=True):
                    if model.key(element) not in explained:
                        self._done.add((call, element, True))
                        self._of_result(member, call, element)
            saw_all = member in _OF_RESULT or model.holds(self._saw_all(member, call))
            if member in _OF_ARGUMENT and saw_all:
                for element in self._new_elements(call, call.args[0], is_result=False):
                    self._done.add((call, element, False))
                    self._of_argument(member, call, element)
        self._start_due()

    def _start_due(self) -> None:
        calls = self._evaluator.calls.instances
        fresh, self._seen = calls[self._seen :], len(calls)
        waiting, self._waiting = [*self._waiting, *filter(_has_claims, fresh)], []
        for call in waiting:
            sorts = [set_of(whole.sort.args[0]) for whole in _lists(call)]
            if self._is_active or any(self.context.index.by_sort.get(sort) for sort in sorts):
                self._start(call)
            else:
                self._waiting.append(call)
        if self._waiting and self._is_active is None:
            self._is_active = False
            depth = tuning.ELEMENT_CLAIMS_DEPTH
            self._evaluator.unfoldings.defer(self.terms.true, depth, Need.HINT, self.activate)

    def _start(self, call: Instance) -> None:
        """Has the contents watched, and names the element that a result depends on."""
        terms, member = self.terms, list_member(call.function)
        self._started.append(call)
        for whole in _lists(call):
            self.context.watch(terms.content(whole))
            self._name_heads(whole.sort)
        if member in ("forall", "exists"):
            stopped = terms.and_(call.reached, terms.not_(self._saw_all(member, call)))
            self._some_element(call, stopped, passes=member == "exists")
        elif member == "filter":
            whole, result = call.args[0], call.result
            is_shorter = terms.less(terms.length(result), terms.length(whole))
            self.context.assume_if(call.reached, terms.or_(is_shorter, terms.equal(result, whole)))
            self._some_element(call, terms.and_(call.reached, is_shorter), passes=False)
            kept = terms.and_(call.reached, terms.not_(terms.is_nil(result)))
            self._some_element(call, kept, passes=True)

    def _name_heads(self, sort: Sort) -> None:
        if sort not in self._with_heads:
            self._with_heads.add(sort)
            for head in [
                term for term in self.context.classification.places if term.head is Operator.HEAD
            ]:
                if (whole := head.args[0]).sort == sort:
                    self.context.assume(
                        self.terms.or_(self.terms.is_nil(whole), self._in(head, whole))
                    )

    def _some_element(self, call: Instance, guard: Term, *, passes: bool) -> None:
        terms, (whole, test) = self.terms, call.args
        element = terms.fresh(whole.sort.args[0])
        outcome = terms.equal(self._apply(test, element, guard), terms.boolean(passes))
        self.context.assume_if(guard, terms.and_(self._in(element, whole), outcome))

    def _new_elements(self, call: Instance, whole: Term, *, is_result: bool) -> Iterator[Term]:
        """The named elements of the list in the model, that the call has no instance for."""
        content = self.terms.content(whole)
        in_model = self._sets.readings.get(content.sort)
        if in_model is None or content not in self.context.index.noticed:
            return
        parts = in_model.parts(content)
        for key, element in in_model.names.items():
            has_room = len(self._done) < tuning.MOST_ELEMENT_INSTANCES
            if has_room and key in parts and (call, element, is_result) not in self._done:
                yield element

    def _saw_all(self, member: str, call: Instance) -> Term:
        """Whether the run applied the function to every element."""
        if member in ("forall", "exists"):
            return call.result if member == "forall" else self.terms.not_(call.result)
        return self.terms.true

    def _of_argument(self, member: str, call: Instance, element: Term) -> None:
        terms, (whole, function) = self.terms, call.args
        guard = terms.and_(call.reached, self._saw_all(member, call), self._in(element, whole))
        value = self._apply(function, element, guard)
        if member == "filter":
            claim = terms.equal(self._in(element, call.result), value)
        elif member == "map":
            self._images.setdefault(call, []).append(value)
            claim = self._in(value, call.result)
        elif member == "flatMap":
            claim = terms.subset(terms.content(value), terms.content(call.result))
        else:
            claim = value if member == "forall" else terms.not_(value)
        self.context.assume_if(guard, claim)

    def _of_result(self, member: str, call: Instance, element: Term) -> None:
        terms = self.terms
        guard = terms.and_(call.reached, self._in(element, call.result))
        if member == "range":
            start, until = call.args
            claims = [terms.at_most(start, element), terms.less(element, until)]
        elif member == "zip":
            claims = list(map(self._in, terms.fields(TUPLE, element), call.args))
        elif member == "filter":
            claims = [self._in(element, call.args[0])]
        else:
            whole, function = call.args
            source = terms.fresh(whole.sort.args[0])
            image = self._apply(function, source, guard)
            is_image = terms.equal if member == "map" else self._in
            claims = [self._in(source, whole), is_image(element, image)]
        self.context.assume_if(guard, terms.and_(*claims))

    def _in(self, element: Term, whole: Term) -> Term:
        return self.terms.member(element, self.terms.content(whole))

    def _apply(self, function: Term, element: Term, guard: Term) -> Term:
        frame = Frame("", origin=Origin(essential=False))
        return self._evaluator.closures.apply(function, (element,), frame, guard)


def _has_claims(call: Instance) -> bool:
    """A call on a list that is spelled out is unfolded at once, and its last step has them."""
    is_spelled_out = call.is_unfolded and any(arg.head is Operator.CONS for arg in call.args[:1])
    return (
        list_member(call.function) in _OF_ARGUMENT | _OF_RESULT
        and call.origin.depth <= tuning.ELEMENT_CLAIMS_DEPTH
        and not is_spelled_out
    )


def _lists(call: Instance) -> list[Term]:
    member = list_member(call.function)
    return [
        *([call.args[0]] if member in _OF_ARGUMENT else []),
        *([call.result] if member in _OF_RESULT else []),
    ]
