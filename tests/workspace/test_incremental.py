import random

import pytest

from consequent import Overrides
from consequent.workspace.frames import Failure
from consequent.workspace.report import Progress
from tests.checking import obligations_in, verdicts
from tests.workspace.bench import PATH, Bench, spec

FEE = "def fee(x: BigInt): BigInt = x + 1"
LOW_FEE = "def fee(x: BigInt): BigInt = x - 1"
USER = "def user(x: BigInt) = { fee(x) > x }.holds"
OTHER = "def other(y: BigInt) = { y + y == 2 * y }.holds"
WRAPS = "def wraps(x: Int): Int = x + 1"


@pytest.fixture
def bench():
    return Bench()


@pytest.mark.parametrize(
    "edited",
    [
        spec("// a comment", FEE, USER, OTHER),
        spec(OTHER, USER, FEE),
        spec(FEE, USER.replace("x", "amount"), OTHER),
    ],
)
def test_an_edit_without_meaning_solves_nothing(bench, edited):
    bench.check(spec(FEE, USER, OTHER))
    bench.edit(edited)
    assert bench.waiting() == []
    assert set(bench.verdicts().values()) == {"proved"}


def test_a_changed_callee_rechecks_its_dependants_and_shows_nothing_outdated(bench):
    bench.check(spec(FEE, USER, OTHER))
    bench.workspace.set_text(PATH, spec(LOW_FEE, USER, OTHER))
    assert bench.verdicts() == {"fee": "proved", "user": "None", "other": "proved"}
    assert bench.settle() == {"user"}
    assert bench.verdicts()["user"] == "refuted"
    bench.edit(spec(FEE, USER, OTHER))  # an undo
    assert (bench.waiting(), bench.verdicts()["user"]) == ([], "proved")


def test_a_remembered_counterexample_gets_the_new_names_and_place(bench):
    bench.check(spec(LOW_FEE, USER))
    report = bench.check(spec("\n\n", LOW_FEE, USER.replace("x", "amount")))
    (finding,) = report.findings
    assert report.text[finding.span.start : finding.span.end] == "fee(amount) > amount"
    assert [value.name for value in finding.values] == ["amount"]


def test_superseded_work_is_cancelled(bench):
    bench.edit(spec(FEE, USER, OTHER))
    bench.edit(spec(FEE, OTHER))
    assert bench.waiting() == ["other"]
    assert bench.workspace.progress == Progress(solved=0, cached=0, pending=1)
    bench.workspace.untrack(PATH)
    bench.workspace.update()
    assert bench.waiting() == []


def test_a_result_that_an_edit_overtakes_is_not_reported(bench):
    bench.edit(spec(FEE, USER))
    bench.deliver()
    bench.edit(spec(LOW_FEE, USER))
    assert bench.verdicts()["user"] == "None"


def test_what_is_nearest_the_edit_goes_first(bench):
    users = [USER.replace("user", name) for name in ("far", "near", "after", "last")]
    bench.check(spec(*users[:2], FEE, *users[2:]))
    bench.edit(spec(*users[:2], LOW_FEE, *users[2:]))
    assert bench.waiting() == ["after", "near", "last", "far"]


def test_an_edit_moves_its_declaration_and_its_callees_ahead_of_a_backlog(bench):
    callee = "def callee(x: BigInt): BigInt = { x + 1 }.ensuring(_ > x)"
    others = [OTHER.replace("other", name) for name in ("first", "second")]
    caller = "def caller(x: BigInt) = { callee(x) > x }.holds"
    bench.edit(spec(*others, callee, caller))
    assert bench.waiting() == ["first", "second", "callee", "caller"]
    bench.edit(spec(*others, callee, caller.replace("> x", "> x /* a comment */")))
    assert set(bench.waiting()[:2]) == {"callee", "caller"}
    assert bench.workspace.progress.pending == 4
    bench.settle()
    assert set(bench.verdicts().values()) == {"proved"}


def test_the_checks_of_a_function_go_together_and_then_alone(bench):
    text = spec("def f(x: BigInt) = { x - x == 0 && x + 1 > x && x > 0 && x * 0 == 0 }.holds")
    bench.edit(text)
    assert [len(obligations_in(job)) for job in bench.jobs] == [4]
    bench.jobs.pop().deliver(Failure("the worker crashed"))
    bench.workspace.update()
    assert [len(obligations_in(job)) for job in bench.jobs] == [1] * 4
    for checked in (bench, Bench()):
        (declaration,) = checked.check(text).declarations
        assert [it.verdict for it in declaration.obligations].count("proved") == 3


def test_update_names_the_files_with_news(bench):
    bench.check(spec(OTHER, name="Apart"), "untitled:Apart")
    bench.edit(spec(FEE, USER))
    assert bench.workspace.update() == set()
    bench.deliver()
    assert bench.workspace.update() == {PATH}


def test_a_crash_costs_one_obligation_and_is_not_remembered(bench):
    bench.outcome_of = lambda it: "user" in it.target.function and Failure("the worker crashed")
    (finding,) = bench.check(spec(FEE, USER, OTHER)).findings
    assert (finding.verdict, bench.verdicts()["other"]) == ("unknown", "proved")
    assert finding.message.endswith("the worker crashed")
    bench.check(spec(FEE, OTHER))
    bench.edit(spec(FEE, USER, OTHER))
    assert bench.waiting() == ["user"]


def test_the_cache_outlives_a_workspace(tmp_path, monkeypatch):
    monkeypatch.setenv("CONSEQUENT_CACHE_DIR", str(tmp_path))
    first, second = Bench(cache=True), Bench(cache=True)
    with first.workspace, second.workspace:
        before = first.check(spec(LOW_FEE, USER, OTHER))
        after = second.check(spec(LOW_FEE, USER, OTHER))
    assert second.workspace.progress == Progress(solved=0, cached=2, pending=0)
    assert [it.full_message for it in after.findings] == [it.full_message for it in before.findings]


def test_a_trial_leaves_the_document_alone(bench):
    before = bench.check(spec(LOW_FEE, USER, WRAPS))
    future = bench.workspace.trial(PATH, spec(FEE, USER, OTHER), only=["user"])
    assert bench.settle() == {"user"}
    assert verdicts(future.result(0)) == {"user": "proved"}
    assert bench.workspace.report(PATH) is before
    assert bench.workspace.text(PATH) == bench.workspace.project.text(PATH) == before.text
    bench.edit(spec(FEE, USER, WRAPS))  # the fix is accepted
    assert (bench.waiting(), bench.verdicts()["user"]) == ([], "proved")


def test_a_cancelled_trial_stops_its_work(bench):
    bench.check(spec(FEE))
    future = bench.workspace.trial(PATH, spec(FEE, USER))
    bench.workspace.update()
    assert bench.waiting() == ["user"]
    future.cancel()
    bench.workspace.update()
    assert bench.waiting() == []


def test_an_open_text_hides_the_file_on_disk(bench, tmp_path):
    library, client = tmp_path / "Fees.scala", str(tmp_path / "Client.scala")
    library.write_text(spec(FEE, name="Fees"))
    workspace = bench.workspace
    workspace.add_folder(str(tmp_path))
    bench.check(spec(USER, imports="import Fees._\n"), client)

    def verdict_after(change, *args):
        change(str(library), *args)
        bench.settle()
        return bench.verdicts(client)["user"]

    assert bench.verdicts(client)["user"] == "proved"
    assert verdict_after(workspace.set_text, spec(LOW_FEE, name="Fees")) == "refuted"
    assert verdict_after(workspace.file_changed) == "refuted"
    assert verdict_after(workspace.close_text) == "proved"
    library.unlink()
    assert verdict_after(workspace.file_changed) == "error"
    library.write_text(spec(LOW_FEE, name="Fees"))
    assert verdict_after(workspace.file_changed) == "refuted"


def test_settings_are_defaults_then_the_file_then_overrides(bench, tmp_path):
    path, configuration = str(tmp_path / "a.scala"), tmp_path / "consequent.toml"
    workspace, wrapping = bench.workspace, Overrides(overflow_checks=False)
    assert verdicts(bench.check(spec(WRAPS), path)) == {"wraps": "refuted"}
    workspace.configure(Overrides(cache=False), defaults=wrapping)
    assert bench.verdicts(path) == {"wraps": "proved"}
    configuration.write_text("overflow-checks = true")
    workspace.file_changed(str(configuration))
    assert bench.verdicts(path) == {"wraps": "refuted"}
    workspace.configure(wrapping)
    assert bench.verdicts(path) == {"wraps": "proved"}
    configuration.write_text("overflow = true")
    workspace.file_changed(str(configuration))
    assert "unknown setting `overflow`" in workspace.report(path).findings[0].message


def test_any_sequence_of_edits_ends_as_a_fresh_check_does(bench):
    def link(number, rng):
        callee = f"f{rng.randrange(number)}(x)" if number else "x"
        step = rng.choice(["+ 1", "+ 1", "+ 1", "- 1", "+ nothing"])
        return f"@opaque def f{number}(x: BigInt): BigInt = {{ {callee} {step} }}.ensuring(_ > x)"

    def seen(report):
        return verdicts(report), [(it.span, it.message, it.related) for it in report.findings]

    rng = random.Random(1)
    links = [link(number, rng) for number in range(5)]
    for turn in range(36):
        number = rng.randrange(5)
        links[number] = link(number, rng)
        text = spec(*rng.sample(links, 5))
        bench.edit(text)
        if rng.random() < 0.5:
            bench.deliver()
        if turn % 6 == 5:
            bench.settle()
            assert seen(bench.workspace.report(PATH)) == seen(Bench().check(text))
