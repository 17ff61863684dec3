import json
import textwrap

import z3

from tests.cli.sources import GOOD, ILL_TYPED, SECOND
from tests.workspace.bench import spec


def test_a_counterexample_comes_with_its_run_also_from_the_cache(run, write):
    fresh = run("explain", write("a.scala", spec(GOOD, SECOND)), "second")
    assert fresh.status == 0
    assert fresh.out.startswith("second: refuted\n")
    assert "2 obligations, all in the decidable fragment." in fresh.out
    assert "Counterexample:\n    xs = List(0)\n" in fresh.out
    assert "The run:\n    second(xs = List(0)" in fresh.out
    assert "good" not in fresh.out
    assert run("explain", "a.scala", "Spec.second") == fresh


def test_goals_of_proved_obligations_are_shown_on_request(run, write):
    path = write("a.scala", spec(SECOND))
    assert run("explain", path, "second").out.count("// To show") == 1
    out = run("explain", path, "second", "--goals").out
    assert out.count("// To show") == 2
    assert "// To show\n    xs.tail.nonEmpty\n    // Known\n    xs.nonEmpty  // required\n" in out


def test_the_returned_value_and_the_false_part_are_in_text_and_json(run, write):
    text = spec(
        "def digit(n: BigInt): Boolean = n >= 0 && n < 10",
        "def ten: BigInt = { BigInt(10) }.ensuring(r => digit(r))",
    )
    out = run("check", write("a.scala", text)).out
    assert "note: `ten` returns `10`" in out
    assert "note: in `digit`, `n < 10` is false, where `n = 10`" in out
    report = json.loads(run("check", "a.scala", "--format", "json").out)
    (obligation,) = report["files"][0]["declarations"][1]["obligations"]
    assert obligation["returned"] == "10"
    parts = [(it["function"], it["source"], it["values"]) for it in obligation["failing_parts"]]
    assert parts == [("ten", "digit(r)", {"r": "10"}), ("digit", "n < 10", {"n": "10"})]


def test_a_proof_names_what_it_trusts(run, write):
    text = spec(
        "def oracle(x: BigInt): BigInt = { (??? : BigInt) }.ensuring(_ > x)",
        "def user(x: BigInt) = { oracle(x) != x }.holds",
    )
    out = run("explain", write("a.scala", text), "user").out
    assert out.startswith("user: proved\n")
    assert "Taken on trust: `oracle`." in out


def test_a_declaration_with_an_error_shows_it(run, write):
    result = run("explain", write("a.scala", spec(ILL_TYPED)), "illTyped")
    assert result.status == 2
    assert "- Line 3: " in result.out


def test_the_queries_are_one_script(run, write):
    script = run("explain", write("a.scala", spec(SECOND)), "second", "--smt").out
    assert script.startswith("; precondition at a.scala:5:5\n")
    context = z3.Context()
    assert sorted(z3.Z3_eval_smtlib2_string(context.ref(), script).split()) == ["sat", "unsat"]


def test_the_trace_names_each_step_and_its_cost(run, write):
    out = run("explain", write("a.scala", spec(SECOND)), "second", "--trace").out
    assert out.startswith("precondition at a.scala:5:5: ")
    steps = [line.split(maxsplit=1) for line in out.splitlines() if line.startswith(" ")]
    costs = {step: int(work.replace(",", "")) for work, step in steps if work != "work"}
    assert costs["prove the precondition: refuted"] >= costs["validate: its values fail"] > 0
    assert "proof check: no model" in costs


def test_it_shows_the_lemmas_that_a_proof_found(run, write):
    text = spec(
        "def steps(n: BigInt): BigInt = if (n <= 0) BigInt(0) else steps(n - 1) + 2",
        "def from(n: BigInt, done: BigInt): BigInt = if (n <= 0) done else from(n - 1, done + 2)",
        "def agree(n: BigInt): Boolean = { from(n, 0) == steps(n) }.holds",
    )
    report = json.loads(run("check", write("a.scala", text), "--format", "json").out)
    (lemma,) = report["files"][0]["declarations"][2]["obligations"][0]["lemmas"]
    assert lemma["conclusion"] == "from(x, y) == steps(x) + y"
    out = run("explain", "a.scala", "agree").out  # from the cache
    assert "with 1 lemma that the checker found and proved:\n    // by induction on x\n" in out
    assert textwrap.indent(lemma["source"], "    ") in out
