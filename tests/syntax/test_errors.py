import pytest

from consequent.syntax import tree as t
from consequent.syntax.parser import parse
from tests.syntax.show import all_members, errors_of, show, show_file, walk

# A broken member, the text that its first error underlines, and the message.
BROKEN = [
    ("def f = xs.", ".", "expected a name after `.`"),
    ("def f = xs match", "match", "expected `{` and cases after `match`"),
    ("def f = xs match {", "{", "expected `}` to close this `{`"),
    ("def f = {\n  xs match {\n}", "{", "expected `}` to close this `{`"),
    ("def f = {\n  1", "{", "expected `}` to close this `{`"),
    ("def f =\n  1\n}", "}", "this `}` closes nothing; remove it, or open it"),
    ("def f = g(a))", ")", "this `)` closes nothing; remove it, or open it"),
    ("def f = g(", "(", "expected `)`"),
    ("def f = {\n  require(a > 0\n  b\n}", "0", "expected `)`"),
    ("def f(x: Int: Int = 1", ":", "expected `)`, but found `:`"),
    ("def f(x: List[Int): Int = 1", ")", "expected `]`, but found `)`"),
    ("def f = { val true = g; 1 }", "true", "expected a name, but found a reserved word"),
    ("def f(x Int) = 1", "Int", "expected `:` before `Int`"),
    ("def f(x) = 1", ")", "expected `:` and a type before `)`"),
    ("def f(x: ) = 1", ")", "expected a type after `:`, but found `)`"),
    ("def f(x: Int y: Int) = 1", "y", "expected `,` before `y`"),
    ("def f(x: Int): Int 1", "1", "expected `=` before `1`"),
    ("def f(x: Int) { x }", "{", "expected `=` before the body, but found `{`"),
    ("def f(x: Int): Int =", "=", "expected an expression after `=`"),
    ("def f = a +", "+", "expected an expression after `+`"),
    ("def f = a + * b", "*", "expected an expression before `*`"),
    ("def f = g(1 2)", "2", "expected `,` before `2`"),
    ("def f = g(1, )", ")", "expected another item after `,`, but found `)`"),
    ("def f = if a b else c", "b", "expected `then` before `b`"),
    ("def f = if (a) b else", "else", "expected an expression after `else`"),
    ("def f = x match { case A(b) c }", "c", "expected `=>` after the pattern, but found `c`"),
    ("def f = x match { case 1 = 2 }", "=", "expected `=>` after the pattern, but found `=`"),
    ("def f = x match {\n  case A()\n    b\n}", ")", "expected `=>` after the pattern"),
    ("def f = x match {}", "{}", "expected `case`"),
    ("def f = for (x xs) yield 1", "xs", "expected `<-` before `xs`"),
    ("def f = { val x 1; x }", "1", "expected `=` before `1`"),
    ("def f = { a; else b }", "else", "this `else` has no `if` before it"),
    ('def f = "abc', '"abc', 'expected `"` to close this string'),
    ("def f = 'ab'", "'", "expected one character between single quotes"),
    ("def f = '😀'", "'😀'", "a `Char` holds one UTF-16 code unit; write a string instead"),
    (r'def f = "\q"', r'"\q"', r"`\q` is not an escape; write `\\` for a backslash"),
    ("def f = 0xZ", "0xZ", "`0xZ` is not a number"),
    ("def f = “a”", "“", "`“` (U+201C) is not allowed in code"),
    ("def f = _", "_", "`_` alone is not an expression; write `x => x` for the identity"),
    (
        "def f = a + if (b) c else d",
        "if",
        "did not expect `if` here; as an operand, it needs parentheses around it",
    ),
    (
        "def f = a + b +: c",
        "+:",
        "`+` and `+:` have the same precedence but group in opposite directions; add parentheses",
    ),
    ("case class f(x: Int", "Int", "expected `)`"),
    (
        "sealed abstrct class f",
        "abstrct",
        "did not expect `abstrct` here; did you mean `abstract`?",
    ),
]


@pytest.mark.parametrize(("broken", "underlined", "message"), BROKEN)
def test_error_is_precise_and_stays_in_its_member(broken, underlined, message):
    lines = ["def before = {", "  1", "}", *broken.split("\n"), "def after = {", "  2", "}"]
    for header, footer in (("object A {", "}"), ("object A:", "")):
        source = "\n  ".join([header, *lines]) + "\n" + footer
        assert errors_of(source)[0] == (underlined, message)
        owner, before, member, after = all_members(parse(source).members)
        assert member.node.name.text == "f"
        assert member.errors
        assert owner.errors == before.errors == after.errors == ()
        assert (show(before), show(after)) == ("def before = {1}", "def after = {2}")


@pytest.mark.parametrize(
    ("source", "kept"),
    [
        ("def f(x: A): B = { if else match => }", "def f(x: A): B = <invalid>"),
        ("def f(x x x: ]: = 1 1 1", "def f: <invalid> = <invalid>"),
        ("df f(x: A): B = 1", "def f(x: A): B = 1"),
        ("def f = 1 def g = 2", "def f = 1; def g = 2"),
        ("class A(x Int) { def g = 1 }", "class A(x: Int) {def g = 1}"),
        ("object A {\n  def f = 1\nobject B {\n}", "object A {def f = 1}; object B"),
        ("case A", "<invalid>"),
        ("def f = 1\n/* a\ndef g = 2", "def f = 1; <invalid>"),
    ],
)
def test_what_can_be_read_is_kept(source, kept):
    assert errors_of(source)
    assert show_file(source) == kept


@pytest.mark.parametrize("rest", ["\n  val b = 1\n  b\n}", ")\n}", "\n}", ""])
def test_receiver_of_an_unfinished_selection_is_kept(rest):
    typed = "def f = {\n  g(xs.tail."
    member = parse(typed + rest).members[0]
    (select,) = [n for n in walk(member.node) if isinstance(n, t.Select) and not n.name.text]
    assert show(select.target) == "xs.tail"
    assert select.name.start == len(typed)
