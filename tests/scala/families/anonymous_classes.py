"""Open, anonymous and local classes, and which definition each name in them means."""


def write(w):
    w.add(
        "trait Op { self =>\n"
        "  def run(x: BigInt): BigInt\n"
        f"  def base: BigInt = {w.tag()}\n"
        "  def after(first: Op): Op = new Op {\n"
        f"    def run(x: BigInt): BigInt = {w.one('self', 'Op.this')}.run(first.run(x))"
        f" + {w.one('base', 'self.base', 'first.base')}\n"
        f"    {w.maybe(f'override def base: BigInt = {w.tag()}')}\n"
        "  }\n}",
        "case class Times(k: BigInt) extends Op { def run(x: BigInt): BigInt = k * x }",
        f"val k: BigInt = {w.tag()}",
        f"def shift(x: BigInt): BigInt = x + {w.tag()}",
    )
    for name in ("first", "second"):
        w.add(f"def {name}({w.one('k', 'a')}: BigInt, b: BigInt): Op = {{ {_maker(w)} }}")
    for _ in range(3):
        one, other = (w.one("first(a, 2)", "second(3, a)", "Times(a)") for _ in range(2))
        op = w.one(one, f"{one}.after({other})", f"(if (a > 0) {one} else {other})")
        test = f"(({op}: Op) match {{ case Times(n) => n; case o => o.run(a) }})"
        w.probe(w.one(f"{op}.run(a)", f"{op}.base", test), "a: BigInt", "BigInt")


def _maker(w):
    before = w.some(
        (
            f"val c{w.maybe(': BigInt')} = b * {w.tag()}",
            f"def shift(x: BigInt): BigInt = x * b + {w.tag()}",
            f"val x: BigInt = {w.tag()}",
        ),
        0,
        3,
    )
    names = ["x", "k", "b", "base", "shift(x)", *["c"] * any("val c" in it for it in before)]
    own = w.maybe(w.one(f"override def base: BigInt = {w.choice(names[1:3])} + 1", "val d = b"))
    members = f"def run(x: BigInt): BigInt = {' + '.join(w.some(names, 1, 3))}; {own}"
    made = w.one(
        f"new Op {{ {members} }}",
        f"new Op {{ {members} }}",
        f"{w.one('case class', 'class')} Local(n: BigInt) extends Op {{ {members} }}; Local(b)",
    )
    return "; ".join([*before, made])
