"""From an obligation to a formula: a run comes to the target, and the check there fails.

What the run evaluates on the way is assumed to pass its own checks. Other branches, and all that
comes after the target, are never looked at.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import pairwise, takewhile

from consequent.ir.expressions import (
    Block,
    Call,
    Check,
    CheckKind,
    Cond,
    Construct,
    Define,
    Expr,
    Fail,
    Forall,
    Lambda,
    Op,
    Primitive,
    Step,
    Var,
    children,
)
from consequent.ir.paths import Path, definition_of, is_in, locate, tail_blocks
from consequent.ir.program import Function
from consequent.ir.runs import Input, Target, UninterpretedCall, Variable
from consequent.ir.sorts import Kind, Sort, erase, type_variable
from consequent.ir.values import Value
from consequent.records import record
from consequent.smt.query import Query
from consequent.smt.terms import Term
from consequent.smt.theories.model_values import ModelValues
from consequent.smt.theories.programs import primitives
from consequent.smt.theories.programs.evaluator import continues_if_true
from consequent.smt.theories.programs.frames import Frame
from consequent.smt.theories.quantifiers.theory import Quantifiers


@record
class Arrival:
    """A run is about to evaluate `node`."""

    node: Expr
    frame: Frame


@record
class Entry:
    """A run has entered a lambda where it is written, with unknown arguments."""

    node: Lambda
    path: Path
    frame: Frame  # as it was just before
    args: tuple[Term, ...]


class SymbolicRun:
    """A symbolic run from the start of an outermost function, with unknown inputs."""

    def __init__(
        self,
        query: Query,
        lengths: Mapping[Variable, int] | None = None,
        guard: Term | None = None,
        *,
        is_modular: bool = False,
    ) -> None:
        """An input in `lengths` is a list of just so many unknown elements.

        With a `guard`, the run is only supposed, and what it passes is known if the guard holds.
        If it `is_modular`, its inputs leave out the classes that an unseen one can stand for. That
        is wrong for termination, of which no class is checked by itself.
        """
        self._is_modular = is_modular
        self._query = query
        self._lengths = lengths or {}
        self._context = query.context
        self._evaluator = query.evaluator
        self.guard = query.terms.true if guard is None else guard
        self.lambdas: list[Entry] = []
        self.inputs: dict[Variable, Term] = {}
        self.starts: dict[str, Frame] = {}

    def enter(self, name: str) -> Frame:
        """Runs to the start of a function: for a local one, through its parents to its `def`."""
        function = self._context.program.functions[name]
        frame, captured = Frame(name), list[Term]()
        if function.parent is not None:
            parent = self._context.program.functions[function.parent]
            path, position = definition_of(parent, name)
            arrival = self.follow(parent, self.enter(parent.name), path)
            assert isinstance(arrival.node, Block)
            *before, definition = arrival.node.steps[: position + 1]
            for step in before:
                self._evaluator.perform(step, arrival.frame, self.guard)
            assert isinstance(definition, Define)
            captured = [arrival.frame.variables[var.index] for var in definition.captured]
            outer = (arrival.frame.narrowed(type_variable(t)) for t in parent.type_params)
            frame.types = dict(zip(function.type_params, outer, strict=False))
        frame.variables.update(zip((p.index for p in function.params), captured, strict=False))
        self._choose(function.params[len(captured) :], frame)
        self.starts[name] = frame
        return frame

    def pass_preconditions(self, function: Function, frame: Frame) -> None:
        for condition in function.preconditions:
            self._holds(condition, frame)

    def follow(self, function: Function, frame: Frame, path: Path) -> Arrival:
        """From the start of the function."""
        root = path[0]
        for condition in function.preconditions:
            if condition is root:
                return self.descend(path, frame)
            self._holds(condition, frame)
        if any(root is condition for condition in function.postconditions):
            self._return(function, frame)
            for condition in function.postconditions:
                if condition is root:
                    break
                assume = partial(self._holds, condition, frame)
                self._evaluator.set_claims.state(condition, frame, self.guard, assume)
        return self.descend(path, frame)

    def check_at(self, target: Target, start: Frame | None = None) -> Term:
        """Runs to the target, and returns what it requires. Not for termination.

        `start` is the frame of the target's function, if the run has come to a call of it.
        """
        function = self._context.program.functions[target.function]
        path, is_stated = locate(function, target)
        arrival = self.follow(function, start or self.enter(function.name), path)
        node, frame = arrival.node, arrival.frame
        if is_stated:
            return self._evaluator.evaluate(node, frame, self.guard)
        args = self._evaluator.evaluate_all(children(node), frame, self.guard)
        match node:
            case Call():
                return self._needed_by_call(node, args, frame, target)
            case Construct():
                return self._evaluator.invariant(node, args, frame, self.guard)
            case Primitive():
                if target.kind is CheckKind.OVERFLOW:
                    self._evaluator.classify(node, list(args), frame)
                sort = frame.sort(node.sort)
                for kind, need in primitives.needs(self._query.terms, node.op, list(args), sort):
                    if kind is target.kind:
                        return need
                    self._context.assume(need)
        assert isinstance(node, Fail), f"no check of {target}"
        return self._query.terms.false

    def input(self, values: ModelValues) -> Input:
        """What the interpreter needs to repeat this run."""
        interpretation: dict[UninterpretedCall, Value] = {}
        for call in self._evaluator.calls.instances:
            if call.function.body is None and values.model.holds(call.reached):
                types, args = tuple(map(erase, call.type_args)), tuple(map(values.of, call.args))
                interpretation[UninterpretedCall(call.function.name, types, args)] = values.of(
                    call.result
                )
        witnesses: dict[Sort, tuple[Value, ...]] = {}
        for term in self._query.theory(Quantifiers).witnesses:
            witnesses[term.sort] = (*witnesses.get(term.sort, ()), values.of(term))
        given = {variable: values.of(term) for variable, term in self.inputs.items()}
        return Input(given, interpretation, witnesses)

    def with_other_functions(self, values: ModelValues, given: Input) -> Iterator[Input]:
        """The input, with one function changed where the model leaves it open."""
        for variable, term in self.inputs.items():
            if term.sort.kind is Kind.FUNCTION:
                for table in dict.fromkeys(self._evaluator.closures.other_tables(values, term)):
                    if table != given.values[variable]:
                        yield replace(given, values={**given.values, variable: table})

    def _choose(self, params: tuple[Var, ...], frame: Frame) -> None:
        for param in params:
            variable = Variable(frame.function, param.index)
            term = self._unknown(variable, frame.sort(param.sort))
            self.inputs[variable] = frame.variables[param.index] = term
            self._query.want(term)
            sort, place = frame.narrowed(param.sort), frame.place(param.site)
            self._evaluator.validity.assume(term, sort, self.guard, frame.origin, place)
            # While an instance is being checked, any argument may be that very instance.
            function = self._context.program.functions.get(frame.function)
            is_checked = function and (function.law or function.overrides) and param.index
            if self._is_modular and not is_checked:
                self._leave_to_unseen(term, sort)

    def _leave_to_unseen(self, term: Term, sort: Sort, around: tuple[Sort, ...] = ()) -> None:
        """Narrows an input, and the fields that it must have: see `Program.covered_by_unseen`."""
        program, terms = self._context.program, self._query.terms
        if sort.kind not in (Kind.DATA, Kind.TUPLE) or sort in around:
            return
        if covered := program.covered_by_unseen(sort):
            self._context.assume(terms.rule_out(covered, term))
        elif len(cases := program.constructors(sort)) == 1:
            for position, field in enumerate(cases[0].fields):
                if field.kind is Kind.DATA and program.data_types[field.name].is_open:
                    part = terms.select(cases[0].name, position, term)
                    self._leave_to_unseen(part, field, (*around, sort))

    def _unknown(self, variable: Variable, sort: Sort) -> Term:
        terms = self._query.terms
        if variable not in self._lengths:
            return terms.fresh(sort)
        elements = [terms.fresh(sort.args[0]) for _ in range(self._lengths[variable])]
        return terms.prepend(elements, terms.nil(sort))

    def _holds(self, condition: Expr, frame: Frame, *, truth: bool = True) -> None:
        value = self._evaluator.evaluate(condition, frame, self.guard)
        self._context.assume_if(self.guard, value if truth else self._query.terms.not_(value))

    def _return(self, function: Function, frame: Frame) -> None:
        evaluator = self._evaluator
        if function.body is None:
            result = self._query.terms.fresh(frame.sort(function.result.sort))
            self.inputs[Variable(frame.function, function.result.index)] = result
            sort, place = frame.narrowed(function.result.sort), frame.place(function.result.site)
            evaluator.validity.assume(result, sort, self.guard, frame.origin, place)
        else:
            inside = replace(frame, lasting_blocks=frozenset(map(id, tail_blocks(function.body))))
            result = evaluator.evaluate(function.body, inside, self.guard)
        frame.variables[function.result.index] = result

    def descend(self, path: Path, frame: Frame, start: int = 0) -> Arrival:
        """Runs from the node at `start` in the path to its last one."""
        frame.lasting_blocks = frozenset()
        for depth, (node, inner) in enumerate(pairwise(path[start:]), start + 1):
            if isinstance(node, Lambda):
                before = replace(frame, variables=dict(frame.variables))
                self._choose(node.params, frame)
                args = tuple(frame.variables[param.index] for param in node.params)
                self.lambdas.append(Entry(node, path[:depth], before, args))
            else:
                self._prepare(node, inner, frame)
        return Arrival(path[-1], frame)

    def _prepare(self, node: Expr, inner: Expr, frame: Frame) -> None:
        """Evaluates what `node` does before it comes to its child `inner`."""
        match node:
            case Block():
                before = list(takewhile(lambda step: not is_in(step, inner), node.steps))
                is_alone = any(map(_is_isolated, node.steps[len(before) :][:1]))
                for step in before:
                    lasts = not (is_alone and _is_isolated(step))
                    self._evaluator.perform(step, frame, self.guard, lasts=lasts)
            case Cond():
                for branch in node.branches:
                    if branch.test is inner:
                        return
                    self._holds(branch.test, frame, truth=branch.body is inner)
                    if branch.body is inner:
                        return
            case Forall():
                self._choose(node.params, frame)
            case _:
                for position, child in enumerate(children(node)):
                    if child is inner:
                        return
                    if isinstance(node, Primitive) and node.op in (Op.AND, Op.OR, Op.IMPLIES):
                        self._holds(child, frame, truth=continues_if_true(node, position))
                    else:
                        self._evaluator.evaluate(child, frame, self.guard)

    def _needed_by_call(
        self, node: Call, args: tuple[Term, ...], caller: Frame, target: Target
    ) -> Term:
        calls, callee = self._evaluator.calls, self._context.program.functions[node.function]
        types = tuple(caller.narrowed(sort) for sort in node.type_args)
        frame = calls.frame(callee, types, args, calls.entering(callee, caller, node.site))
        if target.kind is CheckKind.DEFINEDNESS:
            self.pass_preconditions(callee, frame)
            return calls.is_defined(frame, self.guard)
        for condition in callee.preconditions[: target.part]:
            self._holds(condition, frame)
        return self._evaluator.evaluate(callee.preconditions[target.part], frame, self.guard)


def _is_isolated(step: Step) -> bool:
    return isinstance(step, Check) and step.isolated
