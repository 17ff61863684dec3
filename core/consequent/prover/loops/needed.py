"""Few invariants that are enough for a function's proofs, to be written into its source."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from consequent.ir.budget import Budget
from consequent.ir.expressions import Expr, Forall, Literal, Op, Primitive, Var, children, walk
from consequent.ir.formulas import apply, number, test
from consequent.ir.quantifier_bounds import bounds_of
from consequent.ir.sorts import INT
from consequent.prover.loops.guesses import Stage
from consequent.prover.loops.inference import Inferred, proved_among
from consequent.prover.loops.proofs import LoopProver
from consequent.prover.loops.summaries import Invariants
from consequent.vcgen.obligation import Obligation

_Conjunct = tuple[str, Expr]  # a loop, and a part of its invariant


class NeededInvariants:
    """For some obligations of one top-level function. `prover.nest` has its loops."""

    def __init__(self, obligations: Sequence[Obligation], budget: Budget) -> None:
        self._provers = [LoopProver(obligation, budget) for obligation in obligations]
        self.prover = self._provers[0]

    def among(self, is_writable: Callable[[str, Expr], bool]) -> Invariants | None:
        """The proofs need each of them. None if those that can be written are not enough."""
        for stage in filter(self.prover.adds_something, list(Stage)[1:]):
            found = self.prover.inferred(stage).invariants
            usable = [(loop, it) for loop in found for it in found[loop] if is_writable(loop, it)]
            if self._suffice(usable):
                shortest = sorted(usable, key=lambda it: len(list(walk(it[1]))))
                needed = self._minimal([], shortest)
                needed += [it for loop, claim in needed for it in _in_range(loop, claim, usable)]
                return _by_loop(sorted((it for it in usable if it in needed), key=_comes_late))
        return None

    def _minimal(self, given: list[_Conjunct], options: list[_Conjunct]) -> list[_Conjunct]:
        """Junker's QuickXplain: what must be added to `given`, the early options preferred."""
        if self._suffice(given):
            return []
        if len(options) <= 1:
            return options
        early, late = options[: len(options) // 2], options[len(options) // 2 :]
        late = self._minimal([*given, *early], late)
        return [*self._minimal([*given, *late], early), *late]

    def _suffice(self, conjuncts: list[_Conjunct]) -> bool:
        # Most sets fail already when they are taken on trust, which is the quicker test.
        supposed = Inferred(_by_loop(conjuncts))
        if not self._prove_all(supposed):
            return False
        prover = self.prover
        held = proved_among(prover.obligation, prover.nest, supposed.invariants, prover.budget)
        return held.count == len(conjuncts) or self._prove_all(held)

    def _prove_all(self, inferred: Inferred) -> bool:
        for prover in self._provers:
            if prover.quickly(inferred) is None:
                self._provers.sort(key=lambda it: it is not prover)  # it will likely fail again
                return False
        return True


def _in_range(loop: str, claim: Expr, proved: Sequence[_Conjunct]) -> Iterator[_Conjunct]:
    """Once it is written, a `forall` has checks. These keep its indices inside their arrays."""
    for node in (it for it in walk(claim) if isinstance(it, Forall)):
        reads = (it for it in walk(node) if isinstance(it, Primitive) and it.op is Op.ELEMENT)
        lengths = [apply(Op.ARRAY_LENGTH, INT, it.args[0]) for it in reads]
        for bounds in bounds_of(node) or ():
            lows = [test(Op.AT_MOST, number(it, INT), bounds.low) for it in (0, -1)]
            highs = [test(op, bounds.high, it) for op in (Op.LESS, Op.AT_MOST) for it in lengths]
            for options in (lows, highs):
                yield from [(loop, it) for it in options if (loop, it) in proved][:1]


def _comes_late(conjunct: _Conjunct) -> bool:
    """People write `0 <= i` first."""
    return [type(it) for it in children(conjunct[1])] != [Literal, Var]


def _by_loop(conjuncts: Sequence[_Conjunct]) -> Invariants:
    found: dict[str, list[Expr]] = {}
    for loop, conjunct in conjuncts:
        found.setdefault(loop, []).append(conjunct)
    return found
