"""Implicit arguments: nesting, specificity, inheritance, companions and derived instances."""

_KEYS = ("Key", "Key", "Fine", "Plain")


def write(w):
    w.one(_ranked, _ranked, _derived)(w)


def _instance(w, name, type_name, uses_given):
    made = f"{'Plain' if type_name == 'Key' else type_name}({w.tag()})"
    if uses_given:
        return f"given {w.maybe(f'{name}: ', 0.8)}{type_name} = {made}"
    return f"implicit {w.one('val', 'def', 'lazy val')} {name}: {type_name} = {made}"


def _ranked(w):
    uses_given = w.chance(0.35)
    keyword = "using" if uses_given or w.chance(0.2) else "implicit"

    def instance(probability):
        name = w.one("a", "b", "c", "d", "e")
        return w.maybe(_instance(w, name, w.choice(_KEYS), uses_given), probability)

    w.add(
        "sealed abstract class Key { def id: Int }",
        "case class Plain(id: Int) extends Key",
        "case class Fine(id: Int) extends Key",
        f"object Key {{ {instance(0.8)} }}",
        f"object Extra {{ {instance(1)} }}",
        instance(0.5),
        instance(0.15),
        f"def read({keyword} key: Key): Int = key.id",
        f"def fallback({keyword} key: Fine = Fine({w.tag()})): Int = key.id",
    )
    for _ in range(2):
        use = w.one("read", "read", "read", "fallback", "implicitly[Key].id", "summon[Key].id")
        for _ in range(w.randint(0, 2)):
            use = w.one(
                f"{{ {instance(1)}; {use} }}",
                f"{{ {instance(1)}; {use} }}",
                f"{{ import Extra.{w.one('_', '_', 'given', '{given, *}')}; {use} }}",
                f"{{ val {w.one('a', 'b', 'c')}: Key = Plain({w.tag()}); {use} }}",
                f"{{ def inner({keyword} k: {w.choice(_KEYS)}): Int = {use}; "
                f"inner({'using ' * (keyword == 'using')}{w.one('Plain', 'Fine')}({w.tag()})) }}",
            )
        w.probe(use)


def _derived(w):
    """A type class, with instances of several degrees of generality."""
    instances = (
        "implicit val int: Rank[Int] = Rank({})",
        "implicit val big: Rank[BigInt] = Rank({})",
        "implicit def any[T]: Rank[T] = Rank({})",
        "implicit def list[T](implicit r: Rank[T]): Rank[List[T]] = Rank(r.id * 10 + {})",
        "implicit def anyList[T]: Rank[List[T]] = Rank({})",
        "implicit val ints: Rank[List[Int]] = Rank({})",
        "implicit def pair[A, B](implicit a: Rank[A], b: Rank[B]): Rank[(A, B)] = "
        "Rank(a.id * 100 + b.id * 10 + {})",
    )
    places = {"companion": [], "inherited": [], "open": []}
    for instance in w.some(instances, 4, 6):
        places[w.one("companion", "companion", "inherited", "open")].append(
            instance.format(w.tag())
        )
    parent = "; ".join(places["inherited"])
    w.add(
        "case class Rank[T](id: BigInt)",
        parent and f"sealed trait Low {{ {parent} }}",
        f"{parent and 'case '}object Rank {parent and 'extends Low '}"
        f"{{ {'; '.join(places['companion'])} }}",
        *places["open"],
        w.one(
            "def rank[T](x: T)(implicit r: Rank[T]): BigInt = r.id",
            "def rank[T](x: T)(using r: Rank[T]): BigInt = r.id",
            "def rank[T: Rank](x: T): BigInt = implicitly[Rank[T]].id",
        ),
    )
    for argument in w.some(("1", "BigInt(1)", "List(1)", "List(List(1))", "(1, List(2))"), 1, 2):
        w.probe(f"rank({argument})")
