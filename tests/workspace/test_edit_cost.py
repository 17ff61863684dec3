"""The work of an edit, counted in calls."""

import sys

from consequent.vcgen.outcome import Outcome, Verdict
from tests.workspace.bench import PATH, Bench, spec


def text(functions, step):
    def function(number):
        added = step if number == functions // 2 else 1
        return (
            f"  def f{number}(x: BigInt): BigInt = {{ twice(x) + {added} }}.ensuring(_ > {number})"
        )

    return spec(
        "  case class Even(n: BigInt) { require(n % 2 == 0) }",
        "  val start = twice(1)",
        "  def twice(x: BigInt) = 2 * x",
        "  @fact def known(x: BigInt) = { twice(x) == x + x }.holds",
        "  def broken = nothing",
        *map(function, range(functions)),
    )


def calls_for_an_edit(functions):
    bench = Bench()
    bench.outcome_of = lambda _: Outcome(Verdict.PROVED)
    bench.check(text(functions, 1))
    bench.check(text(functions, 2))
    bench.outcome_of = lambda _: Outcome(Verdict.UNKNOWN)
    edited, calls = text(functions, "x * 3"), []
    sys.setprofile(lambda frame, event, arg: event.endswith("call") and calls.append(event))
    try:
        findings = bench.check(edited).findings
    finally:
        sys.setprofile(None)
    assert [it.code for it in findings] == ["error", "unknown"]
    assert len(bench.workspace.report(PATH).declarations) == functions + 5
    return len(calls)


def test_an_edit_inside_a_body_costs_the_same_in_a_longer_file():
    short, long = calls_for_an_edit(20), calls_for_an_edit(320)
    assert long - short < 40  # two binary searches take a few more steps
