"""`private` and `protected` members, seen from companions, subclasses, siblings and outside."""


def write(w):
    w.one(_in_classes, _in_classes, _in_objects, _of_constructors)(w)


def _in_classes(w):
    modifier = w.one("", "private ", "private ", "protected ", "private[Generated] ")
    kind = w.one("def", "val")
    own = w.maybe(f"{w.one('override ', 'private ', '')}{kind} limit: Int = {w.tag()}; ", 0.25)
    inside = w.one("limit", "limit", "this.limit", "Child().limit", "(this: Parent).limit")
    w.add(
        w.maybe(f"def limit: Int = {w.tag()}", 0.7 if modifier == "private " else 0.1),
        f"sealed {w.one('trait', 'abstract class')} Parent {{",
        f"  {modifier}{kind} limit: Int = {w.tag()}",
        "  def fromParent: Int = limit",
        "}",
        "object Parent { def fromCompanion(p: Parent): Int = p.limit }",
        f"case class Child() extends Parent {{ {own}def fromChild: Int = {inside} }}",
    )
    w.probe("Child().fromChild")
    w.probe(w.one("Child().fromParent", "Parent.fromCompanion(Child())", "Child().limit"))


def _in_objects(w):
    def modifier():
        return w.one("", "", "private ", "private[Outer] ", "private[Generated] ", "protected ")

    w.add(
        f"object Spare {{ def k: Int = {w.tag()} }}",
        "object Outer {",
        f"  {w.maybe('private ', 0.15)}object Inner {{",
        f"    {modifier()}def k: Int = {w.tag()}",
        f"    {modifier()}def f(x: Int): Int = {w.tag()}",
        f"    def f(x: Long): Int = {w.tag()}",
        "    def within: Int = f(1) * 10 + k",
        "  }",
        f"  def beside: Int = {w.one('Inner.f(1)', 'Inner.within', 'Inner.k')}",
        "}",
    )
    w.probe("Outer.beside")
    imported = "{ import Spare._; { import Outer.Inner._; k } }"
    w.probe(w.one("Outer.Inner.f(1)", "Outer.Inner.f(1)", "Outer.Inner.k", imported, imported))


def _of_constructors(w):
    constructor = w.maybe("private ")
    field = w.one("", "", "private val ", "protected val ")
    w.add(
        f"case class Even {constructor}({field}n: Int) {{ def half: Int = n / 2 }}",
        "object Even {",
        "  def make(k: Int): Even = new Even(k & -2)",
        w.maybe(f"  def apply(n: {w.one('Int', 'Long')}): Even = new Even({2 * w.tag()})", 0.4),
        "}",
    )
    use = w.one(
        "Even.make(i).half",
        "Even(i).half",
        "new Even(i).half",
        "Even.make(i).n",
        "Even.make(i).copy(3).half",
        "Even.make(i) match { case Even(k) => k }",
    )
    w.probe(use, "i: Int")
