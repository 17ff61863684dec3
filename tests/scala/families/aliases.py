"""Mutable objects under several names. Much of it is refused; the rest must agree with the JVM."""

_DEFINITIONS = """\
case class Box(var v: BigInt) { def bump(): Box = { v += 1; this } }
case class Two(var left: Box, right: Box)
def fill(b: Box, v: BigInt): Unit = b.v = v
def both(a: Box, b: Box): Unit = { a.v += 1; b.v *= 2 }
def renew(t: Two): Unit = t.left = Box(t.left.v + 10)
def renewIf(t: Two, c: Boolean): Unit = { t.left.v += 3; if (c) t.left = Box(20) }
def keep(t: Two, b: Box): Unit = t.left = b
def take(t: Two): Box = { val was = t.left; t.left = Box(30); was }
def trade(s: Two, t: Two): Unit = { val was = s.left; s.left = t.left; t.left = was }
def leftOf(t: Two): Box = t.left
def at(row: Array[Box], i: Int): Box = row(i)
def either(c: Boolean, a: Box, b: Box): Box = if (c) a else b
def wrap(b: Box): Two = Two(b, Box(40))
def same[T](x: T): T = x"""


def write(w):
    w.add(_DEFINITIONS)
    for _ in range(6):
        w.function(_Function(w).text(), "c: Boolean, d: Boolean", "List[BigInt]")


class _Function:
    def __init__(self, w):
        self.w = w
        self.names = {"Box": ["a", "b"], "Two": ["t"], "Row": ["row"]}
        self.vars = []

    def text(self):
        w = self.w
        lines = [
            "val i = if (c) 0 else 1; val j = if (d) 0 else 1",
            "val a = Box(1); val b = Box(2); val t = Two(Box(3), Box(4))",
            "val row = Array(Box(5), Box(6)); def run(f: Box => Unit, x: Box): Unit = f(x)",
            *(self.definition() for _ in range(w.randint(0, 2))),
            *(self.line() for _ in range(w.randint(1, 4))),
        ]
        parts = {"Box": ["{}.v"], "Two": ["{}.left.v", "{}.right.v"], "Row": ["{}(0).v", "{}(1).v"]}
        reads = [it.format(n) for kind, ns in self.names.items() for n in ns for it in parts[kind]]
        lines.append(f"List({', '.join(w.some(reads, 3, 20))})")
        return "{\n  " + ";\n  ".join(lines) + "\n}"

    def line(self):
        return self.definition() if self.w.chance(0.25) else self.statement(2)

    def definition(self):
        w = self.w
        kind, name = w.one("Box", "Box", "Box", "Two", "Row"), f"x{w.tag()}"
        value, is_var = self.value(kind, 2), kind == "Box" and w.chance(0.3)
        self.names[kind].append(name)
        self.vars += [name] * is_var
        return f"{'var' if is_var else 'val'} {name} = {value}"

    def value(self, kind, depth):
        w = self.w
        if depth == 0 or w.chance(0.4):
            return w.choice(self.names[kind])
        box, other, two, row = (self.value(it, depth - 1) for it in ("Box", "Box", "Two", "Row"))
        index, test, fresh = w.one("0", "1", "i", "j"), w.one("c", "d"), f"Box({w.tag() + 50})"
        choice = f"(if ({test}) {self.value(kind, depth - 1)} else {self.value(kind, depth - 1)})"
        options = {
            "Two": [
                f"Two({box}, {fresh})",
                f"Two({box}, {other})",
                f"wrap({box})",
                f"{two}.copy()",
            ],
            "Row": [
                f"Array({box}, {other})",
                f"{row}.clone()",
                f"Array.fill[Box](2)({w.one(box, fresh)})",
            ],
            "Box": [
                *(fresh, f"{two}.left", f"{two}.right", f"{row}.apply({index})") * 2,
                *(f"leftOf({two})", f"at({row}, {index})", f"take({two})", f"{box}.bump()"),
                *(f"either({test}, {box}, {other})", f"same({box})", f"({box}, {other})._2"),
                f"({two} match {{ case Two(l, r) => if (l.v > 3) l else r }})",
                f"(if ({test}) Some[Box]({box}) else None[Box]()).getOrElse({other})",
                f"List[Box]({box}).head",
            ],
        }
        return w.one(choice, *options[kind])

    def statement(self, depth):
        w = self.w
        box, other, two, second, row = (
            self.value(it, 1) for it in ("Box", "Box", "Two", "Two", "Row")
        )
        index, test, name = w.one("0", "1", "i", "j"), w.one("c", "d"), f"k{w.tag()}"
        options = [
            *(f"{box}.v += {w.tag() * 100}", f"fill({box}, {w.tag() * 100})") * 4,
            *(f"{two}.left = {box}", f"{row}.update({index}, {box})") * 2,
            *(f"both({box}, {other})", f"renew({two})", f"renewIf({two}, {test})"),
            *(f"keep({two}, {box})", f"trade({two}, {second})", f"swap({row}, i, row, j)"),
            f"run(x => x.v += 7, {box})",
            *(f"{it} = {box}" for it in self.vars * 2),
        ]
        if depth and w.chance(0.4):
            first, last = self.statement(depth - 1), self.statement(depth - 1)
            options = [
                f"if ({test}) {{ {first} }} else {{ {last} }}",
                f"if ({test}) {{ {first}; {last} }}",
                f"for ({name} <- 0 until 2) {{ {first}; {last} }}",
                f"def {name}(): Unit = {{ {first} }}; {name}(); {last}; {name}()",
            ]
        return w.choice(options)
