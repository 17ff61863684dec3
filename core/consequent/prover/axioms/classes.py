"""Whether all that is said of one function is local, given the functions below it.

Local means: finitely many results that satisfy the instances among them are part of a function
that satisfies the axioms. The theorem numbers are those of Jacobs and Kuncak. Theorem 7 also needs
the order to respect the equivalence, 9 and 10 need the condition of 3, and 11 needs all three.
"""

from __future__ import annotations

from dataclasses import field
from enum import StrEnum
from itertools import combinations

from consequent import tuning
from consequent.ir.runs import UninterpretedCall
from consequent.prover.axioms import relations
from consequent.prover.axioms.constraints import NotLocal, Pair, Signature, Single
from consequent.prover.axioms.witnesses import WitnessFinder
from consequent.records import record
from consequent.smt.terms import Term


class AxiomClass(StrEnum):
    SINGLE = "single-invocation"
    CONGRUENCE = "congruence"
    MONOTONICITY = "monotonicity"
    INJECTIVITY = "injectivity"
    STRICT = "strict monotonicity"
    GROUND = "ground"
    OTHER = "other"


@record(frozen=False)
class Findings:
    """What has been learnt, even if the axioms turn out not to be local."""

    classes: dict[str, dict[str, None]] = field(default_factory=dict)  # by axiom
    overlap: list[UninterpretedCall] = field(
        default_factory=list
    )  # to be instantiated at in every query
    suspects: list[UninterpretedCall] = field(
        default_factory=list
    )  # arguments that may have no result
    is_piecewise: bool = False

    def note(self, source: str, description: str) -> None:
        self.classes.setdefault(source, {})[description] = None


@record(frozen=False, eq=False)
class _Piece:
    pairs: list[Pair]
    region: Term


class Classifier:
    def __init__(self, signature: Signature, witnesses: WitnessFinder, findings: Findings) -> None:
        self._signature = signature
        self._arguments, self._results = signature.arguments, signature.results
        self._prover, self._terms = signature.prover, signature.prover.terms
        self._witnesses = witnesses
        self._findings = findings

    def describe(self, constraints: list[Single | Pair]) -> tuple[list[Single], list[Pair]]:
        """Notes their classes, and leaves out those that say nothing."""
        singles = [it for it in constraints if isinstance(it, Single)]
        for single in singles:
            self._findings.note(single.source, AxiomClass.SINGLE)
        pairs = [it for it in constraints if isinstance(it, Pair)]
        binding = [pair for pair in pairs if not self._is_idle(pair)]
        for pair in pairs:
            if pair in binding or all(other.sources != pair.sources for other in binding):
                self._findings.note(pair.sources[0], self._describe(pair))
        return singles, binding

    def check(self, constraints: list[Single | Pair]) -> None:
        """Raises `NotLocal` unless they are shown to be local."""
        singles, pairs = self.describe(constraints)
        self._check_results_exist(singles)
        pieces = self._pieces(pairs)
        self._findings.is_piecewise |= len(pieces) > 1
        for piece in pieces:
            self._check_piece(piece, singles)

    def _is_idle(self, pair: Pair) -> bool:
        """Whether every function satisfies it."""
        terms = self._terms
        is_function = terms.implies(self._arguments.identity(), self._results.identity())
        follows = terms.implies(terms.and_(is_function, pair.premise), pair.conclusion)
        return self._prover.proves(follows, tuning.WORK_TO_SHOW_IDLE)

    def _class_of(self, pair: Pair) -> AxiomClass:
        results, related = self._results, pair.conclusion
        if not relations.is_reflexive(results, related):
            related = self._terms.not_(related)
        if not relations.is_preorder(results, related):
            return AxiomClass.OTHER
        if relations.is_symmetric(results, related):
            return AxiomClass.CONGRUENCE if related is pair.conclusion else AxiomClass.INJECTIVITY
        return AxiomClass.MONOTONICITY if related is pair.conclusion else AxiomClass.STRICT

    def _describe(self, pair: Pair) -> str:
        found = self._class_of(pair)
        hides_data = pair.conclusion is self._results.identity() and not self._is_idle(pair)
        return f"{found} (non-interference)" if hides_data else found

    def _check_results_exist(self, singles: list[Single]) -> None:
        """Theorem 3."""
        if self._have_results(singles):
            return
        culprits = [it for it in singles if not self._have_results([it])][:1] or singles
        exists = self._witnesses.exists(self._results.x[0], self._conjunction(culprits))
        suspect = self._prover.counterexample(exists, self._arguments.x)
        self._findings.suspects += [] if suspect is None else [self._signature.call_at(suspect)]
        raise NotLocal(
            tuple(single.source for single in reversed(culprits)),
            f"{self._signature.name} was not shown to have a fitting result for every argument",
        )

    def _have_results(self, singles: list[Single]) -> bool:
        allowed = self._conjunction(singles)
        return not singles or self._witnesses.shows(self._terms.true, self._results.x[0], allowed)

    def _conjunction(self, singles: list[Single]) -> Term:
        return self._terms.and_(*(single.formula for single in singles))

    def _pieces(self, pairs: list[Pair]) -> list[_Piece]:
        """Theorems 12 and 13: two pieces have only finitely many arguments in common."""
        terms, pieces = self._terms, list[_Piece]()
        for pair in pairs:
            own = _Piece([pair], relations.region(self._arguments, pair.premise))
            for other in list(pieces):
                is_same = other.region is own.region
                if is_same or not self._take_overlap(terms.and_(other.region, own.region)):
                    pieces.remove(other)
                    own = _Piece(other.pairs + own.pairs, terms.or_(other.region, own.region))
            pieces.append(own)
        return pieces

    def _take_overlap(self, condition: Term) -> bool:
        """If it holds of few arguments, every query will call the function at them all."""
        most = 0 if self._signature.function.type_params else tuning.MOST_OVERLAP
        points = self._prover.solutions(condition, self._arguments.x, most)
        self._findings.overlap += map(self._signature.call_at, points or ())
        return points is not None

    def _check_piece(self, piece: _Piece, singles: list[Single]) -> None:
        terms, pairs = self._terms, self._merged(piece.pairs)
        inside = [it for it in singles if not self._prover.implies(piece.region, it.formula)]
        self._findings.is_piecewise |= bool(singles) and not inside
        try:
            self._check_conjunction(pairs, inside, piece.region)
        except NotLocal:
            if self._take_overlap(piece.region):
                return
            wide = [
                single
                for single in inside
                if not self._take_overlap(terms.and_(piece.region, terms.not_(single.formula)))
            ]
            if wide == inside:
                raise
            self._findings.is_piecewise = True
            self._check_conjunction(pairs, wide, piece.region)

    def _merged(self, pairs: list[Pair]) -> list[Pair]:
        """Two with the same premise, or the same conclusion, say no more than one can."""
        for first, second in combinations(pairs, 2):
            turned = Pair(
                second.sources,
                self._arguments.converse(second.premise),
                self._results.converse(second.conclusion),
            )
            if (both := self._as_one(first, second) or self._as_one(first, turned)) is not None:
                return self._merged([*(it for it in pairs if it not in (first, second)), both])
        return pairs

    def _as_one(self, first: Pair, second: Pair) -> Pair | None:
        terms, sources = self._terms, (*second.sources, *first.sources)
        if self._prover.are_equivalent(first.conclusion, second.conclusion):
            return Pair(sources, terms.or_(first.premise, second.premise), first.conclusion)
        if self._prover.are_equivalent(first.premise, second.premise):
            return Pair(sources, first.premise, terms.and_(first.conclusion, second.conclusion))
        for strong, weak in ((first, second), (second, first)):
            if self._prover.implies(weak.premise, strong.premise) and self._prover.implies(
                strong.conclusion, weak.conclusion
            ):
                return strong
        return None

    def _check_conjunction(self, pairs: list[Pair], singles: list[Single], region: Term) -> None:
        """The conjunctions of Figure 2, and no others."""
        by_class = {self._class_of(pair): pair for pair in pairs}
        sources = [name for pair in reversed(pairs) for name in pair.sources]
        sources += [single.source for single in singles]
        if AxiomClass.OTHER in by_class:
            reason = "its relation on results was not shown to be an equivalence or an order"
            raise NotLocal(by_class[AxiomClass.OTHER].sources, reason)
        if AxiomClass.STRICT in by_class:
            raise NotLocal(by_class[AxiomClass.STRICT].sources, "strict monotonicity is not local")
        congruence = by_class.get(AxiomClass.CONGRUENCE)
        monotonicity = by_class.get(AxiomClass.MONOTONICITY)
        injectivity = by_class.get(AxiomClass.INJECTIVITY)
        if len(by_class) < len(pairs):
            fault = "two axioms of one class, with different relations, are not local together"
        elif monotonicity and (injectivity or singles):
            other = AxiomClass.INJECTIVITY if injectivity else "a contract"
            fault = f"monotonicity with {other} is not local"
        else:
            allowed = self._conjunction(singles)
            fault = (
                (congruence and self._congruence_fault(congruence, allowed))
                or (monotonicity and self._monotonicity_fault(monotonicity, congruence))
                or (
                    injectivity
                    and self._injectivity_fault(injectivity, congruence, allowed, region)
                )
                or ""
            )
        if fault:
            raise NotLocal(tuple(sources), fault)

    def _equivalence(self, congruence: Pair) -> Term:
        arguments, premise = self._arguments, congruence.premise
        if not relations.is_symmetric(arguments, premise):
            premise = relations.symmetric(arguments, premise)
        return relations.reflexive(arguments, premise)

    def _congruence_fault(self, pair: Pair, allowed: Term) -> str:
        """Theorems 4 and 9."""
        arguments, results, terms = self._arguments, self._results, self._terms
        alike = self._equivalence(pair)
        if not relations.is_transitive(arguments, alike):
            return "the relation on arguments was not shown to be an equivalence"
        if allowed is terms.true:
            return ""
        allowed_there = results.at(arguments.at(allowed, arguments.y), results.y)
        wanted = terms.and_(pair.conclusion, allowed_there)
        if not self._witnesses.shows(terms.and_(alike, allowed), results.y[0], wanted):
            return "the contract may rule out a result at one argument and not at an equivalent one"
        return ""

    def _monotonicity_fault(self, pair: Pair, congruence: Pair | None) -> str:
        """Theorems 5 and 7."""
        arguments, results, terms = self._arguments, self._results, self._terms
        below, order = relations.reflexive(arguments, pair.premise), pair.conclusion
        if not relations.is_transitive(arguments, below):
            return "the relation on arguments was not shown to be transitive"
        if congruence is not None:
            level = terms.and_(order, results.converse(order))
            if not self._prover.are_equivalent(level, congruence.conclusion):
                return "the equivalence on results is not the one that their order gives"
            if not relations.is_transitive(
                arguments, terms.or_(below, self._equivalence(congruence))
            ):
                return "the order on arguments does not respect their equivalence"
        if relations.is_total(results, order) or relations.has_bounds(
            results, order, self._witnesses
        ):
            return ""
        return "the order on results was not shown to be total, or to be a bounded semilattice"

    def _injectivity_fault(
        self, pair: Pair, congruence: Pair | None, allowed: Term, region: Term
    ) -> str:
        """Theorems 6, 8, 10 and 11."""
        arguments, results = self._arguments, self._results
        prover, terms = self._prover, self._terms
        differ, level = relations.symmetric(arguments, pair.premise), terms.not_(pair.conclusion)
        if not relations.is_reflexive(arguments, terms.not_(differ)):
            return "it may ask a result to differ from itself"
        alike = arguments.identity() if congruence is None else self._equivalence(congruence)
        others = terms.and_(relations.both_in(arguments, region), terms.not_(alike))
        splits_classes = prover.are_equivalent(differ, others)
        if congruence is not None and not (
            splits_classes and prover.are_equivalent(level, congruence.conclusion)
        ):
            return "congruence and injectivity are stated for different equivalences"
        if relations.has_endless_classes(results, level, self._witnesses, region, allowed):
            return ""
        if allowed is not terms.true:
            return "the contract was not shown to leave each argument infinitely many results"
        if splits_classes and relations.has_enough_classes(arguments, differ, results, level):
            return ""
        return "there were not shown to be enough different results"
