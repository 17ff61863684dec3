"""The formulas of a projection in the paper's notation. Every list in them has a name."""

from __future__ import annotations

from collections.abc import Mapping

from consequent.ide.reasons.terms import comparison
from consequent.ir.expressions import Op
from consequent.ir.sorts import Kind
from consequent.smt.terms import Operator, Term, Terms

_INFIX = {
    Operator.AND: "∧",
    Operator.OR: "∨",
    Operator.PRODUCT: "·",
    Operator.DIV: "div",
    Operator.MOD: "mod",
    Operator.UNION: "∪",
    Operator.INTERSECTION: "∩",
    Operator.DIFFERENCE: "∖",
}
_FUNCTIONS = {Operator.CONTENT: "τ", Operator.SUFFIXES: "σ", Operator.HEADS: "heads"}
_SIGNS = {Op.EQUALS: "=≠", Op.AT_MOST: "≤>", Op.LESS: "<≥", Op.AT_LEAST: "≥<"}  # and negated
_RELATIONS = frozenset({Operator.EQUAL, Operator.AT_MOST, Operator.MEMBER, Operator.IS_SUFFIX})


class Notation:
    def __init__(self, terms: Terms, names: Mapping[Term, str]) -> None:
        self._terms = terms
        self._names = names

    def show(self, term: Term) -> str:
        if term in self._names:
            return self._names[term]
        head, args = term.head, term.args
        if head is Operator.OR and any(arg.head is Operator.NOT for arg in args):
            return self._implication(args)
        if head in _INFIX:
            return f" {_INFIX[head]} ".join(self._operand(arg, head) for arg in args)
        if head in _FUNCTIONS:
            return f"{_FUNCTIONS[head]}({self.show(args[0])})"
        if head in _RELATIONS:
            return self._relation(term, is_negated=False)
        return self._other(term)

    def _other(self, term: Term) -> str:
        args, listed = term.args, ", ".join(map(self.show, term.args))
        match term.head:
            case Operator.NOT if args[0].head in _RELATIONS and args[0] not in self._names:
                return self._relation(args[0], is_negated=True)
            case Operator.NOT:
                return f"¬{self._operand(args[0])}"
            case Operator.BOOLEAN:
                return "true" if term.data else "false"
            case Operator.INTEGER if term.sort.kind is not Kind.STRING:
                return str(term.data)
            case Operator.SUM:
                return self._sum(list(zip(term.data[1], args, strict=True)), term.data[0])
            case Operator.ITE:
                return "if {} then {} else {}".format(*map(self.show, args))
            case Operator.NIL:
                return "Nil"
            case Operator.ELEMENTS:
                return f"{{{listed}}}" if args else "∅"
            case Operator.SIZE:
                return f"|{listed}|"
            case Operator.AUXILIARY:
                return f"{term.data}({listed})"
        return "…"

    def _operand(self, term: Term, parent: Operator | None = None) -> str:
        text = self.show(term)
        inner = term.args[0] if term.head is Operator.NOT else term
        is_loose = inner.head in (*_INFIX, *_RELATIONS, Operator.SUM, Operator.ITE)
        binds_tighter = parent in (Operator.AND, Operator.OR) and inner.head in _RELATIONS
        is_bare = term in self._names and " " not in text
        return f"({text})" if is_loose and not (binds_tighter or is_bare) else text

    def _implication(self, parts: tuple[Term, ...]) -> str:
        premises = [part.args[0] for part in parts if part.head is Operator.NOT]
        conclusions = [part for part in parts if part.head is not Operator.NOT]
        if not conclusions:
            conclusions = [self._terms.not_(premises.pop())]
        premise, conclusion = self._terms.and_(*premises), self._terms.or_(*conclusions)
        return f"{self.show(premise)} → {self.show(conclusion)}"

    def _relation(self, atom: Term, *, is_negated: bool) -> str:
        if (found := comparison(self._terms, atom)) is not None:
            sides = self._sum(found.left, 0), self._sum(found.right, found.constant)
            return f" {_SIGNS[found.op][is_negated]} ".join(sides)
        left, right = atom.args
        sign = "≠" if is_negated else "="
        if atom.head is Operator.MEMBER:
            sign = "∉" if is_negated else "∈"
        elif atom.head is Operator.IS_SUFFIX:
            sign = "⪯"
        elif left.head in (Operator.NIL, Operator.ELEMENTS) and not left.args:
            left, right = right, left
        if left.head is Operator.DIFFERENCE and right is self._terms.empty(left.sort):
            (left, right), sign = left.args, "⊆"
        if left.sort.kind is Kind.BOOLEAN and atom.head is Operator.EQUAL:
            text = f"{self._operand(left)} ⇔ {self._operand(right)}"
            return f"¬({text})" if is_negated else text
        text = f"{self.show(left)} {sign} {self.show(right)}"
        return f"¬({text})" if is_negated and sign in "⪯⊆" else text

    def _sum(self, parts: list[tuple[int, Term]], constant: int) -> str:
        pieces = [
            (factor < 0, f"{'' if abs(factor) == 1 else f'{abs(factor)}·'}{self._operand(part)}")
            for factor, part in sorted(parts, key=lambda pair: pair[0] < 0)
        ]
        if constant or not pieces:
            pieces.append((constant < 0, str(abs(constant))))
        text = "".join(f" {'−' if is_negative else '+'} {piece}" for is_negative, piece in pieces)
        return text[3:] if text.startswith(" +") else f"−{text[3:]}"
