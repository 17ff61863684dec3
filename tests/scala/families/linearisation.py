"""Traits that are mixed in any order, with `super`, abstract overrides and parameters."""


def write(w):
    has_body = w.chance(0.6)
    sealed = w.maybe("sealed ", 0.2)
    w.add(
        f"{sealed}trait Root {{ def f(x: BigInt): BigInt{f' = x + {w.tag()}' * has_body} }}",
        f"{sealed}abstract class Base(val k: BigInt) extends Root {{\n"
        f"  {'override ' * has_body}def f(x: BigInt): BigInt = x * k + {w.tag()}\n"
        f"  {w.maybe('final ')}def g: BigInt = f(k)\n}}",
    )
    traits = []
    for name in "ABCD"[: w.randint(2, 4)]:
        parents = " with ".join(w.some(traits, 0, 2)) or "Root"
        body = w.one(f"super.f(x + {w.tag()})", f"10 * super.f(x) + {w.tag()}", f"x - {w.tag()}")
        modifiers = "override" if has_body else "abstract override"
        method = w.maybe(f"{modifiers} def f(x: BigInt): BigInt = {body}", 0.85)
        w.add(f"trait {name} extends {parents} {{ {method} }}")
        traits.append(name)
    for name in ("P", "Q"):
        mixed = "".join(f" with {it}" for it in w.some(traits, 1, 3))
        own = w.maybe(f"override def f(x: BigInt): BigInt = super.f(x) * {w.tag()}", 0.4)
        kind = w.one("case class", "class", "final class")
        w.add(f"{kind} {name}(n: BigInt) extends Base(n + {w.tag()}){mixed} {{ {own} }}")
        made = f"{w.maybe('new ')}{name}(a)"
        w.probe(w.one(f"{made}.f(b)", f"({made}: Root).f(b)", f"{made}.g"), "a: BigInt, b: BigInt")
    mixed = "".join(f" with {it}" for it in w.some(traits, 1, 3))
    w.probe(f"(new Base(a){mixed}).f(1)", "a: BigInt")
    w.probe("(if (c) new P(a) else new Q(a): Base).k", "c: Boolean, a: BigInt")
