"""Which uses of `++` and `reverse` are decidable, and where the others are blamed."""

import pytest

from tests.checking import IMPORTS, check, declaration


def blame(claim):
    source = f"def lemma[T](a: List[T], b: List[T], e: T): Boolean = {{ {claim} }}.holds"
    obligations = declaration(check(source), "lemma").obligations
    (obligation,) = (it for it in obligations if it.kind == "postcondition")
    if obligation.outside is None:
        return None
    span = obligation.outside.span
    return (IMPORTS + source)[span.start : span.end], obligation.outcome.outside.reason


@pytest.mark.parametrize(
    "claim",
    [
        "(e :: a).reverse != (b :+ e)",
        "List(e, e) ++ a == b ++ List(e)",
        "(a ++ b).length > a.length",
        "(a ++ b).reverse == b.reverse ++ a.reverse",
        "(a ++ b.reverse).content == a.content",
    ],
)
def test_decidable(claim):
    assert blame(claim) is None


@pytest.mark.parametrize(
    ("claim", "culprit", "reason"),
    [
        ("a ++ b == a.reverse", "a ++ b", "a general word equation"),
        ("(e :: a) ++ b == b", "(e :: a) ++ b", "a general word equation"),
        ("a.reverse.isSuffixOf(b)", "a.reverse", "`reverse` together with the suffixes"),
        ("(a :+ e) != b || b.contains(e)", "a :+ e", "together with the contents"),
    ],
)
def test_outside(claim, culprit, reason):
    text, said = blame(claim)
    assert text == culprit
    assert reason in said


def test_a_fold_does_not_overwrite_the_solution_of_an_equation():
    report = check("""
        def count(xs: List[Char]): BigInt =
          if (xs.isEmpty) BigInt(0) else count(xs.tail) + (if (xs.head == 'c') 0 else 1)
        def lemma(x: List[Char]): Boolean = {
          require('a' :: 'b' :: x == (x :+ 'b' :+ 'a'))
          count(x) != 41
        }.holds
    """)
    (obligation,) = declaration(report, "lemma").obligations
    assert obligation.verdict == "refuted"
    assert "fold" in obligation.outcome.outside.reason
