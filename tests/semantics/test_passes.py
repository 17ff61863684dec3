"""Each lowering pass, by the tree that it is given and the tree that it leaves."""

import pytest

from consequent.frontend.stages import STAGES, dump_stages
from tests.semantics.sources import MAIN, messages, project_of

# For each pass: a program with a function `f`, what the pass takes out, and what it puts in.
ROWS = {
    "wrapping": ("def f(a: Int) = stainless.math.wrapping(-a)", "math.wrapping", "Convert"),
    "proofs": ("def f(a: Boolean) = a because true", "Because", "op=&&"),
    "super-calls": (
        "trait A { def g: Int = 1 }\ntrait B extends A { override def g = 2 }\n"
        "trait C extends A { def f = super.g }\ncase class D() extends B with C",
        None,
        "target=B.g",
    ),
    "initialisers": ("case class C(n: Int) { val m = n }\ndef f = C(1)", "body: New", "target=C.m"),
    "patterns": ("def f(o: Option[Int]) = o match { case Some(x) => x }", "Match", "Fail"),
    "forced-values": ("def f = { lazy val a = Array(1); a.length }", "LocalDef", "ValDef"),
    "state": ("def f(a: Array[Int]) = { a(0) = 1 }", "Array.update", "outputs=0"),
    "ghost-blocks": ("def f(a: Boolean) = ghost { assert(a) }", "Ghost", "body: Assertion"),
    "returns": (
        "def f(a: Int): Int = { if (a > 0) { if (a > 1) return 1 }; 2 }",
        "Return",
        "Either",
    ),
    "library": ("def f(xs: List[Int]) = xs.head", "List.head", "op=head"),
    "operators": ("def f(a: Int) = a.abs", "Operation", "op=unary_-"),
    "unfolding": ("def g = 1\ndef f = unfold(g)", "Unfold", "Reveal"),
    "assertions": ("def f(a: Boolean) = assert(a)", "Assertion", "kind=assertion"),
    "choices": ("def f = choose[Int](x => x > 0)", "Choose", "kind=choice"),
    "lazy-values": ("def f = { lazy val x = 1; x }", "Call", "\n    1: Int"),
    "closures": ("def f(a: Int) = { lazy val x = a; def g = a; g }", "lazy", "captured: a"),
    "contracts": ("def f(a: Boolean) = { require(a); 1 }", "Check", "preconditions: a"),
    "local-claims": ("def f = { val x = 1.ensuring(_ > 0); x }", "Ensuring", "kind=postcondition"),
    "parent-arguments": (
        "abstract class P(val x: Int)\ncase class Q() extends P(1)\ndef f = Q()",
        "body: New",
        "function=Q#parent1",
    ),
    "dispatch": (
        "sealed trait T { def f: Int = 1 }\ncase class A() extends T { override def f = 2 }",
        None,
        "target=A.f",
    ),
}


@pytest.mark.parametrize("stage", STAGES[1:])
def test_a_pass_replaces_its_feature(stage):
    source, removed, added = ROWS[stage]
    project = project_of(source)
    analysis = project.analysis(MAIN)
    assert messages(analysis) == []
    texts = dump_stages(project, next(it for it in analysis.declarations if it.name == "f"))
    before, after = texts[STAGES[STAGES.index(stage) - 1]], texts[stage]
    assert added not in before
    assert added in after
    if removed is not None:  # `dispatch` keeps the method's own body, as a second function
        assert removed in before
        assert removed not in after
