"""Type classes: the spellings of `given`, context bounds, imports and extension methods."""

_VALUES = {"Int": "n", "Boolean": "(n > 0)", "(Int, Boolean)": "(n, true)", "Box[Int]": "Box(n)"}


def write(w):
    extra = w.some(("Int", "Boolean"), 1, 2)
    w.add(
        "case class Box[T](item: T)",
        "trait Tag[T] { def of(x: T): Int; extension (x: T) def tagged: Int = of(x) }",
        f"object Tag {{\n{_indented(_given(w, it) for it in ('Int', 'Boolean'))}\n}}",
        f"object Extra {{\n{_indented(_given(w, it) for it in extra)}\n}}",
        w.maybe(_given(w, "Boolean"), 0.3),
        _derived(w, "[A: Tag, B: Tag]", "(A, B)", "summon[Tag[A]].of(x._1) + x._2.tagged"),
        _derived(w, w.one("[A: Tag]", "[A](using Tag[A])"), "Box[A]", "2 * tag(x.item)"),
        w.one(
            "def tag[T: Tag](x: T): Int = summon[Tag[T]].of(x)",
            "def tag[T](x: T)(using t: Tag[T]): Int = t.of(x)",
            "def tag[T](x: T)(using Tag[T]): Int = x.tagged",
            "def tag[T](using Tag[T])(x: T): Int = implicitly[Tag[T]].of(x)",
        ),
    )
    for _ in range(3):
        type_name = w.choice(list(_VALUES))
        value = _VALUES[type_name]
        use = w.one(f"tag({value})", f"summon[Tag[{type_name}]].of({value})")
        before = w.one(
            "",
            "import Extra.given",
            "import Extra.*",
            "import Extra.{given Tag[Int]}",
            _given(w, w.one("Int", "Boolean")),
        )
        w.probe(f"{{\n{_indented([before, use])}\n}}", "n: Int", "Int")


def _indented(members):
    return "\n".join(f"  {line}" for member in members for line in member.splitlines())


def _given(w, type_name):
    name = w.maybe(f"g{w.tag()}: ")
    return _instance(w, name, type_name, str(w.tag()))


def _derived(w, parameters, type_name, value):
    return _instance(w, f"{w.maybe(f'g{w.tag()}')}{parameters}: ", type_name, value)


def _instance(w, header, type_name, value):
    start, method = f"given {header}Tag[{type_name}]", f"def of(x: {type_name}): Int = {value}"
    return w.one(
        f"{start} with {{ {method} }}",
        f"{start} with\n  {method}",
        f"{start} = new Tag[{type_name}] {{ {method} }}",
        f"{start} = new Tag {{ {method} }}",
        f"{start} = new Tag[{type_name}]:\n  {method}",
    )
