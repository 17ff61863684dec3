"""Deciding a `forall` that the interpreter has come to, with the values that its run has."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import count

from consequent import tuning
from consequent.interpreter import Closure, OpenForall
from consequent.ir.budget import Budget
from consequent.ir.expressions import (
    Block,
    Branch,
    Cond,
    Construct,
    Expr,
    Forall,
    Lambda,
    Let,
    Literal,
    Op,
    Primitive,
    Var,
    walk,
)
from consequent.ir.program import Program
from consequent.ir.sorts import BIG_INT, BOOLEAN, Kind, Sort
from consequent.ir.values import ArrayValue, Data, ListValue, MapValue, Table, Value
from consequent.prover.answers import Proved, Refuted
from consequent.prover.goals.base import Goal
from consequent.prover.prove import Limited, prove
from consequent.smt.query import Query
from consequent.smt.terms import Term
from consequent.smt.theories.folds.recognition import without_postconditions
from consequent.smt.theories.model_values import ModelValues
from consequent.smt.theories.programs.calls import Policy
from consequent.smt.theories.programs.frames import Frame


def decide_forall(
    program: Program, overflow_checks: bool, budget: Budget, question: OpenForall
) -> bool | tuple[Value, ...]:
    """True if it is proved, or arguments that may falsify it, or False."""
    # A run does not depend on whether a contract is right, so neither may this.
    unverified = [f.name for f in program.functions.values() if f.body and not f.library]
    program = without_postconditions(program, unverified)
    share = budget.portion(tuning.FORALL_WORK)
    answer = prove(
        _ForallGoal(program, overflow_checks, question), (), share, Limited(share.work_left)
    )
    budget.spend(0)
    return answer.evidence if isinstance(answer, Refuted) else isinstance(answer, Proved)


class _ForallGoal(Goal[tuple[Value, ...]]):
    """The `forall` is true. The evidence against it is a value for each of its variables."""

    _query: Query

    def __init__(self, program: Program, overflow_checks: bool, question: OpenForall) -> None:
        super().__init__("a `forall` that a run has come to", program, Policy("", overflow_checks))
        self._question = question

    def state(self, query: Query) -> None:
        self._query, question, node = query, self._question, self._question.node
        query.context.assume(query.context.hidden)
        frame = _Embedding(query).frame(question.function, node, question.types, question.values)
        for param in node.params:
            term = frame.variables[param.index] = query.terms.fresh(frame.sort(param.sort))
            query.want(term)
            sort, place = frame.narrowed(param.sort), frame.place(param.site)
            query.evaluator.validity.assume(term, sort, query.terms.true, frame.origin, place)
        body = query.evaluator.evaluate(node.body, frame, query.terms.true)
        query.context.assume(query.terms.not_(body))
        query.classify()

    def validate(self, values: ModelValues) -> tuple[Value, ...] | None:
        is_final = not self._query.evaluator.unfoldings.pending
        return tuple(map(values.of, self._query.wanted)) if is_final else None


class _Embedding:
    """Values as terms. A run takes every type parameter to be `BigInt`."""

    def __init__(self, query: Query) -> None:
        self._query = query
        self._indices = count(-1, -1)

    def frame(
        self,
        function: str,
        node: Forall | Lambda,
        types: Mapping[str, Sort],
        values: Mapping[int, Value],
    ) -> Frame:
        frame = Frame(function, {name: _closed(sort) for name, sort in types.items()})
        bound = {p.index for n in walk(node) if isinstance(n, Lambda | Forall) for p in n.params}
        blocks = (n for n in walk(node) if isinstance(n, Block))
        bound |= {s.variable.index for block in blocks for s in block.steps if isinstance(s, Let)}
        for var in walk(node):
            if isinstance(var, Var) and var.index in values.keys() - bound - frame.variables.keys():
                frame.variables[var.index] = self._term(values[var.index], frame.narrowed(var.sort))
        return frame

    def _term(self, value: Value, sort: Sort) -> Term:
        frame = Frame("")
        expr = self._expression(value, sort, frame)
        return self._query.evaluator.evaluate(expr, frame, self._query.terms.true)

    def _expression(self, value: Value, sort: Sort, frame: Frame) -> Expr:
        self._query.context.budget.spend(10)

        def each(pairs: list[tuple[Value, Sort]]) -> tuple[Expr, ...]:
            return tuple([self._expression(part, its, frame) for part, its in pairs])

        match value:
            case Data():
                # At its narrowed type, which is the one at which it has met its invariants.
                cases = self._query.context.program.constructors(sort)
                (fields,) = (case.fields for case in cases if case.name == value.constructor)
                args = each(list(zip(value.fields, fields, strict=True)))
                return Construct(value.constructor, args, sort, -1)
            case ListValue() | frozenset():
                op = Op.LIST if sort.kind is Kind.LIST else Op.SET
                return Primitive(op, each([(element, sort.args[0]) for element in value]), sort, -1)
            case MapValue():
                op, sorts = (Op.MAP if sort.kind is Kind.MAP else Op.BAG), (*sort.args, BIG_INT)
                pairs = [
                    p for entry in value.entries.items() for p in zip(entry, sorts, strict=False)
                ]
                return Primitive(op, each(pairs), sort, -1)
            case ArrayValue():
                self._query.context.budget.spend(len(value))  # a huge one is not written out
                return Primitive(Op.ARRAY, each([(it, sort.args[0]) for it in value]), sort, -1)
            case Table():
                return self._table(value, sort, frame)
            case Closure():
                outer = value.frame
                inside = self.frame(outer.function.name, value.node, outer.types, outer.values())
                var, always = Var(next(self._indices), sort, -1), self._query.terms.true
                frame.variables[var.index] = self._query.evaluator.evaluate(
                    value.node, inside, always
                )
                return var
        assert isinstance(value, int | str)
        return Literal(value, sort, -1)

    def _table(self, table: Table, sort: Sort, frame: Frame) -> Lambda:
        *sorts, result = sort.args
        params = tuple(Var(next(self._indices), each, -1) for each in sorts)
        branches = []
        for args, value in table.points:
            tests = [
                Primitive(Op.EQUALS, (param, self._expression(arg, param.sort, frame)), BOOLEAN, -1)
                for param, arg in zip(params, args, strict=True)
            ]
            test = Primitive(Op.AND, (Literal(True, BOOLEAN, -1), *tests), BOOLEAN, -1)
            branches.append(Branch(test, self._expression(value, result, frame)))
        body = Cond(tuple(branches), self._expression(table.default, result, frame), result, -1)
        return Lambda(params, body, sort, -1)


def _closed(sort: Sort) -> Sort:
    if sort.kind is Kind.VARIABLE:
        return BIG_INT
    return sort._replace(args=tuple(map(_closed, sort.args)))
