"""`while` and `for` loops over numbers, lists and arrays, with `return` and local functions."""

_RANGES = (
    *("0 until m", "1 to m", "m until 0 by -1", "m to 0 by -2", "0 to 7 by (m + 1)"),
    *("Int.MaxValue - 1 to Int.MaxValue", "a.indices", "a", "List(m, 2, 5)", "m until 2"),
)


def write(w):
    for _ in range(2):
        lines = [
            "val m = (n % 4 + 4) % 4",
            "var s = BigInt(1); var u = BigInt(0); val a = Array(3, 1, 4, 1)",
            "def add(k: Int): Unit = { u += s; s += k }",
            *(_statement(w, 3, ["m"]) for _ in range(2)),
            "List(s, u, BigInt(a(0)), BigInt(a(1)), BigInt(a(2)), BigInt(a(3)))",
        ]
        w.function("{\n  " + ";\n  ".join(lines) + "\n}", "n: Int", "List[BigInt]")


def _statement(w, depth, numbers):
    x, y, name = w.choice(numbers), w.choice(numbers), f"i{w.tag()}"
    test = w.one(f"{x} > {y}", f"{x} % 2 == 0", "s % 3 == 0", f"a({x} & 3) > 2")
    if depth == 0:
        return w.one(
            f"s = s * 2 + {x}",
            f"add({x})",
            f"a({x} & 3) = {y} & 15",
            f"a({x} & 3) += 1",
            f"swap(a, {x} & 3, a, {y} & 3)",
            f"if ({test}) return List(s, u, BigInt({x}))",
        )
    first, last = (_statement(w, w.randint(0, depth - 1), [*numbers, name]) for _ in range(2))
    guard = w.maybe(f" if {name} != 1", 0.3)
    inner, other = (_statement(w, w.randint(0, depth - 1), numbers) for _ in range(2))
    return w.one(
        f"var {name} = 0; while ({name} < m) {{ {first}; {name} += 1; {last} }}",
        f"var {name} = 3; while ({{ {name} -= 1; u += 1; {name} >= 0 }}) {{ {first} }}",
        f"for ({name} <- {w.choice(_RANGES)}{guard}) {{ {first}; {last} }}",
        f"for ({name} <- 0 until 2; {name}b <- {name} to 2) {{ {first}; s += {name}b }}",
        f"List(1, {x}).foreach {{ {name} => s = s * 3 - {name} }}",
        f"if ({test}) {{ {inner} }} else {{ {other} }}",
        f"({x} & 3) match {{ case 0 => {inner}; case 1 => {other}; case _ => () }}",
    )
