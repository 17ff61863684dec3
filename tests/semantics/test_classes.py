"""Hierarchies that span files, and edits to the classes in a body."""

import pytest

from consequent import Overrides, Verdict, check_files
from tests.checking import InProcess
from tests.semantics.sources import messages, project_of

PARENT = """import stainless.lang._
import stainless.annotation._
trait Size { def size: BigInt; @law def isNatural: Boolean = size >= 0 }
object Sizes { def next(s: Size): BigInt = { s.size + 1 }.ensuring(_ > 0) }
"""
MAKER = "def make(k: BigInt): Size = {{ {} new Size {{ def size: BigInt = {} }} }}"


def summary(project):
    analyses = map(project.analysis, sorted(project.paths()))
    return [
        (list(it.declarations), messages(it), it.axioms, dict(it.program.functions))
        for it in analyses
    ]


@pytest.mark.parametrize(
    "versions",
    [
        ["def f = 1", "case class One() extends Size { def size: BigInt = 1 }", "def f = 1"],
        [MAKER.format("", "k"), MAKER.format("", "k * k"), MAKER.format("require(k > 0);", "k")],
        [MAKER.format("", "k"), MAKER.format("", "k +"), "def make(k: BigInt): Size = ???"],
        ["def f = 1", "given Size with { def size: BigInt = 1 }", "given Size with {}"],
    ],
)
def test_an_edit_gives_what_a_fresh_analysis_would(versions):
    project = project_of("", parent=PARENT)
    for text in versions:
        project.set_text("main.scala", text)
        assert summary(project) == summary(project_of(text, parent=PARENT))


def test_a_subclass_in_another_file_is_checked_against_the_laws(tmp_path):
    (tmp_path / "Parent.scala").write_text(PARENT)
    (tmp_path / "Child.scala").write_text(
        "import stainless.lang._\n"
        "object Child {\n"
        "  def good(k: BigInt): Size = new Size { def size: BigInt = k * k }\n"
        "  def bad(k: BigInt): Size = new Size { def size: BigInt = k }\n"
        "}\n"
    )
    files = check_files(sorted(tmp_path.iterdir()), Overrides(), InProcess())
    found = {it.name: it for file in files for it in file.declarations}
    assert found["good"].verdict is found["next"].verdict is Verdict.PROVED
    (broken,) = (it for it in found["bad"].obligations if it.verdict is Verdict.REFUTED)
    assert broken.message == "the law `isNatural` is false of this instance"


def test_an_edit_to_a_constructor_reaches_the_class_that_overrides_its_parameter():
    text = """class P(val x: Int) {{ val y: Int = {} }}
final class Q(override val x: Int) extends P(7)
def f: Int = new Q(1).y"""
    project = project_of("")
    for value in ("1", "x", "2"):
        project.set_text("main.scala", text.format(value))
        found = messages(project.analysis("main.scala"))
        assert any("overriding `x`" in it for it in found) == (value == "x")


def test_an_instance_that_fixes_a_type_argument_is_not_run_at_another(tmp_path):
    path = tmp_path / "fixed.scala"
    path.write_text("""case class C(x: Int)
sealed trait Get[T] { def get(t: T): C }
case class Same() extends Get[C] { def get(t: C): C = t }
def f[T](t: T, g: Get[T]): Int = g.get(t).x + 1""")
    (report,) = check_files([path], Overrides(timeout=0.2), InProcess())
    (obligation,) = report.declarations[-1].obligations
    assert "fixes a type argument" in obligation.outcome.outside.reason
