"""The order in which operands, arguments and the parts of an assignment change and read state."""

_DEFINITIONS = """\
case class Tally(var n: BigInt) {
  def next(): BigInt = { n = n * 2 + 1; n }
  def plus(k: BigInt): BigInt = n + k
  def +:(k: BigInt): BigInt = n - k
}
case class Point(x: BigInt, y: BigInt)
def mix(a: BigInt, b: BigInt = 7, c: BigInt = 9): BigInt = a * 100 + b * 10 + c
def curried(a: BigInt)(b: BigInt): BigInt = a * 5 - b
def late(t: Tally, k: BigInt): BigInt = t.n * 3 + k"""


def write(w):
    w.add(_DEFINITIONS)
    for _ in range(3):
        lines = [
            "var v = n; var k = 0; val t = Tally(1); val cells = Array[BigInt](1, 2, 3)",
            "def step(): BigInt = { v = v * 3 + 1; v }",
            "def index(): Int = { k = (k + 1) % 3; k }",
            f"val r: BigInt = {_number(w, 3)}",
            "List(r, v, BigInt(k), t.n, cells(0), cells(1), cells(2))",
        ]
        w.function("{\n  " + "\n  ".join(lines) + "\n}", "n: BigInt", "List[BigInt]")


def _number(w, depth):
    if depth == 0:
        return w.one("v", "v", "step()", "t.n", "t.next()", "cells(k)", "cells(index())")
    a, b, c = (_number(w, w.randint(0, depth - 1)) for _ in range(3))
    test = f"({a} % 2 == 0)"
    return w.one(
        f"({a} {w.one('+', '-', '*', 'min', 'max')} {b})",
        f"mix({a}, {b}, {c})",
        f"mix(c = {a}, a = {b})",
        f"mix(b = {a}, c = {b}, a = {c})",
        f"curried({a})({b})",
        f"late(t, {a})",
        f"t.plus({a})",
        f"({a} +: {{ v += 1; t }})",
        f"({a} :: {b} :: List({c})).foldLeft(BigInt(0))(_ * 7 + _)",
        f"{{ val p = Point({a}, {b}).copy(y = {c}); p.x - p.y }}",
        f"({a}, {b})._{w.one(1, 2)}",
        f"Map({a} -> {b}, {c} -> v).getOrElse(n, n)",
        f"(if ({test} {w.one('&&', '||', '&', '|', '^', '==>')} ({b} % 3 == 0)) {c} else v)",
        f"(if {test} v else if ({b} % 3 == 0) {c} else t.n)",
        f"(({a}, v) match {{ case (x, y) if x > y => {b} + y; case (x, _) => {c} - x }})",
        f"{{ v {w.one('=', '+=', '-=')} {a}; {b} }}",
        f"{{ t.n {w.one('=', '+=')} {a}; {b} }}",
        f"{{ cells({w.one('k', 'index()')}) {w.one('=', '+=')} {a}; {b} }}",
        f"({a} + (if ({b} % 5 == 0) return List(v, t.n) else {c}))",
    )
