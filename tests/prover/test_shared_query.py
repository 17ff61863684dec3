"""One query for all the checks of a function proves only what holds, at a cost linear in them."""

from dataclasses import replace
from random import Random

import pytest

from benchmarks.speed import workload
from consequent import tuning
from consequent.ir.budget import Budget
from consequent.prover.decide import decide, prove_together
from consequent.vcgen.outcome import Aspect, Premise
from tests.ir.programs import Compiled

PADDING = "assert(x + 1 > x); assert(x + 2 > x); assert(x + 3 > x)"


def of(source):
    return Compiled(source).obligations("f")


@pytest.mark.parametrize(
    "body",
    [
        # A check may use neither itself, nor one after it, nor one in another branch.
        "assert(x > 0); assert(x > 0); x",
        "assert(x > 0); assert(x > 1); x",
        "if (b) { assert(x > 0); x } else { assert(x > 0); x }",
        "val y = if (b) { check(x > 0); x } else x; assert(x > 0); y",
        "val c = b && 10 / x > 0; 10 / x",
        # A callee's contract comes after its precondition.
        "positive(x)",
        "if (b) positive(x) else positive(x)",
        "val y = if (b) positive(x) else x; assert(y > 0); y",
        # An assertion ends with its block, and an opaque body is never seen.
        "val y = { assert(hidden(x) == x); x }; assert(hidden(x) == x); y",
        # A lambda need not be applied, and its argument is not the caller's.
        "val g = (y: BigInt) => 10 / x; if (b) g(x) else 10 / x",
        "require(x != 0); List(x, x - x).map(y => 10 / y).size",
        "l match { case Cons(h, _) if h > 0 => h; case Nil() => l.head }",
    ],
)
def test_it_proves_just_what_the_separate_queries_do(body):
    start, _, rest = body.partition("; ") if body.startswith("require") else ("", "", body)
    asked = of(f"""
        def positive(x: BigInt): BigInt = {{ require(x > 0); x }}.ensuring(_ > 0)
        @opaque def hidden(x: BigInt): BigInt = x
        def f(x: BigInt, b: Boolean, l: List[BigInt]): BigInt = {{
          {start}
          {PADDING}
          {rest}
        }}
    """)
    alone = {it.target for it in asked if decide(it, Budget()).outcome.verdict == "proved"}
    assert len(alone) < len(asked)
    assert prove_together(asked, Budget()).keys() == alone


def test_the_outcomes_do_not_depend_on_which_are_asked_for():
    asked = of(f"def f(x: BigInt) = {{ {PADDING}; x > 0 || x <= 0 }}.holds")
    together = prove_together(asked, Budget())
    assert len(together) == 4
    for it in asked:
        assert prove_together([it], Budget()) == {it.target: together[it.target]}


def test_ten_times_the_checks_take_at_most_fifteen_times_the_work():
    def work(count):
        steps = (f"val x{i + 1} = next(x{i}); assert(x{i + 1} > x{i})" for i in range(count))
        asked = of(f"""
            def next(x: BigInt): BigInt = {{ require(x >= 0); x + 1 }}
            def f(x0: BigInt): BigInt = {{ require(x0 >= 0); {"; ".join(steps)}; x0 }}
        """)
        budget = Budget()
        assert len(prove_together(asked, budget)) == len(asked) == 2 * count
        return Budget().work_left - budget.work_left

    assert work(100) <= 15 * work(10)


def test_a_cluttered_query_starts_afresh_and_goes_on_where_it_was(monkeypatch):
    asked = of("""
        def sum(n: BigInt): BigInt = if (n <= 0) 0 else n + sum(n - 1)
        def f(x: BigInt): Unit = {
          require(x > 5)
          assert(sum(x) == 3 * x - 3 + sum(x - 3))
          assert(sum(x) == 0)
          assert(sum(x) == 4 * x - 6 + sum(x - 4))
          assert(x > 6)
        }
    """)
    monkeypatch.setattr(tuning, "MOST_CLUTTER", 0)
    budget = Budget()
    proved = prove_together(asked, budget)
    assert [it.target in proved for it in asked[:3]] == [True, False, True]
    assert len(budget.steps) > 1


@pytest.mark.parametrize(
    ("body", "claims"),
    [
        ("if (x > 0) x else -x", "r >= 0 && r >= x"),
        ("if (x > 0) x else 1 - x", "r > 0 && r != 7"),
        ("if (x > 0) x * x else 10 / x", "r >= -10"),
        ("if (x > 0) wrong(x) else l.head", "r != 0 || x <= 0"),
        ("l match { case Nil() => 0; case Cons(_, t) => f(x, t) + 1 }", "r >= 0 && r <= l.size"),
        ("l match { case Nil() => 0; case Cons(_, t) => f(x, t) + 2 }", "r >= 0 && r <= l.size"),
    ],
)
def test_few_checks_get_the_outcomes_that_they_would_alone(body, claims):
    asked = of(f"""
        def wrong(x: BigInt): BigInt = {{ x }}.ensuring(_ > 0)
        def f(x: BigInt, l: List[BigInt]): BigInt = {{
          val y: BigInt = {body}
          y
        }}.ensuring(r => {claims})
    """)
    together = prove_together(asked, Budget())
    assert any(target.kind == "postcondition" for target in together)
    for it in (it for it in asked if it.target in together):
        shared, alone = together[it.target], decide(it, Budget()).outcome
        assert (shared.verdict, shared.outside) == (alone.verdict, alone.outside)
        own = Premise("f", Aspect.CLAIM, it.target.site)  # which holds if this proof does
        assert set(shared.premises) <= {own, *alone.premises}
        assert (shared.counterexample is None) == (alone.counterexample is None)


FOLD = """
    def weight(x: BigInt): BigInt = {weight}
    def total(l: List[BigInt]): BigInt = l match {{
      case Nil() => 0
      case Cons(_, t) => total(t) + weight(0)
    }}
    def f(l: List[BigInt]) = {{ total(l) >= 0 }}.holds
"""


def test_a_remembered_fold_costs_the_same_work():
    (obligation,) = of(FOLD.format(weight=1))
    budgets = [Budget(), Budget()]
    assert [decide(obligation, it).outcome.verdict for it in budgets] == ["proved", "proved"]
    assert budgets[0].work_left == budgets[1].work_left


def test_a_fold_is_analysed_again_when_a_callee_has_changed():
    (before,), (after,) = of(FOLD.format(weight=1)), of(FOLD.format(weight=-1))
    functions = {**after.program.functions, "total": before.program.functions["total"]}
    assert functions == after.program.functions
    after = replace(after, program=replace(after.program, functions=functions))
    assert decide(before, Budget()).outcome.verdict == "proved"
    assert decide(after, Budget()).outcome.verdict == "refuted"


def test_a_budget_that_ends_before_the_function_starts_proves_nothing():
    bounds = " && ".join(f"n != {it}" for it in range(300))
    asked = of(f"""
        case class Large(n: BigInt) {{ require({bounds}) }}
        def f(x: BigInt, large: Large): Unit = {{ {PADDING}; assert(x >= x) }}
    """)
    assert prove_together(asked, Budget().portion(100)) == {}


def test_a_window_keeps_long_chains_of_branches_linear():
    def work(checks):
        asked = Compiled(workload.long_function(checks)).obligations("long")
        budget = Budget()
        assert len(prove_together(asked, budget)) == len(asked) == checks
        return Budget().work_left - budget.work_left

    assert work(400) <= 15 * work(40)


@pytest.mark.parametrize("seed", range(2))
def test_a_window_proves_just_what_the_whole_query_does(seed, monkeypatch):
    random = Random(seed)
    steps = [
        f"val x{n + 1} = if (x{random.randint(0, n)} % 3 == 0) x{n} + 1 else x{n}; "
        f"assert(x{n + 1} >= x{random.randint(0, n)} + {random.choice((0, 0, 1))} || x0 != {n})"
        for n in range(14)
    ]
    asked = of(f"def f(x0: BigInt): Unit = {{ {'; '.join(steps)} }}")
    whole = prove_together(asked, Budget()).keys()
    monkeypatch.setattr(tuning, "QUESTIONS_BEFORE_A_WINDOW", 4)
    monkeypatch.setattr(tuning, "WINDOW_QUESTIONS", 3)
    assert 0 < len(whole) < len(asked)
    assert prove_together(asked, Budget()).keys() == whole


def test_a_window_has_the_theories_and_keeps_strings_apart(monkeypatch):
    steps = [
        f'val s{n + 1} = s{n} + "{n}"; assert(s{n + 1}.contains("{n}")); '
        f'assert(s{n + 1}.contains("{n + 1}") || t != "{n}")'
        for n in range(8)
    ]
    asked = of(f"def f(s0: Set[String], t: String): Unit = {{ {'; '.join(steps)} }}")
    monkeypatch.setattr(tuning, "QUESTIONS_BEFORE_A_WINDOW", 3)
    monkeypatch.setattr(tuning, "WINDOW_LOOKBACK", 2)
    monkeypatch.setattr(tuning, "WINDOW_QUESTIONS", 2)
    monkeypatch.setattr(tuning, "WINDOW_MISSES", 100)
    assert prove_together(asked, Budget()).keys() == {it.target for it in asked[::2]}
