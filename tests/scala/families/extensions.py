"""Extension methods and implicit classes, against each other and against real members."""

from tests.scala.typed_values import PARAMETERS, competing_types, fitting_value

# A receiver, its type, and members that Scala may or may not give it, with their arguments.
_RECEIVERS = (
    ("n", "BigInt", ("abs", "signum", "pow(2)", "min(2)", "gcd(4)", "bitLength", "twice", "toInt")),
    ("i", "Int", ("abs", "max(2)", "sign", "toLong", "compare(1)", "twice", "hashCode", "size")),
    ("'a'", "Char", ("toInt", "asDigit", "twice", "max(2)")),
    ("(i > 0)", "Boolean", ("compare(1)", "toInt", "twice")),
    ('"ab"', "String", ("length", "size", "indexOf(98)", "twice", "count(1)")),
    ("List(i)", "List[Int]", ("size", "head", "indexOf(1)", "sum", "twice", "max", "count(1)")),
    ("Some(i)", "Option[Int]", ("get", "getOrElse(9)", "size", "twice")),
    ("(i, 7)", "(Int, Int)", ("_2", "_3", "size", "head", "productArity", "twice")),
)


def write(w):
    w.one(_against_members, _against_own_members, _against_each_other)(w)


def _extension(w, receiver, signature):
    tag, generic = w.tag(), "[T]" * (receiver == "T")
    if w.chance(0.5):
        return f"extension {generic}(self: {receiver}) def {signature}: Int = {tag}"
    return f"implicit class Ops{tag}{generic}(self: {receiver}) {{ def {signature}: Int = {tag} }}"


def _against_members(w):
    for receiver, type_name, calls in w.some(_RECEIVERS, 1, 2):
        call = w.choice(calls)
        name, has_argument, _ = call.partition("(")
        w.add(_extension(w, type_name, name + (has_argument and "(k: Int)")))
        w.probe(f"{receiver}.{call}", PARAMETERS)


def _against_own_members(w):
    """An extension is tried if the member is missing, hidden, or does not fit the arguments."""
    own, added = (w.one("Int", "Long", "BigInt", "Boolean") for _ in range(2))
    member = f"{w.maybe('private ', 0.25)}def f(x: {own}): Int = {w.tag()}"
    place = w.one("parent", "case", "case", "none")
    extension = _extension(w, w.one("Item", "Thing"), f"f(x: {added})")
    in_companion = w.chance(0.3)
    w.add(
        f"sealed abstract class Thing {{ {member * (place == 'parent')} }}",
        f"case class Item() extends Thing {{ {member * (place == 'case')} }}",
        f"object Thing {{ {extension} }}" if in_companion else extension,
    )
    arguments = {"Int": "i", "Long": "2L", "BigInt": "n", "Boolean": "true"}
    w.probe(f"Item().f({arguments[added]})", PARAMETERS)
    w.probe(f"{w.one('Item()', '(Item(): Thing)')}.f({arguments[w.one(own, added)]})", PARAMETERS)


def _against_each_other(w):
    group = competing_types(w)
    receivers = w.some((*group, "T"), 2, 3)
    *outer, last = (_extension(w, it, "rank") for it in receivers)
    w.add(*outer)
    scope = w.one("same", "same", "block", "import")
    w.add({"same": last, "import": f"object More {{ {last} }}"}.get(scope))
    opening = {"block": f"{last}; ", "import": "import More._; "}.get(scope, "")
    for receiver in receivers[-2:]:
        w.probe(f"{{ {opening}({fitting_value(w, receiver, group)}).rank }}", PARAMETERS)
