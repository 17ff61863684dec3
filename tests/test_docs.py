"""The manual's examples do what it says, and its links lead somewhere.

A `scala` block that is followed by a `console` block is saved under the name in that command, and
must give that output. Any other must meet its `// expect:` lines, or else check without a fault.
"""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tests.checking import InProcess, check, verdicts
from tests.expectations import mismatches

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"\]\((?!\w+:)([^)\s#]*)(?:#([^)\s]+))?\)")


def blocks():
    for page in PAGES:
        found = [*BLOCK.findall(page.read_text(encoding="utf-8")), ("", "")]
        for number, (language, text) in enumerate(found[:-1]):
            following, session = found[number + 1]
            yield f"{page.stem}-{number}", language, text, session if following == "console" else ""


def examples(language):
    return [pytest.param(*rest, id=name) for name, its, *rest in blocks() if its == language]


def transcript(source, command, folder):
    _, _, *args = shlex.split(command)
    (folder / args[1]).write_text(source, encoding="utf-8")
    program = [sys.executable, "-X", "utf8", "-m", "consequent_server", *args]
    run = subprocess.run(program, cwd=folder, capture_output=True, encoding="utf-8", timeout=120)
    return f"{command}\n{run.stdout.rstrip()}\n"


@pytest.mark.parametrize(("source", "session"), examples("scala"))
def test_scala(source, session, tmp_path):
    if session:
        assert transcript(source, session.partition("\n")[0], tmp_path) == session
    elif "// expect:" in source:
        (tmp_path / "example.scala").write_text(source, encoding="utf-8")
        assert mismatches(tmp_path / "example.scala", InProcess()) == []
    else:
        found = set(verdicts(check(source)).values())
        assert found
        assert found <= {"proved", "trusted", "solvable", "unsolvable"}


@pytest.mark.parametrize(("source", "session"), examples("python"))
def test_python(source, session):
    program = [sys.executable, "-X", "utf8", "-c", source]
    run = subprocess.run(program, cwd=ROOT, capture_output=True, encoding="utf-8", timeout=120)
    assert (run.returncode, run.stderr) == (0, "")
    assert run.stdout


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    prose = re.sub(r"`[^`\n]*`", "code", BLOCK.sub("", page.read_text(encoding="utf-8")))
    for path, anchor in LINK.findall(prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    linked = {ROOT / path for path, _ in LINK.findall(PAGES[0].read_text(encoding="utf-8"))}
    assert set(PAGES[1:]) <= linked
