"""A reader who does in an editor what the tutorial says gets what it promises."""

import pytest

from tests.lsp.test_goals import action, goal
from tests.manual import ROOT, blocks

pytestmark = pytest.mark.asyncio(loop_scope="session")

TUTORIAL = ROOT / "docs" / "tutorial.md"


def quoted(text, marks="`"):
    """The text, which the tutorial must have as it stands."""
    assert f"{marks}{text}{marks}" in TUTORIAL.read_text(encoding="utf-8")
    return text


def drifting(source):
    """As it comes out when an editor indents each line that is typed with its own indentation."""
    lines, margin = [], ""
    for line in source.splitlines():
        lines.append(margin + line)
        margin = lines[-1].removesuffix(line.lstrip())
    return "\n".join(lines)


async def opened(editor, name, verdict, typed=str):
    (source,) = (it for kind, it in blocks(TUTORIAL) if kind == "scala" and f"def {name}" in it)
    buffer = editor.open(typed(source))
    assert (await buffer.verdicts())[name] == verdict
    return buffer


async def offered(buffer, place, title):
    return await action(buffer, place, quoted(title, "**"))


async def test_find_a_bug(editor):
    buffer = await opened(editor, "second", "refuted")
    editor.apply((await offered(buffer, "$0xs.tail.head", "Add the precondition")).edit)
    assert quoted("xs.tail.nonEmpty") in buffer.text
    assert await buffer.verdicts() == {"second": "proved"}


async def test_say_what_a_function_returns(editor):
    buffer = await opened(editor, "drop", "refuted")
    await offered(buffer, "$0ys.length", "Show the counterexample's run")
    buffer.replace(quoted("ys.length == n"), quoted("ys.length == xs.length - n"))
    assert await buffer.verdicts() == {"drop": "proved"}
    await goal(buffer, "def $0drop")  # which waits for the explanation, as a hover does not
    assert "Why it holds" in await buffer.hover("def $0drop")


@pytest.mark.parametrize("typed", [str, drifting])
async def test_check_a_loop(editor, typed):
    buffer = await opened(editor, "largest", "refuted", typed)
    buffer.replace(quoted("i <= a.length"), quoted("i < a.length"))
    assert await buffer.verdicts() == {"largest": "proved"}
    editor.apply((await offered(buffer, "$0while", "Write the inferred invariant")).edit)
    assert "invariant" in buffer.text
    assert await buffer.verdicts() == {"largest": "proved"}


async def test_read_a_goal(editor):
    buffer = await opened(editor, "count", "weak")
    assert "// induction hypothesis" in (await goal(buffer, "$0(seen == 0)"))["markdown"]
    editor.apply((await offered(buffer, "$0(seen == 0)", "Strengthen the postcondition")).edit)
    assert await buffer.verdicts() == {"count": "proved"}


async def test_let_the_checker_find_a_lemma(editor):
    buffer = await opened(editor, "reverses", "proved")
    await goal(buffer, "def $0reverses")
    assert "onto(xs, ys) == xs.reverse ++ ys" in await buffer.hover("def $0reverses")
    title = "Write the lemma that this proof found into the file"
    editor.apply((await offered(buffer, "def $0reverses", title)).edit)
    assert list((await buffer.verdicts()).values()) == ["proved"] * 3
