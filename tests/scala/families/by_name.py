"""What is evaluated, and what is not. A part that fails for some inputs shows the difference."""

_FAILING = ("(6 / n)", "xs.head", "(n % (n - 1))", "positive(n)", "xs(n)")


def write(w):
    first, second = (w.maybe("=> ", 0.65) for _ in range(2))
    body = w.one(
        "if (c) a else b",
        "if (c) a + a else 0",
        "{ val t = a; if (c) t else b }",
        "{ lazy val t = a; if (c) t else b }",
        "{ def t = b; if (c) a else t }",
        "{ val g = () => a; if (c) g() else b }",
        "if (c) ignore(a) else keep(b)",
    )
    w.add(
        "def positive(k: BigInt): BigInt = { require(k > 0); k }",
        "def ignore(a: => BigInt): BigInt = 1",
        "def keep(a: BigInt): BigInt = 2",
        f"def pick(c: Boolean, a: {first}BigInt, b: {second}BigInt): BigInt = {body}",
        f"case class Sink() {{ def +:(a: {w.maybe('=> ')}BigInt): BigInt = 3 }}",
    )
    for _ in range(2):
        w.probe(_expression(w, 2), "n: BigInt, xs: List[BigInt]", "BigInt", claim="!= 77")


def _expression(w, depth):
    if depth == 0:
        return w.one("n", "BigInt(4)", *_FAILING)
    a, b = _expression(w, depth - 1), _expression(w, w.randint(0, depth - 1))
    test = w.one("(n > 1)", "(n == 0)", "xs.nonEmpty", "xs.isEmpty", "true", "false")
    return w.one(
        f"pick({test}, {a}, {b})",
        f"pick(b = {a}, c = {test}, a = {b})",
        f"{w.one('ignore', 'keep')}({a})",
        f"({a} +: Sink())",
        f"xs.headOption.getOrElse({a})",
        f"xs.headOption.orElse(Some({a})).get",
        f"Map(n -> n).getOrElse(n, {a})",
        f"List.fill(0)({a}).size",
        f"(if ({test} {w.one('&&', '||', '&', '|', '==>', '^')} ({a} > 0)) n else {b})",
        f"{{ {w.one('val', 'lazy val', 'def')} t = {a}; if ({test}) t else {b} }}",
        f"{{ val _ = {a}; {b} }}",
        f"{{ {a}; {b} }}",
        f"({a}, {b})._2",
        f"xs.map(_ => {a}).size",
        f"{{ val g = pick({test}, {a}, _); {w.one('n', 'g(n)')} }}",
        f"{{ assert(n == n, {a}); {b} }}",
        w.mostly(a, f"{{ val t: => BigInt = {a}; t }}", f"ignore(() => {a})"),
    )
