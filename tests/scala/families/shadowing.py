"""Binders of every kind that reuse a few names, and references that come before a definition."""

_NAMES = ("x", "y", "z")


def write(w):
    w.add(*(f"{w.one('val', 'def')} {name}: BigInt = {100 * w.tag()}" for name in _NAMES))
    if w.chance(0.3):
        field, member = w.some(_NAMES, 2, 2)
        w.add(
            f"case class Holder({field}: BigInt) {{",
            f"  def {member}: BigInt = {w.tag()}",
            f"  def get({w.choice(_NAMES)}: BigInt): BigInt = {_scoped(w, 2)} + this.{field}",
            "}",
        )
        w.probe("Holder(x).get(7)", "x: BigInt", claim="> 0")
    for _ in range(2):
        w.probe(_scoped(w, 3), f"{w.choice(_NAMES)}: BigInt", "BigInt", w.one("> 0", "!= 300"))


def _scoped(w, depth):
    a, b = w.some(_NAMES, 2, 2)
    if depth == 0:
        return w.one(a, f"({a} + {b})", f"({a} - {b} * 2)", f"(Generated.{a} + {a})")
    body, other = _scoped(w, depth - 1), _scoped(w, 0)
    fresh = f"BigInt({w.tag()})"
    # A `val` is in scope in its own block from the start, so most take their value from outside.
    early = w.mostly(fresh, other)
    return w.one(
        f"{{ val {a}: BigInt = {early}; {body} }}",
        f"{{ val t = {other}; {{ val {a} = t + 1; {body} }} }}",
        f"{{ val t = {other}; def {a}: BigInt = {fresh}; t + {body} }}",
        f"{{ val t = {early}; lazy val {a}: BigInt = {fresh}; t + {body} }}",
        f"{{ val ({a}, {w.mostly(b, a)}) = ({early}, {fresh}); {body} }}",
        f"{{ def g({a}: BigInt): BigInt = {body}; g({other}) }}",
        f"{{ def g: BigInt = {other}; (({a}: BigInt) => g + {body})({fresh}) }}",
        f"(({a}: BigInt, {b}: BigInt) => {body})({other}, {fresh})",
        f"(({other}, {fresh}) match {{ case ({a}, {b}) => {body} }})",
        f"({other} match {{ case `{a}` => {fresh}; case {b} => {body} }})",
        f"(for ({a} <- Some({other}); {b} = {a} + 1) yield {body}).get",
        f"List({other}).foldLeft({fresh})(({a}, {b}) => {body})",
        f"({{ val {a} = {fresh}; {a} }} + {body})",
    )
