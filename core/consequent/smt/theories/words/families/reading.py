"""Reads the body of a `@solve` as a disjunction of conjunctions, by running it on unknowns."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from consequent import tuning
from consequent.ir import expressions as ex
from consequent.ir.budget import Budget
from consequent.ir.expressions import Expr, Op
from consequent.ir.program import Function, Program
from consequent.ir.sorts import BOOLEAN, Kind, Sort, erase, substitute
from consequent.ir.values import Data
from consequent.records import record
from consequent.smt.theories.words.families.pattern import Alphabet, Conjunction
from consequent.smt.theories.words.families.primitives import (
    ALWAYS,
    NotWords,
    Path,
    Primitives,
    Symbolic,
)
from consequent.smt.theories.words.symbols import Letter, Word


@record
class Problem:
    alphabet: Alphabet
    parameters: tuple[Word, ...]
    cases: tuple[Conjunction, ...]  # no two hold together


@record
class _Frame:
    variables: Mapping[int, Symbolic]
    types: Mapping[str, Sort]
    callers: tuple[str, ...]
    depth: int = 0

    def sort(self, expr: Expr) -> Sort:
        return erase(substitute(expr.sort, self.types))


def read_problem(function: Function, program: Program, budget: Budget) -> Problem:
    primitives = Primitives(program, budget)
    parameters = tuple(primitives.parameter(param.sort) for param in function.params)
    arguments = [
        word if param.sort.kind is Kind.LIST else primitives.element(Letter(word[0].name))
        for param, word in zip(function.params, parameters, strict=True)
    ]
    paths = _Reader(primitives, program, budget).call(function, arguments, _Frame({}, {}, ()))
    return Problem(primitives.alphabet, parameters, tuple(case for case, true in paths if true))


class _Reader:
    """A path that would fail a check is left out: it is no solution."""

    def __init__(self, primitives: Primitives, program: Program, budget: Budget) -> None:
        self._primitives = primitives
        self._constant = primitives.alphabet.constant
        self._program = program
        self._budget = budget

    def call(self, function: Function, arguments: Sequence[Symbolic], frame: _Frame) -> list[Path]:
        if function.body is None or function.name in frame.callers:
            raise NotWords
        variables = {p.index: value for p, value in zip(function.params, arguments, strict=True)}
        checks = [ex.Check(ex.CheckKind.PRECONDITION, p, False) for p in function.preconditions]
        inner = replace(frame, variables=variables, callers=(*frame.callers, function.name))
        return self._block(checks, function.body, inner)

    def _paths(self, expr: Expr, frame: _Frame) -> list[Path]:
        if frame.depth > tuning.DEEPEST_INLINING:
            raise NotWords
        paths = list(self._evaluate(expr, replace(frame, depth=frame.depth + 1)))
        self._budget.spend(20 * len(paths))
        if frame.sort(expr) == BOOLEAN:
            return [path for case, v in paths for path in _after(case, self._primitives.truth(v))]
        return paths

    def _evaluate(self, expr: Expr, frame: _Frame) -> Iterator[Path]:
        match expr:
            case ex.Var():
                yield ALWAYS, frame.variables[expr.index]
            case ex.Literal():
                yield ALWAYS, self._primitives.element(self._constant(expr.sort, expr.value))
            case ex.Construct(args=()):
                yield ALWAYS, self._constant(frame.sort(expr), Data(expr.constructor))
            case ex.Is():
                sort = frame.sort(expr.target)
                wanted = self._constant(sort, Data(expr.constructor))
                for case, value in self._paths(expr.target, frame):
                    yield from _after(case, self._primitives.equal(value, wanted, sort))
            case ex.Primitive(op=Op.AND | Op.OR | Op.IMPLIES):
                yield from self._junction(expr, frame)
            case ex.Primitive():
                sort, first = frame.sort(expr), frame.sort(expr.args[0] if expr.args else expr)
                for case, values in self._arguments(expr.args, frame):
                    yield from _after(case, self._primitives.apply(expr.op, values, sort, first))
            case ex.Call():
                callee = self._program.functions[expr.function]
                sorts = (substitute(sort, frame.types) for sort in expr.type_args)
                inner = replace(frame, types=dict(zip(callee.type_params, sorts, strict=True)))
                for case, values in self._arguments(expr.args, frame):
                    yield from _after(case, self.call(callee, values, inner))
            case ex.Cond():
                yield from self._conditional(expr, frame)
            case ex.Block():
                yield from self._block(expr.steps, expr.result, frame)
            case ex.Fail():
                return
            case _:
                raise NotWords

    def _arguments(
        self, args: Sequence[Expr], frame: _Frame
    ) -> list[tuple[Conjunction, tuple[Symbolic, ...]]]:
        rows: list[tuple[Conjunction, tuple[Symbolic, ...]]] = [(ALWAYS, ())]
        for arg in args:
            paths = self._paths(arg, frame)
            self._budget.spend(5 * len(rows) * len(paths))
            rows = [(case & more, (*row, value)) for case, row in rows for more, value in paths]
        return rows

    def _junction(self, expr: ex.Primitive, frame: _Frame) -> Iterator[Path]:
        undecided = [ALWAYS]
        for arg in expr.args[:-1]:
            paths = self._under(undecided, arg, frame)
            stop = expr.op is Op.OR
            yield from ((case, expr.op is not Op.AND) for case, value in paths if value is stop)
            undecided = [case for case, value in paths if value is not stop]
        yield from self._under(undecided, expr.args[-1], frame)

    def _conditional(self, expr: ex.Cond, frame: _Frame) -> Iterator[Path]:
        undecided = [ALWAYS]
        for branch in expr.branches:
            tests = self._under(undecided, branch.test, frame)
            yield from self._under([case for case, true in tests if true], branch.body, frame)
            undecided = [case for case, true in tests if not true]
        yield from self._under(undecided, expr.otherwise, frame)

    def _under(self, cases: list[Conjunction], expr: Expr, frame: _Frame) -> list[Path]:
        paths = self._paths(expr, frame) if cases else []
        self._budget.spend(5 * len(cases) * len(paths))
        return [path for case in cases for path in _after(case, paths)]

    def _block(self, steps: Sequence[ex.Step], result: Expr, frame: _Frame) -> list[Path]:
        states = [(ALWAYS, frame)]
        for step in steps:
            if isinstance(step, ex.Let):
                states = [
                    (case & more, replace(at, variables={**at.variables, step.variable.index: v}))
                    for case, at in states
                    for more, v in self._paths(step.value, at)
                ]
            elif isinstance(step, ex.Check):
                states = [
                    (case & more, at)
                    for case, at in states
                    for more, true in self._paths(step.condition, at)
                    if true
                ]
        return [path for case, at in states for path in _after(case, self._paths(result, at))]


def _after(case: Conjunction, paths: list[Path]) -> list[Path]:
    return [(case & more, value) for more, value in paths]
