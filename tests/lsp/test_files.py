"""The server reads the files that `consequent check` reads, however they come and go."""

import asyncio
import shutil
from random import Random

import pytest
from lsprotocol import types

from consequent import check_files
from tests.fixes.sources import IMPORTS
from tests.lsp.editor import running

pytestmark = pytest.mark.asyncio(loop_scope="session")

USE = IMPORTS + "object Use { def grows(n: BigInt) = { Lib.inc(n) > n }.holds }\n"


def lib(step=1, contract=""):
    return f"object Lib {{ def inc(n: BigInt): BigInt = {{ n + {step} }}{contract} }}\n"


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


def diagnostics(editor, path):
    sent = editor.received(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    return next((it.diagnostics for it in reversed(sent) if it.uri == path.as_uri()), [])


async def test_the_settings_file_above_brings_its_folders(editor):
    settings = write(editor.folder / "consequent.toml", "")
    write(editor.folder / "lib/Lib.scala", lib())
    use = editor.open(write(editor.folder / "use/Use.scala", USE).read_text(), "use/Use.scala")
    assert await use.verdicts() == {"grows": "proved"}
    (editor.folder / "lib").rename(editor.folder / "moved")
    write(editor.folder / "moved/Lib.scala", lib(-1))
    await use.becomes(grows="refuted")
    settings.unlink()
    await use.becomes(grows="error")


async def test_a_link_is_no_second_file_but_a_copy_is(editor):
    write(editor.folder / "consequent.toml", "")
    real, other = write(editor.folder / "a/Lib.scala", lib()), editor.folder / "b/Lib.scala"
    other.parent.mkdir()
    other.symlink_to(real)
    use = editor.open(USE)
    assert await use.verdicts() == {"grows": "proved"}
    editor.open(lib(-1), "b/Lib.scala")
    await use.becomes(grows="refuted")
    other.unlink()
    write(other, lib())
    await use.becomes(grows="error")
    assert "a/Lib.scala, b/Lib.scala" in use.diagnostics[0].message


async def test_a_failure_in_a_plain_file_is_shown_there(editor):
    text = lib(0, ".ensuring(_ > n)") + "object Unused { def f(n: Int) = n + 1 }\n"
    path = write(editor.folder / "Lib.scala", text)
    use = editor.open(USE)
    assert await use.verdicts() == {"grows": "conditional"}
    (failure,) = await editor.until(lambda: diagnostics(editor, path))
    assert "`inc` breaks its postcondition\ncounterexample: n = " in failure.message
    write(path, lib())
    await editor.until(lambda: not diagnostics(editor, path))


async def test_an_edit_that_breaks_a_closed_file_shows_there(editor):
    path = write(editor.folder / "Use.scala", USE)
    unrelated = write(editor.folder / "Other.scala", IMPORTS + "def no = false.holds // Lib\n")
    edited = editor.open(IMPORTS + lib(), "Lib.scala")
    await edited.verdicts()
    edited.replace("+ 1", "- 1")
    (failure,) = await editor.until(lambda: diagnostics(editor, path))
    assert failure.code == "refuted"
    assert diagnostics(editor, unrelated) == []
    edited.replace("- 1", "+ 1")
    await editor.until(lambda: not diagnostics(editor, path))


def disturb(chance, root):
    """Makes one random change on disk, under `root/lib` or to what a link there leads to."""
    top = root / "lib"
    top.mkdir(exist_ok=True)
    paths = sorted(top.rglob("*"))
    folders = [top, *(it for it in paths if it.is_dir() and not it.is_symlink())]
    fresh = chance.choice(folders) / f"n{chance.randrange(10**6)}"
    victim, text = chance.choice([top, *paths]), lib(chance.choice([1, -1]))
    files = [it for it in paths if it.is_file()]
    action = chance.choice(["write", "write", "move", "move", "link", "delete"])
    if action == "write":
        write(chance.choice(files) if files else fresh / "Lib.scala", text)
    elif action == "move" and victim not in fresh.parents:
        victim.rename(fresh.with_suffix(victim.suffix))
    elif action == "link":
        target = chance.choice([victim, write(root / ".hidden/Lib.scala", text)])
        fresh.with_suffix(target.suffix).symlink_to(target)
    elif victim in folders:
        shutil.rmtree(victim)
    else:
        victim.unlink()


async def test_random_changes_on_disk_end_with_what_check_says(tmp_path, pool):
    chance, seen = Random(7), set()
    path = write(tmp_path / "Use.scala", USE)
    async with running(tmp_path, options={"jobs": 1}) as editor:
        use = editor.open(USE, path.name)
        for _ in range(40):
            for _ in range(chance.randint(1, 3)):
                disturb(chance, tmp_path)
                await asyncio.sleep(chance.choice([0, 0, 0.04]))
            (report,) = check_files([tmp_path], runner=pool)
            expected = report.verdict.value, [it.message for it in report.findings]
            await editor.until(
                lambda expected=expected: (
                    use.verdicts_so_far() == {"grows": expected[0]}
                    and [it.message.partition("\n")[0] for it in use.diagnostics] == expected[1]
                )
            )
            seen.add(expected[0])
    assert seen == {"proved", "refuted", "error"}
