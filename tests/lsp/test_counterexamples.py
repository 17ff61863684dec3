"""Code actions, the run, code lenses and inlay hints."""

import pytest
from lsprotocol import types

from tests.fixes.sources import DOUBLE, SECOND, WEAK

pytestmark = pytest.mark.asyncio(loop_scope="session")

SHOW_RUN = "Show the counterexample's run"


async def test_a_counterexample_has_its_actions_with_the_repair_first(editor):
    buffer = await editor.check(SECOND)
    actions = await buffer.actions("head")
    assert list(actions) == [
        "Add the precondition `xs.tail.nonEmpty`",
        "Insert the counterexample as the lemma `secondRegression`",
        SHOW_RUN,
    ]
    assert (await buffer.actions("head", [types.CodeActionKind.QuickFix])).keys() == actions.keys()
    assert (await buffer.actions("def second")).keys() == actions.keys()
    assert buffer.problems == [("refuted", "xs.tail.head")]

    editor.apply(actions["Add the precondition `xs.tail.nonEmpty`"].edit)
    assert await buffer.verdicts() == {"second": "proved"}
    assert await buffer.actions("head") == {}


async def test_there_are_no_actions_away_from_the_failure_or_of_another_kind(editor):
    buffer = await editor.check(SECOND)
    assert await buffer.actions("require") == {}
    assert await buffer.actions("head", only=[types.CodeActionKind.Refactor]) == {}


async def test_a_regression_lemma_fails_until_the_bug_is_fixed(editor):
    buffer = await editor.check(DOUBLE)
    actions = await buffer.actions("res == 2")
    editor.apply(actions["Insert the counterexample as the lemma `doubleRegression`"].edit)
    assert (await buffer.verdicts())["doubleRegression"] in ("refuted", "conditional")
    buffer.replace("n + n + 1", "n + n")
    assert await buffer.verdicts() == {"double": "proved", "doubleRegression": "proved"}


async def test_a_missing_case_is_added(editor):
    buffer = await editor.check("def f(xs: List[Int]): Int = xs match { case Cons(x, _) => x }")
    actions = await buffer.actions("match")
    (title,) = (title for title in actions if title.startswith("Add the missing case `Nil()`"))
    editor.apply(actions[title].edit)
    await buffer.verdicts()
    assert buffer.problems == []


async def test_a_weak_postcondition_is_strengthened(editor):
    buffer = await editor.check(WEAK)
    (action,) = (await buffer.actions("acc == 0")).values()
    editor.apply(action.edit)
    assert await buffer.verdicts() == {"countFrom": "proved"}


async def test_the_front_ends_quick_fixes_are_offered(editor):
    buffer = await editor.check("def f(a: Boolean, b: Boolean): Boolean = a && b ==> b")
    assert [code for code, _ in buffer.problems] == ["warning"]
    editor.apply(next(iter((await buffer.actions("==>")).values())).edit)
    await buffer.verdicts()
    assert buffer.problems == []


async def test_the_run_goes_to_a_client_with_a_view_for_it(editor):
    buffer = await editor.check(SECOND)
    command = (await buffer.actions("head"))[SHOW_RUN]
    buffer.splice(0, 0, "// Moved down.\n")
    await editor.execute(command)
    (run,) = editor.received("consequent/run")
    assert (run["uri"], run["inputs"]) == (buffer.uri, [{"name": "xs", "value": "List(0)"}])
    assert [run["steps"][at]["kind"] for at in (0, -1)] == ["call", "failure"]
    assert buffer.under(run["steps"][-1]["location"]["range"]) == "xs.tail.head"

    buffer.replace("xs.tail.head", "xs.head")
    await editor.execute(command)
    assert len(editor.received("consequent/run")) == 1
    assert "changed" in editor.client.messages[-1].message


async def test_lenses_show_each_status_and_carry_the_run(editor):
    buffer = await editor.check("def one: BigInt = 1", SECOND, WEAK)
    lenses = await buffer.ask(types.TEXT_DOCUMENT_CODE_LENS)
    assert [(buffer.under(lens.range), lens.command.title) for lens in lenses] == [
        ("one", "✓ proved"),
        ("second", "✗ refuted: precondition"),
        ("second", "show the run"),
        ("countFrom", "⚠ weak: strengthen countFrom"),
    ]
    await editor.execute(lenses[2].command)
    assert editor.received("consequent/run")


async def test_hints_show_the_counterexamples_values(editor):
    buffer = await editor.check(
        """
        def first(xs: List[BigInt]): BigInt = xs match {
          case Nil() => BigInt(1)
          case Cons(x, rest) =>
            val next = x + 3
            12 / next
        }
        def fine(n: BigInt): BigInt = n
        """
    )

    async def hints(start):
        place = types.Range(start, buffer.position(len(buffer.text)))
        found = await buffer.ask(types.TEXT_DOCUMENT_INLAY_HINT, range=place)
        return [(hint.position, hint.label) for hint in found]

    assert await hints(buffer.position(0)) == [
        (buffer.at("xs: List[BigInt]$0"), "↦ List(-3)"),
        (buffer.at("Cons(x$0"), "↦ -3"),
        (buffer.at("rest$0"), "↦ Nil()"),
        (buffer.at("x + 3$0"), "↦ 0"),
    ]
    assert await hints(buffer.at("def fine")) == []
    await editor.until(lambda: editor.received(types.WORKSPACE_INLAY_HINT_REFRESH))
