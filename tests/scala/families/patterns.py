"""Nested patterns of every kind, with guards, extractors and cases that may be missing."""

_DEFINITIONS = """\
sealed abstract class Tree
case object Leaf extends Tree
case class One(value: Int) extends Tree
case class Two(left: Tree, right: Tree) extends Tree
enum Colour { case Red, Green; case Mixed(share: Int) }
val Limit: Int = 2
val lower: Int = 1
object Half { def unapply(i: Int): Option[Int] = if (i % 2 == 0) Some(i / 2) else None[Int]() }
object Odd { def unapply(i: Int): Boolean = i % 2 != 0 }"""

# Patterns by type. `<T>` stands for a pattern of the type `T`.
_FORMS = {
    "Int": ("0", "1", "-1", "Limit", "`lower`", "Half(<Int>)", "Odd()", "(0 | 3)", "(_: Int)"),
    "Boolean": ("true", "false"),
    "BigInt": ("BigInt(1)", "(_: BigInt)"),
    "Tree": (
        *("Leaf", "One(<Int>)", "Two(<Tree>, <Tree>)", "(<Tree> Two <Tree>)"),
        *("(_: Two)", "(Leaf | One(_))", "(_: Leaf.type)"),
    ),
    "Colour": ("Colour.Red", "(Colour.Red | Colour.Green)", "Colour.Mixed(<Int>)"),
    "List[Int]": ("Nil()", "Cons(<Int>, <List[Int]>)", "(<Int> :: <List[Int]>)", "(_: Cons[Int])"),
    "Option[Tree]": ("None()", "Some(<Tree>)"),
    "(Int, Boolean)": ("(<Int>, <Boolean>)",),
    "(Tree, BigInt)": ("(<Tree>, <BigInt>)",),
}
_WRONG = ("One(_, _)", "(One(v) | Two(v, _))", "Missing", "None", "Nil", "1", "'a'", "Two(v, v)")


def write(w):
    w.add(_DEFINITIONS)
    for _ in range(2):
        type_name = w.choice([*_FORMS, "Tree", "Int", "List[Int]"])
        if w.chance(0.15):
            numbers = []
            pattern = _pattern(w, type_name, 2, numbers)
            source = w.one("v", "(v: @unchecked)", "(v: @unchecked)")
            body = f"{{ val {pattern} = {source}; {w.one(*numbers, w.tag())} }}"
        else:
            cases = [_case(w, type_name) for _ in range(w.randint(1, 4))]
            cases.append(w.maybe(f"case {w.mostly('_', *_WRONG)} => {w.tag()}", 0.7))
            body = w.one("v match {{ {} }}", "List(v).map {{ {} }}.head").format(" ".join(cases))
        w.probe(body, f"v: {type_name}", "Int", claim=f"!= {w.randint(1, 4)}")


def _case(w, type_name):
    numbers = []
    pattern = _pattern(w, type_name, 2, numbers, is_whole=True)
    guard = numbers and w.maybe(f" if {w.one('', '6 / ')}{w.choice(numbers)} > 1", 0.4)
    return f"case {pattern}{guard or ''} => {w.one(w.tag(), *numbers)};"


def _pattern(w, type_name, depth, numbers, is_whole=False):
    """Adds the `Int` variables that it binds to `numbers`."""
    name = f"p{w.randrange(10**4)}"
    if depth < 0 or (not is_whole and w.chance(0.45)):
        if type_name != "Int":
            return "_"
        numbers.append(name)
        return name
    pattern, *holes = w.choice(_FORMS[type_name]).split("<")
    for hole in holes:
        inner, _, after = hole.partition(">")
        pattern += _pattern(w, inner, depth - 1, numbers) + after
    if w.chance(0.15):
        numbers += [name] * (type_name == "Int")
        return f"({name} @ {pattern})"
    return pattern
