"""Counterexamples to the checks in local functions.

A local function is verified for all the arguments that its precondition allows, and so it is first
seen to fail by itself. That refutes the declaration around it only if a run of the declaration
fails there too. Otherwise the precondition says too little of the calls, and the verdict is `weak`.
The same goes for a method of a local class, and the values that the class takes from around it.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

from consequent import tuning
from consequent.interpreter.scopes import scopes_around
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.expressions import Call, CheckKind
from consequent.ir.graphs import reachable
from consequent.ir.paths import Path, paths
from consequent.ir.program import Function, Program, Role
from consequent.ir.references import declared_parts
from consequent.ir.runs import Input
from consequent.ir.sorts import Kind
from consequent.ir.values import Data, Table, compound_parts
from consequent.prover.answers import Decision, Refuted
from consequent.prover.goals.checks import CheckGoal
from consequent.prover.lambda_arguments import restrict_lambdas
from consequent.prover.prove import Limited, prove
from consequent.smt.terms import Term
from consequent.smt.theories.programs.frames import Origin
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Verdict
from consequent.vcgen.refutation import Refutation, Refuter, interpreter_for, refute

# The calls that lead from the outermost function to a local one, each with its caller.
_Chain = tuple[tuple[Function, Path], ...]


def confirmed(obligation: Obligation, decision: Decision, budget: Budget) -> Decision:
    """The decision, unless it is a refutation that rests on made-up arguments.

    A local function that nothing calls is judged by itself, as no run says more about it.
    """
    program, given = obligation.program, decision.failing_input
    if decision.outcome.verdict is not Verdict.REFUTED or given is None:
        return decision
    if _has_guessed_instance(obligation, given):
        weak = replace(decision.outcome, verdict=Verdict.WEAK, lacks_precondition=True)
        return Decision(weak, given)
    scopes = scopes_around(program, obligation.target)[1:]
    around = [program.functions[it.function] for it in scopes if it.binder is None]
    if not any(it.role is not Role.CHOICE and any(_chains(program, it)) for it in around):
        return decision
    try:
        found = _failing_run(obligation, given, budget)
    except OutOfBudget as end:
        if end.by_clock:
            raise
        found = None
    if found is None:
        weak = replace(decision.outcome, verdict=Verdict.WEAK, lacks_precondition=True)
        return Decision(weak, given)
    return Decision(replace(decision.outcome, counterexample=found.counterexample), found.input)


def _has_guessed_instance(obligation: Obligation, given: Input) -> bool:
    """Whether the input has an instance of a local class that its block may never build."""
    program = obligation.program
    outermost = program.functions[
        _outermost(program, program.functions[obligation.target.function])
    ]
    sorts = reachable((it.sort for it in outermost.params), partial(declared_parts, program))
    types = (program.data_types[it.name] for it in sorts if it.kind is Kind.DATA)
    guessed = {case.name for it in types for case in it.constructors if case.has_guessed_fields}
    pending = list(given.values.values()) if guessed else []
    for part in (it for value in pending for it in compound_parts(value)):
        if isinstance(part, Table):
            pending += (part.default, *(result for _, result in part.points))
        elif isinstance(part, Data) and part.constructor in guessed:
            return True
    return False


def _failing_run(obligation: Obligation, made_up: Input, budget: Budget) -> Refutation | None:
    if found := refute(obligation, replace(made_up, enters_locals=False), budget):
        return found
    program, target = obligation.program, obligation.target
    if target.kind is not CheckKind.TERMINATION:
        chains = _chains(program, program.functions[target.function])
        for chain in islice(chains, tuning.MOST_LOCAL_CALLS):
            share = budget.portion(tuning.WORK_PER_LOCAL_CALL)
            answer = prove(_ThroughCalls(obligation, chain), (), share, Limited(share.work_left))
            if isinstance(answer, Refuted):
                return answer.evidence
    if any(map(interpreter_for(obligation).is_bound, program.functions)):
        return None  # only the solver can fit the results of uninterpreted functions to axioms
    return Refuter(obligation, enters_locals=False).search(budget, tuning.LONG_TEST_WORK)


def _chains(program: Program, callee: Function, below: tuple[str, ...] = ()) -> Iterator[_Chain]:
    """The ways to a call of the function on which no function comes twice."""
    if callee.parent is None:
        yield ()
        return
    below = (*below, callee.name)
    for caller in program.functions.values():
        if caller.name in below or _outermost(program, caller) != _outermost(program, callee):
            continue
        for path in paths(caller):
            if isinstance(node := path[-1], Call) and node.function == callee.name:
                step = (caller, list(path))
                yield from ((*chain, step) for chain in _chains(program, caller, below))


def _outermost(program: Program, function: Function) -> str:
    while function.parent is not None:
        function = program.functions[function.parent]
    return function.name


class _ThroughCalls(CheckGoal):
    """No run fails at the target straight after these calls. Only a refutation is of use."""

    enters_locals = False

    def __init__(self, obligation: Obligation, chain: _Chain) -> None:
        super().__init__(obligation, title="the same for a call of the local function")
        self.is_testable = False
        self._chain = chain

    def conclusion(self) -> Term:
        run, evaluator = self.run, self.query.evaluator
        frame = run.enter(self._chain[0][0].name)
        for caller, path in self._chain:
            call, before = path[-1], run.follow(caller, frame, path).frame
            assert isinstance(call, Call)
            args = evaluator.evaluate_all(call.args, before, run.guard)
            types = tuple(map(before.narrowed, call.type_args))
            callee = self.program.functions[call.function]
            frame = evaluator.calls.frame(callee, types, args, Origin())
        required = run.check_at(self.obligation.target, frame)
        restrict_lambdas(self.query, run)
        return required
