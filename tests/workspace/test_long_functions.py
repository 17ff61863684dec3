"""A function's checks are proved together, also if that takes more than one obligation's budget."""

from consequent import Verdict
from tests.workspace.bench import Bench, spec


def test_a_budget_that_is_enough_for_each_step_is_enough_for_a_long_function():
    steps = (f"val x{i + 1} = next(x{i}); assert(x{i + 1} > x{i})" for i in range(100))
    report = Bench(timeout=0.02).check(
        spec(
            "def next(x: BigInt): BigInt = { require(x >= 0); x + 1 }",
            f"def f(x0: BigInt): BigInt = {{ require(x0 >= 0); {'; '.join(steps)}; x0 }}",
        )
    )
    obligations = report.declarations[1].obligations
    assert [it.verdict for it in obligations] == [Verdict.PROVED] * 200
