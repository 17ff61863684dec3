"""What the primitives do to unknown values. A test splits into the cases true and false."""

from __future__ import annotations

from collections.abc import Sequence

from consequent import tuning
from consequent.ir.budget import Budget
from consequent.ir.expressions import Op
from consequent.ir.program import Program
from consequent.ir.sorts import BIG_INT, BOOLEAN, Kind, Sort, bounds
from consequent.smt.theories.words.families.pattern import Alphabet, Conjunction
from consequent.smt.theories.words.lengths import (
    Condition,
    Linear,
    Relation,
    at_least,
    congruent,
    exactly,
    length_of,
)
from consequent.smt.theories.words.symbols import Letter, Word, mirror

# A list is a word, an integer or `Char` a linear form, and any other element a letter.
Symbolic = bool | Linear | Letter | Word
Path = tuple[Conjunction, Symbolic]
ALWAYS = Conjunction()


class NotWords(Exception):
    """The problem says more than word equations and linear conditions can."""


class Primitives:
    def __init__(self, program: Program, budget: Budget) -> None:
        self.alphabet = Alphabet()
        self._program = program
        self._budget = budget
        self._lists: set[int] = set()

    def parameter(self, sort: Sort) -> Word:
        element = sort.args[0] if sort.kind is Kind.LIST else sort
        if sort.cases or element.cases or not self._is_plain(element):
            raise NotWords
        if sort.kind is not Kind.LIST:
            return (self.alphabet.variable(sort),)
        return self._unknown(element)

    def _unknown(self, element: Sort) -> Word:
        unknown = self.alphabet.unknown(element)
        self._lists.add(unknown.name)
        return (unknown,)

    def _is_plain(self, sort: Sort) -> bool:
        if sort.kind in (Kind.DATA, Kind.TUPLE):
            return not any(c.fields or c.invariant for c in self._program.constructors(sort))
        return not sort.args

    def element(self, letter: Letter) -> Symbolic:
        sort, constant = self.alphabet.sorts[letter.name], self.alphabet.constants.get(letter.name)
        if sort != BIG_INT and bounds(sort) is None:
            return constant if isinstance(constant, bool) else letter
        return Linear((), constant) if isinstance(constant, int) else Linear.of(letter.name)

    def truth(self, value: Symbolic) -> list[Path]:
        if not isinstance(value, Letter):
            return [(ALWAYS, value)]
        return [
            (Conjunction(equal=(((value,), (self.alphabet.constant(BOOLEAN, truth),)),)), truth)
            for truth in (False, True)
        ]

    def apply(self, op: Op, values: Sequence[Symbolic], sort: Sort, first: Sort) -> list[Path]:
        """`sort` is that of the result, and `first` that of the first operand."""
        match op, values:
            case Op.NOT, [truth]:
                return [(ALWAYS, not truth)]
            case Op.EQUALS, [left, right]:
                return self.equal(left, right, first)
            case Op.LIST, _:
                return [(ALWAYS, tuple(self._letter(value, sort.args[0]) for value in values))]
            case Op.CONS, [head, tail]:
                return [(ALWAYS, (self._letter(head, sort.args[0]), *_word(tail)))]
            case Op.APPEND, [front, back]:
                self._budget.spend(len(_word(front)) + len(_word(back)))
                return [(ALWAYS, _word(front) + _word(back))]
            case Op.REVERSE, [word]:
                return [(ALWAYS, mirror(_word(word)))]
            case Op.LENGTH, [word]:
                return [(ALWAYS, length_of(_word(word)))]
            case Op.IS_EMPTY, [word]:
                return self.equal(word, (), first)
            case Op.HEAD | Op.TAIL, [word]:
                return self._part(op, _word(word), first.args[0])
            case Op.CONVERT | Op.NEGATE, [Linear() as form] if sort == BIG_INT:
                return [(ALWAYS, form if op is Op.CONVERT else form * -1)]
            case _, [Linear() as left, Linear() as right] if sort in (BIG_INT, BOOLEAN):
                return self._arithmetic(op, left, right)
            case _:
                raise NotWords

    def _part(self, op: Op, word: Word, element: Sort) -> list[Path]:
        case = ALWAYS
        if not word:
            return []
        if not isinstance(word[0], Letter):
            whole, word = word, (self.alphabet.variable(element), *self._unknown(element))
            case = Conjunction(equal=((whole, word),))
        return [(case, self.element(Letter(word[0].name)) if op is Op.HEAD else word[1:])]

    def _letter(self, value: Symbolic, sort: Sort) -> Letter:
        if isinstance(value, Letter):
            return value
        if isinstance(value, bool):
            return self.alphabet.constant(sort, value)
        if isinstance(value, Linear) and self._is_letter(value):
            if value.terms:
                return Letter(value.terms[0][0])
            return self.alphabet.constant(sort, value.constant)
        raise NotWords

    def _is_letter(self, form: Linear) -> bool:
        if not form.terms:
            return True
        return form == Linear.of(name := form.terms[0][0]) and name not in self._lists

    def equal(self, left: Symbolic, right: Symbolic, sort: Sort) -> list[Path]:
        match left, right:
            case Linear() as one, Linear() as other if not all(map(self._is_letter, (one, other))):
                unequal = Condition(one - other, Relation.NOT_ZERO)
                return [(_if(exactly(one, other)), True), (_if(unequal), False)]
        if sort.kind is Kind.LIST:
            pair = _word(left), _word(right)
        else:
            pair = (self._letter(left, sort),), (self._letter(right, sort),)
        if all(symbol.name in self.alphabet.constants for word in pair for symbol in word):
            return [(ALWAYS, pair[0] == pair[1])]
        return [(Conjunction(equal=(pair,)), True), (Conjunction(distinct=(pair,)), False)]

    def _arithmetic(self, op: Op, left: Linear, right: Linear) -> list[Path]:
        match op:
            case Op.ADD | Op.SUBTRACT:
                return [(ALWAYS, left + right if op is Op.ADD else left - right)]
            case Op.MULTIPLY if not left.terms or not right.terms:
                return [(ALWAYS, left * right.constant if left.terms else right * left.constant)]
            case Op.AT_LEAST | Op.LESS | Op.AT_MOST | Op.GREATER:
                if op in (Op.AT_MOST, Op.GREATER):
                    left, right = right, left
                weak = op in (Op.AT_LEAST, Op.AT_MOST)
                return [
                    (_if(at_least(left, right)), weak),
                    (_if(at_least(right, left + 1)), not weak),
                ]
            case Op.MODULO if not right.terms and right.constant <= 0:
                return []  # no run gets past it
            case Op.MODULO | Op.REMAINDER if not right.terms:
                return self._remainders(op, left, abs(right.constant))
            case _:
                raise NotWords

    def _remainders(self, op: Op, form: Linear, divisor: int) -> list[Path]:
        if divisor > tuning.LARGEST_DIVISOR:
            raise NotWords
        paths: list[Path] = []
        for remainder in range(divisor):
            residue = congruent(form, remainder, divisor)
            if op is Op.MODULO or not remainder:
                paths.append((_if(residue), Linear((), remainder)))
            else:
                paths.append((_if(residue, at_least(form, 0)), Linear((), remainder)))
                paths.append(
                    (_if(residue, at_least(form * -1, 1)), Linear((), remainder - divisor))
                )
        return paths


def _if(*conditions: Condition) -> Conjunction:
    return Conjunction(conditions=conditions)


def _word(value: Symbolic) -> Word:
    if isinstance(value, bool | Linear | Letter):
        raise NotWords
    return value
