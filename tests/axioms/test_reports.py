"""What is said of axioms: their classes, who is to blame, and which a proof used."""

import json

import pytest
import z3

from consequent.prover.axioms.locality import locality_of
from consequent.prover.decide import smt_text
from consequent_server.cli.main import main
from tests.checking import IMPORTS, check, counterexample, declaration, verdicts

FUNCTIONS = """
def f(x: BigInt): BigInt = ???
def g(x: BigInt): BigInt = ???
"""
MONOTONE = "@axiom def grows(x: BigInt, y: BigInt): Boolean = (x <= y) ==> (f(x) <= f(y))\n"
INJECTIVE = "@axiom def differs(x: BigInt, y: BigInt): Boolean = (x != y) ==> (f(x) != f(y))\n"
POSITIVE = "@axiom def positive(x: BigInt): Boolean = g(x) > 0\n"


def obligation(report, name):
    (found,) = declaration(report, name).obligations
    return found


@pytest.mark.parametrize(
    ("body", "axiom_class", "reason"),
    [
        ("f(x) > x", "single-invocation", ""),
        ("f(x) > g(x) + g(x + 1)", "single-invocation, chained on `g`", ""),
        ("f(0) > f(1)", "ground", ""),
        ("(x / 2 == y / 2) ==> (f(x) / 2 == f(y) / 2)", "congruence", ""),
        ("(x / 2 == y / 2) ==> (f(x) == f(y))", "congruence (non-interference)", ""),
        ("(x >= y) ==> (f(x) <= f(y))", "monotonicity", ""),
        ("f(x) != f(y) || x == y", "injectivity", ""),
        ("(x < y) ==> (f(x) < f(y))", "strict monotonicity", "not local"),
        ("f(x + y) == f(x) + f(y)", "other", "3 calls"),
        ("f(f(x)) == f(x)", "other", "its own result"),
        ("f(x) > x * y", "other", "does not determine"),
        ("f(x) > x * x", "single-invocation", "a product of two variables"),
    ],
)
def test_an_axiom_reports_its_class_and_what_makes_it_incomplete(body, axiom_class, reason):
    report = check(FUNCTIONS + f"@axiom def a(x: BigInt, y: BigInt): Boolean = {body}")
    axiom = obligation(report, "a").outcome.axiom
    assert (axiom.axiom_class, axiom.complete) == (axiom_class, not reason)
    assert reason in axiom.reason


def test_a_fact_reports_its_class():
    report = check("""
        @opaque def twice(x: BigInt): BigInt = 2 * x
        @fact def differs(x: BigInt, y: BigInt): Boolean = {
          unfold(twice(x)); unfold(twice(y))
          (twice(x) == twice(y)) ==> (x == y)
        }.holds
    """)
    axiom = obligation(report, "differs").outcome.axiom
    assert (axiom.axiom_class, axiom.complete) == ("injectivity", False)


def test_a_proof_lists_only_the_axioms_that_it_used():
    report = check(
        FUNCTIONS
        + MONOTONE
        + POSITIVE
        + """
        def one(x: BigInt): Boolean = { f(g(x)) <= f(g(x) + 1) }.holds
        def both(x: BigInt): Boolean = { f(0) <= f(g(x)) }.holds
        def none(x: BigInt): Boolean = { f(g(x)) < f(g(x)) + 1 }.holds
        """
    )
    used = {
        name: [axiom.name for axiom in obligation(report, name).axioms_used]
        for name in ("one", "both", "none")
    }
    assert used == {"one": ["grows"], "both": ["grows", "positive"], "none": []}


def test_a_proof_does_not_rest_on_what_only_an_unused_axiom_calls():
    report = check(
        FUNCTIONS
        + """
        @opaque def wrong(x: BigInt): BigInt = { x }.ensuring(_ > 0)
        @axiom def above(x: BigInt): Boolean = f(x) > wrong(x)
        @axiom def beyond(x: BigInt): Boolean = f(x) > x
        def without(x: BigInt): Boolean = { f(x) >= x }.holds
        def resting(x: BigInt): Boolean = { f(x) > 0 }.holds
        """
    )
    assert (verdicts(report)["without"], verdicts(report)["resting"]) == ("proved", "conditional")


def test_unknown_names_the_combination_at_an_axiom():
    lemma = "def room(): Boolean = { f(2) >= f(0) + 2 }.holds"
    report = check(FUNCTIONS + MONOTONE + INJECTIVE + lemma)
    found = obligation(report, "room")
    assert (found.verdict, found.decidable) == ("unknown", False)
    assert "`grows`" in found.message and "`differs`" in found.message
    line = report.text[: found.outside.span.start].rsplit("\n", 1)[-1]
    assert line.startswith("@axiom")


def test_an_axiom_that_cannot_be_read_forbids_invented_results():
    report = check(
        FUNCTIONS
        + """
        @axiom def broken(x: BigInt): Boolean = f(x) > missing
        def guess(x: BigInt): Boolean = { f(x) > 0 }.holds
        """
    )
    assert verdicts(report)["guess"] == "unknown"
    assert "`broken`" in obligation(report, "guess").message


def test_a_counterexample_gives_small_results_at_the_calls_of_its_run():
    report = check(
        FUNCTIONS
        + "@axiom def far(x: BigInt): Boolean = f(x) > g(x + 5000)\n"
        + "def lemma(x: BigInt): Boolean = { f(x) <= f(x + 1) }.holds"
    )
    values = counterexample(report, "lemma")
    x = int(values["x"])
    assert set(values) == {"x", f"f({x})", f"f({x + 1})"}
    assert int(values[f"f({x})"]) > int(values[f"f({x + 1})"])
    assert all(abs(int(value)) <= 3 for value in values.values())


def test_a_counterexample_with_trees_is_shrunk_within_the_axioms():
    report = check("""
        sealed abstract class Tree
        case class Leaf() extends Tree
        case class Node(left: Tree, value: BigInt, right: Tree) extends Tree
        def content(t: Tree): Set[BigInt] = t match {
          case Leaf() => Set.empty[BigInt]
          case Node(l, v, r) => content(l) ++ Set(v) ++ content(r)
        }
        def f(t: Tree): Tree = ???
        @axiom def congruent(t: Tree, u: Tree): Boolean =
          (content(t) == content(u)) ==> (content(f(t)) == content(f(u)))
        def lemma(l: Tree, v: BigInt, r: Tree): Boolean = {
          f(Node(l, v, r)) == f(Node(r, v, l))
        }.holds
    """)
    values = counterexample(report, "lemma")
    assert sorted(values[name].count("Node") for name in "lr") == [0, 1]


def test_a_contradictory_axiom_shows_the_argument_without_a_result():
    report = check(FUNCTIONS + "@axiom def a(x: BigInt): Boolean = x != 41 || f(x) * 2 == x")
    assert counterexample(report, "a") == {"x": "41"}


@pytest.mark.parametrize(
    ("body", "is_open"), [("f(x) < f(x + 1)", False), ("0 < f(x + 1) && f(x + 1) < f(x)", True)]
)
def test_a_note_says_when_consistency_is_open(body, is_open):
    report = check(FUNCTIONS + f"@axiom def a(x: BigInt): Boolean = {body}")
    found = obligation(report, "a")
    assert (found.verdict, bool(found.outcome.detail)) == ("trusted", is_open)


def test_remembering_a_classification_changes_no_outcome():
    text = FUNCTIONS + INJECTIVE + "def lemma(x: BigInt): Boolean = { f(x) < f(x + 1) }.holds"
    remembered = obligation(check(text), "lemma").outcome
    locality_of.cache_clear()
    lemma_first = FUNCTIONS + text.rsplit("\n", 1)[-1] + "\n" + INJECTIVE
    assert obligation(check(lemma_first), "lemma").outcome == remembered


def test_the_printed_query_of_a_proof_from_axioms_is_unsatisfiable():
    report = check(FUNCTIONS + POSITIVE + "def p(): Boolean = { g(1) >= 0 }.holds")
    solver = z3.Solver()
    solver.from_string(smt_text(obligation(report, "p").obligation))
    assert solver.check() == z3.unsat


def test_json_and_explain_show_class_completeness_and_axioms_used(tmp_path, capsys):
    path = tmp_path / "a.scala"
    path.write_text(IMPORTS + FUNCTIONS + POSITIVE + "def p(): Boolean = { g(1) >= 0 }.holds")
    assert main(["check", str(path), "--format", "json", "--no-cache"]) == 0
    (file,) = json.loads(capsys.readouterr().out)["files"]
    by_name = {it["name"]: it["obligations"] for it in file["declarations"]}
    assert by_name["positive"][0]["axiom"] == {"class": "single-invocation", "complete": True}
    assert by_name["p"][0]["axioms_used"] == ["positive"]

    main(["explain", str(path), "positive"])
    assert "single-invocation; reasoning with it is complete" in capsys.readouterr().out
    main(["explain", str(path), "p"])
    assert "Axioms used: " in capsys.readouterr().out
