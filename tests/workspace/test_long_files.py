"""What goes on while the analysis of a long file is paused again and again."""

from contextlib import suppress

import pytest

from consequent.pausing import Paused, pausable
from consequent.vcgen.outcome import Outcome, Verdict
from tests.checking import obligations_in
from tests.workspace.bench import PATH, Bench, spec

SHORT = "untitled:Short"


def functions(prefix, count, padding=0):
    return [
        f"  def {prefix}{n}(x: BigInt): BigInt = {{ x + {n} }}.ensuring(_ >= x){' ' * padding}"
        for n in range(count)
    ]


def opened(texts):
    bench = Bench()
    bench.outcome_of = lambda _: Outcome(Verdict.PROVED)
    for path, text in texts.items():
        bench.workspace.set_text(path, text)
        bench.workspace.track(path)
    return bench


def step(bench):
    """Lets the analysis run to its next checkpoint."""
    with suppress(Paused), pausable(lambda: True):
        bench.workspace.update()


def test_work_starts_at_the_edit_before_the_file_is_analysed():
    text = spec(*functions("f", 100))
    bench = opened({PATH: text})
    bench.workspace.set_text(PATH, text.replace("x + 70", "x + 700"))
    while not bench.jobs:
        step(bench)
    assert bench.waiting()[0] in ("f70", "f71")
    assert bench.workspace.project.members_checked < 10


def test_no_obligation_is_solved_twice():
    bench, keys = opened({PATH: spec(*functions("f", 30))}), []
    while not (
        PATH in bench.workspace.current_reports and bench.workspace.current_reports[PATH].finished
    ):
        step(bench)
        keys += (it.key for job in bench.jobs if not job.over for it in obligations_in(job))
        bench.deliver()
    assert len(keys) == len(set(keys)) == 30


def test_an_axiom_that_a_later_member_brings_in_counts():
    axioms = spec(
        "  @extern def g(x: BigInt): BigInt = ???",
        name="Signs",
    )
    facts = spec("  @axiom def positive(x: BigInt) = Signs.g(x) > 0", "  def one = 1", name="Laws")
    text = spec("  def early(x: BigInt) = { Signs.g(x) > 0 }.holds", "  def late = Laws.one")
    bench = Bench()
    for path, it in {"untitled:Signs": axioms, "untitled:Laws": facts, PATH: text}.items():
        bench.workspace.set_text(path, it)
    bench.workspace.track(PATH)
    while PATH not in bench.workspace.current_reports:
        step(bench)
        bench.deliver()
    bench.settle()
    assert bench.verdicts()["early"] == "proved"


@pytest.mark.parametrize("order", [(SHORT, PATH), (PATH, SHORT)])
def test_another_file_gets_its_verdicts_meanwhile(order):
    texts = {PATH: spec(*functions("f", 100)), SHORT: spec(*functions("g", 2), name="Short")}
    bench = opened({path: texts[path] for path in order})
    while not (
        SHORT in bench.workspace.current_reports and bench.workspace.current_reports[SHORT].finished
    ):
        step(bench)
        bench.deliver()
    assert PATH not in bench.workspace.current_reports


def test_the_far_end_of_a_long_file_waits_for_a_file_that_was_opened_earlier():
    bench = Bench()
    bench.edit(spec(*functions("g", 1), name="Short"), SHORT)
    bench.edit(spec(*functions("f", 40, padding=1000)))
    waiting = bench.waiting()
    assert waiting.index("f0") < waiting.index("g0") < waiting.index("f39")
