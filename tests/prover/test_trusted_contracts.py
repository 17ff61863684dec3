"""A trusted contract that no result can meet proves anything, so it gets a warning."""

import pytest

from tests.checking import check, declaration, verdicts


def warnings(report, name):
    return [it.message for it in declaration(report, name).findings if it.level == "warning"]


@pytest.mark.parametrize(
    ("source", "where"),
    [
        ("@extern def f(x: BigInt): BigInt = { x }.ensuring(r => r > x && r < x)", ""),
        ("def f(x: BigInt): BigInt = { ??? : BigInt }.ensuring(_ => false)", ""),
        ("@library def f(x: BigInt): BigInt = { x }.ensuring(_ > x)", ""),
        ("@extern def f(n: BigInt): BigInt = { n }.ensuring(r => 0 <= r && r < n)", " where n = 0"),
        ("@library def f(x: BigInt) = { x != 0 }.holds", " where x = 0"),
        (
            "@extern def f[T](l: List[T]): T = { l.head }.ensuring(l.contains(_))",
            " where l = Nil()",
        ),
        ("case class E(x: BigInt) { require(x < x) }\n@extern def f: E = E(0)", ""),
    ],
)
def test_a_contract_that_no_result_meets_is_trusted_with_a_warning(source, where):
    report = check(source)
    assert declaration(report, "f").verdict == "trusted"
    (warning,) = warnings(report, "f")
    assert warning.startswith(f"no result can meet the contract of `f`{where},")


@pytest.mark.parametrize(
    "source",
    [
        "@extern def f(x: BigInt): BigInt = { x }.ensuring(_ > x)",
        "@extern def f(n: BigInt): BigInt = { require(n > 0); n }.ensuring(r => 0 <= r && r < n)",
        "@library def f(x: BigInt) = { x + 1 > x }.holds",
        """def even(n: BigInt): Boolean = if (n <= 0) n == 0 else !even(n - 1)
@extern def f(n: BigInt): BigInt = { require(even(n)); n }.ensuring(2 * _ == n)""",
    ],
)
def test_a_contract_that_can_be_met_gets_none(source):
    report = check(source)
    assert declaration(report, "f").verdict == "trusted"
    assert not declaration(report, "f").findings


def test_a_proof_that_rests_on_it_gets_a_warning_too():
    report = check("""
        @extern def f(x: BigInt): BigInt = { x }.ensuring(r => r > x && r < x)
        @opaque def direct(x: BigInt): BigInt = { f(x) }.ensuring(_ == 1)
        def indirect(x: BigInt) = { direct(x) == 1 }.holds
        def apart(x: BigInt) = { x + 1 > x }.holds
    """)
    for name in ("direct", "indirect"):
        assert declaration(report, name).verdict == "proved"
        assert warnings(report, name) == [
            f"the proof of `{name}` rests on the contract of `f`, which no result can meet"
        ]
    assert not warnings(report, "apart")


def test_a_local_contract_that_no_result_meets_gets_a_warning():
    report = check(
        """
        def absurd: Boolean = {
          @extern def never: BigInt = { BigInt(1) }.ensuring(_ => false)
          never == 7
        }.holds
        def sound: Boolean = {
          @extern def some: BigInt = { BigInt(1) }.ensuring(_ > 0)
          some >= 0
        }.holds
        """
    )
    assert verdicts(report) == {"absurd": "proved", "sound": "proved"}
    absurd, sound = report.declarations
    assert any("`never`" in finding.message for finding in absurd.findings)
    assert not sound.findings
