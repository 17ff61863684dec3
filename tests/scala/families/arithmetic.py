"""Operators on integers of every width: precedence, signs, shifts, overflow and division."""

_PARAMETERS = {
    "Int": "a: Int, b: Int",
    "Long": "a: Long, b: Int",
    "Byte": "a: Byte, b: Short",
    "BigInt": "a: BigInt, b: BigInt",
}
_LITERALS = {
    "Int": ("0", "1", "-1", "7", "31", "32", "33", "Int.MaxValue", "Int.MinValue", "0x80000000"),
    "Long": ("1L", "-1L", "63", "64", "3", "Long.MinValue", "4294967296L", "Int.MaxValue"),
    "Byte": ("1", "-1", "8", "255", "'a'", "Byte.MinValue", "Short.MaxValue"),
    "BigInt": ("BigInt(0)", "BigInt(-7)", "BigInt(3)", 'BigInt("18446744073709551616")', "2"),
}
_ARITHMETIC = ("+", "-", "*", "/", "%")
_BITS = ("&", "|", "^", "<<", ">>", ">>>")


def write(w):
    for _ in range(2):
        kind = w.one("Int", "Int", "Long", "Byte", "BigInt", "BigInt")
        claim = w.one(">= 0", "!= 1", "<= a", "!= b")
        w.probe(_expression(w, kind, 2), _PARAMETERS[kind], claim=claim)


def _expression(w, kind, depth):
    if depth == 0:
        return w.one("a", "b") if w.chance(0.6) else w.choice(_LITERALS[kind])
    left, right = _expression(w, kind, depth - 1), _expression(w, kind, w.randint(0, depth - 1))
    operator = w.choice(_ARITHMETIC + (() if kind == "BigInt" else _BITS))
    if operator in "*/%" and kind != "BigInt":
        right = w.choice(_LITERALS[kind])  # products of unknown bit vectors only spend solver time
    if kind == "BigInt":
        own = (f"((a - {left}) mod {right})", f"(a - {left}).abs", f"(a {w.one('min', 'max')} b)")
    else:
        own = (
            f"(~({left}))",
            f"Math.abs(a - {left})" if kind == "Int" else f"(+({left}))",
            f"({left}).{w.one('toByte', 'toShort', 'toInt', 'toLong', 'toChar')}",
        )
    return w.one(
        f"{left} {operator} {right}",
        f"{left} {operator} {right}",
        f"({left} {operator} {right})",
        f"({left}).{operator}({right})",
        f"(-({left}))",
        f"(if (({left}) {w.one('<', '<=', '==', '!=', '>')} ({right})) a else a - b)",
        w.choice(own),
        w.mostly(f"({left} - {right})", f"(!{left})", f"({left} && {right})", f"({left} >>> a)"),
    )
