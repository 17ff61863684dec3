"""From outcomes to verdicts and messages. Some outcomes are made up, to test this alone."""

import pytest

from consequent import Overrides, check_files
from consequent.ir.runs import Place
from consequent.vcgen.outcome import Aspect, Outcome, Outside, Premise, Verdict
from consequent.workspace.frames import Failure
from tests.checking import InProcess, check, declaration, verdicts
from tests.workspace.bench import PATH, Bench, spec

LIAR = "@opaque def liar(x: BigInt): BigInt = { x }.ensuring(r => r > x)"
BELIEVER = "def believer(x: BigInt) = { liar(x) > x }.holds"
UNDECIDED = Outcome(Verdict.UNKNOWN, detail="the budget ran out")


def lemma(name):
    return f"def {name}(x: BigInt) = {{ x == x }}.holds"


def resting_on(name, aspect=Aspect.WHOLE, site=0):
    return Outcome(Verdict.PROVED, premises=(Premise(f"Spec.{name}", aspect, site),))


def scripted(*declarations, **outcomes):
    bench = Bench()
    bench.outcome_of = lambda it: outcomes.get(it.target.function.removeprefix("Spec."))
    return bench.check(spec(*declarations))


def source_of(report, span):
    return report.text[span.start : span.end]


def test_a_proof_from_a_false_contract_is_conditional():
    report = check(spec(LIAR, BELIEVER))
    assert verdicts(report) == {"liar": "refuted", "believer": "conditional"}
    (finding,) = declaration(report, "believer").findings
    assert finding.message == "the proof of `believer` rests on `liar`, which is not proved"
    assert [source_of(report, it.span) for it in finding.related] == ["liar"]


def test_the_culprit_is_the_root_cause():
    report = scripted(*map(lemma, "abc"), a=resting_on("b"), b=resting_on("c"), c=UNDECIDED)
    assert verdicts(report) == {"a": "conditional", "b": "conditional", "c": "unknown"}
    assert [it.name for it in declaration(report, "a").obligations[0].culprits] == ["c"]


def test_contracts_may_rest_on_each_other_and_facts_may_not():
    report = scripted(lemma("a"), lemma("b"), a=resting_on("b"), b=resting_on("a"))
    assert set(verdicts(report).values()) == {"proved"}
    a, b = (Outcome(Verdict.PROVED, axioms_used=(name,)) for name in ("Spec.b", "Spec.a"))
    report = scripted("@fact " + lemma("a"), "@fact " + lemma("b"), a=a, b=b)
    assert set(verdicts(report).values()) == {"conditional"}


def test_a_premise_covers_only_its_aspect():
    half = "def half(x: BigInt): BigInt = { x }.ensuring(r => r >= x && r > x)"
    true, false = (it.obligation.target.site for it in scripted(half).declarations[0].obligations)
    report = scripted(
        half,
        *map(lemma, "abcd"),
        a=resting_on("half", Aspect.CLAIM, true),
        b=resting_on("half", Aspect.CLAIM, false),
        c=resting_on("half", Aspect.TERMINATION),
        d=resting_on("half"),
    )
    assert [verdicts(report)[name] for name in "abcd"] == ["proved", "conditional"] * 2


@pytest.mark.parametrize(
    ("premise", "own", "user"),
    [
        ("def p(x: BigInt): BigInt = { def q(y: BigInt) = x / y; x }", "refuted", "conditional"),
        ("def p(x: BigInt): BigInt = nowhere", "error", "conditional"),
        ("def p(x: BigInt): BigInt = { val y = 1.5; x }", "unsupported", "conditional"),
        ("def p(x: BigInt): BigInt = x", "proved", "proved"),
        ("def p(x: BigInt): BigInt = ???", "trusted", "proved"),
        ("@library def p(x: BigInt) = { x > 0 }.holds", "trusted", "proved"),
    ],
)
def test_what_holds_as_a_whole(premise, own, user):
    report = scripted(premise, lemma("user"), user=resting_on("p"))
    assert verdicts(report) == {"p": own, "user": user}
    assert [it.name for it in declaration(report, "user").trusted] == ["p"] * (own == "trusted")


@pytest.mark.parametrize(
    ("consistency", "own", "user", "remark"),
    [
        (Outcome(Verdict.PROVED), "trusted", "proved", None),
        (UNDECIDED, "trusted", "proved", "note"),
        (Failure("the worker crashed"), "unknown", "conditional", "warning"),
        (Outcome(Verdict.REFUTED), "refuted", "conditional", "error"),
    ],
)
def test_an_axiom_is_trusted_unless_it_is_refuted(consistency, own, user, remark):
    report = scripted(
        "def f(x: BigInt): BigInt = ???",
        "@axiom def grows(x: BigInt): Boolean = f(x) > x",
        lemma("user"),
        grows=consistency,
        user=Outcome(Verdict.PROVED, axioms_used=("Spec.grows",)),
    )
    assert verdicts(report) == {"f": "trusted", "grows": own, "user": user}
    assert [it.level for it in declaration(report, "grows").findings] == [remark] * bool(remark)


def test_premises_outside_the_selection_and_the_file_are_solved_but_not_reported():
    bench = Bench()
    bench.workspace.set_text("untitled:Lies", spec(LIAR, lemma("unrelated"), name="Lies"))
    bench.workspace.set_text(PATH, spec(BELIEVER, lemma("skipped"), imports="import Lies._\n"))
    bench.workspace.track(PATH, lambda it: it.name == "believer")
    bench.workspace.update()
    assert (set(bench.waiting()), bench.verdicts()) == ({"believer", "liar"}, {"believer": "None"})
    bench.settle()
    assert bench.verdicts() == {"believer": "conditional"}
    assert bench.workspace.report(PATH).findings[0].related[0].span.path == "untitled:Lies"


@pytest.mark.parametrize(("checks", "verdict"), [("true", "refuted"), ("false", "proved")])
def test_a_callee_that_is_allowed_to_wrap_is_not_assumed_not_to(checks, verdict, tmp_path):
    (tmp_path / "wrapping").mkdir()
    (tmp_path / "wrapping" / "consequent.toml").write_text(f"overflow-checks = {checks}")
    (tmp_path / "wrapping" / "a.scala").write_text(spec("def next(x: Int) = x + 1", name="Ints"))
    grows = spec("def grows(x: Int) = { next(x) > x }.holds", imports="import Ints._\n")
    (tmp_path / "b.scala").write_text(grows)
    found = {}
    for report in check_files([tmp_path], Overrides(cache=False), InProcess()):
        found |= verdicts(report)
    assert found == {"next": verdict, "grows": "conditional"}


def test_refuted_weak_and_unknown_read_differently():
    outside = Outside(Place("Spec.c", -1), "a product of two variables")
    report = scripted(
        *map(lemma, "abcd"),
        a=Outcome(Verdict.REFUTED),
        b=Outcome(Verdict.WEAK, too_weak=("Spec.a",)),
        c=Outcome(Verdict.UNKNOWN, outside),
        d=UNDECIDED,
    )
    assert [finding.full_message for finding in report.findings] == [
        "the lemma `a` is false",
        "the lemma must hold, but the contract of `a` is too weak to show it\n"
        "no run was found to fail; strengthen the postcondition of `a`",
        "the lemma must hold, but that could not be decided: "
        "a product of two variables is outside the decidable fragment",
        "the lemma must hold, but that could not be decided: the budget ran out\n"
        "a larger `timeout` may settle it",
    ]


def test_a_broken_precondition_is_quoted_with_the_path_to_it():
    report = check(
        spec(
            "def root(n: BigInt, m: BigInt): BigInt = { require(m > 0 && n >= 0); n }",
            "def call(k: BigInt): BigInt = if (k >= -1) root(k, 1) else k",
        )
    )
    (finding,) = report.findings
    assert finding.full_message.splitlines() == [
        "`root` needs `n >= 0`",
        "counterexample: k = -1",
        "in `root`, `n >= 0` is false, where `n = -1`",
    ]
    assert [source_of(report, it.span) for it in finding.related] == ["n >= 0", "root(k, 1)"]


def test_a_contradictory_precondition_is_one_warning():
    report = check("def f(x: BigInt) = { require(x > 0 && x < 0); x == 1 && x == 2 }.holds")
    (finding,) = report.findings
    assert (verdicts(report), finding.level) == ({"f": "proved"}, "warning")
    assert source_of(report, finding.span) == "x > 0 && x < 0"
    assert "contradictory" in finding.message
