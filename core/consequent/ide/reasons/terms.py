"""The solver's terms as Scala, by way of core expressions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from consequent.ide.reasons.result import ELIDED
from consequent.ide.scala import Printer
from consequent.ide.vocabulary import Vocabulary, variables_of
from consequent.ir.expressions import (
    Apply,
    Branch,
    Call,
    Cond,
    Construct,
    Expr,
    Is,
    Literal,
    Op,
    Primitive,
    Select,
    Var,
    children,
)
from consequent.ir.formulas import NOWHERE, apply, conjunction, disjunction, negation, number, test
from consequent.ir.sorts import BIG_INT, BOOLEAN, CHAR, Kind, Sort
from consequent.prover.symbolic_run import SymbolicRun
from consequent.records import record
from consequent.smt.terms import INTEGER_KINDS, Operator, Term, Terms, split_conses

_PRIMITIVES = {
    Operator.PRODUCT: Op.MULTIPLY,
    Operator.DIV: Op.DIVIDE,
    Operator.MOD: Op.MODULO,
    Operator.NIL: Op.LIST,
    Operator.HEAD: Op.HEAD,
    Operator.TAIL: Op.TAIL,
    Operator.LENGTH: Op.LENGTH,
    Operator.APPEND: Op.APPEND,
    Operator.REVERSE: Op.REVERSE,
    Operator.IS_SUFFIX: Op.IS_SUFFIX,
    Operator.CONTENT: Op.CONTENT,
    Operator.SUFFIXES: Op.SUFFIXES,
    Operator.HEADS: Op.HEADS,
    Operator.ELEMENTS: Op.SET,
    Operator.UNION: Op.UNION,
    Operator.INTERSECTION: Op.INTERSECTION,
    Operator.DIFFERENCE: Op.DIFFERENCE,
    Operator.FILTER: Op.FILTER,
    Operator.SIZE: Op.SIZE,
    Operator.LOOKUP: Op.LOOKUP,
    Operator.KEYS: Op.KEYS,
}
_CONSTANTS = (Operator.INTEGER, Operator.BOOLEAN, Operator.NIL)

Summands = list[tuple[int, Term]]  # each with its factor


@record
class Comparison:
    """`left` against `right + constant`. Every factor is positive."""

    left: Summands
    op: Op
    right: Summands
    constant: int


def comparison(terms: Terms, atom: Term) -> Comparison | None:
    """A bound or an equation between numbers, with each term on the side where it is positive."""
    if atom.head is Operator.AT_MOST:
        total, limit, op = atom.args[0], atom.data, Op.AT_MOST
    elif atom.head is Operator.EQUAL and atom.args[0].sort.kind in INTEGER_KINDS - {Kind.STRING}:
        total, limit, op = terms.subtract(*atom.args), 0, Op.EQUALS
    else:
        return None
    parts = [(1, total)]
    if total.head is Operator.SUM:
        parts, limit = list(zip(total.data[1], total.args, strict=True)), limit - total.data[0]
    if op is Op.EQUALS and parts[0][0] < 0:
        parts, limit = [(-factor, part) for factor, part in parts], -limit
    left = [(factor, part) for factor, part in parts if factor > 0]
    right = [(-factor, part) for factor, part in parts if factor < 0]
    if not left:
        return Comparison(right, Op.AT_LEAST, [], -limit)
    if op is Op.AT_MOST and limit == -1:
        return Comparison(left, Op.LESS, right, 0)
    return Comparison(left, op, right, limit)


def run_names(run: SymbolicRun, vocabulary: Vocabulary) -> dict[Term, str]:
    """The user's names for the values of a run's variables. A second use of a name is primed."""
    named: dict[Term, str] = {}
    for frame in run.starts.values():
        function = vocabulary.program.functions[frame.function]
        variables = {it.index: it for it in variables_of(function)}
        for index, term in frame.variables.items():
            name = vocabulary.name(function, variables[index]) if index in variables else None
            if name is not None and term.head not in _CONSTANTS:
                named.setdefault(term, f"{name}'" if name in named.values() else name)
    return named


class TermPrinter:
    """What has no name and no spelling in Scala is shown as `…`."""

    def __init__(self, terms: Terms, names: Mapping[Term, str], vocabulary: Vocabulary) -> None:
        self._terms = terms
        self._names = names
        self._vocabulary = vocabulary
        self._leaves: dict[Expr, str] = {}

    def show(self, term: Term) -> str:
        return self.source(self.expression(term))

    def source(self, expr: Expr) -> str:
        """Of an expression whose variables come from `expression`."""
        return Printer(self._vocabulary, self._leaves).source(expr) or ELIDED

    def expression(self, term: Term, expected: Sort | None = None) -> Expr:
        """`expected` tells a character from a number."""
        if term in self._names:
            return self._leaf(term, self._names[term])
        if term.sort == BOOLEAN and (formula := self._formula(term)) is not None:
            return formula
        args, sort = term.args, term.sort
        match term.head:
            case Operator.INTEGER if sort.kind is Kind.STRING:
                return Literal(list(self._terms.strings)[term.data], sort, NOWHERE)
            case Operator.INTEGER:
                return number(term.data, CHAR if expected == CHAR else BIG_INT)
            case Operator.SUM:
                return self._sum(list(zip(term.data[1], args, strict=True)), term.data[0])
            case Operator.ITE:
                condition, then, otherwise = self._all(args)
                return Cond((Branch(condition, then),), otherwise, sort, NOWHERE)
            case Operator.CONS:
                return self._list(term)
            case Operator.SUFFIX_AT if args[1].head is Operator.SHARED:
                return apply(Op.COMMON_SUFFIX, sort, *self._all(args[1].args))
            case Operator.CALL:
                return Call(term.data[0], term.data[1], self._all(args), sort, NOWHERE)
            case Operator.CONSTRUCT:
                return Construct(term.data, self._all(args), sort, NOWHERE)
            case Operator.SELECT:
                return Select(term.data[0], term.data[1], self.expression(args[0]), sort, NOWHERE)
            case Operator.APPLY:
                return Apply(self.expression(args[0]), self._all(args[1:]), sort, NOWHERE)
            case head if head in _PRIMITIVES:
                return apply(_PRIMITIVES[head], sort, *self._all(args))
        return self._leaf(term, ELIDED)

    def _all(self, terms: Iterable[Term]) -> tuple[Expr, ...]:
        return tuple(map(self.expression, terms))

    def _leaf(self, term: Term, name: str) -> Expr:
        leaf = Var(term.id, term.sort, NOWHERE)
        self._leaves[leaf] = name
        return leaf

    def _list(self, term: Term) -> Expr:
        element, (head, tail) = term.sort.args[0], term.args
        heads, rest = split_conses(term)
        if rest.head is Operator.NIL:
            return apply(Op.LIST, term.sort, *(self.expression(it, element) for it in heads))
        return apply(Op.CONS, term.sort, self.expression(head, element), self.expression(tail))

    def _formula(self, term: Term) -> Expr | None:
        args = term.args
        match term.head:
            case Operator.BOOLEAN:
                return Literal(bool(term.data), BOOLEAN, NOWHERE)
            case Operator.NOT:
                return negation(self.expression(args[0]))
            case Operator.AND:
                return conjunction(self._all(args))
            case Operator.OR:
                return disjunction(self._all(args))
            case Operator.MEMBER:
                return test(Op.CONTAINS, self.expression(args[1]), self.expression(args[0]))
            case Operator.EQUAL | Operator.AT_MOST:
                return self._relation(term)
        return None

    def _relation(self, atom: Term) -> Expr:
        found = comparison(self._terms, atom)
        if found is None:
            return self._equation(*atom.args)
        only = found.left[0][1] if [it[0] for it in found.left] == [1] and not found.right else None
        if only is not None and found.op is Op.EQUALS and only.head is Operator.TAG:
            cases = self._terms.constructors(only.args[0].sort)
            name = next((n for n, (tag, _) in cases.items() if tag == found.constant), None)
            if name is not None:
                return Is(name, self.expression(only.args[0]), BOOLEAN, NOWHERE)
        if only is not None and only.head is Operator.LENGTH:
            is_empty = test(Op.IS_EMPTY, self.expression(only.args[0]))
            if (found.op, found.constant) in ((Op.AT_MOST, 0), (Op.EQUALS, 0)):
                return is_empty
            if (found.op, found.constant) == (Op.AT_LEAST, 1):
                return negation(is_empty)
        return test(found.op, self._sum(found.left, 0), self._sum(found.right, found.constant))

    def _equation(self, left: Term, right: Term) -> Expr:
        for one, other in ((left, right), (right, left)):
            if other.head in (Operator.NIL, Operator.ELEMENTS) and not other.args:
                if one.head is Operator.DIFFERENCE and one.sort.kind is Kind.SET:
                    return _subset(*self._all(one.args))
                return test(Op.IS_EMPTY, self.expression(one))
        sides = self._all((left, right))
        lists = tuple(filter(None, map(_with_suffixes, sides)))
        return test(Op.EQUALS, *(lists if len(lists) == 2 else sides))

    def _sum(self, parts: Summands, constant: int) -> Expr:
        pieces: list[tuple[bool, Expr]] = []
        for factor, part in sorted(parts, key=lambda it: it[0] < 0):
            value = self.expression(part)
            scaled = apply(Op.MULTIPLY, BIG_INT, number(abs(factor)), value)
            pieces.append((factor < 0, value if abs(factor) == 1 else scaled))
        if constant or not pieces:
            pieces.append((constant < 0, number(abs(constant))))
        (is_negative, total), *rest = pieces
        total = apply(Op.NEGATE, BIG_INT, total) if is_negative else total
        for is_negative, piece in rest:
            total = apply(Op.SUBTRACT if is_negative else Op.ADD, BIG_INT, total, piece)
        return total


def _with_suffixes(suffixes: Expr) -> Expr | None:
    """The list, if this is its set of suffixes."""
    is_view = isinstance(suffixes, Primitive) and suffixes.op is Op.SUFFIXES
    return children(suffixes)[0] if is_view else None


def _subset(part: Expr, whole: Expr) -> Expr:
    shorter, longer = _with_suffixes(part), _with_suffixes(whole)
    if shorter is not None and longer is not None:
        return test(Op.IS_SUFFIX, shorter, longer)
    return test(Op.SUBSET, part, whole)
