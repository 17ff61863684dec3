"""An edit inside a body takes a short cut, which must end where a fresh analysis does."""

import random
from pathlib import Path

import pytest

from consequent.frontend.project import Project, analyze_text
from tests.semantics.sources import MAIN, messages
from tests.semantics.test_project import summary

INDENTED = """import stainless.lang._
object Outer:
  case class Box(n: BigInt):
    require(isSmall)
    /** Inlined into the invariant. */
    def isSmall: Boolean =
      n < 10 // a comment
    def twice = n + n
  val early: BigInt = late(1)
  def late(x: BigInt): BigInt =
    x + 1
  val value: BigInt = 2
  def ping(x: BigInt) = { x + 1 }
  def pong(x: BigInt) = ping(x) + Box(x).twice
object After { def last: BigInt = Outer.pong(3) }
"""
CASES = Path(__file__).parent / "cases"
# What is most likely to change how a file is cut into members, and what merely changes a value.
INSERTED = [
    *'{}()"`@;\n',
    *("/*", "*/", "//", "/** a */", "{ }", "\n@opaque", "\n  def added = 1", "\nx", "\r\n", "'"),
    *(" + 1", " + value", " + pong(1)", " > 0", ".holds", " + nothing", "\n      ", " ", "1"),
]


def project_of(text):
    project = Project()
    project.set_text(MAIN, text)
    return project


def places(project):
    symbols = project.revision().files[MAIN].symbols.by_key
    return [
        (key, it.member.offset, it.member.node.end, it.member.text) for key, it in symbols.items()
    ]


def edited(project, rng):
    """The text with a small change near the end of some function."""
    text = project.text(MAIN)
    spans = [it.span for it in project.analysis(MAIN).declarations]
    span = rng.choice([it for it in spans if text.startswith("def", it.start)])
    at = max(span.start, span.end - rng.choice([0, 0, 1, rng.randrange(30)]))
    return text[:at] + rng.choice(INSERTED) + text[at + (rng.random() < 0.2) :]


@pytest.mark.parametrize(
    ("original", "steps"),
    [(INDENTED, 90), ((CASES / "invariants.scala").read_text(), 24)],
    ids=["indented", "invariants"],
)
def test_random_edits_in_bodies(original, steps, seed=0):
    rng, project, short_cuts = random.Random(seed), project_of(original), 0
    sound = original
    for step in range(steps):
        before, earlier_text = project.analysis(MAIN), project.text(MAIN)
        if not messages(before):
            sound = earlier_text
        text = sound if messages(before) and rng.random() < 0.8 else edited(project, rng)
        project.set_text(MAIN, text)
        after, fresh = project.analysis(MAIN), project_of(text)
        assert summary(after) == summary(fresh.analysis(MAIN)), text
        if step % 3 == 0:
            assert places(project) == places(fresh), text
        if (changes := after.changes_since(before)) is not None:
            short_cuts += 1
            old, new = before.program.functions, after.program.functions
            assert {it for it in {*old, *new} if old.get(it) != new.get(it)} <= changes.functions
    assert short_cuts > steps // 6
    assert summary(before) == summary(analyze_text(earlier_text, MAIN))


def test_an_analysis_that_is_read_late_is_not_changed_by_later_edits():
    project = project_of(INDENTED)
    first = project.analysis(MAIN)
    project.set_text(MAIN, INDENTED.replace("n < 10", "n < 10 && List(n).size > 0"))
    assert project.analysis(MAIN).changes_since(first).functions >= {"Outer.Box.isSmall"}
    project.revision()
    assert summary(first) == summary(analyze_text(INDENTED, MAIN))


def test_a_cycle_of_inferred_types_comes_and_goes():
    project = project_of(INDENTED)
    for text in (INDENTED, INDENTED.replace("{ x + 1 }", "{ pong(x) }"), INDENTED):
        project.set_text(MAIN, text)
        assert bool(messages(project.analysis(MAIN))) == (text != INDENTED)


def test_the_first_new_state_of_a_file_is_noticed():
    text = "import stainless.io._\ndef f(using s: State) = {{ StdIn.readInt(using {0}) }}"
    text += "\ndef g(using State) = f == f"
    project = project_of(text.format("s"))
    assert not messages(project.analysis(MAIN))
    project.set_text(MAIN, text.format("newState"))
    assert "more than one `newState`" in str(messages(project.analysis(MAIN)))


def test_an_edit_in_an_imported_file_is_a_change_here_too():
    project = Project()
    project.set_text(MAIN, "def f = Other.g + 1\ndef h = 2")
    project.set_text("other.scala", "object Other {\n  def g = 1\n}")
    before = project.analysis(MAIN)
    project.set_text("other.scala", "object Other {\n  def g = 1L\n}")
    changes = project.analysis(MAIN).changes_since(before)
    assert (changes.declarations, changes.functions) == ({0}, {"f", "Other.g"})
