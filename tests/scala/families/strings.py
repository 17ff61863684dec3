"""Members of `String`, interpolation, `toString`, `throw` and `wrapping`."""

import re

_PARAMETERS = "s: String, t: String, i: Int, n: BigInt, c: Char"
_CLASSES = """enum Colour { case Red, Green }
sealed trait Shape
case class Point(x: Int, label: String) extends Shape
case class Named(name: String) extends Shape { override def toString = "<" + name + ">" }
case object Nowhere extends Shape"""

# Expressions by type: a String, Int, Truth, or Any value to print. `<S>` stands for a string, and
# so on. The first three of each have no holes.
_FORMS = {
    "S": r"""s; t; "é😀\n"; (<S> + <A>); (<I> + <S>); (<A>).toString; <S>.concat(<S>);
    <S>.take(<I>); <S>.drop(<I>); <S>.substring(<I>); <S>.substring(<I>, <I>);
    <S>.bigSubstring(n); (<S> * 2); s"$s$$\t$c$n"; s"[${<I>}$"]"; raw"\n$t\\"; f"$i-$s";
    (if (<T>) <S> else throw new IllegalStateException(s))""",
    "I": """i; 1; 2; <S>.length; <S>.size; <S>.charAt(<I>).toInt; <S>.head.toInt; <S>.last.toInt;
    stainless.math.wrapping(<I> * 65536 - i); stainless.math.wrapping(-i / -1)""",
    "T": """s.isEmpty; t.nonEmpty; (s == t); (<S> == <S>); <S>.startsWith(<S>); <S>.endsWith(<S>);
    <S>.contains(<S>); <S>.contains(c); <S>.forall(_ < 'b'); (<S>.bigLength() > n)""",
    "A": """n; c; Colour.Green; <S>; <I>; <T>; (); (<I>, <S>); Point(<I>, <S>); n.pow(3); n.gcd(12);
    i.toByte; (i * 1L); (if (<T>) Named(<S>) else Nowhere: Shape)""",
}
_WRONG = ("s - t", "s.substring(n)", "s.concat(i)", 'throw "no"', 's"$missing"')


def write(w):
    w.add(_CLASSES)
    for _ in range(3):
        w.function(w.mostly(_expression(w, w.one("S", "S", "I", "T"), 2), *_WRONG), _PARAMETERS)
    w.probe(_expression(w, "T", 1), _PARAMETERS, claim="== true")


def _expression(w, kind, depth):
    forms = re.split(r";\s+", _FORMS[kind])
    form = w.choice(forms[2:] if depth > 0 else forms[:3])
    return re.sub(r"<(\w)>", lambda hole: _expression(w, hole[1], depth - 1), form)
