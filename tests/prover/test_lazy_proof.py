"""The search for a proof alone, in a query that states only what its models rely on."""

import textwrap

import pytest

from consequent.ir.budget import Budget
from consequent.prover.decide import deep_recursion
from consequent.prover.lazy_proof import LazyProof
from consequent.vcgen.outcome import Aspect, Premise
from tests.discovery.searching import postconditions

TREES = """
    sealed trait Tree
    case class Tip() extends Tree
    case class Fork(left: Tree, right: Tree, count: BigInt) extends Tree {
      require(count == size(left) + size(right) + 1)
    }
    def marks(t: Tree): List[Unit] = t match {
      case Tip() => Nil()
      case Fork(l, r, _) => marks(l) ++ (() :: marks(r))
    }
    def size(t: Tree): BigInt = (t match {
      case Tip() => BigInt(0)
      case Fork(_, _, count) => count
    }).ensuring(_ == marks(t).size)
    @opaque def hidden(t: Tree): BigInt = { size(t) }.ensuring(_ >= 0)
    def half(x: BigInt): BigInt = { require(x > 0 && size(Tip()) == 0 && size(Tip()) < 1); x / 2 }
"""


def lazily(claim, *turns):
    lemma = f"def claim(t: Tree, x: BigInt, xs: List[Unit]) = {{ {claim} }}.holds"
    obligation = postconditions(textwrap.dedent(TREES) + lemma)["claim"]
    with deep_recursion():
        search = LazyProof(obligation, Budget())
        try:
            return [search.run(work) for work in turns]
        finally:
            search.close()


@pytest.mark.parametrize(
    ("true", "false"),
    [
        ("t == Tip() || size(t) > 0", "t == Tip() || size(t) > 1"),
        ("t != Tip() || xs ++ marks(t) == xs", "t == Tip() || xs ++ marks(t) == xs"),
        ("hidden(t) >= 0", "hidden(t) == size(t)"),
        ("x <= 0 || half(x) < x", "(x > 0 && half(x) < x) || x < 0"),
    ],
)
def test_it_proves_a_claim_and_not_its_false_twin(true, false):
    assert lazily(true, 100_000) != [None]
    assert lazily(false, 60_000) == [None]


def test_a_second_turn_goes_on_and_names_the_contract_that_it_used():
    first, second = lazily("t == Tip() || size(t) > 0", 1, 100_000)
    assert first is None
    assert Premise("size", Aspect.WHOLE) in second.premises
