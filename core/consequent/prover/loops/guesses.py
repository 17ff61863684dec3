"""The candidates for a loop's invariant. All have passed the samples; none is proved yet."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from enum import IntEnum
from functools import partial
from itertools import filterfalse, islice

from consequent import tuning
from consequent.ir.expressions import (
    Call,
    Construct,
    Expr,
    Forall,
    Lambda,
    Literal,
    Op,
    Primitive,
    Select,
    Var,
    walk,
)
from consequent.ir.formulas import test
from consequent.ir.graphs import reachable
from consequent.ir.program import Program, Role
from consequent.ir.references import declared_parts, holds_function, invariants_within
from consequent.ir.rewriting import bottom_up, with_children
from consequent.ir.sorts import Kind, Sort
from consequent.prover.loops.contracts import contract_guesses
from consequent.prover.loops.indices import index_guesses
from consequent.prover.loops.nest import Loop, Nest, is_unseen
from consequent.prover.loops.numbers import bound_guesses, equation_guesses
from consequent.prover.loops.samples import Samples
from consequent.prover.loops.vocabulary import Vocabulary, is_number
from consequent.prover.premises import functions_above
from consequent.records import record

_NONLINEAR = (Op.MULTIPLY, Op.DIVIDE, Op.REMAINDER, Op.MODULO)
_READS = (Op.HEAD, Op.TAIL, Op.LOOKUP, Op.ELEMENT)


class Stage(IntEnum):
    """Which invariants are used. Each stage adds to the one before, and costs more."""

    WRITTEN = 0
    SIMPLE = 1  # those that one query can try together
    USUAL = 2  # also calls, products, and ranges of indices
    ALL = 3  # also the variants of quantified contracts, most of which are of no use


@record
class Guesses:
    """Each comes after those that its checks may need."""

    simple: tuple[Expr, ...]  # one query can try them all
    hard: tuple[Expr, ...]  # they have quantifiers, calls or products

    @staticmethod
    def of(formulas: Sequence[Expr]) -> Guesses:
        return Guesses(tuple(filterfalse(_is_hard, formulas)), tuple(filter(_is_hard, formulas)))


def guesses_for(nest: Nest, loop: Loop, samples: Samples, stage: Stage) -> Guesses:
    words, is_usable = Vocabulary(nest.program, loop, samples), _Admission(nest).admits
    sources: list[Iterable[Expr]] = [_unchanged(words), bound_guesses(words)]
    # A written invariant is the loop's contract. If it says too little, the user should hear so.
    if not nest.program.functions[loop.name].has_written_invariant:
        sources.append(equation_guesses(words))
        if stage >= Stage.USUAL:
            sources.append(index_guesses(words))
            sources.append(contract_guesses(words, with_quantifiers=stage is Stage.ALL))
    simple: dict[Expr, None] = {}
    hard: dict[Expr, None] = {}
    for source in sources:
        found = [_unchecked_inside(it) for it in dict.fromkeys(source) if is_usable(it)]
        simple.update(dict.fromkeys(it for it in found if not _is_hard(it)))
        hard.update(dict.fromkeys(islice(filter(_is_hard, found), tuning.MOST_HARD_GUESSES)))
    chosen = tuple(simple)[: tuning.MOST_SIMPLE_GUESSES]
    return Guesses(chosen, tuple(hard) if stage > Stage.SIMPLE else ())


def _unchanged(words: Vocabulary) -> Iterator[Expr]:
    """Parts that keep their value, and lists that only lose or gain elements at the front."""
    for part in words.varying:
        start = words.start(part)
        if is_number(part) or holds_function(words.program, part.sort):
            continue
        if words.samples.holds(same := test(Op.EQUALS, part, start)):
            yield same
        elif part.sort.kind in (Kind.LIST, Kind.SET):
            op = Op.IS_SUFFIX if part.sort.kind is Kind.LIST else Op.SUBSET
            yield from filter(words.samples.holds, [test(op, part, start), test(op, start, part)])


def _is_hard(guess: Expr) -> bool:
    def is_nonlinear(node: Primitive) -> bool:
        factors = node.args if node.op is Op.MULTIPLY else node.args[1:]
        return not any(isinstance(it, Literal) for it in factors)

    return any(
        isinstance(node, Forall | Call)
        or (isinstance(node, Primitive) and node.op in _NONLINEAR and is_nonlinear(node))
        or (isinstance(node, Primitive) and node.op in (Op.IS_SUFFIX, Op.CONTENT, Op.APPEND))
        for node in walk(guess)
    )


def _unchecked_inside(guess: Expr) -> Expr:
    """The solver would assume the checks under a binder, and no obligation stands for them."""
    if isinstance(guess, Forall | Lambda):
        return bottom_up(
            guess, lambda it: replace(it, site=-1) if isinstance(it, Primitive) else it
        )
    return with_children(guess, _unchecked_inside)


class _Admission:
    """Says which guesses can be stated without assuming anything that is not proved.

    Outside a binder, a guess is proved to pass its checks. Under one it must have none.
    """

    def __init__(self, nest: Nest) -> None:
        self._program = program = nest.program
        self._circular = functions_above(program, nest.root)
        own = (it for it in program.functions.values() if not it.library)
        self._has_lambdas = any(
            isinstance(n, Lambda) for it in own for n in walk(*it.expressions())
        )

    def admits(self, guess: Expr) -> bool:
        return all(map(self._is_usable, walk(guess)))

    def _is_usable(self, node: Expr) -> bool:
        match node:
            case Var():
                # A lambda's checks hold only for the arguments that a run gives it.
                is_risky = self._has_lambdas and holds_function(self._program, node.sort)
                return not (is_risky or is_unseen(node))
            case Call():
                callee = self._program.functions[node.function]
                is_plain = callee.role is Role.ORDINARY and not (callee.parent or callee.broken)
                return is_plain and callee.name not in self._circular
            case Forall() | Lambda():
                return all(map(self._is_total, walk(node.body)))
            case _:
                return True

    def _is_total(self, node: Expr) -> bool:
        """Whether it means something harmless where its check would fail."""
        program = self._program
        match node:
            case Call():
                return not program.functions[node.function].preconditions
            case Construct():
                return _is_unconstrained(program, node.sort)
            case Select() if len(program.constructors(node.target.sort._replace(cases=()))) > 1:
                return _is_unconstrained(program, node.sort)
            case Primitive() if node.op in _READS:
                return _is_unconstrained(program, node.sort)
            case _:
                return True


def _is_unconstrained(program: Program, sort: Sort) -> bool:
    parts = reachable([sort], partial(declared_parts, program))
    return not (invariants_within(program, [sort]) or any(part.cases for part in parts))
