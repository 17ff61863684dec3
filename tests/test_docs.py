"""The manual's examples do what it says, and its links lead somewhere.

A `scala` block that is followed by a `console` block is saved under the name in those commands, and
must give that output, in which a line `…` stands for any lines. Any other must meet its
`// expect:` lines, or else check without a fault.
"""

import re
import shlex
import subprocess
import sys

import pytest

from tests.checking import InProcess, check, verdicts
from tests.expectations import mismatches
from tests.manual import BLOCK, ROOT, blocks

README = ROOT / "README.md"
PAGES = sorted((ROOT / "docs").glob("*.md"))
INTERNALS = sorted((ROOT / "docs" / "internals").glob("*.md"))
LINK = re.compile(r"\]\((?!\w+:)([^)\s#]*)(?:#([^)\s]+))?\)")


def examples(language):
    for page in (README, *PAGES):
        found = [*blocks(page), ("", "")]
        for number, (its, text) in enumerate(found[:-1]):
            following, session = found[number + 1]
            if its == language:
                session = session if following == "console" else ""
                yield pytest.param(text, session, id=f"{page.stem}-{number}")


def output(source, command, folder):
    _, *args = shlex.split(command)
    (folder / args[1]).write_text(source, encoding="utf-8")
    program = [sys.executable, "-X", "utf8", "-m", "consequent_server", *args]
    run = subprocess.run(program, cwd=folder, capture_output=True, encoding="utf-8", timeout=120)
    return f"{run.stdout.rstrip()}\n"


def abridges(shown, printed):
    parts = re.split(r"^…\n", shown, flags=re.MULTILINE)
    return re.fullmatch(r"(?:.*\n)*".join(map(re.escape, parts)), printed) is not None


def test_only_whole_lines_are_left_out_and_only_where_that_is_marked():
    assert abridges("a\n…\nd\n", "a\nb\nc\nd\n")
    assert not abridges("a\n…\nd\n", "a\nb\ncd\n")
    assert not abridges("a\n…\nc\n", "a\nb\nc\nd\n")


@pytest.mark.parametrize(("source", "session"), list(examples("scala")))
def test_scala(source, session, tmp_path, monkeypatch):
    for variable in ("GITHUB_WORKSPACE", "GITHUB_STEP_SUMMARY"):  # set when these tests run there
        monkeypatch.delenv(variable, raising=False)
    if session:
        before, *runs = re.split(r"^\$ ", session, flags=re.MULTILINE)
        assert not before
        for run in runs:
            command, _, shown = run.partition("\n")
            printed = output(source, command, tmp_path)
            assert abridges(shown, printed), printed
    elif "// expect:" in source:
        (tmp_path / "example.scala").write_text(source, encoding="utf-8")
        assert mismatches(tmp_path / "example.scala", InProcess()) == []
    else:
        found = set(verdicts(check(source)).values())
        assert found
        assert found <= {"proved", "trusted", "solvable", "unsolvable"}


@pytest.mark.parametrize(("source", "session"), list(examples("python")))
def test_python(source, session):
    program = [sys.executable, "-X", "utf8", "-c", source]
    run = subprocess.run(program, cwd=ROOT, capture_output=True, encoding="utf-8", timeout=120)
    assert (run.returncode, run.stderr) == (0, "")
    assert run.stdout


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    prose = re.sub(r"`[^`\n]*`", "code", BLOCK.sub("", page.read_text(encoding="utf-8")))
    for path, anchor in LINK.findall(prose):
        yield (page.parent / path).resolve() if path else page, anchor


def name(page):
    return page.relative_to(ROOT).with_suffix("").as_posix()


@pytest.mark.parametrize("page", [README, *PAGES, *INTERNALS], ids=name)
def test_links(page):
    for target, anchor in links(page):
        assert target.exists()
        assert not anchor or anchor in anchors(target), f"{name(target)}#{anchor}"


@pytest.mark.parametrize(
    ("index", "pages"),
    [(README, PAGES), (ROOT / "docs" / "architecture.md", INTERNALS)],
    ids=["manual", "internals"],
)
def test_every_page_is_listed(index, pages):
    assert {page.resolve() for page in pages} <= {target for target, _ in links(index)}
