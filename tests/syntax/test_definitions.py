import pytest

from consequent.syntax import tree as t
from consequent.syntax.parser import parse
from tests.syntax.show import all_members, errors_of, show_file, walk

CASES = {
    "package a.b\npackage c\ndef f = 1": "package a.b {package c {def f = 1}}",
    "package a { def f = 1 }\npackage b:\n  def g = 1\npackage object c { def h = 1 }": (
        "package a {def f = 1}; package b {def g = 1}; package c {def h = 1}"
    ),
    "import a.b.{c => d, e as f, g => _, given, *}, h._, i.j as k": (
        "import a.b.{c as d, e as f, g as _, given, _}; import h.{_}; import i.{j as k}"
    ),
    "import a.*\nf(x)": "import a.{_}; f(x)",
    "sealed abstract class A[+T >: L <: U, -S] extends B[T](1) with C derives D": (
        "abstract sealed class A[+T >: L <: U, -S] extends B[T](1), C"
    ),
    "case class A(\n  val x: Int,\n  @ghost var y: Int = 1\n)\n  extends B\n{ require(p) }": (
        "case class A(val x: Int, @ghost var y: Int = 1) extends B {require(p)}"
    ),
    "case class A(@(ghost @field) x: Int)": "case class A(@ghost x: Int)",
    "sealed trait A; case object B extends A; object C { def f = 1 }; def g = 2": (
        "sealed trait A; case object B extends A; object C {def f = 1}; def g = 2"
    ),
    "object A:\n  object B:\n    def g = 2\n  end B\n  require(a)\nend A\ndef h = 1": (
        "object A {object B {def g = 2}; require(a)}; def h = 1"
    ),
    "object A {\n    def f = 1\n  def g = {\n  val x = 1\nx }\n      def h = 3 }": (
        "object A {def f = 1; def g = {val $x = 1; x}; def h = 3}"
    ),
    "trait A { self =>\n  def f: Int\n  val g: Int }": "trait A {self => def f: Int; val $g: Int}",
    "trait A { this: B => }": "trait A {<a self type>}",
    "enum A[T]:\n  case B, C\n  case D(x: T) extends A[T]\n  def f = this match\n  case B => 1": (
        "enum A[T] {case B; case C; case D(x: T) extends A[T]; "
        "def f = (<this> match {case B => 1})}"
    ),
    "extension [T](x: T)\n  def f = 1\n  def g = 2\ndef h = 3": (
        "extension [T](x: T) def f = 1; extension [T](x: T) def g = 2; def h = 3"
    ),
    "implicit class A(x: Int) { def f = x }": "implicit class A(x: Int) {def f = x}",
    '@inline\n@a.`export`("b")\nprivate[c]\ninline def f = 1': (
        "@inline @export('b') inline private def f = 1"
    ),
    "def f(a: => A, b: B*)\n     (implicit c: C)(using D):\n    (A, B) => C = 1": (
        "def f(a: => A, b: B*)(using c: C)(using x$1: D): ((A, B) => C) = 1"
    ),
    "def ==>(a: A) = 1; def unary_! : B = 2": "def ==>(a: A) = 1; def unary_!: B = 2",
    "lazy val x: ((A, B)) => a.C.type = 1": "lazy val $x: (((A, B)) => a.C.type) = 1",
    "type A[T] =\n  List[T]\ntype B": "type A[T] = List[T]; type B = <an abstract type>",
    "def f[T: O, F[_]] = 1": (
        "def f[T, F <a higher-kinded type parameter>](using evidence$1: O[T]) = 1"
    ),
    "def f: A { val x: B } = 1": "def f: <a compound type> = 1",
    "given a: A with\n  def f = 1\nvar x = 1\nexport a.b": (
        "given implicit def a: A = (new final class  extends A {def f = 1}); "
        "var val $x = 1; export a.{b}"
    ),
    "type Nat = { i: BigInt with 0 <= i }": "type Nat = <a refinement type>",
    "object A:\n  /** a */ def f =\n    b\n    c\n/** d */ def g = 1": (
        "object A {def f = {b; c}}; def g = 1"
    ),
    "def f = 1\n @a\n@b\ndef g = 2\ndef h = 3": "def f = 1; @a @b def g = 2; def h = 3",
    "\ufeff// only a comment": "",
}


@pytest.mark.parametrize(("source", "expected"), CASES.items())
def test_definitions(source, expected):
    assert errors_of(source) == []
    assert show_file(source) == expected


def test_positions_are_code_points_from_the_member():
    source = 'object Ä {\r\n  /** 😀 */\r\n  def 𝑓(x: Int) = g("😀", `a b`) // c\r\n}'
    outer, member = all_members(parse(source).members)
    assert member.text == '/** 😀 */\r\n  def 𝑓(x: Int) = g("😀", `a b`)'
    assert source[member.offset :].startswith(member.text)
    leaves = [node for node in walk(member.node) if isinstance(node, t.Name | t.Literal)]
    written = {member.text[node.start : node.end] for node in leaves}
    assert written == {"𝑓", "x", "Int", "g", '"😀"', "`a b`"}
    assert (outer.text, outer.node.end) == ("object Ä {", len(source))


def test_doc_comments_lose_their_stars():
    source = "/** One.\n  *\n  * Two. */\n@pure def f = {\n  /** Local. */\n  val x = 1\n  x\n}"
    function = parse(source).members[0].node
    assert function.modifiers.doc == "One.\n\nTwo."
    assert function.body.statements[0].modifiers.doc == "Local."
