from itertools import islice
from random import Random

import pytest

from consequent.interpreter import Failed, Returned
from consequent.interpreter.code import CheckFailed, InputRejected
from consequent.interpreter.domains import Domains, Draw
from consequent.interpreter.narrowing import narrowed_rows
from consequent.interpreter.search import InputSearch
from consequent.interpreter.testing import Tester
from consequent.ir.budget import Budget
from consequent.ir.sorts import BIG_INT, BOOLEAN, tuple_of
from consequent.ir.values import Data, ListValue
from consequent.vcgen.refutation import interpreter_for, search
from tests.ir.programs import Compiled, run

TYPES = """
    sealed abstract class Tree
    case class Leaf() extends Tree
    case class Node(l: Tree, v: BigInt, r: Tree) extends Tree
    case class Rose(flag: Boolean, kids: List[Rose])
    case class Even(n: BigInt) { require(n % 2 == 0) }
"""
SORTS = [
    "Tree",
    "Node",
    "Rose",
    "(Int, Char, String)",
    "Cons[Option[Tree]]",
    "(Set[BigInt], Bag[Boolean])",
    "(Map[BigInt, Tree], Boolean => BigInt)",
]


@pytest.fixture(scope="module")
def sorts():
    program = Compiled(TYPES + "".join(f"def f{n}(x: {it}) = x\n" for n, it in enumerate(SORTS)))
    functions = (program.program.functions[program.qualified(f"f{n}")] for n in range(len(SORTS)))
    found = {it: function.params[0].sort for it, function in zip(SORTS, functions, strict=True)}
    return Domains(program.program), found


@pytest.mark.parametrize("written", SORTS)
def test_narrowing_gives_each_small_value_once_if_all_is_read(sorts, written):
    domains, sort = sorts[0], sorts[1][written]
    least = domains[sort].least_size
    expected = {value for size in range(least + 3) for value in domains[sort].level(size)}
    rows = islice(narrowed_rows(domains, [sort]), len(expected))
    assert {value for (value,), _ in rows} == expected  # hashing reads a value


@pytest.mark.parametrize("written", SORTS)
def test_shrinking_ends_from_random_and_large_values(sorts, written):
    domains, sort = sorts[0], sorts[1][written]
    random = Random(1)
    for turn in range(6):
        draw = Draw(domains, random)
        value = domains[sort].large(draw, 5) if turn % 2 else draw.value(sort, 8)
        seen = {value}
        while smaller := [*islice(domains[sort].smaller(value), 1, 12)]:
            value = random.choice(smaller)
            assert value not in seen
            seen.add(value)


def test_narrowing_does_not_vary_what_a_run_does_not_read(sorts):
    domains, tree = sorts[0], sorts[1]["Tree"]
    seen = [first.constructor for (first, _), _ in narrowed_rows(domains, [tree, tree])]
    assert [name.rpartition(".")[2] for name in seen] == ["Leaf", "Node"]


def test_a_search_ends_when_every_input_is_covered(sorts):
    budget, tried = Budget(), []
    before = budget.work_left
    pair = tuple_of(BOOLEAN, BOOLEAN)
    InputSearch(sorts[0], [pair], lambda row, _: tried.append(row[0].fields)).find(budget, 10**6)
    assert sorted(tried) == [(False, False), (False, True), (True, False), (True, True)]
    assert before - budget.work_left < 1000


def test_a_search_goes_on_where_it_stopped(sorts):
    def tried_in(*portions):
        tried = []
        numbers = InputSearch(sorts[0], [BIG_INT], lambda row, _: tried.append(row))
        for work in portions:
            numbers.find(Budget(), work)
        return tried[:100]

    assert tried_in(2000, 2000, 2000) == tried_in(6000)
    assert len(tried_in(6000)) == 100


def test_an_intricate_tree_is_found_and_shrunk():
    program = Compiled(f"""{TYPES}
        def zigzag(t: Tree, left: Boolean): BigInt = t match {{
          case Leaf() => 0
          case Node(l, _, r) => 1 + zigzag(if (left) l else r, !left)
        }}
        def f(t: Tree) = {{ zigzag(t, true) < 5 }}.holds
    """)
    found = search(program.obligation("f", "postcondition"), Budget()).counterexample
    assert program.named(found.inputs)["t"].count("Node") == 5


def test_a_long_list_is_found_and_shrunk():
    program = Compiled("def f(xs: List[BigInt]) = { xs.filter(_ >= 0).size < 70 }.holds")
    found = search(program.obligation("f", "postcondition"), Budget()).counterexample
    assert program.named(found.inputs) == {"xs": "List.fill(70)(0)"}


EVERY_KIND = f"""{TYPES}
    def sum(t: Tree): BigInt = t match {{
      case Leaf() => 0
      case Node(l, v, r) if v != 3 => sum(l) + v + sum(r)
    }}
    def half(n: BigInt): BigInt = {{ require(n != 2); Even(n).n / 2 }}.ensuring(_ != 2)
    def f(t: Tree, xs: List[BigInt], s: Set[BigInt], g: BigInt => BigInt, i: Int): BigInt = {{
      require(xs.size != 1)
      val total = sum(t) + s.filter(_ > xs.size).size
      def shifted(x: BigInt) = g(x) + total
      assert((total == 0) ==> (i + 1 != 0 || xs.isEmpty))
      if (xs.isEmpty) half(total) else xs.map(x => 6 / shifted(x)).head
    }}.ensuring(_ != 3)
"""


def test_generated_python_agrees_with_the_machine():
    program = Compiled(EVERY_KIND)
    name, obligations = program.qualified("f"), program.obligations("f")
    sorts = [param.sort for param in program.program.functions[name].params]
    interpreters = [interpreter_for(obligation) for obligation in obligations]
    failures = set()
    for row in Tester(program.program).samples(sorts, 300):
        expected = run(obligations[0], *row)
        if isinstance(expected, Returned):
            assert interpreters[0].native.call(name, row, Budget(), 10**5) == expected.value
            continue
        with pytest.raises(CheckFailed if isinstance(expected, Failed) else InputRejected):
            interpreters[0].native.call(name, row, Budget(), 10**5)
        for interpreter in interpreters:
            if isinstance(expected, Failed) and expected.target == interpreter.target:
                assert interpreter.may_fail(row, Budget(), 10**5)
                failures.add(expected.target.kind)
    assert failures >= {"precondition", "division", "assertion", "postcondition"}


def test_the_tester_evaluates_and_refutes_guesses():
    program = Compiled(f"""{TYPES}
        def spin(n: BigInt): BigInt = spin(n + 1)
        def wrong(xs: List[BigInt]) = xs.reverse == xs
        def right(e: Even) = e.n != 1
        def partial(xs: List[BigInt]) = xs.head
        def quantified(b: Boolean) = forall((c: Boolean) => b || c)
    """)
    tester, budget = Tester(program.program), Budget()
    wrong, right, partial, quantified = (
        program.program.functions[program.qualified(name)]
        for name in ("wrong", "right", "partial", "quantified")
    )
    (xs,) = tester.counterexample(wrong.body, wrong.params, budget)
    assert xs.elements() != xs.elements()[::-1]
    assert tester.counterexample(right.body, right.params, budget) is None
    rows = [(ListValue(),), (ListValue([7]),)]
    assert tester.values(partial.body, partial.params, rows, budget) == (None, 7)
    assert [tester.call(quantified.name, [b], budget) for b in (False, True)] == [False, True]
    assert tester.call(program.qualified("spin"), [0], budget) is None
    evens = [e.fields[0] for (e,) in tester.samples([right.params[0].sort], 8)]
    assert len(set(evens)) == 8
    assert all(n % 2 == 0 for n in evens)


def test_hashing_a_deep_value_does_not_recurse():
    def rose():
        value = Data("Rose", (ListValue(),))
        for _ in range(5000):
            value = Data("Rose", (ListValue([value]),))
        return value

    assert hash(rose()) == hash(rose())


def test_a_number_can_be_drawn_deep_inside_a_value(sorts):
    draws = (Draw(sorts[0], Random(seed)) for seed in range(20))
    assert all(isinstance(draw.value(BIG_INT, -5), int) for draw in draws)
