"""Drops a pattern whose solutions plainly belong to another."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from consequent.ir.budget import Budget
from consequent.smt.theories.words.families.pattern import Alphabet, Pattern
from consequent.smt.theories.words.symbols import Letter, Symbol, Unknown, Word, mirror, unknowns

_Match = Mapping[int, Word]


def add_pattern(kept: list[Pattern], new: Pattern, alphabet: Alphabet, budget: Budget) -> None:
    if not any(_covers(old, new, alphabet, budget) for old in kept):
        kept[:] = [*(old for old in kept if not _covers(new, old, alphabet, budget)), new]


def _covers(general: Pattern, special: Pattern, alphabet: Alphabet, budget: Budget) -> bool:
    """Whether some substitution turns `general` into `special`, whose symbols stay opaque."""
    if general.distinct or general.conditions:
        return general == special
    matches: list[_Match] = [{}]
    # Words with few cores come first, since they leave few ways to match.
    pairs = sorted(
        zip(general.values, special.values, strict=True), key=lambda p: len(unknowns(p[0]))
    )
    for word, target in pairs:
        states = [(match, 0) for match in matches]
        for symbol in word:
            states = [
                (extended, at + size)
                for known, at in states
                for extended, size in _step(known, symbol, target[at:], special, alphabet)
            ]
            budget.spend(1 + 3 * len(states))
        matches = [match for match, at in states if at == len(target)]
        if not matches:
            return False
    return any(_fits(general, special, match) for match in matches)


def _step(
    match: _Match, symbol: Symbol, rest: Word, special: Pattern, alphabet: Alphabet
) -> Iterator[tuple[_Match, int]]:
    mirrored = isinstance(symbol, Unknown) and symbol.mirrored
    known = (symbol,) if symbol.name in alphabet.constants else match.get(symbol.name)
    if known is not None:
        if rest[: len(known)] == (_mirror(known, special) if mirrored else known):
            yield match, len(known)
    elif isinstance(symbol, Unknown):
        for size in range(len(rest) + 1):
            value = _mirror(rest[:size], special) if mirrored else rest[:size]
            yield {**match, symbol.name: value}, size
    elif rest and isinstance(rest[0], Letter):
        yield {**match, symbol.name: rest[:1]}, 1


def _mirror(word: Word, pattern: Pattern) -> Word:
    return tuple(Unknown(s.name) if s.name in pattern.palindromes else s for s in mirror(word))


def _fits(general: Pattern, special: Pattern, match: _Match) -> bool:
    if any(match[name] != _mirror(match[name], special) for name in general.palindromes):
        return False
    for name, root in general.powers.items():
        image = tuple(part for letter in root for part in match.get(letter.name, (letter,)))
        rest = match[name]
        while rest:
            if rest[: len(image)] == image:
                rest = rest[len(image) :]
            elif rest[0] == Unknown(rest[0].name) and special.powers.get(rest[0].name) == image:
                rest = rest[1:]
            else:
                return False
    return True
