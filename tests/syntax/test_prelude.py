"""The checker trusts the library, so here it is checked like any other file."""

from pathlib import Path

import pytest

import consequent
from consequent import Overrides, check_files
from consequent.frontend import project
from consequent.semantics import files
from consequent.syntax.parser import Parser, parse
from tests.syntax.show import all_members, show, walk

FILES = sorted((Path(consequent.__file__).parent / "prelude").glob("*.scala"))
# Two pick a value that has to exist, and so have no body. The JVM bounds the length of a string.
TRUSTED = {("Set", "toList"), ("Quantifiers", "pickWitness"), ("Strings", "length")}
TRUSTED |= {("InputOutput", "accepts")} | {
    (file, name)
    for file in ("InputOutput", "Random")
    for name in ("intAt", "bigIntAt", "booleanAt")
}


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_every_declaration_is_proved(path, pool):
    (report,) = check_files([path], Overrides(cache=False, timeout=120), pool)
    unproved = {it.name: str(it.verdict) for it in report.declarations if it.verdict != "proved"}
    assert unproved == {name: "trusted" for file, name in TRUSTED if file == path.stem}


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_parsing_on_demand_gives_the_same_tree(path):
    def summary(file):
        return [
            (m.offset, m.text, m.errors, show(m), [(n.start, n.end) for n in walk(m.node)])
            for m in all_members(file.members)
        ]

    text = path.read_text(encoding="utf-8")
    assert summary(Parser(for_library=True).parse(text)) == summary(parse(text))
    assert not any(member.errors for member in all_members(parse(text).members))


def test_a_file_of_the_library_is_parsed_only_once_it_is_named(monkeypatch):
    library = files.library_files.__wrapped__()
    monkeypatch.setattr(project, "library_files", lambda: library)
    project.analyze_text(
        "import consequent._\nimport stainless.collection._\nimport stainless.lang._\n"
        "def f(xs: List[BigInt], m: CMap[Int, Int]) = (xs.isSuffixOf(xs), xs.size + 1, m(0))"
    )
    parsed = {Path(file.path).stem for file in library if file.is_parsed}
    assert "CMap" in parsed
    assert parsed.isdisjoint(["ListMap", "CovariantList", "Rational", "Strings", "Integers", "Seq"])
