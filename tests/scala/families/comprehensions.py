"""`for` expressions, over the library's types and over one that records each method called."""

_TRACE = """\
case class Trace[T](value: T, calls: BigInt) {
  def map[R](f: T => R): Trace[R] = Trace(f(value), calls * 10 + 1)
  def flatMap[R](f: T => Trace[R]): Trace[R] = {
    val next = f(value)
    Trace(next.value, (calls * 1000 + next.calls) * 10 + 2)
  }
  def FILTER(p: T => Boolean): Trace[T] = Trace(value, calls * 10 + (if (p(value)) 3 else 4))
}"""

# The sources of numbers and of pairs. `#` stands for a number that is in scope.
_SOURCES = {
    "List": (("xs", "List(#, # + 1)", "xs.take(#)"), ("xs.zip(xs.reverse)", "List((#, #))")),
    "Option": (("xs.headOption", "Some(#)", "xs.find(_ > #)"), ("Some((#, n))",)),
    "Trace": (("Trace(#, 0)", "Trace(# + 1, 5)"), ("Trace((#, n), 0)",)),
}


def write(w):
    kind = w.one("List", "Option", "Trace", "Trace")
    if kind == "Trace":
        w.add(_TRACE.replace("FILTER", w.mostly("withFilter", "filter")))
    claim = {"List": "!= List(n)", "Option": "!= Some(n)", "Trace": "!= Trace(n, 1)"}[kind]
    for _ in range(2):
        names = ["n"]
        steps = [_generator(w, kind, names)]
        for _ in range(w.randint(0, 3)):
            steps.append(w.one(_generator, _guard, _definition)(w, kind, names))
        result = w.one(names[-1], _number(w, names))
        form = w.one("for ({}) yield {}", "for {{ {} }} yield {}")
        w.probe(form.format("; ".join(steps), result), "n: BigInt, xs: List[BigInt]", claim=claim)


def _number(w, names):
    a, b = w.choice(names), w.choice(names)
    return w.one(f"{a} + {b}", f"{a} - 1", f"{a} * 2", f"{a} + {b}", f"6 / {a}")


def _bind(w, names):
    names.append(w.choice(names) if w.chance(0.1) else f"v{len(names)}")
    return names[-1]


def _generator(w, kind, names):
    numbers, pairs = _SOURCES[w.mostly(kind, "List", "Option")]
    known = w.choice(names)
    if w.chance(0.7):
        pattern = w.one("{}", "{}", "{}", "{}: BigInt", "{} @ _").format(_bind(w, names))
        source = w.choice(numbers)
    else:
        second = w.mostly("_", "BigInt(1)", "`n`")
        pattern = f"{w.maybe('case ', 0.3)}({_bind(w, names)}, {second})"
        source = w.choice(pairs)
    return f"{pattern} <- {source.replace('#', known)}"


def _guard(w, kind, names):
    return f"if {w.choice(names)} {w.one('!= 0', '> 0', '< 3', '% 2 == 0')}"


def _definition(w, kind, names):
    number = _number(w, names)
    if w.chance(0.2):
        return f"({_bind(w, names)}, _) = ({number}, true)"
    return f"{_bind(w, names)} = {number}"
