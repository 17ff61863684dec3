import pickle

from consequent.ide.explanation import explain
from consequent.ide.trace import MAX_STEPS
from consequent.ide.vocabulary import Vocabulary
from consequent.ir.runs import Place
from tests.ir.programs import Compiled


def explained(source, kind):
    program = Compiled(source)
    vocabulary = Vocabulary.of(program.project, program.analysis)
    explanation = explain(program.obligation("f", kind), None, vocabulary, 60)
    return program, pickle.loads(pickle.dumps(explanation))


def test_a_run_step_by_step():
    program, explanation = explained(
        """
        def half(n: BigInt) = { require(n % 2 == 0); n / 2 }
        def f(x: BigInt) = {
          require(x == 6)
          def twice(n: BigInt) = 2 * n
          val y = twice(x) - 9
          if (y > 0) half(y) else y
        }
        """,
        "precondition",
    )
    assert [(s.depth, s.text, program.source_at(s.place)) for s in explanation.trace.steps] == [
        (0, "f(x = 6)", "f"),
        (1, "twice(n = 6)", "twice"),
        (1, "twice returns 12", "2 * n"),
        (0, "y = 3", "y"),
        (0, "takes this branch", "half(y)"),
        (1, "half(n = 3)", "half"),
        (0, "fails: `half` needs its precondition to hold", "half(y)"),
    ]


def test_a_long_run_keeps_its_end():
    _, explanation = explained(
        """
        def count(n: BigInt): BigInt = if (n <= 0) 0 else count(n - 1) + 1
        def f() = { count(300) == 0 }.holds
        """,
        "postcondition",
    )
    trace = explanation.trace
    assert len(trace.steps) == MAX_STEPS
    assert trace.omitted + MAX_STEPS == 1 + 3 * 301 + 1
    assert [step.text for step in trace.steps[-2:]] == [
        "count returns 300",
        "fails: the lemma must hold",
    ]


def test_values_and_picture():
    program, explanation = explained(
        """
        def f(xs: List[BigInt], ys: List[BigInt]) = {
          require(xs == List[BigInt](1, 3) && ys == List[BigInt](2, 3))
          val zs = xs.commonSuffix(ys)
          zs.length == 0
        }.holds
        """,
        "postcondition",
    )
    assert explanation.picture.text == "xs: 1 ─┐\nys: 2 ─┴→ zs: 3 → Nil"
    name = program.qualified("f")
    values = {program.source_at(Place(name, site)): v for site, v in explanation.values.items()}
    assert values["zs.length"] == "1"
    assert values["xs.commonSuffix(ys)"] == values["zs"] == "List(3)"


def test_a_run_shows_the_implementation_and_not_the_dispatch():
    _, explanation = explained(
        """
        trait Shape { def area: BigInt }
        case class Square(side: BigInt) extends Shape { def area: BigInt = side * side }
        def f() = { (Square(2): Shape).area == 5 }.holds
        """,
        "postcondition",
    )
    assert [(step.depth, step.text) for step in explanation.trace.steps[:-1]] == [
        (0, "f()"),
        (1, "area(this = Square(2))"),
        (1, "area returns 4"),
    ]
