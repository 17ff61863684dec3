"""Terms in mathematical notation, with the user's names."""

from __future__ import annotations

from collections.abc import Mapping

from consequent.ir.program import bare_name
from consequent.ir.sorts import TUPLE, Kind
from consequent.smt.terms import INTEGER_KINDS, Operator, Term, Terms

_INFIX = {
    Operator.AND: "∧",
    Operator.OR: "∨",
    Operator.PRODUCT: "·",
    Operator.DIV: "div",
    Operator.MOD: "mod",
    Operator.CONS: "::",
    Operator.APPEND: "++",
    Operator.UNION: "∪",
    Operator.INTERSECTION: "∩",
    Operator.DIFFERENCE: "∖",
}
_MEMBERS = {
    Operator.HEAD: "head",
    Operator.TAIL: "tail",
    Operator.LENGTH: "length",
    Operator.REVERSE: "reverse",
    Operator.KEYS: "keySet",
}
_FUNCTIONS = {Operator.CONTENT: "τ", Operator.SUFFIXES: "σ", Operator.HEADS: "heads"}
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
        if head in _MEMBERS:
            return f"{self._operand(args[0])}.{_MEMBERS[head]}"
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
            case Operator.SUFFIX_AT if args[1].head is Operator.SHARED:
                return " ⊓ ".join(map(self._operand, args[1].args))
            case Operator.ELEMENTS:
                return f"{{{listed}}}" if args else "∅"
            case Operator.SIZE:
                return f"|{listed}|"
            case Operator.AUXILIARY:
                return f"{term.data}({listed})"
            case Operator.CALL:
                return f"{bare_name(term.data[0])}({listed})"
            case Operator.CONSTRUCT:
                return f"{'' if term.data == TUPLE else bare_name(term.data)}({listed})"
            case Operator.SELECT:
                return f"{self._operand(args[0])}._{term.data[1] + 1}"
            case Operator.APPLY | Operator.LOOKUP:
                return f"{self._operand(args[0])}({', '.join(map(self.show, args[1:]))})"
        return "…"

    def _operand(self, term: Term, parent: Operator | None = None) -> str:
        text = self.show(term)
        inner = term.args[0] if term.head is Operator.NOT else term
        is_loose = inner.head in (
            *_INFIX,
            *_RELATIONS,
            Operator.SUM,
            Operator.ITE,
            Operator.SUFFIX_AT,
        )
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
        if atom.head is Operator.AT_MOST:
            return self._comparison(atom.args[0], atom.data, ">" if is_negated else "≤")
        left, right = atom.args
        sign = "≠" if is_negated else "="
        if atom.head is Operator.MEMBER:
            sign = "∉" if is_negated else "∈"
        elif atom.head is Operator.IS_SUFFIX:
            sign = "⪯"
        elif left.sort.kind in INTEGER_KINDS and left.sort.kind is not Kind.STRING:
            return self._comparison(self._terms.subtract(left, right), 0, sign)
        elif left.head in (Operator.NIL, Operator.ELEMENTS) and not left.args:
            left, right = right, left
        if left.head is Operator.DIFFERENCE and right is self._terms.empty(left.sort):
            (left, right), sign = left.args, "⊆"
        if left.sort.kind is Kind.BOOLEAN and atom.head is Operator.EQUAL:
            text = f"{self._operand(left)} ⇔ {self._operand(right)}"
            return f"¬({text})" if is_negated else text
        text = f"{self.show(left)} {sign} {self.show(right)}"
        return f"¬({text})" if is_negated and sign in "⪯⊆" else text

    def _comparison(self, total: Term, limit: int, sign: str) -> str:
        """Each term stands on the side where it is positive, and the constant on the right."""
        parts = [(1, total)]
        if total.head is Operator.SUM:
            parts, limit = list(zip(total.data[1], total.args, strict=True)), limit - total.data[0]
        if sign in "=≠" and parts[0][0] < 0:
            parts, limit = [(-factor, part) for factor, part in parts], -limit
        if limit == -1 and sign in "≤>":
            limit, sign = 0, "<" if sign == "≤" else "≥"
        left = self._sum([(factor, part) for factor, part in parts if factor > 0], 0)
        right = self._sum([(-factor, part) for factor, part in parts if factor < 0], limit)
        return f"{left} {sign} {right}"

    def _sum(self, parts: list[tuple[int, Term]], constant: int) -> str:
        pieces = [
            (factor < 0, f"{'' if abs(factor) == 1 else f'{abs(factor)}·'}{self._operand(part)}")
            for factor, part in sorted(parts, key=lambda pair: pair[0] < 0)
        ]
        if constant or not pieces:
            pieces.append((constant < 0, str(abs(constant))))
        text = "".join(f" {'−' if is_negative else '+'} {piece}" for is_negative, piece in pieces)
        return text[3:] if text.startswith(" +") else f"−{text[3:]}"
