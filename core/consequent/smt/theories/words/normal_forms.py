"""List terms as words. A letter or an unknown is named by its term's id."""

from __future__ import annotations

from collections.abc import Iterable

from consequent import tuning
from consequent.smt.terms import Operator, Term, split_conses
from consequent.smt.theories.context import Context
from consequent.smt.theories.words.symbols import Letter, Unknown, Word, mirror, unknowns

OPERATORS = frozenset({Operator.APPEND, Operator.REVERSE})


def is_echo(term: Term) -> bool:
    """`(x :: xs).tail`, which every cons brings along, says nothing that `xs` does not."""
    return term.head is Operator.TAIL and term.args[0].head is Operator.CONS


class NormalForms:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._terms = context.terms
        self._words: dict[Term, Word] = {}
        self._named: dict[int, Term] = {}

    def word(self, term: Term) -> Word:
        if term not in self._words:
            self._words[term] = self._normalize(term)
            self._context.budget.spend(2 + len(self._words[term]) // 2)
        return self._words[term]

    def term(self, name: int) -> Term:
        return self._named[name]

    def atom(self, name: int) -> Term | None:
        """The list that an unknown stands for, unless it is only a part of one."""
        term = self._named.get(name)
        return None if term is None or term.head is Operator.IS_SUFFIX else term

    def is_atom(self, term: Term) -> bool:
        return term.head not in (Operator.NIL, Operator.CONS) and self.word(term) == (
            Unknown(term.id),
        )

    def rest_of(self, is_suffix: Term) -> Unknown:
        """What comes before the suffix, if the formula is true."""
        return Unknown(self._name(is_suffix))

    def length(self, name: int) -> Term:
        term, terms = self._named[name], self._terms
        if term.head is Operator.IS_SUFFIX:
            return terms.subtract(terms.length(term.args[1]), terms.length(term.args[0]))
        return terms.length(term)

    def _name(self, term: Term) -> int:
        self._named[term.id] = term
        return term.id

    def _letters(self, elements: Iterable[Term]) -> Word:
        return tuple([Letter(self._name(element)) for element in elements])

    def _normalize(self, term: Term) -> Word:
        match term.head:
            case Operator.NIL:
                return ()
            case Operator.CONS:
                elements, rest = split_conses(term)
                return self._letters(elements) + self.word(rest)
            case Operator.TAIL if is_echo(term):
                return self.word(term.args[0].args[1])
            case Operator.REVERSE:
                return mirror(self.word(term.args[0]))
            case Operator.APPEND:
                word = self.word(term.args[0]) + self.word(term.args[1])
                if (
                    len(word) <= tuning.MOST_WORD_SYMBOLS
                    and len(unknowns(word)) <= tuning.MOST_WORD_UNKNOWNS
                ):
                    return word
        return (Unknown(self._name(term)),)
