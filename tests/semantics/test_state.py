"""State across edits, and in the editor. cases/state.scala has its rules. `$0` is the cursor."""

import pytest

from consequent.ide.source.completion import completions
from consequent.ide.source.navigation import references
from consequent.ide.source.rename import rename
from tests.semantics.sources import MAIN, at_cursor, edited, project_of

BOX = "case class Box(var v: Int)\n"


def outputs(project, name):
    return project.analysis(MAIN).program.functions[name].outputs


def test_a_new_effect_reaches_the_callers_of_callers():
    text = (
        BOX + "def low(b: Box): Int = b.v\ndef high(a: Box, b: Box): Int = middle(b)\n"
        "def middle(b: Box): Int = if (b.v > 9) high(Box(0), b) else low(b)"
    )
    project = project_of(text)
    assert outputs(project, "high") == ()
    project.set_text(MAIN, text.replace("Int = b.v", "Int = { b.v = 1; 0 }"))
    assert outputs(project, "high") == (1,)
    project.set_text(MAIN, text)
    assert outputs(project, "high") == ()


def test_an_edit_that_keeps_the_effects_checks_no_caller():
    text = BOX + "def set(b: Box): Unit = b.v = 1\ndef user(b: Box): Unit = set(b)"
    project = project_of(text)
    project.analysis(MAIN)
    before = project.members_checked
    project.set_text(MAIN, text.replace("= 1", "= 2"))
    project.analysis(MAIN)
    assert project.members_checked == before + 1


def test_a_new_var_makes_a_trait_mutable():
    text = "trait T {\n  def step(): Unit\n}\ndef user(t: T): Unit = t.step()"
    project = project_of(text)
    assert outputs(project, "user") == ()
    project.set_text(MAIN, text.replace("  def step", "  var n: Int\n  def step"))
    assert outputs(project, "user") == (0,)


@pytest.mark.parametrize(
    "source",
    [
        "def f: Int = { var $0@ = 0; (while (@ < 9) { @ += 1 }).invariant(@ >= 0); return @ }",
        "def f(a: Array[Int]) = for ($0@ <- a.indices if @ > 0) a(@) += @",
        "def f($0@: Array[Int]) = { @(0) *= 2; swap(@, 0, @, 1) }.ensuring(_ => old(@)(0) > 0)",
        "case class C(var $0@: Int) { def up() = @ += 1 }\ndef f(c: C) = { c.@ = 2; c.@ -= c.@ }",
        "trait T { var $0@: Int }\ndef f(t: T) = t.@ += t.@",
        "def f(xs: List[Int]) = { var s = 0; xs.foreach($0@ => s += @) }",
    ],
)
def test_references_and_rename_find_each_use_once(source):
    project, path, offset = at_cursor(source.replace("@", "before"))
    assert len(references(project, path, offset)) == source.count("@")
    edits = rename(project, path, offset, "after")
    assert edited(project.text(path), edits) == source.replace("$0", "").replace("@", "after")


@pytest.mark.parametrize(
    ("source", "offered"),
    [
        ("def f = { var total = 0; while (true) { tot$0 } }", "total"),
        ("def f = { var total = 0; for (index <- 0 to 3) { total += ind$0 } }", "index"),
        (BOX + "def f(b: Box) = { while (b.v > 0) { b.v = b.$0 } }", "v"),
        ("def f = { (while (true) {}).inv$0 }", "invariant"),
    ],
)
def test_completion(source, offered):
    assert offered in [it.label for it in completions(*at_cursor(source))]
