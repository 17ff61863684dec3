"""Ruling out candidate conditions on sample runs, so that few need a trial check.

This runs in a worker, which alone may load the solver.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from random import Random

from consequent.ide.fixes.formulas import NOWHERE
from consequent.interpreter import Failed, Interpreter, Result, Returned
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.expressions import Expr, Var
from consequent.ir.program import Function, Program
from consequent.ir.runs import Input, Variable
from consequent.ir.sorts import BOOLEAN, Sort
from consequent.ir.values import Value
from consequent.vcgen.guessing import guesses
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Verdict
from consequent.vcgen.refutation import interpreter_for

_SMALL_SAMPLES = 60
_RANDOM_SAMPLES = 60
_SKIPPED_GUESSES = 400  # the rest of those that come in order
_WORK_FOR_A_RUN = 4_000
_SECONDS_FOR_A_PROOF = 0.5
_MOST_PROOFS = 24
_MOST_USEFUL = 4

_Row = tuple[Value, ...]


def allowed_samples(
    obligation: Obligation, function: str, candidates: Sequence[Expr]
) -> list[int | None]:
    """For each precondition, a bit for each passing run that it allows.

    None if it allows the counterexample or another failing run, or cannot be evaluated.
    """
    from consequent.prover.decide import decide

    interpreter, params = interpreter_for(obligation), obligation.program.functions[function].params
    found = decide(obligation, Budget(4 * _SECONDS_FOR_A_PROOF)).failing_input
    inputs = [] if found is None else [interpreter.completed(found)]
    for row in _samples(obligation.program, list(interpreter.variables.values())):
        inputs.append(Input(dict(zip(interpreter.variables, row, strict=True))))
    passing: dict[_Row, None] = {}
    failing: dict[_Row, None] = {}
    for given in inputs:
        row = tuple(given.values[Variable(function, param.index)] for param in params)
        match _bounded(partial(interpreter.run, given)):
            case Failed(target=target) if target == obligation.target:
                failing[row] = None
            case Returned():
                passing[row] = None
    judge = _Judge(obligation, function, params, candidates)

    def allowed(candidate: int) -> int | None:
        if any(judge.holds(candidate, row) is not False for row in failing):
            return None
        answers = [judge.holds(candidate, row) for row in passing]
        return None if None in answers else sum(1 << at for at, yes in enumerate(answers) if yes)

    return [allowed(candidate) for candidate in range(len(candidates))]


def useful_postconditions(
    obligation: Obligation, name: str, candidates: Sequence[Expr]
) -> list[tuple[Expr, ...]]:
    """Conjunctions that hold on sample runs of the function, and that prove the obligation."""
    function = obligation.program.functions[name]
    interpreter = Interpreter(obligation.program, overflow_checks=obligation.overflow_checks)
    rows = []
    for args in _samples(obligation.program, [param.sort for param in function.params]):
        result = _bounded(partial(interpreter.call, name, args))
        if isinstance(result, Returned) and all(
            interpreter.accepts(value, param.sort, Budget())
            for value, param in zip(args, function.params, strict=True)
        ):
            rows.append((*args, result.value))
    judge = _Judge(obligation, name, (*function.params, function.result), candidates)
    likely = [
        candidate
        for index, candidate in enumerate(candidates)
        if all(judge.holds(index, row) for row in rows)
    ][:_MOST_PROOFS]
    if not _proves(obligation, function, likely):
        return []
    singles = ((it,) for it in likely if _proves(obligation, function, [it]))
    return list(islice(singles, _MOST_USEFUL)) or [_fewest(obligation, function, likely)]


def _fewest(obligation: Obligation, function: Function, claims: list[Expr]) -> tuple[Expr, ...]:
    for claim in reversed(claims):
        others = [other for other in claims if other is not claim]
        claims = others if _proves(obligation, function, others) else claims
    return tuple(claims)


def _proves(obligation: Obligation, function: Function, claims: Sequence[Expr]) -> bool:
    from consequent.prover.decide import decide

    added = (replace(claim, site=NOWHERE + 1 + at) for at, claim in enumerate(claims))
    stronger = replace(function, postconditions=(*function.postconditions, *added))
    supposed = replace(obligation, program=_with(obligation.program, [stronger]))
    return decide(supposed, Budget(_SECONDS_FOR_A_PROOF)).outcome.verdict is Verdict.PROVED


def _with(program: Program, functions: Sequence[Function]) -> Program:
    return Program({**program.functions, **{it.name: it for it in functions}}, program.data_types)


def _samples(program: Program, sorts: Sequence[Sort]) -> Iterator[_Row]:
    rows = guesses(program, sorts, Random(0))
    yield from islice(rows, _SMALL_SAMPLES)
    yield from islice(rows, _SKIPPED_GUESSES, _SKIPPED_GUESSES + _RANDOM_SAMPLES)


def _bounded(run: Callable[[Budget], Result]) -> Result | None:
    try:
        return run(Budget().portion(_WORK_FOR_A_RUN))
    except OutOfBudget:
        return None


class _Judge:
    """Evaluates candidates, each as the body of a function of its own."""

    def __init__(
        self, obligation: Obligation, name: str, params: Sequence[Var], candidates: Sequence[Expr]
    ) -> None:
        type_params = obligation.program.functions[name].type_params
        result = Var(1 + max((param.index for param in params), default=0), BOOLEAN, NOWHERE)
        self._functions = [
            Function(f"candidate {index}", type_params, tuple(params), result, candidate)
            for index, candidate in enumerate(candidates)
        ]
        self._interpreter = Interpreter(
            _with(obligation.program, self._functions), overflow_checks=obligation.overflow_checks
        )

    def holds(self, candidate: int, row: _Row) -> bool | None:
        result = _bounded(partial(self._interpreter.call, self._functions[candidate].name, row))
        return bool(result.value) if isinstance(result, Returned) else None
