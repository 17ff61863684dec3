"""The order in which the `val`s of objects, parents and cases get their values."""

_NAMES = ("a", "b", "c")
_KINDS = ("val", "val", "val", "lazy val", "def", "final val")


def write(w):
    w.one(_one_object, _two_objects, _inherited, _strict)(w)


def _members(w, foreign=()):
    """Definitions in a random order. They refer only to earlier `_NAMES`, so no `def` loops."""
    type_name = w.one("Int", "Int", "BigInt")
    members = []
    for at, name in enumerate(_NAMES):
        kind, known = w.choice(_KINDS), _NAMES[:at]
        reads = w.some((*known, *(foreign if kind == "val" and type_name == "Int" else ())), 0, 2)
        annotation = "" if kind == "final val" and not reads else f": {type_name}"
        members.append(f"{kind} {name}{annotation} = {' + '.join([*reads, str(w.tag())])}")
    if w.chance(0.5):
        w.shuffle(members)
    return "; ".join(members)


def _one_object(w):
    header, receiver = w.one(("object A", "A"), ("case class A()", "A()"), ("case object A", "A"))
    w.add(f"{header} {{ {_members(w)} }}")
    w.probe(f"{receiver}.{w.choice(_NAMES)}")
    w.probe(f"{{ {_members(w).replace('final ', '')}; {w.choice(_NAMES)} }}")


def _two_objects(w):
    w.add(
        f"object A {{ val d: Int = {w.tag()}; {_members(w, ('B.d', 'B.e'))}; val e: Int = 20 }}",
        f"object B {{ val d: Int = {w.one('A.d', 'A.e', '30', '30')}; val e: Int = 40 }}",
    )
    w.probe(f"A.{w.choice(_NAMES)} + B.d")
    w.probe(f"B.d + A.{w.choice(_NAMES)}")


def _inherited(w):
    above = w.one("def size: Int", "val size: Int", f"val size: Int = {w.tag()}")
    kind = w.one("val", "lazy val", "def") if above.startswith("def") else w.mostly("val", "def")
    case = w.one(
        f"case class Child(k: Int) extends Parent {{ override {kind} size: Int = k & 7 }}",
        "case class Child(override val size: Int) extends Parent",
    )
    derived = f"{w.one('val', 'val', 'lazy val', 'def')} doubled: Int = size ^ {w.tag()}"
    w.add(f"sealed {w.one('trait', 'abstract class')} Parent {{ {above}; {derived} }}", case)
    w.probe("Child(i).doubled", "i: Int")


def _strict(w):
    """A `val` that can fail does so when the instance is built, whether or not it is read."""
    body = w.one("10 / n", "{ require(n != 0); 10 / n }", "{ assert(n > 0); n }", "n + 1")
    parts = [f"{w.one('val', 'val', 'lazy val', 'def')} part: BigInt = {body}"]
    parts += w.some(("require(n != 0)", "require(n > 0)", "assert(n != 1)"), 0, 1)
    w.shuffle(parts)
    w.add(f"case class Ratio(n: BigInt) {{ {'; '.join(parts)} }}")
    use = w.one("Ratio(k).n", "Ratio(k).part", "Ratio(2).copy(n = k).n", "{ Ratio(k); k }")
    w.probe(use, "k: BigInt", claim="== k")
