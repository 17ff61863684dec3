"""Ruling out candidate conditions on sample runs, so that few need a trial check.

This runs in a worker, which alone may load the solver.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

from consequent import tuning
from consequent.interpreter import Failed, Returned
from consequent.interpreter.domains import Row
from consequent.interpreter.search import within
from consequent.interpreter.testing import Tester
from consequent.ir.budget import Budget
from consequent.ir.expressions import Expr
from consequent.ir.formulas import NOWHERE
from consequent.ir.program import Function, Program
from consequent.ir.runs import Input, Variable
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Verdict
from consequent.vcgen.refutation import interpreter_for

_SAMPLES = 120
_SECONDS_FOR_A_PROOF = 0.5
_MOST_PROOFS = 24
_MOST_USEFUL = 4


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
    tester = Tester(obligation.program, overflow_checks=obligation.overflow_checks)
    for row in tester.samples(list(interpreter.variables.values()), _SAMPLES):
        inputs.append(Input(dict(zip(interpreter.variables, row, strict=True))))
    passing: dict[Row, None] = {}
    failing: dict[Row, None] = {}
    for given in inputs:
        row = tuple(given.values[Variable(function, param.index)] for param in params)
        match within(Budget(), tuning.WORK_PER_RUN, partial(interpreter.run, given)):
            case Failed(target=target) if target == obligation.target:
                failing[row] = None
            case Returned():
                passing[row] = None

    def allowed(candidate: Expr) -> int | None:
        if any(it is not False for it in tester.values(candidate, params, failing, Budget())):
            return None
        answers = tester.values(candidate, params, passing, Budget())
        return None if None in answers else sum(1 << at for at, yes in enumerate(answers) if yes)

    return [allowed(candidate) for candidate in candidates]


def useful_postconditions(
    obligation: Obligation, name: str, candidates: Sequence[Expr]
) -> list[tuple[Expr, ...]]:
    """Conjunctions that hold on sample runs of the function, and that prove the obligation."""
    function = obligation.program.functions[name]
    tester = Tester(obligation.program, overflow_checks=obligation.overflow_checks)
    rows = [
        (*args, result)
        for args in tester.samples([param.sort for param in function.params], _SAMPLES)
        if (result := tester.call(name, args, Budget())) is not None
    ]
    params = (*function.params, function.result)
    likely = [it for it in candidates if all(tester.values(it, params, rows, Budget()))]
    del likely[_MOST_PROOFS:]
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
