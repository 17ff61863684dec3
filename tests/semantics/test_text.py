"""Strings, exports and unseen libraries, as an editor meets them."""

from consequent.ide.source.completion import completions
from consequent.ide.source.rename import rename
from consequent.semantics.problems import Severity
from tests.semantics.sources import MAIN, at_cursor, edited, messages, problems_of, project_of

UNSEEN = """
import munit.FunSuite
import akka.actor._
def fine(n: BigInt) = n + 1
def typed(actor: ActorRef) = 1
def extended(n: Int) = n shouldBe 3
class Suite extends FunSuite { test("x") { assertEquals(fine(1), 2) } }
"""


def renamed(source, name):
    project, path, offset = at_cursor(source)
    return edited(project.text(path), rename(project, path, offset, name))


def offered(source):
    return {it.label for it in completions(*at_cursor(source))}


def test_rename_reaches_into_splices():
    source = 'def f($0a: Int) = s"a $a ${a + 1} ${s"$a"}"'
    assert renamed(source, "b") == 'def f(b: Int) = s"a $b ${b + 1} ${s"$b"}"'


def test_rename_follows_an_export():
    source = "case class A(NAME: Int)\ncase class B(a: A) { export a.NAME }\ndef f(b: B) = b.NAME"
    start = source.replace("NAME", "$0x", 1).replace("NAME", "x")
    assert renamed(start, "y") == source.replace("NAME", "y")


def test_completion_offers_the_public_members_of_a_string():
    labels = offered("def f(s: String) = s.$0")
    assert {"length", "substring", "bigLength"} <= labels
    assert "units" not in labels


def test_completion_works_in_a_splice():
    assert "length" in offered('def f(name: String) = s"${name.$0}"')
    assert "name" in offered('def f(name: String) = s"${na$0}"')


def test_an_edit_to_an_export_reaches_its_users():
    source = "object A { def x = 1 }\nobject B { EXPORT }\ndef f = B.x"
    project = project_of(source.replace("EXPORT", "def y = 1"))
    assert messages(project.analysis(MAIN)) == ["`B` has no member `x`"]
    project.set_text(MAIN, source.replace("EXPORT", "export A.*"))
    assert messages(project.analysis(MAIN)) == []


def test_an_unseen_library_is_unsupported_at_its_import_only():
    analysis = project_of(UNSEEN).analysis(MAIN)
    problems = problems_of(analysis)
    assert {it.severity for it in problems} == {Severity.UNSUPPORTED}
    first_hand = [UNSEEN[it.span.start : it.span.end] for it in problems if it.cause is None]
    assert first_hand == ["munit", "akka"]
    assert [it.name for it in analysis.declarations if not it.problems] == ["fine"]


def test_a_using_clause_without_implicit_parameters_is_refused():
    (message,) = messages(project_of("def f(g: Int => Int) = g(using 1)").analysis(MAIN))
    assert "`using`" in message
