"""What is shown when a local function fails."""

from tests.checking import check, counterexample, verdicts


def test_the_counterexample_is_a_call_of_the_declaration():
    report = check("def f(n: BigInt) = { def share(k: BigInt) = 10 / k; share(3 * n - 64878) }")
    assert counterexample(report, "f") == {"n": "21626"}


def test_one_that_nothing_calls_is_judged_by_itself():
    report = check("def f: BigInt = { def share(k: BigInt) = 10 / k; 1 }")
    assert verdicts(report) == {"f": "refuted"}
    assert counterexample(report, "f") == {"k": "0"}
