"""Proofs that a call never ends, though its arguments never repeat.

A recurrent set is a set of arguments on which the function passes its checks and calls itself with
arguments in the set again (Gupta, Henzinger, Majumdar, Rybalchenko and Xu, "Proving
Non-Termination"). It is sought among the bounds and parities that hold of a small input on which
the interpreter does not come to an end.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, islice, product

from consequent import tuning
from consequent.interpreter import GaveUp, Interpreter, Returned
from consequent.interpreter.enumeration import values_of
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.expressions import Apply, Call, CheckKind, Forall, Lambda, Literal, walk
from consequent.ir.graphs import reachable
from consequent.ir.program import Function, Program
from consequent.ir.references import callees
from consequent.ir.runs import Input, Target, Variable
from consequent.ir.sorts import BOOLEAN, Kind, Sort, bounds, erase, type_variable
from consequent.ir.values import ListValue, Value
from consequent.prover.goals.base import Formula
from consequent.prover.houdini import houdini
from consequent.prover.prove import Session, Shallow
from consequent.records import record
from consequent.smt.backend import Unsatisfiable
from consequent.smt.query import Query
from consequent.smt.terms import Term, Terms
from consequent.smt.theories.programs.call_graph import CallGraph
from consequent.smt.theories.programs.calls import Policy
from consequent.smt.theories.programs.frames import Definedness, Frame, Origin
from consequent.vcgen.obligation import Obligation

_INTEGERS = (Kind.BIG_INT, Kind.MACHINE_INT)
_COUNTED = (*_INTEGERS, Kind.BOOLEAN, Kind.LIST)


@record
class _Constraint:
    """A sum of parameters, each with a factor, is at most `limit`, or has its parity."""

    factors: tuple[tuple[int, int], ...]
    limit: int
    is_parity: bool = False

    def at(self, terms: Terms, args: Sequence[Term]) -> Term:
        total = terms.combine((factor, _number(terms, args[n])) for n, factor in self.factors)
        if self.is_parity:
            return terms.equal(terms.mod(total, terms.integer(2)), terms.integer(self.limit % 2))
        return terms.at_most(total, terms.integer(self.limit))


class _Turn:
    """One run of a body, up to its first call of itself. No check is assumed to pass."""

    def __init__(self, function: Function) -> None:
        self._function = function
        self.params: tuple[Term, ...] = ()
        self.calls: list[tuple[Term, tuple[Term, ...]]] = []  # when each is first; its arguments

    def state(self, query: Query) -> None:
        function, evaluator, terms = self._function, query.evaluator, query.terms
        self._query = query
        self._definedness = Definedness(terms.true, frozenset(query.context.program.functions))
        self.params = tuple(terms.fresh(erase(param.sort)) for param in function.params)
        types = tuple(map(type_variable, function.type_params))
        frame = evaluator.calls.frame(
            function, types, self.params, Origin(definedness=self._definedness)
        )
        for condition in function.preconditions:
            query.context.assume(evaluator.evaluate(condition, frame, terms.true))
        query.context.assume(self._definedness.defined)
        assert function.body is not None
        evaluator.evaluate(function.body, replace(frame, observer=self), terms.true)

    def call(self, node: Call, args: tuple[Term, ...], frame: Frame, guard: Term) -> None:
        if node.function != self._function.name:
            return
        evaluator, terms = self._query.evaluator, self._query.terms
        types = tuple(map(frame.narrowed, node.type_args))
        inside = evaluator.calls.frame(self._function, types, args, frame.origin)
        for part, condition in enumerate(self._function.preconditions):
            check = frame.check(node.site, CheckKind.PRECONDITION, part)
            evaluator.require(check, evaluator.evaluate(condition, inside, guard), inside, guard)
        is_earliest = (terms.not_(earlier) for earlier, _ in self.calls)
        self.calls.append((terms.and_(guard, self._definedness.defined, *is_earliest), args))

    def check(self, target: Target, condition: Term, frame: Frame, guard: Term) -> None:
        """Its checks are gathered, not assumed."""

    def binder(self, node: Lambda | Forall, frame: Frame, guard: Term) -> None:
        """A function that has one is not tried."""


def endless_input(obligation: Obligation, budget: Budget) -> Input | None:
    """An input of a recurrent set, if one is found."""
    program = obligation.program
    function = program.functions[obligation.target.function]
    if len(obligation.cycle) > 1 or not _is_transparent(program, function):
        return None
    turn = _Turn(function)
    policy = Policy(function.name, obligation.overflow_checks, assumes_invariants=False)
    suspects = list(islice(_suspects(obligation, function, budget), tuning.MOST_ENDLESS_SUSPECTS))
    if not suspects:
        return None
    with Session(
        Formula[None]("that a call never ends", program, policy, turn.state), (), budget
    ) as it:
        for args in suspects:
            if _is_in_recurrent_set(it, turn, _constraints(function, args)):
                variables = (Variable(function.name, param.index) for param in function.params)
                return Input(dict(zip(variables, args, strict=True)))
    return None


def _is_transparent(program: Program, function: Function) -> bool:
    """Whether every way in which a turn can fail is seen in evaluating it."""
    graph = CallGraph(program)
    for name in reachable([function.name], lambda it: callees(program, program.functions[it])):
        callee = program.functions[name]
        if callee.body is None or callee.opaque or callee.broken:
            return False
        if any(isinstance(node, Apply | Forall | Lambda) for node in walk(*callee.expressions())):
            return False
        if (
            callee is not function
            and not callee.library
            and (callee.postconditions or graph.cycle(name))
        ):
            return False
    in_contract = walk(*function.preconditions)
    recurses = any(isinstance(it, Call) and it.function == function.name for it in in_contract)
    return function.parent is None and not recurses


def _suspects(
    obligation: Obligation, function: Function, budget: Budget
) -> Iterator[tuple[Value, ...]]:
    """Small inputs that meet the precondition, and on which a short run does not end."""
    program, checks = obligation.program, obligation.overflow_checks
    interpreter = Interpreter(program, overflow_checks=checks)
    bare = replace(function, body=Literal(True, BOOLEAN, -1), postconditions=())
    entrance = Interpreter(
        Program({**program.functions, function.name: bare}, program.data_types),
        overflow_checks=checks,
    )
    pools = [_small_values(program, function, param.sort) for param in function.params]
    ranks = islice(product(*(range(len(pool)) for pool in pools)), tuning.MOST_ENDLESS_INPUTS**2)
    for choice in sorted(ranks, key=sum)[: tuning.MOST_ENDLESS_INPUTS]:
        args = tuple(pool[n] for pool, n in zip(pools, choice, strict=True))
        pairs = zip(args, function.params, strict=True)
        if not all(interpreter.accepts(arg, param.sort, budget) for arg, param in pairs):
            continue
        if not isinstance(entrance.call(function.name, args, budget), Returned):
            continue
        has_ended = False
        with suppress(OutOfBudget):
            run = interpreter.call(function.name, args, budget.portion(tuning.WORK_PER_ENDLESS_RUN))
            has_ended = not isinstance(run, GaveUp)
        budget.spend(0)
        if not has_ended:
            yield args


def _small_values(program: Program, function: Function, sort: Sort) -> list[Value]:
    """For an integer, also those next to the constants of the body."""
    found = list(islice(values_of(program, sort), tuning.SMALL_ENDLESS_VALUES))
    if sort.kind in _INTEGERS:
        literals = (it.value for it in walk(*function.expressions()) if isinstance(it, Literal))
        near = [n + step for n in literals if type(n) is int for step in (0, 1, -1)]
        limits = bounds(sort)
        found += [n for n in near if limits is None or limits[0] <= n <= limits[1]]
    return list(dict.fromkeys(found))


def _constraints(function: Function, args: Sequence[Value]) -> list[_Constraint]:
    """Those that the input meets."""
    numbers = {
        n: len(arg) if isinstance(arg, ListValue) else arg
        for n, (arg, param) in enumerate(zip(args, function.params, strict=True))
        if param.sort.kind in _COUNTED and isinstance(arg, int | ListValue)
    }
    forms: list[tuple[tuple[int, int], ...]] = [((n, 1),) for n in numbers]
    forms += [((a, 1), (b, sign)) for a, b in combinations(numbers, 2) for sign in (-1, 1)]
    found = []
    for form in forms:
        total = sum(factor * numbers[n] for n, factor in form)
        opposite = tuple((n, -factor) for n, factor in form)
        found += [_Constraint(form, total), _Constraint(opposite, -total)]
        found.append(_Constraint(form, total, is_parity=True))
    return found


def _is_in_recurrent_set(
    session: Session[None], turn: _Turn, constraints: list[_Constraint]
) -> bool:
    terms, effort = session.query.terms, Shallow(tuning.ROUNDS_PER_MEASURE)

    def is_kept(constraint: _Constraint) -> Term:
        return terms.and_(
            *(terms.implies(first, constraint.at(terms, args)) for first, args in turn.calls)
        )

    def holds(constraint: _Constraint) -> Term:
        return constraint.at(terms, turn.params)

    kept = houdini(session, constraints, is_kept, effort, holds)
    stops = terms.not_(terms.or_(*(first for first, _ in turn.calls)))
    return isinstance(session.check([*map(holds, kept), stops], effort), Unsatisfiable)


def _number(terms: Terms, arg: Term) -> Term:
    if arg.sort.kind is Kind.BOOLEAN:
        return terms.count([arg])
    return terms.length(arg) if arg.sort.kind is Kind.LIST else arg
