"""Named and default arguments, of functions, constructors, `copy` and overriding methods."""

_NAMES = ("a", "b", "c")
_DIGITS = "a * 100 + b * 10 + c"


def write(w):
    w.one(_function, _function, _constructor, _curried, _overridden)(w)


def _parameters(w, names=_NAMES):
    """The text, and the names that have a default. A default sees the outer `a`, not its own."""
    optional = [name for name in names if w.chance(0.6)]
    defaults = {it: f" = {w.one(w.tag(), w.tag(), 'a', 'outer + 1')}" for it in optional}
    return ", ".join(f"{it}: BigInt{defaults.get(it, '')}" for it in names), optional


def _arguments(w, optional, names=_NAMES):
    def argument():
        return w.one("n", "n + 1", w.tag(), w.tag(), "a", "6 / n")

    positional = w.randint(0, len(names))
    rest = [it for it in names[positional:] if w.chance(0.5 if it in optional else 0.97)]
    w.shuffle(rest)
    written = [f"{w.maybe(f'{it} = ', 0.15)}{argument()}" for it in names[:positional]]
    written += [f"{it} = {argument()}" for it in rest]
    if extra := w.mostly("", "a = 1", "d = 1", "7"):
        written.insert(w.randint(0, len(written)), extra)
    return ", ".join(written)


def _probe(w, expression):
    w.probe(expression, "n: BigInt", claim=w.one("> 0", "!= 123", "% 10 != 2"))


def _outer(w):
    w.add("val a: BigInt = 9", "def outer: BigInt = 7")


def _function(w):
    _outer(w)
    parameters, optional = _parameters(w)
    definition = f"def f({parameters}): BigInt = {_DIGITS}"
    w.add(definition)
    _probe(w, f"f({_arguments(w, optional)})")
    _probe(w, f"{{ {definition.replace('outer', 'n')}; f({_arguments(w, optional)}) }}")


def _constructor(w):
    _outer(w)
    parameters, optional = _parameters(w)
    w.add(f"case class P({parameters}) {{ def digits: BigInt = {_DIGITS} }}")
    _probe(w, f"{w.one('P', 'new P', 'P.apply')}({_arguments(w, optional)}).digits")
    _probe(w, f"P(n, 2, 3).copy({_arguments(w, _NAMES)}).digits")


def _curried(w):
    _outer(w)
    (first, early), (second, late) = _parameters(w, _NAMES[:1]), _parameters(w, _NAMES[1:])
    w.add(f"def f({first})({second}): BigInt = {_DIGITS}")
    for _ in range(2):
        _probe(w, f"f({_arguments(w, early, _NAMES[:1])})({_arguments(w, late, _NAMES[1:])})")


def _overridden(w):
    """Names follow the static type, and defaults the dynamic one."""
    _outer(w)
    inherited, optional = _parameters(w)
    names = w.one(_NAMES, _NAMES, ("b", "a", "c"))
    own = _parameters(w, names)[0] if w.chance(0.4) else ", ".join(f"{it}: BigInt" for it in names)
    w.add(
        f"sealed abstract class Parent {{ def f({inherited}): BigInt }}",
        f"case class Child() extends Parent {{ def f({own}): BigInt = {_DIGITS} }}",
    )
    for receiver in ("Child()", "(Child(): Parent)"):
        _probe(w, f"{receiver}.f({_arguments(w, optional)})")
