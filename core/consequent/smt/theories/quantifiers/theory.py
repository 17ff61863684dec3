"""Where a `forall` is false, fresh arguments show it. Where it is true, it is instantiated."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import field
from functools import partial

from consequent import tuning
from consequent.ir.sorts import Sort
from consequent.records import record
from consequent.smt.terms import Operator, Term, subterms
from consequent.smt.theories.model import Model
from consequent.smt.theories.programs import integers
from consequent.smt.theories.programs.evaluator import Evaluator
from consequent.smt.theories.programs.frames import Origin
from consequent.smt.theories.programs.unfoldings import Need
from consequent.smt.theories.quantifiers.candidates import MATCHED, Candidates
from consequent.smt.theories.theory import Theory, sees
from consequent.smt.theories.triggers.matching import Occurrences
from consequent.smt.theories.triggers.patterns import Mentions


@record(frozen=False)
class _Quantifier:
    formula: Term
    holds: Term
    fails: Term
    sorts: tuple[Sort, ...]
    witnesses: tuple[Term, ...]  # also the variables of `body`, as a pattern
    body: Term
    candidates: Candidates | None = None
    instances: list[tuple[Term, ...]] = field(default_factory=list)


class Quantifiers(Theory):
    """The theory of `forall`. It decides nothing: instances are chosen by triggers."""

    def __init__(self, evaluator: Evaluator) -> None:
        super().__init__(evaluator.context)
        self._evaluator = evaluator
        self._quantifiers: dict[Term, _Quantifier] = {}
        self._occurrences = Occurrences(evaluator, MATCHED - {Operator.CALL})
        self.witnesses: list[Term] = []
        # From which term id on, terms are this many instances away from the obligation.
        self._first_ids = [0]
        self._generations = [0]

    @sees(Operator.FORALL)
    def notice(self, term: Term) -> None:
        self.context.leave_fragment(term, "the quantifier `forall`")
        closures, terms = self._evaluator.closures, self.terms
        shape, evaluation = closures.shapes[term.data], closures.evaluations[term]
        fails = terms.and_(evaluation.reached, terms.not_(term))
        first_id = len(terms)
        args = tuple(terms.fresh(shape.frame.sort(param.sort)) for param in shape.node.params)
        sorts = tuple(shape.frame.narrowed(param.sort) for param in shape.node.params)
        for arg, sort in zip(args, sorts, strict=True):
            place = shape.frame.place(shape.node.site)
            self._evaluator.validity.assume(arg, sort, fails, evaluation.origin, place)
        self.witnesses += args
        body = closures.enter(term, args, evaluation.origin, fails)
        self.context.assume_if(fails, terms.not_(body))
        self._date(first_id, self._generation(term))
        holds = terms.and_(evaluation.reached, term)
        self._quantifiers[term] = _Quantifier(term, holds, fails, sorts, args, body)

    def examine(self, model: Model) -> None:
        true = [each for each in self._quantifiers.values() if model.holds(each.holds)]
        if not true:
            return
        # Witnesses stand for nothing unless their `forall` fails, so their terms are no match.
        others = (each for each in self._quantifiers.values() if not model.holds(each.fails))
        idle = {witness for each in others for witness in each.witnesses}
        self._occurrences.refresh(with_primitives=True, ignoring=Mentions(idle))
        for quantifier in true:
            self._propose(quantifier, model)

    def _propose(self, quantifier: _Quantifier, model: Model) -> None:
        if quantifier.candidates is None:
            bodies, inner = [quantifier.body], list[Term]()
            for body in bodies:
                nested = [self._quantifiers[t] for t in subterms(body) if t in self._quantifiers]
                bodies += [each.body for each in nested]
                inner += [witness for each in nested for witness in each.witnesses]
            quantifier.candidates = Candidates(
                self.terms, quantifier.formula, quantifier.witnesses, inner, bodies
            )
        known = {tuple(map(model.key, args)) for args in quantifier.instances}
        dated = [
            (max(map(self._generation, (*args, *matched)), default=0), args)
            for args, matched in quantifier.candidates.arguments(self._occurrences, model)
        ]
        room = tuning.FORALL_INSTANCES_PER_MODEL
        for generation, args in sorted(dated, key=lambda pair: pair[0]):
            key = tuple(map(model.key, args))
            if key not in known and room:
                known.add(key)
                room -= 1
                quantifier.instances.append(args)
                depth = max(generation, self._generation(quantifier.formula))
                expand = partial(self._instantiate, quantifier, args, depth + 1)
                self._evaluator.unfoldings.defer(quantifier.holds, depth, Need.HINT, expand)

    def _instantiate(self, quantifier: _Quantifier, args: tuple[Term, ...], depth: int) -> None:
        terms, first_id = self.terms, len(self.terms)
        pairs = list(zip(args, quantifier.sorts, strict=True))
        guard = terms.and_(
            quantifier.holds,
            *(integers.fits(terms, arg, sort) for arg, sort in pairs),
            *(self._evaluator.validity.holds(arg, sort) for arg, sort in pairs),
        )
        # A term built on a number out of its range would break the lemmas about that range.
        args = tuple(integers.wrap(terms, arg, sort) for arg, sort in pairs)
        origin = Origin(depth - 1, essential=False)
        body = self._evaluator.closures.enter(quantifier.formula, args, origin, guard)
        self.context.assume_if(guard, body)
        self._date(first_id, depth)

    def _date(self, first_id: int, generation: int) -> None:
        self._first_ids += [first_id, len(self.terms)]
        self._generations += [generation, 0]

    def _generation(self, term: Term) -> int:
        return self._generations[bisect_right(self._first_ids, term.id) - 1]
