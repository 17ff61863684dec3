"""Types and expressions of them, for the families in which the static type decides the meaning."""

SHAPES = """\
sealed abstract class Shape
sealed abstract class Round extends Shape
case class Dot() extends Round
case class Ring(r: BigInt) extends Round
case class Box(side: Int) extends Shape"""

# Each group holds types that compete for a value, through subtyping or through a conversion.
NUMBERS = ("Byte", "Short", "Char", "Int", "Long", "BigInt")
CLASSES = ("Shape", "Round", "Dot", "Ring", "Box")
CONTAINERS = ("List[BigInt]", "Cons[BigInt]", "Option[BigInt]", "Some[BigInt]", "(Int, Int)")

_EXPRESSIONS = {
    "Byte": ("i.toByte", "(3: Byte)"),
    "Short": ("i.toShort", "(3: Short)"),
    "Char": ("'a'", "i.toChar"),
    "Int": ("i", "1", "200", "70000", "(i & 7)", "('a' + 1)", "-1"),
    "Long": ("2L", "i.toLong", "(i + 1L)"),
    "BigInt": ("n", "BigInt(2)", "(n + 1)"),
    "Boolean": ("true", "(i > 0)"),
    "Shape": ("(Dot(): Shape)", "(if (i > 0) Dot() else Box(i))", "(Box(1): Shape)"),
    "Round": ("(Ring(n): Round)", "(if (i > 0) Dot() else Ring(n))"),
    "Dot": ("Dot()", "new Dot()"),
    "Ring": ("Ring(n)", "Ring(1).copy(r = n)"),
    "Box": ("Box(i)",),
    "List[BigInt]": ("List(n)", "(n :: Nil[BigInt]())", "List[BigInt]()"),
    "Cons[BigInt]": ("Cons(n, Nil[BigInt]())",),
    "Option[BigInt]": ("List(n).headOption", "(if (i > 0) Some(n) else None[BigInt]())"),
    "Some[BigInt]": ("Some(n)",),
    "(Int, Int)": ("(i, 2)", "(1 -> i)"),
}

# What those expressions may mention.
PARAMETERS = "i: Int, n: BigInt"


def competing_types(w):
    """One of the groups. The program gets the classes that it needs."""
    group = w.one(NUMBERS, NUMBERS, CLASSES, CLASSES, CONTAINERS)
    if group is CLASSES:
        w.add(SHAPES)
    return group


def value(w, type_name):
    """An expression whose static type is `type_name`."""
    return w.choice(_EXPRESSIONS[type_name])


def fitting_value(w, type_name, group):
    """An expression of that type or of one that is likely to convert to it, and at times of any."""
    if type_name not in group or w.chance(0.08):
        return value(w, w.choice(group))
    if group is NUMBERS:
        narrower = group[: group.index(type_name) + 1]
        return value(w, "Char" if type_name == "Char" else w.choice(narrower))
    return value(w, w.one(type_name, *_SUBTYPES.get(type_name, ())))


_SUBTYPES = {
    "Shape": ("Round", "Dot", "Box"),
    "Round": ("Dot", "Ring"),
    "List[BigInt]": ("Cons[BigInt]",),
    "Option[BigInt]": ("Some[BigInt]",),
}
