"""Writes a pattern for people: `x = (ab)^k a, k ≥ 0`."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, count
from typing import assert_never

from consequent.ir.sorts import CHAR, Kind, Sort
from consequent.ir.values import Value
from consequent.smt.theories.words.families.pattern import Alphabet, Pair, Pattern
from consequent.smt.theories.words.lengths import Condition, Linear, Relation
from consequent.smt.theories.words.symbols import Letter, Symbol, Unknown, Word, mirror


class Wording:
    """`{0}`, `{1}`, … stand for the parameters, whose names the solver does not know.

    The text may use one of those names for something else: see `names`. The `guarded` wording
    cannot, since it quotes its characters and writes its own variables as `?k`.
    """

    def __init__(
        self,
        pattern: Pattern,
        parameters: Sequence[Sort],
        alphabet: Alphabet,
        source: Callable[[Value, Sort], str],
        *,
        guarded: bool,
    ) -> None:
        self._pattern = pattern
        self._parameters = parameters
        self._alphabet = alphabet
        self._source = source
        self._guarded = guarded
        self._written: dict[int, str] = {}
        self._name_symbols()

    @property
    def names(self) -> tuple[str, ...]:
        """The identifiers in the text that are not parameters."""
        return tuple(sorted({name for name in self._written.values() if name.isidentifier()}))

    def text(self) -> str:
        pattern = self._pattern
        order = sorted(range(len(self._parameters)), key=lambda i: not self._is_list(i))
        values = [(f"{{{index}}}", self._word(pattern.values[index])) for index in order]
        clauses = [f"{name} = {value}" for name, value in values if name != value]
        cores = [symbol.name for symbol in pattern.symbols() if isinstance(symbol, Unknown)]
        clauses += [clause for core in cores for clause in self._ranges(core)]
        clauses += [self._condition(condition) for condition in pattern.conditions]
        clauses += [self._disequation(pair) for pair in pattern.distinct]
        said = ", ".join(clauses)
        return ", ".join(
            [*clauses, *(f"{name} any value" for name, _ in values if name not in said)]
        )

    def _is_list(self, index: int) -> bool:
        return self._parameters[index].kind is Kind.LIST

    def _name_symbols(self) -> None:
        pattern, constants = self._pattern, self._alphabet.constants
        compared = (symbol for pair in pattern.distinct for word in pair for symbol in word)
        for symbol in chain(pattern.symbols(), compared):
            if symbol.name in constants:
                self._written[symbol.name] = self._constant(symbol.name)
        # A parameter that is just a variable lends it its name: `ys = xs` for lists, but `x = y`.
        for index, word in enumerate(pattern.values):
            name = word[0].name if len(word) == 1 else None
            if name is None or name in constants or name in pattern.powers:
                continue
            if not self._is_list(index):
                self._written[name] = f"{{{index}}}"
            elif word == (Unknown(name),):
                self._written.setdefault(name, f"{{{index}}}")
        letters, cores, exponents = map(self._new_names, ("efgh", "ZWVU", "kjmn"))
        for symbol in pattern.symbols():
            if symbol.name not in self._written:
                supply = exponents if symbol.name in pattern.powers else cores
                self._written[symbol.name] = next(letters if isinstance(symbol, Letter) else supply)

    def _new_names(self, letters: str) -> Iterator[str]:
        for name in chain(letters, (f"{letters[0]}{number}" for number in count(1))):
            if name not in self._written.values():
                yield f"?{name}" if self._guarded else name

    def _constant(self, name: int) -> str:
        sort, value = self._alphabet.sorts[name], self._alphabet.constants[name]
        if isinstance(value, int) and not isinstance(value, bool):
            if sort != CHAR:
                return str(value)
            if not self._guarded and chr(value).isascii() and chr(value).isalpha():
                return chr(value)
        return self._literal(value, sort)

    def _literal(self, value: Value, sort: Sort) -> str:
        return self._source(value, sort).replace("{", "{{").replace("}", "}}")

    def _word(self, word: Word) -> str:
        parts: list[str] = []
        before: list[Symbol] = []
        while word:
            symbol, word = word[0], word[1:]
            if symbol.name not in self._pattern.powers:
                before.append(symbol)
                continue
            root = self._pattern.powers[symbol.name]
            root = root if symbol == Unknown(symbol.name) else mirror(root)
            while before and before[-1] == root[-1]:  # `b (ab)^k` is `(ba)^k b`
                root, word = (root[-1], *root[:-1]), (before.pop(), *word)
            extra = 0
            while word[: len(root)] == root:
                extra, word = extra + 1, word[len(root) :]
            parts += [*map(self._symbol, before), self._power(root, symbol.name, extra)]
            before = []
        return " ".join([*parts, *map(self._symbol, before)]) or "[]"

    def _symbol(self, symbol: Symbol) -> str:
        name = self._written[symbol.name]
        return f"reverse({name})" if isinstance(symbol, Unknown) and symbol.mirrored else name

    def _power(self, root: Word, core: int, extra: int) -> str:
        letters = [self._symbol(letter) for letter in root]
        bare = all(self._alphabet.sorts[s.name] == CHAR for s in root) and all(
            s.name in self._alphabet.constants and len(self._symbol(s)) == 1 for s in root
        )
        base = letters[0] if len(root) == 1 else f"({('' if bare else ' ').join(letters)})"
        exponent = self._written[core]
        return f"{base}^({exponent}+{extra})" if extra else f"{base}^{exponent}"

    def _ranges(self, core: int) -> Iterator[str]:
        pattern, name = self._pattern, self._written[core]
        forms = [c for c in pattern.conditions if core in dict(c.form.terms)]
        if core in pattern.palindromes:
            yield f"{name} a palindrome"
        elif core not in pattern.powers:
            if not forms and not any(core == s.name for p in pattern.distinct for s in p[0] + p[1]):
                yield f"{name} any list"
        elif not any(
            c.form.terms == ((core, 1),) and c.relation in (Relation.ZERO, Relation.NOT_NEGATIVE)
            for c in forms
        ):
            yield f"{name} ≥ 0"

    def _disequation(self, pair: Pair) -> str:
        left, right = sorted(pair, key=lambda w: all(s.name in self._alphabet.constants for s in w))
        if len(left) == 1 and right == mirror(left) and left[0].name not in self._pattern.powers:
            return f"{self._written[left[0].name]} not a palindrome"
        return f"{self._word(left)} ≠ {self._word(right)}"

    def _condition(self, condition: Condition) -> str:
        form, relation, modulus = condition
        match relation:
            case Relation.MULTIPLE:
                total = self._sum(Linear(form.terms))
                total = f"({total})" if " " in total else total
                return f"{total} mod {modulus} = {-form.constant % modulus}"
            case Relation.ZERO:
                return self._comparison(form, "=")
            case Relation.NOT_ZERO:
                return self._comparison(form, "≠")
            case Relation.NOT_NEGATIVE if form.terms[0][1] > 0:
                return self._comparison(form, "≥")
            case Relation.NOT_NEGATIVE:
                return self._comparison(form * -1, "≤")
            case _:
                assert_never(relation)

    def _comparison(self, form: Linear, sign: str) -> str:
        left = Linear(tuple(term for term in form.terms if term[1] > 0))
        right, name = left - form, form.terms[0][0]
        is_char = Letter(name) in self._pattern.symbols() and self._alphabet.sorts[name] == CHAR
        if (
            is_char
            and left == Linear.of(name)
            and not right.terms
            and 0 <= right.constant <= 0xFFFF
        ):
            return f"{self._sum(left)} {sign} {self._literal(right.constant, CHAR)}"
        return f"{self._sum(left)} {sign} {self._sum(right)}"

    def _sum(self, form: Linear) -> str:
        """No factor is negative."""
        text = " + ".join(
            self._quantity(name) if factor == 1 else f"{factor} * {self._quantity(name)}"
            for name, factor in form.terms
        )
        if not text or not form.constant:
            return text or str(form.constant)
        return f"{text} {'+' if form.constant > 0 else '-'} {abs(form.constant)}"

    def _quantity(self, name: int) -> str:
        is_list = Unknown(name) in self._pattern.symbols() and name not in self._pattern.powers
        return f"|{self._written[name]}|" if is_list else self._written[name]
