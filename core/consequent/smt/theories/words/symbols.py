"""Words: the normal form of list expressions.

Writing `::`, `:+` and `++` as juxtaposition and pushing `reverse` down to the variables applies
all six rewrite rules of the paper at once, and associativity too.
"""

from __future__ import annotations

from typing import NamedTuple


class Letter(NamedTuple):
    """One element. Letters with different names may still be equal."""

    name: int


class Unknown(NamedTuple):
    """A list variable, or its reverse. No letter shares its name."""

    name: int
    mirrored: bool = False


Symbol = Letter | Unknown
Word = tuple[Symbol, ...]


def mirror(word: Word) -> Word:
    return tuple(
        Unknown(symbol.name, not symbol.mirrored) if isinstance(symbol, Unknown) else symbol
        for symbol in reversed(word)
    )


def unknowns(word: Word) -> list[Unknown]:
    return [symbol for symbol in word if isinstance(symbol, Unknown)]


def mentions(word: Word, name: int) -> bool:
    return Unknown(name) in word or Unknown(name, True) in word


def is_simple(word: Word) -> bool:
    return len(unknowns(word)) <= 1


def leading_letters(word: Word) -> Word:
    for index, symbol in enumerate(word):
        if isinstance(symbol, Unknown):
            return word[:index]
    return word


def replace(word: Word, name: int, value: Word) -> Word:
    """`word` with `value` for the unknown `name`."""
    result: list[Symbol] = []
    for symbol in word:
        if isinstance(symbol, Unknown) and symbol.name == name:
            result.extend(mirror(value) if symbol.mirrored else value)
        else:
            result.append(symbol)
    return tuple(result)


def cycled(root: Word, length: int) -> Word:
    """The first `length` letters of `root root root …`."""
    return (root * (length // len(root) + 1))[:length]


def primitive_root(word: Word) -> Word:
    """The shortest word of which the non-empty `word` is a power."""
    size = len(word)
    return next(
        word[:n] for n in range(1, size + 1) if size % n == 0 and word[:n] * (size // n) == word
    )
