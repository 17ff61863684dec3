"""Each source is the body of a `def`. ⟨ ⟩ are the user's parentheses, and `$x` binds `x`."""

import pytest

from tests.syntax.show import errors_of, show_file

OPERATORS = {
    "a && b ==> c": "(a && (b ==> c))",
    "(a && b) ==> c": "(⟨(a && b)⟩ ==> c)",
    "a || b ^ c & d == e < f :: g + h * i ? j": (
        "(a || (b ^ (c & (d == (e < (f :: (g + (h * (i ? j)))))))))"
    ),
    "a - b + c - d": "(a - b + c - d)",
    "a max b || c min d": "(a max (b || c) min d)",
    "a :: b :: c ++ d": "(a :: b :: (c ++ d))",
    "a <= b != c >= d": "((a <= b) != (c >= d))",
    "a `max` b `+` c": "(a max (b + c))",
    "a ==:| t |:\n  b ==:| u |:\n  c": "((a ==:| t) |: (b ==:| u) |: c)",
    "!a.b(1) && -c.d": "((!a.b(1)) && (-c.d))",
    "-a max b": "((-a) max b)",
    "-1.abs": "-1.abs",
    "a -1": "(a - 1)",
    "a * -1": "(a * -1)",
    "a && b holds": "(a && b).holds",
    "a.+(b)": "a.+(b)",
    "::(a, b)": "::(a, b)",
    "a ∪ b ∩ c + d": "((a ∪ b ∩ c) + d)",
    "a op (b, c)": "(a op (b, c))",
}
CONTRACTS = {
    "x match { case _ => 1 } ensuring (p)": "((x match {case _ => 1}) ensuring ⟨p⟩)",
    "x match { case _ => a }.holds": "(x match {case _ => a}).holds",
    "x match { case _ => a } holds": "(x match {case _ => a}).holds",
    "a + b match { case _ => 1 } match { case _ => 2 } + 3": (
        "((((a + b) match {case _ => 1}) match {case _ => 2}) + 3)"
    ),
    "x.match { case _ => 1 }.g": "(x match {case _ => 1}).g",
    "{ a }\n.ensuring(p)": "{a}.ensuring(p)",
    "{ a }\nholds": "{a}.holds",
    "{\n  { a }\n  holds\n}": "{{a}; holds}",
    "{ a }\nensuring(p)": "({a} ensuring ⟨p⟩)",
    "{ a }\n\n  ensuring { p }": "({a} ensuring {p})",
    "\n  a + b\n.ensuring(p)": "{(a + b)}.ensuring(p)",
    "\n  a + b\n .ensuring(p)": "{(a + b)}.ensuring(p)",
    "\n  a + b\n  .ensuring(p)": "{(a + b.ensuring(p))}",
    "\n  x match\n    case 1 => 2\n.ensuring(p)": "{(x match {case 1 => 2})}.ensuring(p)",
    "if (a) { b } else { c } ensuring (p)": "(if a then {b} else ({c} ensuring ⟨p⟩))",
    "if (a) { b } else { c }.holds": "(if a then {b} else {c}.holds)",
    "{ a }.holds because {\n  c\n}": "({a}.holds because {c})",
}
LINE_ENDS = {
    "{\n  a\n  (b)\n}": "{a; ⟨b⟩}",
    "{\n  a\n    (b)\n}": "{a(b)}",
    "{\n  a\n\n    (b)\n}": "{a; ⟨b⟩}",
    "{\n  g(a)\n  { b }.holds\n}": "{g(a); {b}.holds}",
    "{\n  val p = x => a\n  { b }\n}": "{val $p = ((x) => a); {b}}",
    "{\n  a\n  && b\n}": "{(a && b)}",
    "{\n  a\n  // why\n  && b\n}": "{(a && b)}",
    "{\n  a &&\n  b\n}": "{(a && b)}",
    "{\n  a\n  -b\n}": "{a; (-b)}",
    "{\n  a\n  - b\n}": "{(a - b)}",
    "{\n  a\n  !b\n}": "{a; (!b)}",
    "{\n  a\n  ???\n}": "{a; ???}",
    "{\n  a max\n  b\n}": "{(a max b)}",
    "{\n  a holds\n\n  b\n}": "{a.holds; b}",
    "{\n  a /* c\n */ (b)\n}": "{a; ⟨b⟩}",
    "(a\n  max b)": "⟨(a max b)⟩",
    "g(a,\n  b,\n)": "g(a, b)",
    "{ if (a) b; else c }": "{(if a then b else c)}",
}
INDENTATION = {
    "\n  val x =\n    a\n    b\n  c": "{val $x = {a; b}; c}",
    "\n\tval x =\n\t\ta\n\t\tb\n\tc": "{val $x = {a; b}; c}",
    "if a then\n b\nelse if c then d\nelse\n e\nend f": "(if a then {b} else if c then d else {e})",
    "{\n  if (a)\n    b\n    c\n  d\n}": "{(if a then {b; c}); d}",
    "{\n  if (a)\n    if (b) c\n  else d\n}": "{(if a then {(if b then c)} else d)}",
    "if (a) if (b) c else d": "(if a then (if b then c else d))",
    "if (a)\n  b\n  else c": "(if a then {b} else c)",
    "if (a) == b then c else d": "(if (⟨a⟩ == b) then c else d)",
    "if (a) (b) else -c": "(if a then ⟨b⟩ else (-c))",
    "\n    if (a) b\n  else c": "{(if a then b else c)}",
    "\n    a &&\n  b": "{(a && b)}",
    "\n     a || b\n  && c": "{(a || (b && c))}",
    "\n  x match\n  case 1 => 2\n  case 3 => 4\n  y": "{(x match {case 1 => 2 case 3 => 4}); y}",
    "x match\n  case 1 => y match\n    case 2 => 3\n  case 4 => 5": (
        "(x match {case 1 => (y match {case 2 => 3}) case 4 => 5})"
    ),
    "x match {\n  case 1 =>\n      val y = 1\n    y\n}": "(x match {case 1 => val $y = 1; y})",
    "g(x match\n  case 1 => 2\n, 3)": "g((x match {case 1 => 2}), 3)",
    "\n  xs.map: x =>\n    a\n  c": "{xs.map({((x) => {a})}); c}",
    "g:\n  case 1 => 2": "g({case 1 => 2})",
}
FUNCTIONS = {
    "g(_ + _)": "g(((_$1, _$2) => (_$1 + _$2)))",
    "g(_)": "((_$1) => g(_$1))",
    "g(h(_))": "g(((_$1) => h(_$1)))",
    "g(x = _)": "((_$1) => g(x = _$1))",
    "g((_: Int) * 2)": "g(((_$1: Int) => (⟨(_$1: Int)⟩ * 2)))",
    "g(_ match { case 1 => 2 })": "g(((_$1) => (_$1 match {case 1 => 2})))",
    "g { !_.a }": "g({((_$1) => (!_$1.a))})",
    "{ (x: A) => a; b }": "{((x: A) => {a; b})}",
    "{ val g = x => a; b }": "{val $g = ((x) => a); b}",
    "{ case 1 => y => a; b }": "{case 1 => ((y) => {a; b})}",
    "{ a => b =>\n  val c = 1\n  c\n}": "{((a) => ((b) => {val $c = 1; c}))}",
    "g[T](a)(using b)(c*)(d: _*) _": "(g[T](a)(using b)(c*)(d*) _)",
    "(g: A => B => C)": "⟨(g: ((A) => ((B) => C)))⟩",
    "(x: @unchecked)": "⟨(x:@unchecked)⟩",
    "new A[T](1)(2).g": "(new A[T](1)(2)).g",
    "A.this.a + super.b + this": "(<this A>.a + <super>.b + <this>)",
    "for { x <- xs; if a; y = 1; (p, q) <- ys if c if d } yield x": (
        "(for $x <- xs; if a; val $y = 1; ($p, $q) <- ys; if c; if d yield x)"
    ),
    "for\n  x <- xs\n  if (a)\n  y <- ys\nyield x": "(for $x <- xs; if ⟨a⟩; $y <- ys yield x)",
    "for x <- xs; y <- ys yield x": "(for $x <- xs; $y <- ys yield x)",
}
PATTERNS = {
    "{ case a :: b :: c => }": "{case ::($a, ::($b, $c)) => }",
    "{ case all @ h :: t => }": "{case $all @ ::($h, $t) => }",
    "{ case `x` | X | a.b | -1 | _: A[_] => }": "{case (x | X | a.b | -1 | (_: A[_])) => }",
    "{ case A.B[T]((a, _), (), (b: C)) if p => 1 }": (
        "{case A.B[T](($a, _), (), ($b: C)) if p => 1}"
    ),
    "{ case é => 1 case É => 2 case _x => 3 }": "{case $é => 1 case É => 2 case $_x => 3}",
    "{ val X = 1; val a :: b = c; val p, q = 2 }": (
        "{val $X = 1; val ::($a, $b) = c; val $p = 2; val $q = 2}"
    ),
}
WORDS = {
    "g(1_000, 0xFF, 0xFFFFFFFF, 0b11, 3L, 99999999999)": "g(1000, 255, -1, 3, Long:3, 99999999999)",
    r"g('a', '\n', '\'', '\u0041', '{')": "g(Char:97, Char:10, Char:39, Char:65, Char:123)",
    r'g("a\t\"//\\", "\uD83D\uDE00", """a"\n}""")': r"""g('a\t"//\\', '😀', 'a"\\n}')""",
    "größe + 長さ + सूची + 𝑥 + `a b`": "(größe + 長さ + सूची + 𝑥 + a b)",
    "{ end + open(using); inline(as) }": "{(end + open(using)); inline(as)}",
    "g(x ⇒ x)": "g(((x) => x))",
    "a /* b /* c */ d */ + e": "(a + e)",
}
UNSUPPORTED = {
    "{ var x = 1; x = 2; x += 1; a(1) = 2 }": "{var val $x = 1; x = 2; x += 1; a(1) = 2}",
    "{ while (a) b; do a while (b); for (x <- xs) a }": (
        "{(while a do b); <a `do` loop>; (for $x <- xs do a)}"
    ),
    "{ try a catch { case e => 1 } finally b; throw e; return 1 }": (
        "{<`try`>; throw e; return 1}"
    ),
    'g(f"a${h("}")}%d", 1.5, 1e3, null)': (
        "g(<this kind of string interpolation>, "
        "<a floating-point number>, <a floating-point number>, <`null`>)"
    ),
    "{ case class A(); new B { def g = 1 } }": (
        "{case class A(); (new final class  extends B {def g = 1})}"
    ),
    "\n  enum A:\n    case B\n    case C\n  1": "{<a local enum A>; 1}",
}
CASES = (
    OPERATORS | CONTRACTS | LINE_ENDS | INDENTATION | FUNCTIONS | PATTERNS | WORDS | UNSUPPORTED
).items()


@pytest.mark.parametrize(("body", "expected"), CASES)
def test_body_is_read_as_scala_reads_it(body, expected):
    for line_end in ("\n", "\r\n", "\r"):
        source = f"def f = {body}\ndef next = 0".replace("\n", line_end)
        assert errors_of(source) == []
        assert show_file(source) == f"def f = {expected}; def next = 0"
