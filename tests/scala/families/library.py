"""Chains of calls to the members of `List`, `Option`, `Set`, `Map` and `Bag`."""

import re

_PARAMETERS = "n: BigInt, xs: List[BigInt], s: Set[BigInt], m: Map[BigInt, BigInt]"

# Expressions by type: a Number, Truth, List, Option, Set, Map or Bag. `<N>` stands for a number,
# and so on. The first two of each have no holes.
_FORMS = {
    "N": "n; BigInt(1); <L>.size; <L>.head; <L>.last; <L>.apply(<N>); <L>.indexOf(<N>); "
    "<L>.count(_ > <N>); <L>.foldLeft(<N>)(_ - _); <L>.foldRight(<N>)(_ - _); <O>.get; "
    "<O>.getOrElse(<N>); <S>.size; <M>.apply(<N>); <M>.getOrElse(<N>, <N>); <B>.apply(<N>); "
    "<L>.indexWhere(_ < <N>); stainless.math.max(<N>, <N>); ListOps.sum(<L>)",
    "T": "true; xs.isEmpty; <L>.contains(<N>); <L>.forall(_ > <N>); <L>.exists(_ == <N>); "
    "(<L> == <L>); (<S> == <S>); (<M> == <M>); (<B> == <B>); (<O> == <O>); <O>.isDefined; "
    "<S>.subsetOf(<S>); <S>.contains(<N>); <M>.contains(<N>); <B>.isEmpty; <L>.isSuffixOf(<L>)",
    "L": "xs; List[BigInt](2, 0, 2); (<N> :: <L>); (<L> :+ <N>); (<L> ++ <L>); <L>.reverse; "
    "<L>.tail; <L>.init; <L>.take(<N>); <L>.drop(<N>); (<L> - <N>); (<L> -- <L>); (<L> & <L>); "
    "<L>.map(_ + <N>); <L>.filter(_ != <N>); <L>.flatMap(k => List(k, <N>)); <L>.unique; "
    "<L>.updated(<N>, <N>); <L>.slice(<N>, <N>); <L>.rotate(<N>); <L>.insertAt(<N>, <N>); "
    "<L>.insertAt(<N>, <L>); <L>.takeWhile(_ < <N>); <L>.scanLeft(<N>)(_ + _); <O>.toList; "
    "<L>.partition(_ > <N>)._2; <L>.zip(<L>).map(_._2); <L>.commonSuffix(<L>); "
    "(if (<T>) <L> else <L>)",
    "O": "xs.headOption; None[BigInt](); Some(<N>); <L>.lastOption; <L>.find(_ > <N>); "
    "<M>.get(<N>); <O>.map(_ * 2); <O>.filter(_ > <N>); <O>.orElse(<O>); <O>.flatMap(_ => <O>)",
    "S": "s; Set[BigInt](1, 1, 2); <L>.content; (<S> + <N>); (<S> - <N>); (<S> ++ <S>); "
    "(<S> & <S>); (<S> -- <S>); <S>.filter(_ > <N>); <O>.toSet; Set(<N>, <N>)",
    "M": "m; Map[BigInt, BigInt](); Map(<N> -> <N>, <N> -> <N>); <M>.updated(<N>, <N>); "
    "(<M> + (<N> -> <N>)); (<M> - <N>); (<M> ++ <M>); <L>.zip(<L>).toMap",
    "B": "Bag[BigInt](); Bag(n -> BigInt(2)); (<B> + <N>); (<B> ++ <B>); (<B> & <B>); "
    "(<B> -- <B>); Bag(<N> -> <N>, <N> -> <N>)",
}
# Members of Scala's own collections that these lack, and arguments of a wrong type.
_WRONG = ("xs.mkString", "xs.take(true)", "s.head", "xs ::: xs", "xs ++ s", "m.updated(n)", "Nil")


def write(w):
    for _ in range(3):
        w.function(w.mostly(_expression(w, w.choice([*_FORMS]), 2), *_WRONG), _PARAMETERS)
    w.probe(_expression(w, "T", 1), _PARAMETERS, claim="== true")


def _expression(w, kind, depth):
    forms = _FORMS[kind].split("; ")
    form = w.choice(forms[2:] if depth > 0 else forms[:2])
    return re.sub(r"<(\w)>", lambda hole: _expression(w, hole[1], depth - w.one(1, 1, 2)), form)
