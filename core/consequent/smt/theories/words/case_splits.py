"""The nondeterministic steps of Algorithm A, as case splits on lengths.

The solver follows the one case that its model's lengths fit; `@solve` follows them all.

On a simple system every path ends. Splitting `αX = Yβ` removes an unknown. Splitting
`αX = reverse(X)β` replaces an unknown by a palindrome, and is never needed for a palindrome.
What is left has the form `αX = Xβ`, which one last split solves. On general equations the splits
are those of Levi's lemma, and a path need not end.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import assert_never

from consequent.records import record
from consequent.smt.theories.words.lengths import Condition, Linear, at_least, congruent, exactly
from consequent.smt.theories.words.symbols import (
    Unknown,
    Word,
    cycled,
    leading_letters,
    mirror,
    replace,
    unknowns,
)
from consequent.smt.theories.words.system import Equation, Period, System


@record
class Spelled:
    """The unknown is `word`."""

    word: Word


@record
class Prefixed:
    """The unknown is `word`, then a new unknown of length `rest`."""

    word: Word
    rest: Linear


@record
class Repeated:
    """The unknown is `root root …`, cut at a length that is congruent to that of `sample`.

    The sample is so long that, by the theorem of Fine and Wilf, each of the unknown's equations
    holds of it exactly if it holds at any greater such length. It then holds at the smaller too.
    """

    root: Word
    sample: Word


@record
class Case:
    conditions: tuple[Condition, ...]
    unknown: Unknown
    shape: Spelled | Prefixed | Repeated


def candidates(system: System) -> list[Equation]:
    """The open equations that may be split next. Periods wait until nothing else is left."""
    others = [equation for equation in system.open if _period(equation) is None]
    return [equation for equation in others if not may_recur(equation)] or others or system.open


def may_recur(equation: Equation) -> bool:
    """Whether it is a general equation, with unknowns on both sides and several on one."""
    counts = len(unknowns(equation.left)), len(unknowns(equation.right))
    return min(counts) > 0 and max(counts) > 1


def cases_of(system: System, equation: Equation) -> Iterator[Case]:
    """Cases that cover all lengths."""
    left, right, _ = equation
    if period := _period(equation):
        return _periodic_cases(system, *period)
    if isinstance(left[0], Unknown) and isinstance(right[0], Unknown):
        return _overlap_cases(system, left[0], right[0])
    if isinstance(left[0], Unknown):
        left, right = right, left
    return _prefix_cases(system, unknowns(right)[0], leading_letters(left))


def take(system: System, equation: Equation, choice: Case) -> None:
    reasons = equation.reasons.union(choice.conditions)
    match choice.shape:
        case Spelled(word):
            system.bind(choice.unknown, word, reasons)
        case Prefixed(word, rest):
            system.bind(choice.unknown, (*word, system.introduce(rest)), reasons)
        case Repeated(root, sample):
            name = choice.unknown.name
            system.periods[name] = Period(root, len(sample) % len(root), reasons)
            for left, right, given in system.withdraw(name):
                sides = replace(left, name, sample), replace(right, name, sample)
                system.require(Equation(*sides, reasons | given))
            if name in system.palindromes:
                system.require(Equation(sample, mirror(sample), reasons | system.palindromes[name]))
        case _:
            assert_never(choice.shape)
    system.settle()


def follow_lengths(system: System, length_of: Callable[[int], int], patience: int) -> int:
    """Solves `system` for the given lengths of its original unknowns.

    Returns how often it split a general equation. After `patience` times it leaves the rest open.
    """
    general_splits = 0
    while system.open and system.clash is None:
        system.budget.spend(10 * len(system.open))
        equation = candidates(system)[0]
        if may_recur(equation):
            if general_splits == patience:
                break
            general_splits += 1
        fitting = (
            choice
            for choice in cases_of(system, equation)
            if all(condition.holds(length_of) for condition in choice.conditions)
        )
        take(system, equation, next(fitting))
    return general_splits


def _period(equation: Equation) -> tuple[int, Word] | None:
    """X and α, if the equation or its mirror image is `αX = Xβ`."""
    left, right, _ = equation
    parts = unknowns(left)
    if len(parts) != 1 or parts != unknowns(right):
        return None
    if parts[0].mirrored:
        left, right = mirror(left), mirror(right)
    return parts[0].name, leading_letters(left) or leading_letters(right)


def _prefix_cases(system: System, unknown: Unknown, letters: Word) -> Iterator[Case]:
    length = system.length(unknown.name)
    for size in range(len(letters)):
        yield Case((exactly(length, size),), unknown, Spelled(letters[:size]))
    rest = length - len(letters)
    yield Case((at_least(rest, 0),), unknown, Prefixed(letters, rest))


def _overlap_cases(system: System, one: Unknown, other: Unknown) -> Iterator[Case]:
    yield Case(
        (exactly(system.length(one.name), system.length(other.name)),), one, Spelled((other,))
    )
    for unknown in (one, other):
        yield Case((exactly(system.length(unknown.name), 0),), unknown, Spelled(()))
    for longer, shorter in ((one, other), (other, one)):
        rest = system.length(longer.name) - system.length(shorter.name)
        yield Case((at_least(rest, 1),), longer, Prefixed((shorter,), rest))


def _periodic_cases(system: System, name: int, root: Word) -> Iterator[Case]:
    periods = [len(p[1]) for equation in system.open if (p := _period(equation)) and p[0] == name]
    if len(periods) > 1:
        long = len(root) + max(periods)
    else:
        long = len(root) if name in system.palindromes else 0
    unknown, length = Unknown(name), system.length(name)
    for size in range(long, long + len(root)):
        conditions = [at_least(length, long)] if long else []
        if len(root) > 1:
            conditions.append(congruent(length, size % len(root), len(root)))
        yield Case(tuple(conditions), unknown, Repeated(root, cycled(root, size)))
    for size in range(long):
        yield Case((exactly(length, size),), unknown, Spelled(cycled(root, size)))
