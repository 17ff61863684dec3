"""Random loops against brute force. `RANDOM_LOOP_SEEDS` asks for more."""

import os
import random
from dataclasses import replace
from itertools import product

import pytest

from consequent.interpreter import Failed, Interpreter
from consequent.ir.budget import Budget
from consequent.ir.expressions import CheckKind, Op
from consequent.ir.formulas import apply, number
from consequent.ir.formulas import test as compare
from consequent.ir.program import Program
from consequent.ir.sorts import INT
from consequent.ir.values import ArrayValue
from consequent.prover.decide import decide
from consequent.prover.loops.guesses import Stage
from consequent.prover.loops.inference import proved_among
from consequent.prover.loops.proofs import LoopProver
from consequent.vcgen.outcome import Verdict
from tests.ir.programs import Compiled

SEEDS = int(os.environ.get("RANDOM_LOOP_SEEDS", "1"))
ARRAYS = [ArrayValue.of(it) for size in range(4) for it in product((0, 1, 37), repeat=size)]
# Samples hardly ever have the number 37, so only a proof can tell what depends on it.
INPUTS = list(product(ARRAYS, (0, 1, 2, 37)))
STATEMENTS = [
    "if (a(i) > x) x = a(i)",
    "if (a(i) == n) y = i",
    "if (a(i) * 3 == 111) y = -2",
    "if (a(i) < n) y += 1",
    "if (n * 2 == 74) x = i",
    "a(i) = x",
    "a(i) = n",
    "if (i > 0) a(i - 1) = a(i)",
    "if (a(i) == n) return i",
    "{ var j = 0; while (j < i) { if (a(j) > a(i)) y = j; j += 1 } }",
]
CLAIMS = [
    "r >= 0",
    "r <= a.length",
    "r < a.length || r == 0",
    "r >= -2",
    "forall((k: Int) => (0 <= k && k < a.length) ==> (a(k) <= r))",
    "forall((k: Int) => (0 <= k && k < a.length) ==> (a(k) == n))",
]


def random_loop(rng):
    body = "; ".join(rng.sample(STATEMENTS, rng.randint(1, 3)))
    return f"""def f(a: Array[Int], n: Int): Int = {{
      var i = 0; var x = 0; var y = 0
      while (i < a.length) {{ {body}; i += 1 }}
      {rng.choice("xy")}
    }}.ensuring(r => {rng.choice(CLAIMS)})"""


def failures(program, root):
    interpreter = Interpreter(program)
    runs = (interpreter.call(root, given, Budget()) for given in INPUTS)
    return {run.target for run in runs if isinstance(run, Failed)}


def broken_by_a_run(nest, invariants):
    """Runs the loops with only these as their preconditions."""
    functions = dict(nest.program.functions)
    for loop in nest.loops:
        conditions = tuple(invariants[loop.name])
        functions[loop.name] = replace(functions[loop.name], preconditions=conditions)
    failed = failures(Program(functions, nest.program.data_types), nest.root)
    return {it for it in failed if it.kind is not CheckKind.POSTCONDITION}


def wild_guesses(rng, loop):
    """Comparisons that no sample has screened, so most are false."""
    numbers = [it for it in loop.params if it.sort == INT] + [number(n, INT) for n in (-2, 0, 1)]
    arrays = [it for it in loop.params if it.sort.args == (INT,)]
    numbers += [apply(Op.ARRAY_LENGTH, INT, it) for it in arrays]
    numbers += [apply(Op.ELEMENT, INT, it, rng.choice(numbers)) for it in arrays]
    return list({compare(Op.AT_MOST, *rng.sample(numbers, 2)): None for _ in range(40)})


@pytest.mark.parametrize("seed", range(SEEDS))
def test_what_is_inferred_or_proved_holds_in_every_small_run(seed):
    rng, kept = random.Random(seed), 0
    for _ in range(3):
        compiled = Compiled(random_loop(rng))
        obligation = compiled.obligation("f", CheckKind.POSTCONDITION)
        prover = LoopProver(obligation, Budget())
        guesses = {loop.name: wild_guesses(rng, loop) for loop in prover.nest.loops}
        wild = proved_among(obligation, prover.nest, guesses, Budget()).invariants
        for invariants in (wild, prover.inferred(Stage.ALL).invariants):
            assert not broken_by_a_run(prover.nest, invariants), compiled.text
            kept += sum(map(len, invariants.values()))
        verdict = decide(obligation, Budget()).outcome.verdict
        if obligation.target in failures(compiled.program, compiled.qualified("f")):
            assert verdict is Verdict.REFUTED, compiled.text
    assert kept > 10
