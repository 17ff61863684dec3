"""Function values.

A lambda is a term over what it captures, and two lambdas that are written alike are one symbol.
Others are equal if no argument tells them apart, since a program cannot compare functions.
Any other function is known only by its results, and gets a table of them as its value.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations, islice

from consequent.interpreter.enumeration import values_of
from consequent.ir.expressions import Forall, Lambda
from consequent.ir.sorts import BOOLEAN, Kind, Sort
from consequent.ir.values import Table, Value
from consequent.records import record
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.model import Model
from consequent.smt.theories.model_values import ModelValues
from consequent.smt.theories.programs.evaluation import Evaluates
from consequent.smt.theories.programs.frames import Frame, Origin
from consequent.smt.theories.programs.lifting import lift, slot, structure
from consequent.smt.theories.programs.unfoldings import Need
from consequent.smt.theories.theory import Theory, sees

_SMALL_RESULTS = 3


@record
class Shape:
    """A lambda or a `forall`, apart from the values that it captures."""

    node: Lambda | Forall
    frame: Frame


@record
class Evaluation:
    """Of an `APPLY`, a `FORALL` or a `FILTER`."""

    reached: Term
    origin: Origin


class Closures(Theory):
    def __init__(self, evaluator: Evaluates) -> None:
        super().__init__(evaluator.context)
        self._evaluator = evaluator
        self.shapes: list[Shape] = []
        self.evaluations: dict[Term, Evaluation] = {}
        self._numbers: dict[Hashable, int] = {}
        self._closures: list[Term] = []
        self._applications: list[Term] = []
        self._linked: set[tuple[Term, Term]] = set()
        self._higher_order_calls: list[Term] = []
        self._compared: set[frozenset[Term]] = set()

    def close(self, node: Lambda | Forall, frame: Frame, guard: Term) -> Term:
        lifted, parts = lift(node, frame.variables)
        number = self._numbers.setdefault(structure(lifted, frame, {}), len(self.shapes))
        if number == len(self.shapes):
            self.shapes.append(Shape(lifted, frame))
        # No run need come to these, so nothing is assumed of them.
        args = self._evaluator.evaluate_all(tuple(parts), frame, self.terms.false)
        if isinstance(node, Lambda):
            return self.terms.make(Operator.CLOSURE, args, frame.sort(node.sort), number)
        formula = self.terms.make(Operator.FORALL, args, node.sort, number)
        return self.evaluated(formula, frame, guard)

    def apply(self, function: Term, args: tuple[Term, ...], frame: Frame, guard: Term) -> Term:
        terms = self.terms
        if function.head is Operator.CLOSURE:
            return self.enter(function, args, frame.origin, guard)
        result = terms.make(Operator.APPLY, (function, *args), function.sort.args[-1])
        return self.evaluated(result, frame, guard)

    def enter(self, closure: Term, args: tuple[Term, ...], origin: Origin, guard: Term) -> Term:
        """The body of a `CLOSURE` or `FORALL` at these arguments."""
        shape = self.shapes[closure.data]
        variables = {slot(position): part for position, part in enumerate(closure.args)}
        variables.update(zip([param.index for param in shape.node.params], args, strict=True))
        origin = replace(origin, blame=shape.frame.origin.blame)
        frame = Frame(shape.frame.function, shape.frame.types, variables, origin)
        return self._evaluator.evaluate(shape.node.body, frame, guard)

    def evaluated(self, term: Term, frame: Frame, guard: Term) -> Term:
        reached = self.context.reach(term, self._evaluator.live(frame, guard))
        self.evaluations.setdefault(
            term, Evaluation(reached, replace(frame.origin, definedness=None))
        )
        return term

    @sees(Operator.CLOSURE, Operator.APPLY, Operator.CALL)
    def notice(self, term: Term) -> None:
        if term.head is Operator.CLOSURE:
            self._closures.append(term)
        elif term.head is Operator.APPLY:
            self._applications.append(term)
        elif term.head is Operator.CALL and any(arg.head is Operator.CLOSURE for arg in term.args):
            self._higher_order_calls.append(term)

    def classify(self) -> None:
        applied = {application.args[0].sort for application in self._applications}
        for closure in self._closures:
            if closure.sort in applied:
                self.context.leave_fragment(closure, "a lambda that is used as a value")

    def examine(self, model: Model) -> None:
        if not self._closures:
            return
        self._compare_arguments(model)
        by_class: dict[tuple[Sort, int], list[Term]] = {}
        for closure in self._closures:
            by_class.setdefault((closure.sort, model.key(closure)), []).append(closure)
        for first, *others in by_class.values():
            for other in others:
                if other.data != first.data:  # a run has one of them, not both at once
                    self.context.prefer(self.terms.differ(first, other))
        for application in self._applications:
            function = application.args[0]
            for closure in by_class.get((function.sort, model.key(function)), ()):
                if (application, closure) not in self._linked:
                    self._linked.add((application, closure))
                    self._link(application, closure)

    def _compare_arguments(self, model: Model) -> None:
        """Of calls that differ in their results, and otherwise only in their lambdas."""
        alike: dict[Hashable, list[Term]] = {}
        for call in self._higher_order_calls:
            keys = [None if arg.head is Operator.CLOSURE else model.key(arg) for arg in call.args]
            alike.setdefault((call.data, *keys), []).append(call)
        for calls in alike.values():
            for one, other in combinations(calls, 2):
                if model.key(one) != model.key(other):
                    for left, right in zip(one.args, other.args, strict=True):
                        if model.key(left) != model.key(right):
                            self._tell_apart(left, right)

    def _tell_apart(self, left: Term, right: Term) -> None:
        if frozenset((left, right)) in self._compared:
            return
        self._compared.add(frozenset((left, right)))
        terms, origin = self.terms, Origin(essential=False)
        args = tuple(map(terms.fresh, left.sort.args[:-1]))
        # No run need make these calls, so nothing says that their guard holds.
        guard = terms.fresh(BOOLEAN)
        results = [self.enter(closure, args, origin, guard) for closure in (left, right)]
        self.context.assume_if(terms.equal(*results), terms.equal(left, right))

    def _link(self, application: Term, closure: Term) -> None:
        evaluation = self.evaluations[application]
        depth = evaluation.origin.depth
        guard = self.terms.and_(evaluation.reached, self.terms.equal(application.args[0], closure))

        def define() -> None:
            origin = Origin(depth + 1, essential=False)
            value = self.enter(closure, application.args[1:], origin, guard)
            self.context.assume_if(guard, self.terms.equal(application, value))

        self._evaluator.unfoldings.defer(guard, depth, Need.FURTHER, define)

    def build(self, values: ModelValues) -> None:
        for sort, functions in self.context.index.by_sort.items():
            if sort.kind is Kind.FUNCTION:
                for function, *_ in values.model.classes(functions).values():
                    values.define(function, partial(self._table, values, function))

    def other_tables(self, values: ModelValues, function: Term) -> Iterator[Value]:
        """The model says nothing of most arguments, but a `forall` may: other guesses at those."""
        points = self._points(values, function)
        small = islice(values_of(self.context.program, function.sort.args[-1]), _SMALL_RESULTS)
        for default in dict.fromkeys([*points.values(), *small]):
            yield Table((), default)
            yield _with_default(points, default)

    def _table(self, values: ModelValues, function: Term) -> Value:
        points = self._points(values, function)
        anything = values_of(self.context.program, function.sort.args[-1])
        return _with_default(points, next(iter(points.values())) if points else next(anything))

    def _points(self, values: ModelValues, function: Term) -> dict[tuple[Value, ...], Value]:
        model, points = values.model, {}
        for application in self._applications:
            applied, *args = application.args
            if applied.sort == function.sort and model.key(applied) == model.key(function):
                points[tuple(values.of(arg) for arg in args)] = values.of(application)
        return points


def _with_default(points: dict[tuple[Value, ...], Value], default: Value) -> Table:
    return Table(tuple(point for point in points.items() if point[1] != default), default)
