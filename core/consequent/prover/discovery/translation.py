"""From expressions of the core language to terms.

A term has the value of its expression in every run that passes its checks and returns. Elsewhere it
still has some value, about which nothing is known, so checks and unused values leave no trace.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import field
from typing import assert_never

from consequent import tuning
from consequent.ir import expressions as ir
from consequent.ir.expressions import Expr, Op
from consequent.ir.graphs import reachable
from consequent.ir.program import Function, Role
from consequent.ir.references import declared_parts
from consequent.ir.sorts import BIG_INT, BOOLEAN, TUPLE, UNIT, Kind, Sort, erase, substitute
from consequent.prover.discovery.algebra import Algebra
from consequent.prover.discovery.lists import OPERATIONS, list_call
from consequent.prover.discovery.terms import CALL, CLOSURE, IF, SELECTOR, TEST, Term
from consequent.records import record
from consequent.smt.theories.programs.call_graph import CallGraph
from consequent.smt.theories.programs.erasure import Erasure
from consequent.smt.theories.programs.integers import ARITHMETIC, BIT_OPERATIONS

_ORDERS = {Op.AT_MOST: (1, 0), Op.LESS: (1, 1), Op.AT_LEAST: (-1, 0), Op.GREATER: (-1, 1)}
_NUMBERS = (Kind.BIG_INT, Kind.MACHINE_INT, Kind.CHAR)
_COLLECTIONS = (Kind.LIST, Kind.SET, Kind.BAG, Kind.MAP)
_COMPARED_BY_VALUE = frozenset(
    {*_NUMBERS, *_COLLECTIONS, Kind.BOOLEAN, Kind.STRING, Kind.VARIABLE, Kind.DATA, Kind.TUPLE}
)
_SHAPING = frozenset(
    {Op.LIST, Op.CONS, Op.HEAD, Op.TAIL, Op.LENGTH, Op.APPEND, Op.REVERSE, Op.IS_EMPTY}
)
_OF_ANY_VALUES = frozenset({Op.NOT, Op.EQUALS, Op.SET, Op.BAG, Op.MAP})
_OF_COLLECTIONS = frozenset(
    {Op.IS_EMPTY, Op.CONTAINS, Op.CONTENT, Op.IS_SUFFIX, Op.UNION, Op.INTERSECTION, Op.DIFFERENCE}
    | {Op.SUBSET, Op.SIZE, Op.LOOKUP, Op.KEYS}
)


class Untranslatable(Exception):
    """The expression has a quantifier, or something else that terms cannot say."""


@record(frozen=False)
class Bindings:
    """What the type parameters and the variables of one function stand for."""

    types: Mapping[str, Sort] = field(default_factory=dict)
    values: dict[int, Term] = field(default_factory=dict)
    # Told of each call and each primitive, with its arguments, its result and its path condition.
    observe: Callable[[Expr, tuple[Term, ...], Term, Term], None] | None = None

    def sort(self, sort: Sort) -> Sort:
        return erase(substitute(sort, self.types))


def bindings_for(function: Function, types: tuple[Sort, ...], args: tuple[Term, ...]) -> Bindings:
    values = {param.index: arg for param, arg in zip(function.params, args, strict=True)}
    return Bindings(dict(zip(function.type_params, types, strict=True)), values)


def states_a_lemma(function: Function) -> bool:
    return function.role in (Role.LEMMA, Role.FACT)


class Translator:
    """It writes out the functions that are neither recursive nor hidden."""

    def __init__(self, terms: Algebra) -> None:
        self.terms = terms
        self.graph = CallGraph(terms.program)
        self._erasure = Erasure(terms.program)

    def term(self, expr: Expr, scope: Bindings, path: Term | None = None) -> Term:
        """`path` says when a run comes to the expression. Only an observer needs it."""
        self.terms.meter.spend(6)
        term = self._term(expr, scope, path)
        if term.size > tuning.LARGEST_TERM:
            raise Untranslatable
        return term

    def _term(self, expr: Expr, scope: Bindings, path: Term | None) -> Term:
        terms = self.terms
        match expr:
            case ir.Var():
                return scope.values[expr.index]
            case ir.Literal():
                return terms.literal(expr.value, expr.sort)
            case ir.Primitive(op=Op.AND | Op.OR | Op.IMPLIES):
                return self._connective(expr.op, expr.args, scope, path)
            case ir.Primitive() | ir.Call():
                args = tuple([self.term(arg, scope, path) for arg in expr.args])
                if isinstance(expr, ir.Call):
                    result = self._call(expr, args, scope)
                else:
                    result = self._primitive(expr.op, args, scope.sort(expr.sort))
                if scope.observe is not None and path is not None:
                    scope.observe(expr, args, result, path)
                return result
            case ir.Construct():
                head = terms.constructor(scope.sort(expr.sort), expr.constructor)
                return terms.make(head, tuple([self.term(it, scope, path) for it in expr.args]))
            case ir.Select() | ir.Is():
                target = self.term(expr.target, scope, path)
                case = terms.constructor(target.sort, expr.constructor)
                if isinstance(expr, ir.Is):
                    return terms.test(case, target)
                return terms.select(case, expr.field, target)
            case ir.Cond():
                return self._choice(expr.branches, expr.otherwise, scope, path)
            case ir.Block():
                for step in expr.steps:
                    self.perform(step, scope, path)
                return self.term(expr.result, scope, path)
            case ir.Lambda():
                return self._closure(expr, scope)
            case ir.Apply():
                function, *rest = [self.term(it, scope, path) for it in ir.children(expr)]
                return terms.apply(function, rest)
            case ir.Fail():
                # No run gets here, so any value will do, as long as it is always the same.
                return terms.make(terms.symbol(CALL, ("", ()), scope.sort(expr.sort)))
            case ir.Forall():
                raise Untranslatable
            case _:
                assert_never(expr)

    def perform(self, step: ir.Step, scope: Bindings, path: Term | None) -> None:
        if isinstance(step, ir.Let):
            scope.values[step.variable.index] = self.term(step.value, scope, path)

    def type_arguments(self, call: ir.Call, scope: Bindings) -> tuple[Sort, ...]:
        narrowed = tuple(substitute(sort, scope.types) for sort in call.type_args)
        types = self._erasure.type_arguments(call.function, narrowed)
        if any(erase(sort) != sort for sort in types):
            raise Untranslatable  # the function can tell the type from a wider one
        return types

    def _further(self, path: Term | None, test: Term) -> Term | None:
        return None if path is None else self.terms.and_(path, test)

    def _connective(
        self, op: Op, args: tuple[Expr, ...], scope: Bindings, path: Term | None
    ) -> Term:
        terms, first = self.terms, self.term(args[0], scope, path)
        if len(args) == 1:
            return first
        goes_on = terms.not_(first) if op is Op.OR else first
        rest = self._connective(op, args[1:], scope, self._further(path, goes_on))
        return terms.if_(goes_on, rest, terms.false if op is Op.AND else terms.true)

    def _choice(
        self, branches: tuple[ir.Branch, ...], last: Expr, scope: Bindings, path: Term | None
    ) -> Term:
        if not branches:
            return self.term(last, scope, path)
        terms, test = self.terms, self.term(branches[0].test, scope, path)
        then = self.term(branches[0].body, scope, self._further(path, test))
        if len(branches) == 1 and isinstance(last, ir.Fail):
            return then
        rest = self._choice(branches[1:], last, scope, self._further(path, terms.not_(test)))
        return terms.if_(test, then, rest)

    def _call(self, call: ir.Call, args: tuple[Term, ...], scope: Bindings) -> Term:
        terms, sort = self.terms, scope.sort(call.sort)
        function = terms.program.functions[call.function]
        if states_a_lemma(function):
            return terms.true
        if sort == UNIT:
            return terms.make(terms.constructor(UNIT, TUPLE))
        types = self.type_arguments(call, scope)
        if (
            function.body is not None
            and not function.opaque
            and not self.graph.cycle(call.function)
        ):
            with suppress(Untranslatable):
                body = self.term(function.body, bindings_for(function, types, args))
                if function.library or not self._looks_into_a_part(body, args):
                    return body
        return terms.make(terms.symbol(CALL, (function.name, types), sort), args)

    def _looks_into_a_part(self, body: Term, args: tuple[Term, ...]) -> bool:
        """Whether a relation starts by testing a subtree, as a heap's order does of each child.

        Written out, it would keep its caller from being unfolded until the subtree is known.
        """
        if body.sort != BOOLEAN or len(args) < 2 or body.form is not IF:
            return False
        if body.args[0].form is not TEST or (part := body.args[0].args[0]) not in args:
            return False
        return part.form is SELECTOR and part.args[0].sort == part.sort

    def _closure(self, node: ir.Lambda, scope: Bindings) -> Term:
        """Its symbol is its body, so that the same lambda in two places is one term."""
        terms = self.terms
        own = {param.index for param in node.params}
        for inner in ir.walk(node.body):
            own.update(it.index for it in getattr(inner, "params", ()))
            steps = inner.steps if isinstance(inner, ir.Block) else ()
            own.update(step.variable.index for step in steps if isinstance(step, ir.Let))
        used = (it.index for it in ir.walk(node.body) if isinstance(it, ir.Var))
        captured = {index: scope.values[index] for index in used if index not in own}
        sorts = [*(it.sort for it in captured.values()), *(scope.sort(p.sort) for p in node.params)]
        indices, params = [*captured, *(it.index for it in node.params)], terms.variables(sorts)
        body = self.term(node.body, Bindings(scope.types, dict(zip(indices, params, strict=True))))
        head = terms.symbol(CLOSURE, (body, params), scope.sort(node.sort))
        return terms.make(head, tuple(captured.values()))

    def _primitive(self, op: Op, args: tuple[Term, ...], sort: Sort) -> Term:
        terms = self.terms
        if not self._is_understood(op, [*(arg.sort for arg in args), sort]):
            raise Untranslatable
        if op is Op.NOT:
            return terms.not_(args[0])
        if op is Op.EQUALS:
            return terms.equal(*args)
        if op in _ORDERS:
            direction, gap = _ORDERS[op]
            left, right = [self._converted(arg, BIG_INT) for arg in args][::direction]
            return terms.at_most(left, right, gap)
        if op in ARITHMETIC or op is Op.CONVERT:
            exact = self._exact(op, [self._converted(arg, BIG_INT) for arg in args])
            return self._converted(exact, sort)
        if op in (Op.LIST, Op.CONS):
            nil, cons = terms.constructors(sort)
            *elements, result = args if op is Op.CONS else (*args, terms.make(nil))
            for element in reversed(elements):
                result = terms.make(cons, (element, result))
            return result
        if op is Op.SET and len(args) > 1:
            return terms.primitive(Op.UNION, [terms.primitive(op, [it], sort) for it in args], sort)
        if op not in (Op.SET, Op.BAG, Op.MAP) and args[0].sort.kind is Kind.LIST:
            return self._of_list(op, args)
        return terms.primitive(op, args, sort)

    def _of_list(self, op: Op, args: tuple[Term, ...]) -> Term:
        terms = self.terms
        nil, cons = terms.constructors(args[0].sort)
        if op in OPERATIONS:
            return list_call(terms, op, *args)
        if op is Op.CONTAINS:
            return terms.primitive(op, (list_call(terms, Op.CONTENT, args[0]), args[1]), BOOLEAN)
        if op is Op.IS_EMPTY:
            return terms.test(nil, args[0])
        if op in (Op.HEAD, Op.TAIL):
            return terms.select(cons, int(op is Op.TAIL), args[0])
        raise Untranslatable

    def _exact(self, op: Op, args: list[Term]) -> Term:
        arithmetic = self.terms.arithmetic
        signs = {Op.CONVERT: (1,), Op.NEGATE: (-1,), Op.ADD: (1, 1), Op.SUBTRACT: (1, -1)}
        if op in signs:
            return arithmetic.sum(zip(signs[op], args, strict=True))
        return (
            arithmetic.product(args)
            if op is Op.MULTIPLY
            else self.terms.primitive(op, args, BIG_INT)
        )

    def _converted(self, number: Term, sort: Sort) -> Term:
        return number if number.sort == sort else self.terms.primitive(Op.CONVERT, [number], sort)

    def _is_understood(self, op: Op, sorts: list[Sort]) -> bool:
        """Whether terms give the primitive its meaning. `sorts` has its result's last."""
        if op in _SHAPING and Kind.LIST in (sorts[0].kind, sorts[-1].kind):
            return sorts[0].kind is Kind.LIST or op in (Op.LIST, Op.CONS)
        # The others may compare values, which Scala does by identity for functions and arrays.
        parts = reachable(sorts, lambda part: declared_parts(self.terms.program, part))
        if any(part.kind not in _COMPARED_BY_VALUE for part in parts):
            return False
        if op in ARITHMETIC or op in _ORDERS or op in BIT_OPERATIONS or op is Op.CONVERT:
            return all(sort.kind in _NUMBERS for sort in sorts[: -1 if op in _ORDERS else None])
        return op in _OF_ANY_VALUES or (op in _OF_COLLECTIONS and sorts[0].kind in _COLLECTIONS)
