"""Why a proof holds, in Scala."""

from tests.ide.explaining import page


def test_lists_lead_with_scala_and_explain_the_notation_after():
    source = """
    def f[T](xs: List[T]): List[T] = {
      xs match { case Cons(_, ys) => f(ys); case Nil() => xs }
    }.ensuring(zs => zs.isSuffixOf(xs))
    """
    lines = page(source, "f").splitlines()
    assert lines[3:8] == [
        "Why it holds in the case `xs.nonEmpty`:",
        "zs.isSuffixOf(ys) // the lists give this",
        "ys.isSuffixOf(xs) // the lists give this",
        "!zs.isSuffixOf(xs) // a failure would need this",
        "These cannot all be true, so no run fails.",
    ]
    assert next(line for line in lines if "σ" in line).startswith("- `σ(xs)` is `xs.suffixes`")


def test_a_word_equation_shows_what_both_sides_come_to():
    source = """
    case class Queue[T](front: List[T], back: List[T]) {
      def toList: List[T] = front ++ back.reverse
      def f(x: T): Queue[T] = {
        require(front.nonEmpty)
        Queue(front, x :: back)
      }.ensuring(q => q.toList == (toList :+ x))
    }
    """
    text = page(source, "f")
    assert "both sides of the last line come to `front ++ back.reverse :+ x`" in text
    assert "this._1" not in text
    assert "on trust" not in text


def test_a_periodic_list_is_spelled_out():
    source = """
    def f(x: List[Char]): Boolean = {
      require('a' :: 'b' :: x == (x :+ 'b' :+ 'a'))
      x.reverse == x
    }.holds
    """
    assert "x == List.fill(k)(List('a', 'b')).flatten ++ List('a') // so this" in page(source, "f")


def test_only_the_instances_that_are_needed_are_shown():
    source = """
    def g(n: BigInt): BigInt = ???
    @axiom def grows(n: BigInt): Boolean = g(n) > n
    def f(a: BigInt, b: BigInt): Boolean = { g(g(a)) > a || g(b) == 0 }.holds
    """
    instances = {line for line in page(source, "f").splitlines() if line.endswith("// grows")}
    assert instances == {"g(a) > a // grows", "g(g(a)) > g(a) // grows"}
