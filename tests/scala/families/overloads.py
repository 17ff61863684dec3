"""Overloaded methods: which one is applicable, and which is the most specific."""

from tests.scala.typed_values import PARAMETERS, competing_types, fitting_value


def write(w):
    w.one(_by_types, _by_types, _by_types, _inherited, _by_shape)(w)


def _by_types(w):
    group = competing_types(w)
    arity = w.one(1, 1, 2)
    lists = [tuple(w.choice((*group, "T")) for _ in range(arity)) for _ in range(w.randint(2, 4))]
    lists = list(dict.fromkeys(lists))
    w.add(*(_definition(w, types) for types in lists))
    for _ in range(2):
        arguments = [fitting_value(w, it, group) for it in w.choice(lists)]
        if w.chance(0.15):
            arguments = [f"x{at} = {it}" for at, it in enumerate(arguments)][::-1]
        w.probe(f"f({', '.join(arguments)})", PARAMETERS)


def _definition(w, types, modifier=""):
    parameters = ", ".join(f"x{at}: {it}" for at, it in enumerate(types))
    return f"{modifier}def f{'[T]' * ('T' in types)}({parameters}): Int = {w.tag()}"


def _inherited(w):
    """The receiver's static type decides which overloads there are."""
    group = competing_types(w)
    above, *below = w.some((*group, "T"), 2, 3)
    members = [_definition(w, [it]) for it in below]
    if w.chance(0.3):
        members.append(_definition(w, [above], w.mostly("override ", "")))
    w.add(
        f"sealed {w.one('trait', 'abstract class')} Parent {{ {_definition(w, [above])} }}",
        f"case class Child() extends Parent {{ {'; '.join(members)} }}",
        w.maybe("case class Other() extends Parent"),
    )
    w.probe(f"Child().f({fitting_value(w, w.one(above, *below), group)})", PARAMETERS)
    w.probe(f"p.f({fitting_value(w, above, group)})", f"p: Parent, {PARAMETERS}")


# A signature, and calls that it is applicable to.
_SHAPES = {
    "f(x: Int)": ("f(i)", "f(x = i)", "List(i).map(f).head"),
    "f(x: Long)": ("f(i)", "f(2L)"),
    "f(x: Int, y: Int = 0)": ("f(i)", "f(i, 1)", "f(y = 1, x = i)"),
    "f(x: BigInt, y: BigInt)": ("f(i, 1)", "f(n, i)"),
    "f(p: (Int, Int))": ("f(i, 1)", "f((i, 1))"),
    "f(x: => BigInt)": ("f(n)", "f(i)"),
    "f(g: Int => Int)": ("f((k: Int) => k)", "f(k => k)"),
    "f(g: (Int, Int) => Int)": ("f((a, b) => a)", "f(_ & _)"),
    "f[T](x: T)": ("f(i)", "f[Int](1)", "f(true)"),
    "f[T](x: List[T])": ("f(List(i))", "f(Nil[Int]())"),
    "f(x: Short)(y: Int)": ("f(1)(i)", "f(i.toShort)(2)"),
    "f()": ("f()",),
}


def _by_shape(w):
    signatures = w.some(_SHAPES, 2, 4)
    w.add(*(f"def {it}: Int = {w.tag()}" for it in signatures))
    for signature in signatures[:2]:
        w.probe(w.choice(_SHAPES[signature]), PARAMETERS)
