"""What the search may not assume. Its tests are off, so that they cannot hide a wrong proof."""

import pytest

from consequent.prover.discovery.testing import Screen
from consequent.vcgen.outcome import Aspect
from tests.discovery.searching import postconditions, search

SIZE = "def size(xs: List[BigInt]): BigInt = if (xs.isEmpty) 0 else size(xs.tail) + 1\n"
COPY = (
    "def copy(xs: List[BigInt]): List[BigInt] = if (xs.isEmpty) xs else xs.head :: copy(xs.tail)\n"
)

UNPROVABLE = {
    "an opaque body": f"@opaque {SIZE}"
    "def twice(xs: List[BigInt]): BigInt = if (xs.isEmpty) 0 else twice(xs.tail) + 2\n"
    "def claim(xs: List[BigInt]) = (twice(xs) == 2 * size(xs)).holds",
    "its own contract at all arguments": SIZE
    + "def claim(xs: List[BigInt]): BigInt = { if (xs.isEmpty) BigInt(0) else claim(xs.tail) }"
    ".ensuring(_ > size(xs))",
    "a contract outside its precondition": SIZE
    + "def down(n: BigInt): BigInt = { require(n >= 0); if (n == 0) n else down(n - 1) }"
    ".ensuring(_ => n >= 0)\n"
    "def claim(n: BigInt) = { n >= 0 && down(n) == 0 || n >= 0 }.holds",
    "a contract that holds only under an invariant": SIZE
    + "case class Positive(n: BigInt) { require(n > 0) }\n"
    "def first(p: Positive, xs: List[BigInt]): BigInt = "
    "{ if (xs.isEmpty) p.n else first(p, xs.tail) }.ensuring(_ > 0)\n"
    "def claim(n: BigInt, xs: List[BigInt]) = "
    "{ n > 0 && first(Positive(n), xs) > 0 || n > 0 }.holds",
    "that Int does not wrap": "def up(n: Int, xs: List[Int]): Int = "
    "if (xs.isEmpty) n else up(n + 1, xs.tail)\n"
    "def claim(n: Int, xs: List[Int]) = (up(n, xs) >= n).holds",
    "an induction on an integer without a bound": "def down(n: BigInt): BigInt = "
    "if (n <= 0) n else down(n - 1)\n"
    "def claim(n: BigInt) = (down(n) == 0).holds",
    "that division rounds down": SIZE
    + "def claim(n: BigInt, xs: List[BigInt]) = (2 * ((n + size(xs)) / 2) <= n + size(xs)).holds",
    "that a remainder is not negative": SIZE
    + "def claim(n: BigInt, xs: List[BigInt]) = ((n + size(xs)) % 3 >= 0).holds",
    "that a recursion by halves ends at 0 alone": "def bits(n: BigInt): BigInt = "
    "if (n == 0) 0 else bits(n / 2) + 1\n"
    "def claim(n: BigInt) = (bits(n) <= n).holds",
    "that a recursion on a selector ends": "def last(xs: List[BigInt], n: BigInt): BigInt = "
    "{ require(n < 0 && n > 0); last(xs.tail, n) + 1 }\n"
    "def claim(xs: List[BigInt]) = { if (xs.size < 0) last(xs, 0) == 0 else xs.isEmpty }.holds",
    "that a function with the name of a primitive is that primitive": COPY
    + "@opaque def content[T](x: T): Set[BigInt] = Set()\n"
    "def claim(xs: List[BigInt]) = (content(copy(xs)) == xs.content).holds",
}


@pytest.mark.parametrize("source", UNPROVABLE.values(), ids=UNPROVABLE)
def test_it_does_not_assume(monkeypatch, source):
    monkeypatch.setattr(Screen, "passes", lambda *_, **__: True)
    assert search(postconditions(source)["claim"], 60_000) is None


def test_a_proof_rests_on_what_it_mentions_and_on_no_unused_fact():
    source = (
        SIZE
        + COPY
        + (
            "@fact def unused(xs: List[BigInt]) = (size(xs ++ xs ++ xs) != 1).holds\n"
            "def claim(xs: List[BigInt]) = (size(copy(xs)) == size(xs)).holds"
        )
    )
    premises = search(postconditions(source)["claim"]).premises
    assert {(it.function.rpartition(".")[2], it.aspect) for it in premises} == {
        ("size", Aspect.WHOLE),
        ("copy", Aspect.WHOLE),
    }


def test_a_local_function_in_a_postcondition_has_its_own_result(monkeypatch):
    monkeypatch.setattr(Screen, "passes", lambda *_, **__: True)
    source = """
    def zero(xs: List[BigInt]): BigInt = { if (xs.isEmpty) BigInt(0) else zero(xs.tail) }.ensuring {
      res =>
        def rare(ys: List[BigInt]): BigInt = { size(ys) / 77 }.ensuring(_ == 0)
        res == 0
    }
    """
    assert search(postconditions(SIZE + source)["zero#local1"], 60_000) is None


RESTS_ON_WRONG = {
    "a lemma that only a lambda calls": """
    def wrong(x: BigInt) = (x != 123456).holds
    def claim(xs: List[BigInt]) = xs.forall(x => wrong(x)).holds
    """,
    "a partial function that only a lambda calls": """
    def wrong(x: BigInt): Boolean = x match { case y if y != 123456 => true }
    def claim(xs: List[BigInt]) = xs.forall(x => wrong(x)).holds
    """,
    "a fact of commutativity that only matching uses": """
    @opaque def left(a: BigInt, b: BigInt): BigInt = if (a == 0 && b != 123456) b else a
    @fact def wrong(a: BigInt, b: BigInt) = (left(a, b) == left(b, a)).holds
    @fact def unit(a: BigInt) = { unfold(left(a, 0)); left(a, 0) == a }.holds
    def claim(xs: List[BigInt]) = (xs.map(left(0, _)) == xs).holds
    """,
}


@pytest.mark.parametrize("source", RESTS_ON_WRONG.values(), ids=RESTS_ON_WRONG)
def test_a_proof_rests_on(source):
    premises = search(postconditions(source)["claim"]).premises
    assert "wrong" in {it.function for it in premises}
