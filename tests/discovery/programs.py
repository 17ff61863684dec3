"""Programs without contracts, and true claims about them that need lemmas."""

PROGRAMS = """
def isSorted(xs: List[BigInt]): Boolean = xs match {
  case Cons(a, rest @ Cons(b, _)) => a <= b && isSorted(rest)
  case _ => true
}
def insert(x: BigInt, xs: List[BigInt]): List[BigInt] = xs match {
  case Cons(h, t) if h < x => Cons(h, insert(x, t))
  case _ => Cons(x, xs)
}
def sort(xs: List[BigInt]): List[BigInt] = xs match {
  case Nil() => xs
  case Cons(h, t) => insert(h, sort(t))
}
def onto(xs: List[BigInt], acc: List[BigInt]): List[BigInt] =
  if (xs.isEmpty) acc else onto(xs.tail, xs.head :: acc)
def count(x: BigInt, xs: List[BigInt]): BigInt = xs match {
  case Nil() => 0
  case Cons(h, t) => if (h == x) count(x, t) + 1 else count(x, t)
}
def repeat(x: BigInt, n: BigInt): List[BigInt] = if (n <= 0) Nil() else x :: repeat(x, n - 1)
def halve(n: BigInt): BigInt = if (n < 2) 0 else halve(n - 2) + 1
def zip(xs: List[BigInt], ys: List[BigInt]): List[BigInt] =
  if (xs.isEmpty) ys else xs.head :: zip(ys, xs.tail)
"""

PARAMETERS = "x: BigInt, y: BigInt, xs: List[BigInt], ys: List[BigInt]"

CLAIMS = (
    "isSorted(sort(xs))",
    "!isSorted(xs) || isSorted(insert(x, xs))",
    "sort(xs).size == xs.size",
    "count(x, sort(xs ++ ys)) == count(x, xs) + count(x, ys)",
    "onto(onto(xs, ys), Nil()) == ys.reverse ++ xs",
    "sort(xs).contains(x) == (count(x, xs) > 0)",
    "y < 0 || count(x, repeat(x, y)) == y",
    "x < 0 || halve(x + x + 1) == x",
    "zip(xs, ys).size == xs.size + ys.size",
    "insert(x, insert(y, xs)) == insert(y, insert(x, xs))",
)


def lemma(name, claim):
    return f"def {name}({PARAMETERS}): Boolean = {{ {claim} }}.holds\n"
