"""An edit solves again just what it can bear on, and never leaves a stale verdict."""

import random

import pytest

from tests.checking import verdicts
from tests.workspace.bench import Bench, spec

COUNT = """def count(xs: List[BigInt]): BigInt =
  xs match { case Nil() => BigInt(0); case Cons(_, t) => 1 + count(t) }"""


def lemmas(bottom):
    contract = "ensuring(_ => xs.forall(x => x == x) || count(xs) >= 0)"
    return spec(
        COUNT,
        "def helper(x: BigInt): Unit = ()",
        *(
            f"@opaque def l{n}(xs: List[BigInt]): Unit = {{ {body} }}.{contract}"
            for n, body in enumerate([bottom, *(f"l{n}(xs)" for n in range(19))])
        ),
    )


def solved_by(bench, text):
    bench.edit(text)
    return bench.settle()


INDUCTION = "xs match { case Nil() => (); case Cons(_, t) => l0(t) }"


def test_a_new_proof_of_an_opaque_lemma_is_all_that_is_solved(tmp_path, monkeypatch):
    monkeypatch.setenv("CONSEQUENT_CACHE_DIR", str(tmp_path))
    bench, later = Bench(cache=True), Bench(cache=True)
    with bench.workspace, later.workspace:
        assert len(solved_by(bench, lemmas(INDUCTION))) == 21
        assert solved_by(bench, lemmas(f"val n = xs.size; helper(n); {INDUCTION}")) == {"l0"}
        assert set(bench.verdicts().values()) == {"proved"}
        assert solved_by(bench, lemmas("assert(false)")) == {"l0"}
        assert list(bench.verdicts().values())[2:] == ["refuted", *["conditional"] * 19]
        assert solved_by(later, lemmas(f"assert(xs == xs); {INDUCTION}")) == {"l0"}
        assert set(later.verdicts().values()) == {"proved"}


@pytest.mark.parametrize(
    ("user", "before", "after"),
    [
        ("{ f(x) > x + 1 }.holds", "refuted", "weak"),
        ("{ f(x) == x + 1 }.holds", "weak", "refuted"),
        ("{ unfold(f(x)); f(x) == x + 1 }.holds", "proved", "refuted"),
        ("{ shown(x) == x + 1 }.holds", "proved", "refuted"),
    ],
)
def test_what_ran_or_unfolded_a_hidden_body_is_redone(user, before, after):
    def text(step):
        return spec(
            f"@opaque def f(x: BigInt): BigInt = {{ x + {step} }}.ensuring(_ > x)",
            "def shown(x: BigInt): BigInt = { unfold(f(x)); f(x) }",
            f"def user(x: BigInt) = {user}",
        )

    bench = Bench()
    assert [verdicts(bench.check(text(step)))["user"] for step in (1, 2)] == [before, after]


def test_a_hidden_body_that_tells_types_apart_is_part_of_the_key():
    def text(body):
        return spec(
            "sealed abstract class T; case class A() extends T; case class B() extends T",
            f"@opaque def f[X](x: X): Boolean = {body}",
            "def user(a: A) = { f[A](a) == f[T](a) }.holds",
        )

    bench = Bench()
    assert verdicts(bench.check(text("true")))["user"] == "proved"
    assert verdicts(bench.check(text("forall((y: X) => x == y)")))["user"] != "proved"


def facts(low, high):
    return spec(
        "@opaque def f(x: BigInt): BigInt = { x * 0 + 5 }",
        f"@fact def low(x: BigInt) = {{ unfold(f(x)); f(x) > {low} }}.holds",
        f"@fact def high(x: BigInt) = {{ unfold(f(x)); f(x) < {high} }}.holds",
        "def above(x: BigInt) = { f(x) >= 0 }.holds",
        "def below(x: BigInt) = { f(x) <= 10 }.holds",
        "def apart(x: BigInt) = { x + x == 2 * x }.holds",
    )


def test_a_changed_fact_solves_only_the_proofs_that_used_it():
    bench = Bench()
    assert set(verdicts(bench.check(facts(0, 10))).values()) == {"proved"}
    assert solved_by(bench, facts(0, 9)) == {"high", "below"}
    assert solved_by(bench, facts(0, 20)) == {"high", "below"}
    assert bench.verdicts()["below"] != "proved"
    assert solved_by(bench, facts(0, 10)) == set()


# Each slot has the text that makes all of the program provable, and then others.
PROGRAM = """
  {0} def f(x: BigInt): BigInt = {{ {1}; x + {2} }}.ensuring({3})
  {4} def g(x: BigInt): BigInt = {{ f(x) + {5} }}.ensuring(_ > x)
  @opaque def h(x: BigInt): BigInt = {{ x + {6} }}
  {7} def fact(x: BigInt) = {{ unfold(h(x)); h(x) < x + {8} }}.holds
  def unfolds(x: BigInt) = {{ unfold(f(x)); f(x) == x + 1 }}.holds
  def inlines(x: BigInt) = {{ g(x) == f(x) }}.holds
  def usesFact(x: BigInt) = {{ h(x) < x + 3 }}.holds
"""
SLOTS = [
    ("@opaque", ""),
    ("()", "val y = x * 2", "assert(x != 3)", "g(x)"),
    ("1", "2", "0"),
    ("_ > x", "_ >= x", "_ > x - 5"),
    ("", "@opaque"),
    ("0", "1", "-1"),
    ("1", "2", "5"),
    ("@fact", ""),
    ("3", "2", "9"),
]


def test_random_edits_end_as_a_cold_run_does():
    def seen(report):
        return [
            (it.name, it.verdict, [(each.span, each.outcome.verdict) for each in it.obligations])
            for it in report.declarations
        ]

    rng, bench = random.Random(0), Bench(timeout=0.3)
    provable = [slot[0] for slot in SLOTS]
    for position in rng.sample(range(len(SLOTS)), len(SLOTS)) * 2:
        assert bench.check(spec(PROGRAM.format(*provable))).verdict == "proved"
        chosen = [rng.choice(slot) if rng.random() < 0.15 else slot[0] for slot in SLOTS]
        chosen[position] = rng.choice(SLOTS[position][1:])
        text = spec(PROGRAM.format(*chosen))
        assert seen(bench.check(text)) == seen(Bench(timeout=0.3).check(text)), text
