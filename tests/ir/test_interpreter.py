import pytest

from consequent.interpreter import Failed, GaveUp, Rejected, Returned
from consequent.interpreter.enumeration import satisfies_invariants
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.runs import UninterpretedCall
from consequent.ir.sorts import BIG_INT
from consequent.ir.values import Data, ListValue, Table
from tests.ir.programs import Compiled, run


def fails_at(result, obligation):
    return isinstance(result, Failed) and result.target == obligation.target


def test_recursion_is_not_limited_by_python():
    program = Compiled("""
        sealed abstract class Nat
        case class Zero() extends Nat
        case class Succ(n: Nat) extends Nat
        def nat(n: BigInt): Nat = if (n <= 0) Zero() else Succ(nat(n - 1))
        def same(n: BigInt) = nat(n) == nat(n)
        def count(n: BigInt, k: BigInt => BigInt): BigInt =
          if (n <= 0) k(0) else count(n - 1, x => k(x + 1))
        def viaClosures(n: BigInt) = count(n, x => x)
        def viaFilter(n: BigInt): Boolean = n <= 0 || Set(n).filter(m => viaFilter(m - 1)).nonEmpty
    """)
    assert program.call("same", 100_000) == Returned(True)
    assert program.call("viaClosures", 5_000) == Returned(5_000)
    assert program.call("viaFilter", 5_000) == Returned(True)


def test_long_lists_fit_the_default_budget():
    program = Compiled("""
        def f(n: BigInt) = {
          val xs = List.fill(n)(BigInt(1)) ++ List.range(0, n)
          (xs.suffixes.size, xs.content.size, xs.tail.isSuffixOf(xs), xs.reverse.commonSuffix(xs))
        }
    """)
    result = program.call("f", 50_000, budget=Budget())
    assert result.value.fields == (100_001, 50_000, True, ListValue())


@pytest.mark.parametrize(
    "body",
    [
        "f(n + 1, xs)",
        "f(n * n + 2, xs)",
        "f(n, xs ++ xs ++ List(n))",
        "f(n, n :: xs) + xs.content.size",
    ],
)
def test_endless_runs_spend_the_budget(body):
    program = Compiled(f"def f(n: BigInt, xs: List[BigInt]): BigInt = {body}")
    with pytest.raises(OutOfBudget) as end:
        program.call("f", 0, ListValue(), budget=Budget(60).portion(50_000))
    assert not end.value.by_clock


def test_the_first_failing_check_ends_the_run():
    program = Compiled("""
        def positive(n: BigInt) = { require(n != 0); require(n > 0); n }
        def f(xs: List[BigInt]) = { require(xs.size < 3); positive(xs.head) }.ensuring(_ > 1)
    """)
    nonzero, above, head, post = program.obligations("f")
    for elements, expected in [([], head), ([0], nonzero), ([-1], above), ([1], post)]:
        assert fails_at(run(post, ListValue(elements)), expected)
    assert run(post, ListValue([2])) == Returned(2)
    assert isinstance(run(post, ListValue([1, 1, 1])), Rejected)


def test_connectives_skip_what_they_need_not_evaluate():
    program = Compiled("""
        def f(n: BigInt) = (n == 0 || 1 / n >= 0, n != 0 && 1 / n > 0, (n != 0) ==> (1 / n > 0))
    """)
    assert program.call("f", 0).value.fields == (True, False, True)


def test_inputs_must_meet_their_invariants_at_any_depth():
    program = Compiled("""
        case class Even(n: Int) { require(n % 2 == 0) }
        def f(xs: List[Option[Even]], g: BigInt => Even) = { false }.holds
    """)
    obligation = program.obligation("f", "postcondition")
    xs, g = (param.sort for param in program.program.functions[obligation.target.function].params)
    even = program.program.constructors(g.args[-1])[0].name
    some = next(c.name for c in program.program.constructors(xs.args[0]) if c.fields)

    def inputs(inner, result):
        return ListValue([Data(some, (Data(even, (inner,)),))]), Table((), Data(even, (result,)))

    assert fails_at(run(obligation, *inputs(2, 4)), obligation)
    for bad in (inputs(1, 4), inputs(2, 3), inputs(2**31, 4)):
        assert isinstance(run(obligation, *bad), Rejected)
    assert satisfies_invariants(program.program, inputs(2, 0)[0], xs, Budget())
    assert not satisfies_invariants(program.program, inputs(3, 0)[0], xs, Budget())


def test_local_functions_and_lambdas_are_entered_where_they_are_written():
    program = Compiled("""
        def outer(a: BigInt): BigInt = {
          require(a > 0)
          val twice = 2 * a
          def inner(b: BigInt): BigInt => BigInt = { require(b > 0); c => 1 / (twice + b + c) }
          0
        }
    """)
    obligation = program.obligation("inner", "division")
    assert fails_at(run(obligation, 1, 1, -3), obligation)
    assert run(obligation, 1, 1, -2) == Returned(1)
    assert isinstance(run(obligation, 1, -1, -1), Rejected)


ABOVE = """
    def above(x: BigInt): BigInt = { (??? : BigInt) }.ensuring(_ > x)
    def f(x: BigInt) = { above(x) == above(x) && above(x) != x + 1 }.holds
"""


def test_invented_results_must_fit_the_contract():
    program = Compiled(ABOVE)
    obligation = program.obligation("f", "postcondition", 1)
    call = UninterpretedCall(program.qualified("above"), (), (1000,))
    assert run(obligation, 1000, interpretation={call: 1002}) == Returned(True)
    assert isinstance(run(obligation, 1000, interpretation={call: 1000}), Rejected)
    assert run(obligation, 1000).interpretation == {call: 1001}


def test_nothing_is_invented_that_an_axiom_might_forbid():
    axiom = "def g(x: BigInt) = above(x)\n@axiom def far(x: BigInt): Boolean = g(x) > x + 5"
    program = Compiled(f"{ABOVE}    {axiom}")
    assert isinstance(run(program.obligation("f", "postcondition", 1), 0), GaveUp)
    assert isinstance(run(program.obligation("far", "consistency"), 0), GaveUp)


def test_a_forall_is_never_guessed():
    program = Compiled("""
        def f(n: BigInt) = { require(forall((x: BigInt) => x * x != n)); false }.holds
        def finite(p: Boolean) = forall((a: Boolean, b: Option[Boolean]) => p || a || b.isEmpty)
    """)
    assert program.call("finite", True) == Returned(True)
    assert program.call("finite", False) == Returned(False)
    obligation, square = program.obligation("f", "postcondition"), 12345**2
    assert isinstance(run(obligation, 4), Rejected)
    assert isinstance(run(obligation, square), GaveUp)
    assert isinstance(run(obligation, square, witnesses={BIG_INT: (12345,)}), Rejected)
    assert isinstance(run(obligation, square, decide_forall=lambda _: (12345,)), Rejected)
    assert isinstance(run(obligation, square, decide_forall=lambda _: (7,)), GaveUp)
    assert fails_at(run(obligation, 2, decide_forall=lambda q: 2 in q.values.values()), obligation)


def test_two_different_lambdas_are_not_compared():
    program = Compiled("""
        import stainless.lang.StaticChecks._
        def adder(n: BigInt) = (x: BigInt) => x + n
        def equal[T](a: T, b: T) = a == b
        @ghost def same() = equal(adder(1), adder(1))
        @ghost def alike() = equal(adder(0), (x: BigInt) => x)
    """)
    assert program.call("same") == Returned(True)
    assert isinstance(program.call("alike"), GaveUp)


def test_measures():
    program = Compiled("""
        def f(a: BigInt, xs: List[BigInt], b: BigInt, ys: List[BigInt], go: Boolean): Unit = {
          decreases((a, xs))
          if (go) f(b, ys, b, ys, false)
        }
    """)
    obligation, one = program.obligation("f", "termination"), ListValue([9])
    for before, after, descends in [
        ((1, ListValue()), (0, one), True),
        ((1, one), (1, ListValue()), True),
        ((1, one), (1, one), False),
        ((0, one), (-1, one), False),
        ((0, one), (1, ListValue()), False),
    ]:
        assert fails_at(run(obligation, *before, *after, True), obligation) is not descends


def test_only_a_call_that_is_still_running_makes_a_loop():
    program = Compiled("""
        def fib(n: BigInt): BigInt = if (n < 2) n else fib(n - 1) + fib(n - 2)
        def ping(n: BigInt): BigInt = if (n == 0) 0 else pong(n + 1)
        def pong(n: BigInt): BigInt = ping(n % 3 - 1)
    """)
    assert run(program.obligation("fib", "termination"), 10) == Returned(55)
    obligation = program.obligation("ping", "termination")
    assert fails_at(run(obligation, 7), obligation)
    assert run(obligation, 3) == Returned(0)


def test_a_repeated_call_is_run_once():
    program = Compiled("""
        def depth[T](xs: List[T]): BigInt =
          if (xs.isEmpty) 0 else if (depth(xs.tail) > 0) depth(xs.tail) + 1 else 1
        def fib(n: BigInt): BigInt = if (n < 2) n else fib(n - 1) + fib(n - 2)
        def pick[T](): T = ???
        def twoTypes() = (pick[BigInt](), pick[List[BigInt]]())
    """)
    assert program.call("depth", ListValue(range(500))) == Returned(500)
    assert program.call("fib", 90) == Returned(2880067194370816120)
    assert program.call("twoTypes").value.fields == (0, ListValue())
