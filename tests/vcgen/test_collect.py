import os
import pickle
import subprocess
import sys
from pathlib import Path

from consequent.frontend.project import Project, analyze_text
from consequent.vcgen import digest
from consequent.vcgen.collect import Collector
from tests.ir.programs import Compiled


def listed(program, name):
    return [(str(o.target.kind), program.source_at(o.target)) for o in program.obligations(name)]


CHECKS = """
    case class Even(n: Int) { require(n % 2 == 0) }
    def f(xs: List[Int], d: Int): Even = {
      require(xs.head > 0)
      assert(d > 0)
      val g = (x: Int) => x / d
      if (d > 9) f(xs, d / 2) else Even(d / -1)
    }.ensuring(e => e.n > 0 && e.n < d)
"""


def watch_digests(monkeypatch):
    """Returns a list that gets each definition that is digested from now on."""
    digested, original = [], digest._tree_digest

    def watched(root, **options):
        digested.append(root)
        return original(root, **options)

    monkeypatch.setattr(digest, "_tree_digest", watched)
    return digested


def test_every_check_is_listed_in_order():
    assert listed(Compiled(CHECKS), "f") == [
        ("termination", "f"),
        ("precondition", "xs.head"),
        ("assertion", "d > 0"),
        ("division", "x / d"),
        ("overflow", "x / d"),
        ("precondition", "f(xs, d / 2)"),
        ("invariant", "Even(d / -1)"),
        ("overflow", "d / -1"),
        ("postcondition", "e.n > 0"),
        ("postcondition", "e.n < d"),
    ]


def test_switches_drop_their_kinds():
    program = Compiled(CHECKS, overflow_checks=False, termination_checks=False)
    kinds = {kind for kind, _ in listed(program, "f")}
    assert kinds == {"precondition", "assertion", "division", "invariant", "postcondition"}


def test_messages():
    program = Compiled("def f(xs: List[Int], o: Option[Int]) = (xs.head, xs.last, xs(2), -o.get)")
    assert {o.message for o in program.obligations("f")} == {
        "`head` needs a non-empty list",
        "`last` needs a non-empty list",
        "`apply` needs an index in range",
        "`get` needs a value",
        "`-` must not overflow `Int`",
    }


def test_what_is_not_run_has_few_obligations():
    program = Compiled("""
        def open(xs: List[BigInt]): BigInt = { (??? : BigInt) }.ensuring(_ > xs.head)
        @library def trusted(x: BigInt) = { 1 / x }.ensuring(_ > 0)
        @axiom def assumed(xs: List[BigInt]): Boolean = open(xs) > xs.head
        @solve def asked(xs: List[Char]): Boolean = xs.tail == xs
    """)
    assert listed(program, "open") == [("consistency", "open"), ("precondition", "xs.head")]
    assert listed(program, "trusted") == [("consistency", "trusted")]
    assert listed(program, "assumed") == [("consistency", "assumed")]
    assert listed(program, "asked") == [("solve", "asked")]


def test_cycles_pass_through_contracts_lambdas_and_local_functions():
    program = Compiled("""
        def a(n: BigInt): BigInt = { n }.ensuring(_ == b(n)(n))
        def b(n: BigInt): BigInt => BigInt = m => c(m)
        def c(n: BigInt): BigInt = {
          def used(): BigInt = a(n)
          def unused(): BigInt = c(n) / n
          used()
        }
    """)
    assert sorted(program.bare(program.obligations("a")[0].cycle)) == ["a", "b", "c", "used"]
    (unused,) = program.obligations("unused")
    assert unused.cycle == ()
    assert program.qualified("c") in unused.program.functions


def test_axioms_are_linked_through_abstract_functions():
    program = Compiled("""
        def f(x: BigInt): BigInt = ???
        def g(x: BigInt): BigInt = ???
        def h(x: BigInt): BigInt = ???
        @axiom def aboutG(x: BigInt): Boolean = g(x) > 0
        @axiom def link(x: BigInt): Boolean = f(x) == g(x)
        @axiom def aboutH(x: BigInt): Boolean = h(x) > 0
        @axiom def general(x: BigInt): Boolean = x * x >= 0
        def usesF(x: BigInt) = { f(x) > 0 }.holds
        def usesNone(x: BigInt) = { x == x }.holds
    """)
    (uses_f,), (uses_none,) = program.obligations("usesF"), program.obligations("usesNone")
    assert program.bare(uses_f.axioms) == ["aboutG", "link", "general"]
    assert program.qualified("h") not in uses_f.program.functions
    assert program.bare(uses_none.axioms) == ["general"]


def test_facts_make_no_cycle():
    program = Compiled("""
        def h(x: BigInt): BigInt = ???
        @opaque def f(x: BigInt) = { h(x) }.ensuring(_ > 0)
        @opaque def g(x: BigInt) = { h(x) }.ensuring(_ > 0)
        @fact def first(x: BigInt) = { f(x) == h(x) }.holds
        @fact def second(x: BigInt) = { g(x) == h(x) }.holds
        def client(x: BigInt) = { h(x) > 0 }.holds
    """)
    names = ("f", "first", "g", "second", "client")
    assert [program.bare(program.obligations(name)[0].axioms) for name in names] == [
        [],
        [],
        ["first"],
        ["first"],
        ["first", "second"],
    ]


BASE = """
    case class Box(n: BigInt) { require(n > 0) }
    def callee(x: BigInt) = x + 1
    def other(x: BigInt) = x + 2
    def f(b: Box) = { val y = callee(b.n); y > 0 }.holds
"""


def key(source, **switches):
    return Compiled(source, **switches).obligations("f")[0].key


def test_a_key_covers_just_what_the_verdict_depends_on():
    same = [("x + 2", "x + 3"), ("val y = callee(b.n); y", "/* a */ val z = callee(b.n);\n z")]
    different = [("x + 1", "x - 1"), ("n > 0)", "n >= 0)"), ("callee", "helper")]
    assert {key(BASE.replace(*edit)) for edit in same} == {key(BASE)}
    keys = [
        key(BASE),
        key(BASE, overflow_checks=False),
        *(key(BASE.replace(*e)) for e in different),
    ]
    assert len(set(keys)) == len(keys)


def test_a_key_is_the_same_in_another_process():
    script = "from tests.vcgen.test_collect import BASE, key; print(key(BASE))"
    environment = {**os.environ, "PYTHONHASHSEED": "7"}
    root = Path(__file__).parents[2]
    output = subprocess.check_output([sys.executable, "-c", script], env=environment, cwd=root)
    assert output.decode().strip() == key(BASE)


def test_an_obligation_survives_pickling():
    obligation = Compiled(BASE).obligations("f")[0]
    assert pickle.loads(pickle.dumps(obligation)) == obligation


def test_an_edit_touches_only_what_depends_on_it(monkeypatch):
    def chain(edited):
        lines = (
            f"def f{n}(x: BigInt): BigInt = f{n - 1}(x) / (x + {int(n == edited)})"
            for n in range(1, 300)
        )
        return "def f0(x: BigInt): BigInt = 1 / x\n" + "\n".join(lines)

    def collect(text, collector):
        project.set_text("a.spec.scala", text)
        analysis = project.analysis("a.spec.scala")
        collector.update(analysis.program, analysis.axioms)
        return [collector.obligations(d.functions[0]) for d in reversed(analysis.declarations)][
            ::-1
        ]

    project, collector = Project(), Collector()
    before = collect(chain(None), collector)
    digested = watch_digests(monkeypatch)
    after = collect(chain(250), collector)
    assert len(digested) == 1
    assert [new is old for new, old in zip(after, before, strict=True)] == [
        n < 250 for n in range(300)
    ]
    fresh = collect(chain(250), Collector())
    assert [o.key for (o,) in after] == [o.key for (o,) in fresh]
    assert all(new[0].key != old[0].key for new, old in zip(after[250:], before[250:], strict=True))


def test_files_that_reach_one_definition_digest_it_once(monkeypatch):
    analysis = analyze_text("def twice(x: BigInt): BigInt = { 2 * x }.ensuring(_ % 2 == 0)")
    digested = watch_digests(monkeypatch)
    for collector in (Collector(), Collector()):
        collector.update(analysis.program)
        assert collector.obligations("twice")
    assert len(digested) == 1
