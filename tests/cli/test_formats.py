import json
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

import jsonschema
import pytest

from tests.cli.sources import AWKWARD, GOOD, MIXED, SECOND
from tests.workspace.bench import spec

SARIF_SCHEMA = Path(sys.prefix, "share", "sarif", "sarif-schema.json")
ROTATION = "@solve def rotation(x: List[BigInt]): Boolean = (1 :: x) == (x :+ 1)"


def test_text(run, write):
    assert run("check", write("a.scala", spec(GOOD, SECOND))).out.splitlines() == [
        "a.scala:6:5: refuted: `head` needs a non-empty list",
        " 6 |     xs.tail.head",
        "   |     ^^^^^^^^^^^^",
        "   = counterexample: xs = List(0)",
        "                     unused = false",
        "",
        "a.scala",
        "  proved       good",
        "  refuted      second",
        "",
        "2 declarations in 1 file: 1 proved, 1 refuted",
    ]


def test_marks_stand_under_the_conjunct_after_tabs_and_wide_characters(run, write):
    text = spec("\tdef f(数: BigInt) = { 数 == 数 && /* e\u0301 */ 数 > 0 }.holds")
    _, source, marks = run("check", write("a.scala", text)).out.splitlines()[:3]
    before = source[: source.index("数 > 0")]
    assert marks == "   | ".ljust(len(before) + 3 - 1) + "^" * 6


def test_a_very_long_line_is_cut_around_the_marks(run, write):
    padding = "x == x && " * 100
    text = spec(f"def f(x: BigInt) = {{ {padding}x > 0 && {padding}true }}.holds")
    _, source, marks = run("check", write("a.scala", text), "--only", "f").out.splitlines()[:3]
    assert len(source) < 120
    assert source[marks.index("^") : len(marks)] == "x > 0"


def test_colour_is_for_those_who_want_it(run, write, monkeypatch):
    plain = run("check", write("a.scala", MIXED)).out
    monkeypatch.setenv("FORCE_COLOR", "1")
    coloured = run("check", "a.scala").out
    assert coloured != plain == re.sub(r"\x1b\[[\d;]*m", "", coloured)
    monkeypatch.setenv("NO_COLOR", "1")
    assert run("check", "a.scala").out == plain


@pytest.mark.parametrize("name", ["text", "json", "sarif", "github", "junit"])
def test_no_control_character_gets_through(run, write, name):
    result = run("check", write("a.scala", AWKWARD), "--format", name)
    assert result.status == 1
    assert not re.search("[\x00-\x09\x0b-\x1f\u202e]", result.out)


def test_json(run, write):
    result = run("check", write("a.scala", MIXED), "--format", "json")
    (file,) = result.json["files"]
    assert (result.json["version"], file["path"]) == (1, "a.scala")
    assert [(it["line"], it["column"]) for it in file["errors"]] == [(8, 38)]
    assert [it["line"] for it in file["warnings"]] == [9]
    assert [(it["name"], it["line"], it["verdict"]) for it in file["declarations"]] == [
        ("good", 3, "proved"),
        ("second", 4, "refuted"),
        ("illTyped", 8, "error"),
        ("vacuous", 9, "proved"),
    ]
    (failing,) = (it for it in file["declarations"][1]["obligations"] if it["verdict"] != "proved")
    assert failing.pop("work") > 0
    assert failing == {
        "kind": "precondition",
        "line": 6,
        "column": 5,
        "end_line": 6,
        "end_column": 17,
        "verdict": "refuted",
        "decidable": True,
        "cached": False,
        "message": "`head` needs a non-empty list",
        "counterexample": {"xs": "List(0)", "unused": "false"},
    }


def test_values_that_are_not_parameters_have_their_own_keys(run, write):
    text = spec(
        "def oracle(x: BigInt): BigInt = ???",
        "def f(n: BigInt): BigInt = { def g(k: BigInt) = { assert(oracle(k) != n); k }; n }",
    )
    _, f = run("check", write("a.scala", text), "--format", "json").declarations
    (failing,) = f["obligations"]
    (n,), (k,) = failing["counterexample"].items(), failing["inner_parameters"].items()
    assert (n[0], k[0], failing["calls"]) == ("n", "k", {f"oracle({k[1]})": n[1]})


def test_solutions_are_shown_in_the_users_names(run, write):
    (found,) = run("check", write("a.scala", spec(ROTATION)), "--format", "json").declarations
    solutions = found["obligations"][0]["solutions"]
    (family,) = solutions["families"]
    assert (found["verdict"], solutions["complete"]) == ("solvable", True)
    assert family["text"].startswith("x = ")
    assert {"x": "List(1)"} in family["instances"]
    assert family["text"] in run("check", "a.scala").out
    assert family["text"] in run("explain", "a.scala", "rotation").out


def test_no_family_is_listed_twice(run, write):
    claim = "x ++ y == y ++ x && x.size == 2 && y.size == 4"
    text = spec(f"@solve def f(x: List[Char], y: List[Char]): Boolean = {claim}")
    out = run("check", write("a.scala", text), "--timeout", "3").out
    assert out.count("y = x x, |x| = 2") == 1


@pytest.mark.skipif(not SARIF_SCHEMA.exists(), reason="`make setup` fetches the schema")
def test_sarif_is_valid(run, write):
    write("a b#1.scala", MIXED)
    write("b.scala", AWKWARD.replace("Spec", "B"))
    write(
        "c.scala",
        spec("def f(xs: List[BigInt], b: Boolean) = if (b) xs.last else xs.size", name="C"),
    )
    log = run("check", ".", "--format", "sarif").json
    schema = json.loads(SARIF_SCHEMA.read_text("utf-8"))
    jsonschema.validate(log, schema, format_checker=jsonschema.FormatChecker())
    (found,) = log["runs"]
    results, rules = found["results"], found["tool"]["driver"]["rules"]
    assert [(rules[it["ruleIndex"]]["id"], it["level"]) for it in results[:3]] == [
        ("refuted", "error"),
        ("error", "error"),
        ("warning", "warning"),
    ]
    assert results[0]["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "a%20b%231.scala", "uriBaseId": "SRCROOT"},
        "region": {"startLine": 6, "startColumn": 5, "endLine": 6, "endColumn": 17},
    }
    assert r"{{0}}\[a\](1)" in results[3]["message"]["text"]
    assert len(results[4]["relatedLocations"]) == 2


def test_github(run, write, folder, monkeypatch):
    write("a,b.scala", spec(SECOND))
    write("c.scala", AWKWARD.replace("Spec", "C"))
    monkeypatch.setenv("GITHUB_WORKSPACE", str(folder.parent))
    first, second, summary = run("check", ".", "--format", "github").out.splitlines()
    assert first == (
        "::error file=project/a%2Cb.scala,line=5,endLine=5,col=5,endColumn=16,"
        "title=Consequent%3A refuted::`head` needs a non-empty list"
        "%0Acounterexample: xs = List(0), unused = false"
    )
    assert "<&>%250A" in second
    assert summary == "2 declarations in 2 files: 2 refuted"


def test_junit(run, write):
    write("a.scala", MIXED)
    write(
        "b.scala",
        AWKWARD.replace("Spec", "B") + f"object C {{\n{GOOD}\n}}\nobject D {{\n{GOOD}\n}}\n)",
    )
    root = ElementTree.fromstring(run("check", ".", "--format", "junit").out)
    assert [root.get(key) for key in ("tests", "failures", "errors")] == ["8", "2", "2"]
    assert [(case.get("name"), [it.tag for it in case]) for case in root.iter("testcase")] == [
        ("good", []),
        ("second", ["failure"]),
        ("illTyped", ["error"]),
        ("vacuous", ["system-out"]),
        ("(outside the declarations)", ["error"]),
        ("awkward", ["failure"]),
        ("C.good", []),
        ("D.good", []),
    ]
    assert "<&>" in root.findall(".//failure")[1].text
