"""An axiom as separate statements, each over just the variables that it needs.

A fact also loses its proof, which would show callers the bodies that it unfolds.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass, replace
from typing import Any

from consequent import tuning
from consequent.interpreter.enumeration import has_known_value
from consequent.ir.expressions import (
    Block,
    Branch,
    Call,
    Check,
    Cond,
    Expr,
    Fail,
    Forall,
    Let,
    Literal,
    Op,
    Primitive,
    Step,
    Var,
    step_children,
    walk,
)
from consequent.ir.graphs import reachable
from consequent.ir.program import Function, Program, Role
from consequent.ir.references import callees, sorts_within
from consequent.ir.sorts import BOOLEAN, Kind, Sort, substitute, type_variable
from consequent.records import record
from consequent.vcgen.checks import has_checks

_TRUE = Literal(True, BOOLEAN, -1)


@record(eq=False)
class Clause:
    """`formula` is true for all `params` at which evaluating it passes its checks."""

    source: Function  # an axiom, a fact, or a function whose contract this is
    number: int
    params: tuple[Var, ...]
    formula: Expr

    @property
    def name(self) -> str:
        return f"{self.source.name}/{self.number}"

    @property
    def is_contract(self) -> bool:
        return self.source.role not in (Role.AXIOM, Role.FACT)

    def type_variables(self) -> set[Sort]:
        nodes = list(walk(self.formula, *self.params))
        sorts = [sort for node in nodes if isinstance(node, Call) for sort in node.type_args]
        sorts += [param.sort for node in nodes if isinstance(node, Forall) for param in node.params]
        sorts += [node.sort for node in nodes]
        return {sort for sort in sorts_within(sorts) if sort.kind is Kind.VARIABLE}


def clauses_of(program: Program, function: Function) -> list[Clause]:
    """Of an axiom or a fact. Together they say what it says."""
    if function.body is None:
        return []
    parts = list(_Splitter(program, function).split(function.body, ()))
    stated = [part for part in parts if not part.cites_a_lemma]
    clauses = []
    for number, part in enumerate(stated or parts):
        formula = _given(function.preconditions, part.formula)
        used = _mentioned(formula)
        every = (*function.params, *part.quantified)
        sorts = {param.sort for param in every if param.index in used}
        # A variable of a type that has no value makes the clause say nothing.
        params = tuple(
            param
            for param in every
            if param.index in used or not (param.sort in sorts or _has_value(program, param.sort))
        )
        clauses.append(Clause(function, number, params, formula))
    return clauses


def contract_clause(function: Function) -> Clause:
    site = function.result.site
    types = tuple(map(type_variable, function.type_params))
    call = Call(function.name, types, function.params, function.result.sort, site)
    promised = Primitive(Op.AND, (*function.postconditions, _TRUE), BOOLEAN, site)
    formula = Block((Let(function.result, call),), promised, BOOLEAN, site)
    return Clause(function, 0, function.params, _given(function.preconditions, formula))


@record
class _Part:
    formula: Expr
    quantified: tuple[Var, ...] = ()
    cites_a_lemma: bool = False


class _Splitter:
    def __init__(self, program: Program, function: Function) -> None:
        self._program = program
        self._is_fact = function.role is Role.FACT
        self._next_index = index_bound(function)
        self._inlined = 0

    def split(self, expr: Expr, quantified: tuple[Var, ...]) -> Iterator[_Part]:
        match expr:
            case Literal(value=True) | Fail():
                return
            case Primitive(op=Op.AND) if all(map(self._is_total, expr.args)):
                for arg in expr.args:
                    yield from self.split(arg, quantified)
            case Primitive(op=Op.IMPLIES | Op.OR):
                for part in self.split(expr.args[-1], quantified):
                    yield replace(part, formula=replace(expr, args=(*expr.args[:-1], part.formula)))
            case Cond():
                yield from self._branches(expr, quantified)
            case Block():
                for part in self.split(expr.result, quantified):
                    steps = self._needed(expr.steps, part.formula)
                    yield replace(part, formula=replace(expr, steps=steps, result=part.formula))
            case Forall():
                yield from self.split(expr.body, (*quantified, *expr.params))
            case Call() if self._is_abbreviation(self._program.functions[expr.function]):
                yield from self.split(self._inline(expr), quantified)
            case Call() if self._is_fact:
                role = self._program.functions[expr.function].role
                yield _Part(expr, quantified, role in (Role.LEMMA, Role.FACT))
            case _:
                yield _Part(expr, quantified)

    def _branches(self, expr: Cond, quantified: tuple[Var, ...]) -> Iterator[_Part]:
        passed: tuple[Branch, ...] = ()
        for branch in expr.branches:
            for part in self.split(branch.body, quantified):
                branches = (*passed, Branch(branch.test, part.formula))
                yield replace(part, formula=replace(expr, branches=branches, otherwise=_TRUE))
            passed += (Branch(branch.test, _TRUE),)
        for part in self.split(expr.otherwise, quantified):
            yield replace(part, formula=replace(expr, branches=passed, otherwise=part.formula))

    def _needed(self, steps: tuple[Step, ...], result: Expr) -> tuple[Step, ...]:
        used, kept = _mentioned(result), []
        for step in reversed(steps):
            if isinstance(step, Let):
                is_needed = step.variable.index in used or not self._is_total(step.value)
            else:
                is_needed = isinstance(step, Check) and not self._is_fact
            if is_needed:
                kept.append(step)
                used |= _mentioned(*step_children(step))
        return tuple(reversed(kept))

    def _is_total(self, expr: Expr) -> bool:
        """Leaving out what can fail would make a clause hold where its axiom says nothing."""
        return self._is_fact or not has_checks(self._program, expr)

    def _is_abbreviation(self, function: Function) -> bool:
        if (
            function.body is None
            or function.opaque
            or self._inlined >= tuning.MOST_INLINED_IN_CLAUSES
        ):
            return False
        if function.preconditions or function.postconditions:
            return False
        functions = self._program.functions
        below = reachable(
            callees(self._program, function), lambda name: callees(self._program, functions[name])
        )
        return function.name not in below

    def _inline(self, call: Call) -> Expr:
        function = self._program.functions[call.function]
        types = dict(zip(function.type_params, call.type_args, strict=True))
        params, body = _moved((function.params, function.body), self._next_index, types, call.site)
        self._next_index += index_bound(function)
        self._inlined += 1
        return Block(tuple(map(Let, params, call.args)), body, BOOLEAN, call.site)


def _given(premises: tuple[Expr, ...], conclusion: Expr) -> Expr:
    for premise in reversed(premises):
        conclusion = Primitive(Op.IMPLIES, (premise, conclusion), BOOLEAN, premise.site)
    return conclusion


def _has_value(program: Program, sort: Sort) -> bool:
    is_plain = all(part.kind is not Kind.DATA for part in sorts_within([sort]))
    return is_plain or has_known_value(program, sort)


def _mentioned(*exprs: Expr) -> set[int]:
    return {node.index for node in walk(*exprs) if isinstance(node, Var)}


def index_bound(function: Function) -> int:
    variables = [*function.params, function.result]
    for node in walk(*function.expressions()):
        variables += getattr(node, "params", ())
        variables += [s.variable for s in getattr(node, "steps", ()) if isinstance(s, Let)]
    return 1 + max(variable.index for variable in variables)


def _moved(node: Any, offset: int, types: Mapping[str, Sort], site: int) -> Any:
    """A copy for another function: with other variables and types, and all at one site."""
    if isinstance(node, Sort):
        return substitute(node, types)
    if isinstance(node, tuple):
        return tuple(_moved(part, offset, types, site) for part in node)
    if not is_dataclass(node) or isinstance(node, type):
        return node
    parts = {f.name: _moved(getattr(node, f.name), offset, types, site) for f in fields(node)}
    if isinstance(node, Var):
        parts["index"] += offset
    if parts.get("site", -1) >= 0:
        parts["site"] = site
    return replace(node, **parts)
