"""The arguments that a lambda can receive, for a check inside it.

The lambda is followed from where it is written: through `val`s, branches and the bodies of the
functions that it is passed to, up to each place where it is applied. Each way there is a case, with
a guard of its own, and one of the cases must hold. A recursive function is entered at an arbitrary
turn of its recursion, so `map` applies its function to the head of some suffix of the list.

The cases cover every application that a run can make. A lambda that gets anywhere else, such as
into a result or a field, is checked for all arguments.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

from consequent import tuning
from consequent.ir.expressions import (
    Apply,
    Block,
    Call,
    Cond,
    Define,
    Expr,
    Lambda,
    Let,
    Op,
    Primitive,
    Var,
    children,
)
from consequent.ir.paths import Path, paths
from consequent.ir.program import Function, bare_name
from consequent.ir.references import is_handed_out
from consequent.ir.sorts import BOOLEAN, type_variable
from consequent.prover.parameter_changes import Change, parameter_changes
from consequent.prover.symbolic_run import Entry, SymbolicRun
from consequent.records import record
from consequent.smt.query import Query
from consequent.smt.terms import Term
from consequent.smt.theories.lists.elements import Elements
from consequent.smt.theories.programs.frames import Frame
from consequent.smt.theories.programs.recursions import list_member
from consequent.smt.theories.programs.unfoldings import Need


def restrict_lambdas(query: Query, run: SymbolicRun) -> None:
    """Restricts the parameters of the lambdas that `run` has entered.

    That waits for a model, since most checks hold for all arguments.
    """
    if run.lambdas:
        expand = partial(_Tracer(query).restrict_all, run)
        query.evaluator.unfoldings.defer(run.guard, 0, Need.ESSENTIAL, expand)


class _Lost(Exception):
    """The lambda gets to where its applications cannot be listed."""


@record
class _Trace:
    """One lambda, as it is being followed."""

    args: tuple[Term, ...]  # that it is applied to
    # The recursive functions that it is inside, each with the position at which it was passed.
    inside: frozenset[tuple[str, int]] = frozenset()


class _Tracer:
    """Each method states what follows if `run.guard` holds."""

    def __init__(self, query: Query) -> None:
        self._query = query
        self._terms = query.terms
        self._context = query.context
        self._evaluator = query.evaluator
        self._functions = query.context.program.functions
        self._followed: list[Lambda] = []
        self._cases_left = tuning.MOST_LAMBDA_CASES

    def restrict_all(self, run: SymbolicRun) -> None:
        self._query.theory(Elements).activate()
        for entry in run.lambdas:
            self._restrict_if_possible(run, entry)
        self._query.classify()

    def _restrict_if_possible(self, run: SymbolicRun, entry: Entry) -> None:
        try:
            self._restrict(run, entry)
        except _Lost:
            if not self._is_given_away(entry):
                reason = "a lambda that is stored, or passed to where it cannot be followed"
                self._context.leave_fragment(entry.frame.place(entry.node.site), reason)

    def _is_given_away(self, entry: Entry) -> bool:
        """Whether any argument at all can come to it."""
        function, path = self._functions[entry.frame.function], entry.path
        if len(path) > 1 and is_handed_out(self._context.program, function, path[-2], entry.node):
            return True
        is_returned = all(isinstance(a, Lambda) or _ends_in(a, b) for a, b in pairwise(path))
        return is_returned and function.name == self._evaluator.policy.subject

    def _restrict(self, run: SymbolicRun, entry: Entry) -> None:
        if any(entry.node is node for node in self._followed):
            raise _Lost
        case = self._case()
        self._followed.append(entry.node)
        try:
            self._follow(case, _copy(entry.frame), entry.path, _Trace(entry.args))
        finally:
            self._followed.pop()
        self._context.assume_if(run.guard, case.guard)

    def _follow(self, run: SymbolicRun, frame: Frame, path: Path, trace: _Trace) -> None:
        """The lambda is the value at the end of the path, and goes on to be applied."""
        if len(path) < 2 or any(_is_repeated(*pair) for pair in pairwise(path)):
            raise _Lost
        parent, node = path[-2:]
        match parent:
            case Block() | Cond() if _ends_in(parent, node):
                self._follow(run, frame, path[:-1], trace)
            case Block():
                lets = (step for step in parent.steps if isinstance(step, Let))
                variable = next(step.variable for step in lets if step.value is node)
                within = (it for it in paths(self._functions[frame.function]) if _has(it, parent))
                start = len(path) - 2
                self._uses(
                    run, frame, within, variable, trace, lambda r, f, p: r.descend(p, f, start)
                )
            case Apply() if parent.function is node:
                args = self._evaluator.evaluate_all(parent.args, frame, run.guard)
                for pair in zip(args, trace.args, strict=True):
                    self._context.assume_if(run.guard, self._terms.equal(*pair))
            case Primitive(op=Op.FILTER):
                whole = self._evaluator.evaluate(parent.args[0], frame, run.guard)
                self._context.assume_if(run.guard, self._terms.member(trace.args[0], whole))
            case Call():
                position = next(n for n, arg in enumerate(parent.args) if arg is node)
                self._pass(run, frame, parent, position, trace)
            case _:
                raise _Lost

    def _pass(
        self, run: SymbolicRun, caller: Frame, call: Call, position: int, trace: _Trace
    ) -> None:
        """The lambda is an argument of the call, and is applied during it."""
        callee, passed = self._functions[call.function], (call.function, position)
        if passed in trace.inside:  # an arbitrary turn of the recursion covers this call
            self._context.assume(self._terms.not_(run.guard))
            return
        cycle = self._evaluator.calls.cycle(callee.name)
        if callee.body is None or callee.opaque or len(cycle) > 1:
            raise _Lost
        frame = self._frame_of(run, caller, call)
        if not cycle:
            self._inside(run, frame, position, trace)
            return
        reason = f"a lambda that the recursive function `{bare_name(callee.name)}` applies"
        self._context.leave_fragment(caller.place(call.site), reason)
        self._recursion(run, frame, position, replace(trace, inside=trace.inside | {passed}))

    def _recursion(self, run: SymbolicRun, first: Frame, position: int, trace: _Trace) -> None:
        function = self._functions[first.function]
        calls = [(list(path), it) for path in paths(function) if (it := _self_call(function, path))]
        own_types = tuple(map(type_variable, function.type_params))
        if any(call.type_args != own_types for _, call in calls):
            raise _Lost
        changes = parameter_changes(function, [call for _, call in calls])
        if Change.ANY not in changes:
            self._inside(run, self._any_turn(run, first, changes), position, trace)
            return
        # Nothing is known of an accumulator, but that it is the first or that a turn has made it.
        cases = [self._case()]
        self._inside(cases[0], first, position, trace)
        for path, call in calls:
            cases.append(case := self._case())
            before = case.follow(function, self._any_turn(case, first, changes), path).frame
            self._inside(case, self._frame_of(case, before, call), position, trace)
        self._one_of(run, cases)

    def _any_turn(self, run: SymbolicRun, first: Frame, changes: list[Change]) -> Frame:
        terms, frame = self._terms, _copy(first)
        for param, change in zip(self._functions[first.function].params, changes, strict=True):
            if change is Change.NONE:
                continue
            start = first.variables[param.index]
            now = frame.variables[param.index] = terms.fresh(frame.sort(param.sort))
            sort, place = frame.narrowed(param.sort), frame.place(param.site)
            self._evaluator.validity.assume(now, sort, run.guard, frame.origin, place)
            if change is Change.SUFFIX:
                self._context.assume_if(run.guard, terms.is_suffix(now, start))
                has_head = terms.and_(run.guard, terms.not_(terms.is_nil(now)))
                head = terms.head(now)
                self._context.assume_if(has_head, terms.member(head, terms.content(start)))
            elif change is not Change.ANY:
                low, high = (now, start) if change is Change.DOWN else (start, now)
                self._context.assume_if(run.guard, terms.not_(terms.less(high, low)))
        return frame

    def _inside(self, run: SymbolicRun, frame: Frame, position: int, trace: _Trace) -> None:
        """The lambda is a parameter of the frame's function, which passes it on or applies it."""
        function = self._functions[frame.function]
        unseen = () if _applies_in_postcondition(function) else function.postconditions
        within = (path for path in paths(function) if all(path[0] is not it for it in unseen))
        variable = function.params[position]
        self._uses(run, frame, within, variable, trace, lambda r, f, p: r.follow(function, f, p))

    def _uses(
        self,
        run: SymbolicRun,
        frame: Frame,
        within: Iterable[Path],
        variable: Var,
        trace: _Trace,
        go_to: Callable[[SymbolicRun, Frame, Path], object],
    ) -> None:
        cases = []
        for path in list(_mentions(within, variable)):
            cases.append(case := self._case())
            go_to(case, there := _copy(frame), path)
            self._follow(case, there, path, trace)
            for entry in case.lambdas:
                self._restrict_if_possible(case, entry)
        self._one_of(run, cases)

    def _frame_of(self, run: SymbolicRun, caller: Frame, call: Call) -> Frame:
        calls, callee = self._evaluator.calls, self._functions[call.function]
        args = self._evaluator.evaluate_all(call.args, caller, run.guard)
        types = tuple(map(caller.narrowed, call.type_args))
        return calls.frame(callee, types, args, calls.entering(callee, caller, call.site))

    def _case(self) -> SymbolicRun:
        self._cases_left -= 1
        if self._cases_left < 0:
            raise _Lost
        return SymbolicRun(self._query, guard=self._terms.fresh(BOOLEAN))

    def _one_of(self, run: SymbolicRun, cases: list[SymbolicRun]) -> None:
        self._context.assume_if(run.guard, self._terms.or_(*(case.guard for case in cases)))


def _applies_in_postcondition(function: Function) -> bool:
    """Whether its postconditions can apply a function to arguments that its body does not.

    Those of the members of `List` speak only of the elements that the body goes through.
    """
    return not list_member(function)


def _mentions(within: Iterable[Path], variable: Var) -> Iterator[Path]:
    """A local function's `def` is no use of what it captures: each call passes that again."""
    for path in within:
        node = path[-1]
        if not isinstance(node, Var) or node.index != variable.index:
            continue
        block = path[-2] if len(path) > 1 else None
        if isinstance(block, Block):
            steps = tuple(step for step in block.steps if not isinstance(step, Define))
            if not _has(children(replace(block, steps=steps)), node):
                continue
        yield list(path)


def _self_call(function: Function, path: Path) -> Call | None:
    node = path[-1]
    return node if isinstance(node, Call) and node.function == function.name else None


def _ends_in(parent: Expr, node: Expr) -> bool:
    """Whether the value of the child becomes that of its parent."""
    if isinstance(parent, Cond):
        return _has([parent.otherwise, *(branch.body for branch in parent.branches)], node)
    return isinstance(parent, Block) and parent.result is node


def _is_repeated(parent: Expr, node: Expr) -> bool:
    """Whether a path through the two does not tell which child it means."""
    return sum(child is node for child in children(parent)) > 1


def _has(nodes: Iterable[Expr], node: Expr) -> bool:
    return any(each is node for each in nodes)


def _copy(frame: Frame) -> Frame:
    return replace(frame, variables=dict(frame.variables))
