"""Editor queries. `$0` is the cursor."""

from pathlib import Path

import pytest

from consequent.ide.source.completion import completions
from consequent.ide.source.layout import field_names, function_layout, match_layout
from consequent.ide.source.navigation import definition, describe, references
from consequent.ide.source.outline import closest_first, document_symbols, matching_symbols
from consequent.ide.source.rename import prepare_rename, rename
from consequent.ide.source.results import Refusal
from consequent.ide.source.signature_help import signature_help
from consequent.ide.source.tokens import semantic_tokens
from consequent.ir.expressions import Fail, walk
from consequent.ir.runs import Place
from tests.semantics.sources import MAIN, at_cursor, edited, project_of, text_of


@pytest.mark.parametrize(
    ("source", "code"),
    [
        ("def f(xs: List[Int]) = x$0s", "xs: List[Int]"),
        ("def f$0[T](x: T) = List(x)", "def f[T](x: T): List[T]"),
        ("def f = List(1).map(n$0 => n > 0)", "n: Int"),
        ("def f = { val e$0 = Nil(); true :: e }", "e: Nil[Boolean]"),
        ("def f = { def g(n: Int) = n > 0; g$0(1) }", "def g(n: Int): Boolean"),
        ("def f = (1 $0+ 2L, true)", "Long"),
        ("case class P[T](x: T)\ndef f = P(1).x$0", "x: T"),
        ("case class P[T](x: T)\ndef f = $0P(1)", "case class P[T](x: T)"),
        ("sealed trait $0S[T]\ncase class P[T]() extends S[T]", "sealed trait S[T]"),
        ("def f(n: Int) = { missing; $0n }", "n: Int"),
        ("def f = { req$0uire(true); 1 }", "require(condition: Boolean): Unit"),
    ],
)
def test_describe(source, code):
    assert describe(*at_cursor(source)).code == code


@pytest.mark.parametrize(
    ("source", "name"),
    [
        ("def f(n$0: Int) = 1", "n"),
        ("def f(n: Int) = { val m = n; def g = m$0; g }", "m"),
        ("def f(n: Int) = { n }.ensuring(res$0 => res > 0)", "res"),
        ("def f(xs: List[Int]) = xs match { case Cons($0h, _) => h }", "h"),
    ],
)
def test_describe_finds_the_core_variable(source, name):
    project, path, offset = at_cursor(source)
    variable = describe(project, path, offset).variable
    assert project.analysis(path).sources[variable.function].variable_name(variable.index) == name


def test_the_library_has_docs_and_definitions():
    project, path, offset = at_cursor("def f(xs: List[Int]) = xs.rev$0erse")
    found = definition(project, path, offset)
    assert describe(project, path, offset).docs
    assert (Path(found.path).name, text_of(project, found)) == ("List.scala", "reverse")
    assert describe(project, found.path, found.start).code == "def reverse: List[T]"


def test_definition_picks_the_overload_and_the_nearest_binder():
    source = "def g(n: Int) = 1\ndef g(b: Boolean) = 2\ndef f(n: Int) = { val n = true; $0g(n) }"
    project, path, offset = at_cursor(source)
    assert definition(project, path, offset).start == source.index("g(b")
    assert definition(project, path, offset + 2).start == source.index("n = true")


def test_references_cross_files():
    query = at_cursor(
        "object A { def f$0 = 1; def g = f }", b="import A.f\ndef h = f + A.f", c="def f = 2"
    )
    assert [span.path for span in references(*query)] == [MAIN] * 2 + ["b.scala"] * 3
    assert len(references(*query, include_definition=False)) == 4


@pytest.mark.parametrize(
    "renamed",
    [
        "def f(NAME$0: Int, b: Int) = NAME\ndef g(a: Int) = f(b = a, NAME = a)",
        "case class P(NAME: Int)\ndef f(p: P) = p.copy(NAME = p.NAME$0)",
        "case class NAME$0()\nobject NAME { def e: NAME = NAME() }\n"
        "def f = NAME.e match { case NAME() => 1 }",
        "sealed trait S { def NAME: Int }\ncase class A(NAME: Int) extends S\n"
        "case class B() extends S { def NAME$0 = 1 }\ndef f(s: S) = s.NAME",
        "object A { def NAME$0 = 1 }\nimport A.{NAME => other}\ndef f = other",
        "def f[NAME$0](x: NAME): List[NAME] = Nil[NAME]()",
        "object NAME$0:\n  def f = 1\nend NAME\n",
        "def f = for (NAME$0 <- List(1) if NAME > 0) yield NAME",
        "trait T { def NAME: Int }\ngiven T with { def NAME$0 = 1 }\ndef f = summon[T].NAME",
        "trait NAME$0[A]\ngiven NAME[Int] = new NAME[Int] {}\ndef f[A: NAME] = summon[NAME[A]]",
        "trait T { def m: Int }\ndef f(NAME: Int) = { require(NAME > 0); "
        "new T { def m = NAME$0 } }",
        "trait T { def m: Int }\ndef f = { val NAME$0 = 1; new T { def m = NAME } }",
        "trait T[A] { def m: A }\ndef f[NAME](x: NAME) = new T[NAME] { def m: NAME$0 = x }",
        "def f = { case class NAME(n: Int); NAME$0(1) match { case NAME(n) => n } }",
        "class A(val n: Int)\nclass B(NAME$0: Int) extends A(NAME + 1)",
        "given NAME$0: Int = 1\ndef f = NAME + summon[Int]",
    ],
)
def test_rename(renamed):
    project, path, offset = at_cursor(renamed.replace("NAME", "before"))
    assert text_of(project, prepare_rename(project, path, offset)) == "before"
    edits = rename(project, path, offset, "after")
    assert edited(project.text(path), edits) == renamed.replace("NAME", "after").replace("$0", "")


def test_rename_crosses_files():
    project, path, offset = at_cursor("import B.g\ndef f = g$0", b="object B { def g = 1 }")
    edits = rename(project, path, offset, "h")
    assert sorted(edit.span.path for edit in edits) == ["b.scala", MAIN, MAIN]


@pytest.mark.parametrize(
    ("source", "name", "reason"),
    [
        ("def f(a$0: Int) = a", "val", "not a valid name"),
        ("def f(a$0: Int) = a", "1x", "not a valid name"),
        ("def f(a$0: Int) = { val b = 1; a + b }", "b", "would change"),
        ("def g = 1\ndef f(a$0: Int) = a + g", "g", "would change"),
        ("def f$0 = 1\ndef g = 2", "g", "would change"),
        ("def f(n: Int) = n match { case a$0 => a }", "A", "would change"),
        ("def f = List(1).he$0ad", "first", "library"),
        ("def f = $01", "g", "no name"),
    ],
)
def test_rename_is_refused(source, name, reason):
    refusal = rename(*at_cursor(source), name)
    assert isinstance(refusal, Refusal) and reason in refusal.message


@pytest.mark.parametrize(
    ("source", "present", "absent"),
    [
        ("def f(xs: List[Int]) = xs.$0", "head map isSuffixOf ensuring", "xs flatten holds"),
        ("def f(xs: List[List[Int]]) = {\n  xs.$0\n  val y = 1\n}", "flatten", "val"),
        ("def f(xs: List[Int]) = List(xs.tail.he$0)", "head", "xs"),
        (
            "case class P(x: Int) { def m = 1 }\ndef f(ps: List[P]) = ps.map(_.$0)",
            "x m copy",
            "head",
        ),
        ("def f(p: (Int, Int)) = { require(p.$0\n 1 }", "_1 _2", "_3"),
        ("enum Color { case Red; def m = 1 }\ndef f = Color.$0", "Red", "m"),
        ("def f(a: Int) = { val b = 1; $0; val c = 2; c }", "a b f require List match", "c"),
        (
            "def f(xs: List[Int]) = xs match { case Cons(h, _) => $0; case other => 1 }",
            "h",
            "other",
        ),
        (
            "trait T { def m: Int; def k = 1 }\ndef f[A: List](n: Int) = new T { def m = $0 }",
            "n k m f",
            "evidence$1 $outer",
        ),
        ("trait T { def m: Int }\ndef f(s: List[Int]) = new T { def m = s.$0 }", "head", "m"),
        ("trait T { def m: Int }\ndef f[A <: T](a: A) = a.$0", "m", "head"),
        ("import stainless.$0", "lang collection", "List"),
        ("import stainless.math._\ndef f = ma$0", "max", "head"),
        ("object A { def g = 1\n  def f(x: $0) = 1 }", "BigInt List", "head"),
        ("@$0 def f = true", "axiom", "List"),
        ("def f = 1 // $0", "", "f"),
    ],
)
def test_completion(source, present, absent):
    labels = {completion.label for completion in completions(*at_cursor(source))}
    assert set(present.split()) - labels == set()
    assert set(absent.split()) & labels == set()


@pytest.mark.parametrize(
    ("call", "label", "parameter"),
    [
        ("g($0)(true)", "g(a: Int, b: Long)(c: Boolean): Int", "a: Int"),
        ("g(1, $0", "g(a: Int, b: Long)(c: Boolean): Int", "b: Long"),
        ("g(b = 1, a = $0)", "g(a: Int, b: Long)(c: Boolean): Int", "a: Int"),
        ("g(1, 2)(($0true))", "g(a: Int, b: Long)(c: Boolean): Int", "c: Boolean"),
        ("g(List(1, 2).head$0, 2)(true)", "g(a: Int, b: Long)(c: Boolean): Int", "a: Int"),
        ("g(h(true$0), 2)(true)", "h(flag: Boolean): Int", "flag: Boolean"),
        ("{ require($0); 1 }", "require(condition: Boolean): Unit", "condition: Boolean"),
        ("List(1, 2, $0)", "List[T](elements: T*): List[T]", "elements: T*"),
    ],
)
def test_signature_help(call, label, parameter):
    functions = (
        "def g(a: Int, b: Long)(c: Boolean) = a\ndef h(n: Int) = 1\ndef h(flag: Boolean) = 2\n"
    )
    found = signature_help(*at_cursor(f"{functions}def f = {call}"))
    signature = found.signatures[found.active_signature]
    assert signature.label == label
    assert label[slice(*signature.parameters[found.active_parameter])] == parameter


def test_no_signature_help_outside_a_call():
    assert signature_help(*at_cursor("def f = List(1)$0.head")) is None


def test_symbols():
    project = project_of(
        "object A { case class Point(x: Int) { def norm(p: Int): Int = x }; val pt = 1 }"
    )
    (outer,) = document_symbols(project, MAIN)
    assert [(s.name, s.kind) for s in outer.children] == [("Point", "class"), ("pt", "value")]
    members = [(s.name, s.kind, s.detail) for s in outer.children[0].children]
    assert members == [("x", "field", "Int"), ("norm", "method", "(p: Int): Int")]
    found = (it for path in project.paths() for it in matching_symbols(project, path, "pt"))
    assert [symbol.name for symbol in closest_first(found, "pt")] == ["pt", "Point"]


def test_tokens():
    project = project_of("def f[T](xs: List[T]) = { require(true); val n = xs.size; n + 1 }")
    assert [
        (text_of(project, t.span), t.kind, t.is_definition, t.is_library)
        for t in semantic_tokens(project, MAIN)
    ] == [
        ("f", "function", True, False),
        ("T", "typeParameter", True, False),
        ("xs", "parameter", True, False),
        ("List", "trait", False, True),
        ("T", "typeParameter", False, False),
        ("require", "keyword", False, True),
        ("n", "value", True, False),
        ("xs", "parameter", False, False),
        ("size", "method", False, True),
        ("n", "value", False, False),
    ]


def test_layouts():
    project = project_of("""
        case class Box(items: List[Int]) {
          def first[T](n: Int)(t: T): Int = {
            require(n > 0)
            items match { case Cons(h, _) => h }
          }.ensuring(res => res > n)
        }""")
    layout = function_layout(project, MAIN, "Box.first")
    assert [text_of(project, span) for span in layout.requires] == ["require(n > 0)"]
    assert (layout.has_braces, layout.is_lemma, layout.result_type) == (True, False, "Int")
    assert (text_of(project, layout.ensuring.condition), layout.ensuring.result_name) == (
        "res > n",
        "res",
    )
    assert text_of(project, layout.outermost).startswith("case class Box")
    assert layout.call(("b", "1", "2"), ("BigInt",)) == "(b).first[BigInt](1)(2)"
    body = project.analysis(MAIN).program.functions["Box.first"].body
    (fail,) = (node for node in walk(body) if isinstance(node, Fail))
    cases = match_layout(project, MAIN, Place("Box.first", fail.site)).cases
    assert [text_of(project, case) for case in cases] == ["case Cons(h, _) => h"]
    assert field_names(project, MAIN, "Box") == ("items",)
    assert field_names(project, MAIN, "stainless.lang.Some") == ("v",)
