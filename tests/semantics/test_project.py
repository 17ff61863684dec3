"""Several files, and edits."""

import random
from pathlib import Path

import pytest

from consequent.frontend.project import Project, analyze_text
from tests.semantics.sources import MAIN, messages, project_of
from tests.semantics.well_formed import check_analysis

LIBRARY = """package geometry.plane
case class Point(x: Int)
object Ops { def shift(p: Point) = Point(p.x + 1); @axiom def known(p: Point) = p == p }
"""


@pytest.mark.parametrize(
    "source",
    [
        "import geometry.plane._\ndef f = Ops.shift(Point(1))",
        "import geometry.plane.Ops.{shift => move}\ndef f = move(geometry.plane.Point(1))",
        "package geometry\nimport plane._\nimport Ops._\ndef f = shift(Point(1))",
        "package geometry.plane\ndef f = Ops.shift(Point(1))",
    ],
)
def test_other_files_are_found_and_bring_their_axioms(source):
    analysis = project_of(source, other=LIBRARY).analysis(MAIN)
    check_analysis(analysis)
    assert messages(analysis) == []
    assert (analysis.imports, analysis.axioms) == (("other.scala",), ("geometry.plane.Ops.known",))


def test_a_hidden_or_missing_import_is_an_error():
    source = "import geometry.plane.{Point => _, _}\nimport geometry.plane.Line\ndef f = Point(1)"
    assert messages(project_of(source, other=LIBRARY).analysis(MAIN)) == [
        "`plane` has no member `Line`",
        "cannot find the value `Point`; did you mean `print`?",
    ]


def test_leon_is_stainless():
    source = "import leon.collection.ListSpecs._\nimport leon.math.max\ndef f = max(1, 2)"
    assert messages(analyze_text(source)) == []


def test_an_unknown_library_is_not_mistaken_for_ours():
    (message,) = messages(analyze_text("import scala.collection.mutable._\ndef f = Set(1)"))
    assert message == "`scala.collection.mutable.Set` is not supported"


def test_neighbours_with_the_same_names_do_not_meet():
    source = "import leon.collection._\nobject A { case class P(x: Int); def f = List(P(1)) }"
    twin = "case class List(n: Int)\nobject A { case class P(y: Boolean); @axiom def f = false }"
    project = project_of(source, twin=twin)
    alone = analyze_text(source, MAIN)
    project.analysis("twin.scala")
    assert summary(project.analysis(MAIN)) == summary(alone)


def test_a_neighbours_class_wins_over_one_that_was_not_imported():
    analysis = project_of("def f = List(1).n", other="case class List(n: Int)").analysis(MAIN)
    assert (messages(analysis), analysis.imports) == ([], ("other.scala",))


def test_one_name_in_two_files_of_one_program_is_an_error():
    project = project_of(
        "object A { def f = B.g }", b="object B { def g = 1 }\nobject A { def f = 2 }"
    )
    assert messages(project.analysis(MAIN)) == ["`A.f` is defined in both main.scala and b.scala"]
    project = project_of("def f = B.g", b="object B { def g = 1 }", c="object B { def g = 2 }")
    assert messages(project.analysis(MAIN)) == ["`B` is defined in several files: b.scala, c.scala"]


def test_an_unrelated_file_is_not_parsed():
    project = project_of("def f = List(1).size", other="object Other { def g = 1 }")
    project.analysis(MAIN)
    assert not project.revision().files["other.scala"].is_parsed


EDITED = """case class P(x: Int)
def declared(n: Int): Int = n + 1
def inferred(n: Int) = n + 2
def usesDeclared: Int = { declared(1); 0 }
def usesInferred: Int = { inferred(1); 0 }
def usesData(p: P): Int = 3
def bystander: Int = 4
"""


@pytest.mark.parametrize(
    ("old", "new", "count"),
    [
        ("def declared", "\n\n// moved\ndef declared", 0),
        ("n + 1", "n + 5", 1),
        ("n + 2", "n + 5", 1),
        ("n + 2", "n > 2", 2),
        ("declared(n: Int): Int", "declared(n: Int): Long", 2),
        ("P(x: Int)", "P(x: Long)", 2),
        ("def bystander", "def added = 5\ndef bystander", 1),
    ],
)
def test_an_edit_checks_only_what_it_can_affect(old, new, count):
    project = project_of(EDITED)
    before = project.analysis(MAIN)
    checked, kept = project.members_checked, summary(before)
    project.set_text(MAIN, EDITED.replace(old, new))
    after = project.analysis(MAIN)
    assert project.members_checked - checked == count
    assert summary(after) == summary(analyze_text(project.text(MAIN), MAIN))
    assert summary(before) == kept


def test_a_suggested_name_follows_edits():
    project = project_of("def f = counter\ndef count = 1")
    assert messages(project.analysis(MAIN))[0].endswith("did you mean `count`?")
    project.set_text(MAIN, "def f = counter\ndef counted = 1")
    assert messages(project.analysis(MAIN))[0].endswith("did you mean `counted`?")


def test_files_come_and_go():
    project = project_of("def f = g.x")
    assert messages(project.analysis(MAIN)) == ["cannot find the value `g`"]
    project.set_text("g.scala", "def g = h")
    project.set_text("h.scala", "case class P(x: Int)\ndef h = P(1)")
    assert messages(project.analysis(MAIN)) == []
    project.remove("h.scala")
    project.set_text("i.scala", "case class P(x: Int)\ndef h = P(1)")
    assert sorted(project.analysis(MAIN).imports) == ["g.scala", "i.scala"]
    project.remove("g.scala")
    assert messages(project.analysis(MAIN)) == ["cannot find the value `g`"]


def summary(analysis):
    program = analysis.program
    places = {
        name: [analysis.sources[name].site_span(e.site) for e in function.expressions()]
        for name, function in program.functions.items()
    }
    definitions = dict(program.functions), dict(program.data_types)
    return (
        analysis.declarations,
        analysis.problems,
        analysis.axioms,
        analysis.imports,
        definitions,
        places,
    )


def mutated(text, random_):
    lines = text.splitlines(keepends=True)
    first, second = random_.randrange(len(lines)), random_.randrange(len(lines))
    words = lines[first].split(" ")
    match random_.randrange(5):
        case 0:
            del lines[first]
        case 1:
            lines.insert(second, lines.pop(first))
        case 2:
            lines.insert(second, lines[first])
        case 3:
            lines[first] = lines[first][: random_.randrange(len(lines[first]))] + "\n"
        case _:
            words[random_.randrange(len(words))] = random_.choice(text.split())
            lines[first] = " ".join(words)
    return "".join(lines)


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).parent.glob("cases/*.scala")), ids=lambda p: p.stem
)
def test_random_edits_end_where_a_fresh_check_does(path):
    follow_edits(path.read_text(encoding="utf-8"), seed=1, steps=8)


def follow_edits(original, seed, steps):
    random_, project, text = random.Random(seed), Project(), original
    for step in range(steps):
        text = mutated(original if step % 4 == 0 else text, random_)
        project.set_text(MAIN, text)
        analysis = project.analysis(MAIN)
        check_analysis(analysis)
        assert summary(analysis) == summary(analyze_text(text, MAIN)), text
