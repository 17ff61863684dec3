"""Numeric widening, the typing of literals and branches, and conversions that a user defines."""

from tests.scala.typed_values import NUMBERS, PARAMETERS, fitting_value, value

_LITERALS = (
    *("127", "128", "-129", "32768", "65535", "2147483647", "-2147483648", "2147483648"),
    *("0x7f", "0xffffffff", "0xffffffffL", "4294967296L", "1_000", "'\\n'", "'\\u00e9'"),
)


def write(w):
    w.one(_widening, _widening, _inferred, _inferred, _defined, _defined)(w)


def _widening(w):
    for _ in range(2):
        target = w.choice(NUMBERS[2:] + NUMBERS[3:] + NUMBERS)
        a, b = (fitting_value(w, target, NUMBERS) for _ in range(2))
        if w.chance(0.2):
            a = w.choice(_LITERALS)
        expression = w.one(
            a,
            f"if (i > 1) {a} else {b}",
            f"{{ val x: {target} = {a}; x }}",
            f"{{ {a} }}.ensuring(r => r + 1 > r)",
            f"List[{target}]({a}, {b}).last",
            f"{{ val p: ({target}, Int) = ({a}, 1); p._1 }}",
            f"{{ val o: Option[{target}] = Some({a}); o.get }}",
            f"{{ val g: Int => {target} = i => {a}; g(i) }}",
            f"i match {{ case 0 => {a}; case _ => {b} }}",
        )
        w.probe(expression, PARAMETERS, target, claim=w.one(">= 0", "!= 97", "== i"))


def _inferred(w):
    for _ in range(3):
        left = w.choice(NUMBERS)
        a, b = value(w, left), value(w, w.one(left, "Int", w.choice(NUMBERS)))
        expression = w.one(
            f"{a} {w.one('+', '-', '*', '==', '!=', '<', '>=')} {b}",
            f"{a} {w.one('+', '-', '*', '==', '!=', '<', '>=')} {b}",
            f"if (i > 1) {a} else {b}",
            f"List({a}, {b})",
            f"Some({a}) == Some({b})",
            f"({a}, 1) == ({b}, 1)",
            f"List({a}).contains({b})",
            f"{w.one('-', '~')}({a})",
            f"({a}).{w.one('toInt', 'toLong', 'toByte', 'toShort')}",
        )
        w.function(expression, PARAMETERS)


def _defined(w):
    w.add("case class Meters(value: BigInt) { def twice: BigInt = value * 2 }")
    sources = w.some(("Int", "Long", "BigInt", "Short"), 1, 3)
    views = [f"implicit def from{it}(x: {it}): Meters = Meters({w.tag()})" for it in sources]
    split = w.randint(0, len(views))
    w.add(
        f"object Meters {{ {'; '.join(views[:split])} }}",
        *views[split:],
        w.maybe(f"implicit def toBig(x: {w.one('Int', 'Long')}): BigInt = BigInt({w.tag()})", 0.3),
        w.maybe(f"implicit def toInt(m: Meters): Int = {w.tag()}"),
        "def measure(m: Meters): BigInt = m.value",
    )
    for _ in range(2):
        source = fitting_value(w, w.choice(sources), NUMBERS)
        expression = w.one(
            f"measure({source})",
            f"measure({source})",
            f"({source}: Meters).value",
            f"List[Meters]({source}).head.value",
            w.mostly("n + i", f"({source}).twice", "Meters(n) + 1", "(Meters(n): Long)"),
            "{ val b: BigInt = i; b }",
        )
        w.probe(expression, PARAMETERS)
