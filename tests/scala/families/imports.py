"""Imports in nested scopes: wildcards, names, renaming and hiding, against local definitions."""

_NAMES = ("k", "max")
_OBJECTS = ("A", "B", "A.Deep")


def write(w):
    def members(probability):
        return "; ".join(_definition(w, it) for it in _NAMES if w.chance(probability))

    w.add(
        f"object A {{ {members(1)}; object Deep {{ {members(1)} }} }}",
        f"object B {{ {members(1)} }}",
        w.maybe(members(0.5), 0.25),
        w.maybe(_import(w, w.choice(_NAMES)), 0.6),
    )
    name = w.choice(_NAMES)
    expression = "k" if name == "k" else "max(0, -1)"
    for _ in range(w.randint(1, 3)):
        statements = [_statement(w, name) for _ in range(w.one(1, 1, 2))]
        expression = f"{{ {'; '.join(statements)}; {expression} }}"
    w.probe(expression, w.maybe("k: Int", 0.1))


def _definition(w, name):
    if name == "k":
        return f"{w.one('def', 'val')} k: Int = {w.tag()}"
    return f"def max(a: Int, b: Int): Int = {w.tag()}"


def _statement(w, name):
    return _definition(w, name) if w.chance(0.12) else _import(w, name)


def _import(w, name):
    source = w.choice(_OBJECTS)
    if name == "max" and w.chance(0.25):
        source = "stainless.math"
    return "import " + w.one(
        f"{source}._",
        f"{source}.*",
        f"{source}.{name}",
        f"{source}.{{{name}}}",
        f"{source}.{{{name} => _, _}}",
        f"{source}.{{{name} as other, *}}",
        f"{source}.{{{name} => other}}, B._",
        "A._, Deep._",
        f"A.{{Deep => D}}, D.{name}",
        w.mostly(f"{source}._", f"{source}.missing", "Deep._"),
    )
