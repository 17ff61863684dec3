"""Repeated parameters, partial functions and `export`."""

_PARAMETERS = "a: Int, b: Int"
_ARGUMENTS = ("", "a", "a, b", "b, 1, a", "Seq(a, b)*", "Seq(b): _*", "(a +: Seq(b, 2))*")
_USES = (
    "xs.length",
    "xs.head",
    "xs.last",
    "xs(1)",
    "xs.reverse.drop(1).size",
    "xs.filter(_ > 0).foldLeft(0)(_ ^ _)",
    "List(xs*).isize",
    "xs match { case Seq() => 0; case Seq(x) => x; case Seq(_, y) => y }",
)


def write(w):
    w.add(f"def many(xs: Int*): Int = {w.choice(_USES)}")
    w.add(w.maybe(f"def many(x: Int): Int = {w.tag()}", 0.2))
    w.probe(f"many({w.mostly(w.choice(_ARGUMENTS), 'a, Seq(b)*', 'a*', 'Seq(a)')})", _PARAMETERS)
    _partial_functions(w)
    _exports(w)


def _partial_functions(w):
    cases = f"{{ case {w.one('0', 'n if n > 1', '1 | 2')} => {w.tag()} }}"
    w.add(f"def some: PartialFunction[Int, Int] = {cases}")
    guarded = f"{{ (n: Int) => require(n {w.one('>', '!=')} 0); 12 / n }}"
    w.add(f"def other: Int ~> Int = PartialFunction[Int, Int] {w.one(cases, guarded)}")
    uses = (
        "some(a)",
        "if (some.isDefinedAt(a)) 1 else 2",
        "some.orElse({ case 3 => b }).applyOrElse(a, _ => 0)",
        "other(a)",
        "if (other.pre(a)) other(a) else b",
    )
    w.probe(w.choice(uses), _PARAMETERS)


def _exports(w):
    selectors = w.one("*", "{f, g}", "{f => g}", "{g => _, *}", "{f => g, g => f}")
    w.add(f"def f: Int = {w.tag()}", f"def g: Int = {w.tag()}")
    w.add(f"object Source {{ def f: Int = {w.tag()}; def g: Int = {w.tag()} }}")
    w.add(f"case class Inner(n: Int) {{ def f: Int = n; def g: Int = {w.tag()} }}")
    source = w.one("Source", "inner")
    w.add(f"case class Outer(inner: Inner) {{ export {source}.{selectors}; def both = f ^ g }}")
    w.add(f"object Front {{ export Source.{selectors} }}")
    use = w.one("o.both", "o.f", "o.g", "Front.f", "Front.g")
    w.probe(f"{{ val o = Outer(Inner(a)); {use} }}", _PARAMETERS)
