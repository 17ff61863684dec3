"""Our own spec files, edited at random."""

import random
import re
from pathlib import Path

import pytest

from consequent.syntax import tree as t
from consequent.syntax.masking import mask
from consequent.syntax.parser import Parser, parse
from tests.syntax.mutations import mutate
from tests.syntax.show import all_members, show, walk

SPECS = Path(__file__).parents[1] / "specs"
NAMES = ["abstractions", "axioms", "sets", "suffix_programs", "words"]


def summary(file):
    return [
        (m.offset, m.text, show(m), [(e.start, e.message) for e in m.errors])
        for m in all_members(file.members)
    ]


def assert_nothing_is_lost(file):
    """In a file without errors, every word is in the tree or is a keyword."""
    members = list(all_members(file.members))
    for member in members:
        assert file.text[member.offset :].startswith(member.text)
        for error in member.errors:
            assert 0 <= error.start <= error.end <= len(file.text) - member.offset
    if any(member.errors for member in members):
        return
    rest = list(mask(file.text).code)
    for member in members:
        for node in walk(member.node):
            if isinstance(node, t.Name | t.Literal | t.This | t.Unsupported | t.UnsupportedDef):
                start, end = member.offset + node.start, member.offset + node.end
                rest[start:end] = " " * (end - start)
    lost = set(re.findall(r"\w+", re.sub(r"(?m)^\s*end \w+|@\w+", "", "".join(rest))))
    assert lost <= KEYWORDS


KEYWORDS = {
    *("_", "abstract", "case", "class", "def", "else", "enum", "extends", "for", "if", "import"),
    *("new", "object", "package", "private", "sealed", "then", "trait", "type", "val", "yield"),
}


@pytest.mark.parametrize("name", NAMES)
def test_any_edit_gives_located_errors_and_the_tree_of_a_fresh_parse(name):
    original = (SPECS / f"{name}.scala").read_text(encoding="utf-8")
    rng, parser = random.Random(name), Parser()
    for step in range(80):
        text = original
        for _ in range(rng.choice((1, 1, 3))):
            text = mutate(text, rng)
        file = parser.parse(text)
        assert_nothing_is_lost(file)
        if step % 16 == 0:
            assert summary(file) == summary(parse(text))


@pytest.mark.parametrize("name", NAMES)
def test_a_lost_bracket_is_an_error_in_its_own_function_only(name):
    text = (SPECS / f"{name}.scala").read_text(encoding="utf-8")
    rng, parser, code = random.Random(name), Parser(), mask(text).code

    def functions(source):
        members = all_members(parser.parse(source).members)
        return [member for member in members if isinstance(member.node, t.FunctionDef)]

    whole = functions(text)
    for index, member in enumerate(whole):
        brackets = re.compile(r"[(){}\[\]]").finditer(
            code, member.offset, member.offset + len(member.text)
        )
        at = rng.choice(list(brackets)).start()
        edited = functions(f"{text[:at]} {text[at + 1 :]}")
        assert [bool(m.errors) for m in edited] == [i == index for i in range(len(whole))]


def test_an_edit_keeps_the_nodes_of_the_other_members():
    parser = Parser()
    source = "object A {\n  def f = 1\n  def g = 2\n}"
    _, f, g = all_members(parser.parse(source).members)
    _, new_f, new_g = all_members(parser.parse(source.replace("1", "(10")).members)
    assert new_f.node is not f.node
    assert new_g.node is g.node
    assert new_g.offset == g.offset + 2
