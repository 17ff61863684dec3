"""Spec files for tests, from their members alone."""

from textwrap import dedent, indent

IMPORTS = "import stainless.lang._\nimport stainless.collection._\nimport stainless.annotation._\n"

SECOND = """
def second[T](xs: List[T]): T = {
  require(xs.nonEmpty)
  xs.tail.head
}
"""

DOUBLE = """
def double(n: BigInt): BigInt = {
  n + n + 1
}.ensuring(res => res == 2 * n)
"""

WEAK = """
def countFrom[T](xs: List[T], acc: BigInt): BigInt = {
  xs match {
    case Nil() => acc
    case Cons(_, ys) => countFrom(ys, acc + 1)
  }
}.ensuring(n => (acc == 0) ==> (n == xs.length))
"""


def members(*texts):
    return "\n".join(indent(dedent(text).strip("\n"), "  ") + "\n" for text in texts)


def source(*texts):
    return f"{IMPORTS}import consequent._\n\nobject Test {{\n{members(*texts)}}}\n"
