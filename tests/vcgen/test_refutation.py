import pytest

from consequent.ir.budget import Budget
from consequent.ir.runs import UninterpretedCall
from consequent.ir.values import ListValue, Table
from consequent.vcgen.refutation import describe, refute, search
from tests.checking import check, counterexample, declaration
from tests.ir.programs import Compiled, given


def shrunk(source, *values, kind="postcondition"):
    program = Compiled(source)
    obligation = program.obligation("f", kind)
    refutation = refute(obligation, given(obligation, *values), Budget(60))
    return refutation and program.named(refutation.counterexample.inputs)


def test_an_input_that_fails_elsewhere_or_nowhere_is_no_counterexample():
    source = "def f(x: BigInt) = { require(x >= 0); 10 / x > 0 }.holds"
    assert [shrunk(source, x) for x in (-20, 0, 5, 5000)] == [None, None, None, {"x": "11"}]


def test_an_endless_run_leaves_some_budget():
    program = Compiled("def f(x: BigInt): BigInt = { f(x + 1) }.ensuring(_ > 0)")
    obligation, budget = program.obligation("f", "postcondition"), Budget(60).portion(100_000)
    assert refute(obligation, given(obligation, 0), budget) is None
    assert budget.work_left > 40_000


def test_an_endless_run_on_small_values_is_given_up_early():
    program = Compiled("def f(x: BigInt): BigInt = { f(x + 1) }.ensuring(_ > 0)")
    obligation, budget = program.obligation("f", "postcondition"), Budget(60)
    before = budget.work_left
    assert refute(obligation, given(obligation, 0), budget) is None
    assert before - budget.work_left < 150_000


def test_a_deep_run_is_replayed():
    source = """
        def count(n: BigInt): BigInt = if (n <= 0) n else count(n - 1) + 1
        def f(n: BigInt) = { n != 350 || count(n * n) == 0 }.holds
    """
    assert shrunk(source, 350) == {"n": "350"}


@pytest.mark.parametrize(
    ("source", "values", "expected"),
    [
        (
            "def f(xs: List[BigInt]) = { !xs.contains(70000) }.holds",
            [ListValue(range(100_000))],
            {"xs": "List(70000)"},
        ),
        (
            "def f[T](xs: List[T]) = { xs.size != 100000 }.holds",
            [ListValue([41] * 100_000)],
            {"xs": "List.fill(100000)(0)"},
        ),
        (
            "def f[T](a: List[T], b: List[T], n: BigInt) = "
            "{ require(a.size == n && b.size == n); a == b }.holds",
            [ListValue(range(40)), ListValue(range(50, 90)), 40],
            {"a": "List(0)", "b": "List(1)", "n": "1"},
        ),
        (
            "def f(s: Set[BigInt], x: BigInt, y: BigInt) = "
            "{ require(x == y); !s.contains(x) }.holds",
            [frozenset({-9, 77, 300}), 77, 77],
            {"s": "Set(0)", "x": "0", "y": "0"},
        ),
        (
            "def f(g: BigInt => BigInt) = { g(1) == g(2) }.holds",
            [Table((((1,), 50), ((7,), 3)), 9)],
            {"g": "(x: BigInt) => if (x == 1) BigInt(1) else BigInt(0)"},
        ),
    ],
)
def test_shrinking(source, values, expected):
    assert shrunk(source, *values) == expected


def test_a_deeper_frame_that_fails_is_the_counterexample():
    source = "def f(n: BigInt): BigInt = { if (n < 500) f(n + 1) else n }.ensuring(_ < 500)"
    assert shrunk(source, 0) == {"n": "500"}


def test_locals_and_path():
    program = Compiled("""
        def f(x: BigInt) = {
          val y = x + 1
          if (y > 3) { val unseen = y; unseen } else y - 7
        }.ensuring(r => r > 0)
    """)
    found = search(program.obligation("f", "postcondition"), Budget()).counterexample
    assert program.named(found.locals) == {"y": "1", "r": "-6"}
    assert [program.source_at(place) for place in found.path] == ["y - 7"]


def test_search_uses_the_literals_of_the_program():
    program = Compiled("def f(a: BigInt, xs: List[BigInt]) = { a != 98765 || xs.size < 3 }.holds")
    found = search(program.obligation("f", "postcondition"), Budget())
    assert program.named(found.counterexample.inputs) == {"a": "98765", "xs": "List(0, 0, 0)"}


OPEN = "def g(x: BigInt): BigInt = ???\ndef f(x: BigInt) = { g(x) == g(x + 1) }.holds\n"


def test_search_varies_the_results_of_functions_without_a_body():
    found = search(Compiled(OPEN).obligation("f", "postcondition"), Budget())
    calls = found.counterexample.calls
    assert [call.args for call in calls] == [("0",), ("1",)]
    assert {call.value for call in calls} == {"0", "1"}


def test_values_that_axioms_bind_are_neither_guessed_nor_shrunk():
    program = Compiled(OPEN + "@axiom def large(x: BigInt): Boolean = g(x) > 10")
    obligation, g = program.obligation("f", "postcondition"), program.qualified("g")
    assert search(obligation, Budget(60).portion(20_000)) is None
    interpretation = {UninterpretedCall(g, (), (x,)): 20 + x for x in (5, 6)}
    supplied = given(obligation, 5, interpretation=interpretation)
    assert refute(obligation, supplied, Budget()).input == supplied
    assert [call.value for call in describe(obligation, supplied).calls] == ["25", "26"]


def test_related_trees_shrink_together():
    program = Compiled("""
        sealed abstract class Tree
        case class Leaf() extends Tree
        case class Node(l: Tree, v: BigInt, r: Tree) extends Tree
        def items(t: Tree): List[BigInt] = t match {
          case Leaf() => Nil()
          case Node(l, v, r) => items(l) ++ (v :: items(r))
        }
        def f(t: Tree, u: Tree) = { require(items(t) == items(u)); t == u }.holds
        def left = Node(Node(Node(Node(Leaf(), 9, Leaf()), 4, Leaf()), 70, Leaf()), 5, Leaf())
        def right = Node(Leaf(), 9, Node(Leaf(), 4, Node(Leaf(), 70, Node(Leaf(), 5, Leaf()))))
    """)
    obligation = program.obligation("f", "postcondition")
    trees = (program.call(name).value for name in ("left", "right"))
    found = refute(obligation, given(obligation, *trees), Budget()).counterexample
    assert program.named(found.inputs) == {
        "t": "Node(Node(Leaf(), 0, Leaf()), 0, Leaf())",
        "u": "Node(Leaf(), 0, Node(Leaf(), 0, Leaf()))",
    }


def test_a_lambda_is_refuted_by_the_parameters_of_its_declaration():
    report = check("def f(xs: List[BigInt], n: BigInt) = xs.map(x => 10 / (x - 3))")
    assert counterexample(report, "f") == {"xs": "List(3)", "n": "0"}


def test_an_escaping_lambda_says_what_it_is_applied_to():
    report = check("def f(n: BigInt): BigInt => BigInt = { require(n > 4); x => 10 / (x - n) }")
    assert counterexample(report, "f") == {"n": "5", "x": "5"}
    assert declaration(report, "f").obligations[0].message.endswith("is applied to `5`")


def test_a_lambda_that_fails_before_the_result_is_made_does_not_escape():
    report = check("def f(o: Option[BigInt]) = { val y = o.map(10 / _); (x: BigInt) => y }")
    assert counterexample(report, "f") == {"o": "Some(0)"}
