"""A function that is proved to terminate does, and one that is refuted does not."""

from collections import Counter
from itertools import product
from random import Random

from consequent.ir.budget import Budget
from consequent.prover.decide import decide
from tests.ir.programs import Compiled

GUARDS = [
    "x > 0",
    "y > 0",
    "x < y",
    "x > y",
    "x != 0",
    "x + y > 0",
    "x < 4",
    "y >= x",
    "x % 2 == 0",
]
ARGUMENTS = ["x", "y", "x - 1", "y - 1", "x + 1", "y + 1", "x - y", "0", "x - 2", "-x"]


def random_cases(random):
    def argument(name):
        return random.choice([name, f"{name} - 1", random.choice(ARGUMENTS)])

    return [
        (random.sample(GUARDS, random.randint(1, 2)), argument("x"), argument("y"))
        for _ in range(random.randint(1, 2))
    ]


def returns(cases, x, y):
    """In Python, whose `%` agrees with Scala's about what is even."""
    compiled = [
        (compile(" and ".join(g), "", "eval"), compile(f"{a}, {b}", "", "eval"))
        for g, a, b in cases
    ]
    for _ in range(300):
        state = {"x": x, "y": y}
        step = next((args for guard, args in compiled if eval(guard, state)), None)
        if step is None:
            return True
        x, y = eval(step, state)
    return False


def test_verdicts_agree_with_running():
    random, verdicts = Random(3), Counter()
    for _ in range(30):
        cases = random_cases(random)
        body = "".join(f"if ({' && '.join(g)}) f({a}, {b}) else " for g, a, b in cases)
        program = Compiled(f"def f(x: BigInt, y: BigInt): BigInt = {body}BigInt(0)")
        decision = decide(program.obligation("f", "termination"), Budget(60).portion(150_000))
        verdicts[decision.outcome.verdict] += 1
        if decision.outcome.verdict == "proved":
            assert all(returns(cases, *start) for start in product(range(-5, 6), repeat=2)), body
        elif decision.outcome.verdict == "refuted":
            assert not returns(cases, *decision.failing_input.values.values()), body
    assert verdicts["proved"] >= 8
    assert verdicts["refuted"] >= 8
