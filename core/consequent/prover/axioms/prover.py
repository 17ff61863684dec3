"""Side questions about axioms. Each is drafted as a term, and asked in a query of its own."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress

from consequent import tuning
from consequent.ir.budget import OutOfBudget
from consequent.ir.graphs import reachable
from consequent.ir.sorts import Kind, Sort, erase
from consequent.ir.values import Value
from consequent.prover.answers import Proved, Refuted
from consequent.prover.goals.base import Formula
from consequent.prover.induction import in_step
from consequent.prover.prove import Limited, Session
from consequent.prover.result_invariants import ResultInvariants
from consequent.smt.query import Query
from consequent.smt.terms import Operator, Term, subterms
from consequent.smt.terms.constants import NoTerm, constant_term
from consequent.smt.theories.axioms.clauses import Clause
from consequent.smt.theories.axioms.instances import Instances
from consequent.smt.theories.axioms.substitution import Substitution
from consequent.smt.theories.axioms.templates import TemplateBuilder
from consequent.smt.theories.model_values import ModelValues, Unbuildable
from consequent.smt.theories.programs.calls import Policy
from consequent.smt.theories.programs.frames import Definedness, Frame, Origin

Row = tuple[Term, ...]
Point = tuple[Value, ...]

_EFFORT = Limited(tuning.SIDE_CONDITION_UNFOLDING)
_OPAQUE = frozenset({Operator.CLOSURE, Operator.FORALL, Operator.FILTER, Operator.APPLY})


class Prover:
    """An answer of False means only that no proof was found."""

    def __init__(self, builder: TemplateBuilder) -> None:
        self.builder = builder
        self.terms = builder.terms
        self.program = builder.program
        self.declared: dict[Term, Sort] = {}
        # What is true of a witness term, wherever it occurs.
        self.definitions: dict[Term, Term] = {}
        self._assumed: Sequence[Clause] = ()
        self._answers: dict[Term, bool] = {}

    def assume(self, clauses: Sequence[Clause]) -> None:
        """In place of those assumed so far."""
        self._assumed = [clause for clause in clauses if not clause.is_contract]
        self._answers = {}

    def variable(self, sort: Sort) -> Term:
        """It stands for every valid value of the sort."""
        variable = self.terms.fresh(erase(sort))  # `declared` keeps the narrowed type
        self.declared[variable] = sort
        return variable

    def substitute(self, term: Term, replacements: Mapping[Term, Term]) -> Term:
        substitution = Substitution(self.terms, self.builder.budget, replacements)
        result = substitution(term)
        for witness in subterms(term):
            if witness in self.definitions:
                self.definitions[substitution(witness)] = substitution(self.definitions[witness])
        return result

    def is_constrained(self, sort: Sort) -> bool:
        return self.builder.evaluator.validity.constrains(sort)

    def implies(self, premise: Term, conclusion: Term) -> bool:
        return self.proves(self.terms.implies(premise, conclusion))

    def are_equivalent(self, left: Term, right: Term) -> bool:
        return self.implies(left, right) and self.implies(right, left)

    def proves(self, formula: Term, work: int = tuning.SIDE_CONDITION_WORK) -> bool:
        if formula.head is Operator.BOOLEAN:
            return bool(formula.data)
        if formula not in self._answers:
            self._answers[formula] = False
            with self._question(self._denial(formula), work=work) as session:
                self._answers[formula] = isinstance(session.prove(_EFFORT), Proved)
        return self._answers[formula]

    def counterexample(self, formula: Term, variables: Row) -> Point | None:
        with self._question(self.terms.not_(formula), variables) as session:
            if isinstance(answer := session.prove(_EFFORT), Refuted):
                return answer.evidence
        return None

    def solutions(self, formula: Term, variables: Row, most: int) -> list[Point] | None:
        """All the values of `variables` at which it can hold, or None if there may be more."""
        found: list[Point] = []
        if formula is self.terms.false:
            return found
        with suppress(NoTerm), self._question(formula, variables) as session:
            query, terms = session.query, session.query.terms
            wanted = query.wanted[: len(variables)]
            while len(found) <= most:
                answer = session.prove(_EFFORT)
                if not isinstance(answer, Refuted):
                    return found if isinstance(answer, Proved) else None
                found.append(answer.evidence)
                pairs = zip(wanted, found[-1], strict=True)
                others = [terms.differ(t, constant_term(terms, v, t.sort)) for t, v in pairs]
                query.context.assume(terms.or_(*others))
        return None

    def _denial(self, formula: Term) -> Term:
        """Where functions recurse, of a smallest counterexample: so this is an induction."""
        terms, calls = self.terms, self.builder.evaluator.calls
        parts = list(subterms(formula))
        recursions = [t for t in parts if t.head is Operator.CALL and calls.is_recursive(t.data[0])]
        by_sort: dict[Sort, list[Term]] = {}
        for call in recursions:
            # Abstractions are decided without it.
            for arg in call.args if len(call.args) > 1 else ():
                if self.declared.get(arg) == arg.sort and arg not in by_sort.get(arg.sort, ()):
                    by_sort.setdefault(arg.sort, []).append(arg)
        hypotheses = [
            terms.implies(hypothesis.applies, self.substitute(formula, hypothesis.changes))
            for sort, wholes in by_sort.items()
            if sort.kind in (Kind.LIST, Kind.DATA)
            for hypothesis in in_step(terms, wholes)
        ]
        return terms.and_(terms.not_(formula), *hypotheses)

    @contextmanager
    def _question(
        self, formula: Term, wanted: Row | None = None, work: int = tuning.SIDE_CONDITION_WORK
    ) -> Iterator[Session[Point]]:
        """The goal that `formula` is false. Any model refutes it, if values are `wanted`."""
        copies: list[Term] = []

        def state(query: Query) -> None:
            query.theories += [
                Instances(query.evaluator, self._assumed, {}),
                ResultInvariants(query),
            ]
            copy = _Copy(self, query)
            for part in reachable([formula], self._definitions_in):
                query.context.assume(copy(part))
            copies.extend(map(copy, wanted or ()))
            for term in copies:
                query.want(term)

        def point(values: ModelValues) -> Point | None:
            return None if wanted is None else tuple(map(values.of, copies))

        budget = self.builder.budget
        policy = Policy("", self.builder.evaluator.policy.overflow_checks)
        goal = Formula("a side condition of an axiom", self.program, policy, state, point)
        session = Session(goal, (), budget.portion(work))
        with suppress(OutOfBudget, Unbuildable), session:
            yield session
        budget.spend(0)  # raises if it was not just the portion that ran out

    def _definitions_in(self, formula: Term) -> list[Term]:
        return [self.definitions[term] for term in subterms(formula) if term in self.definitions]


class _Copy(Substitution):
    """From a draft into a query, where calls get their contracts and bodies."""

    def __init__(self, prover: Prover, query: Query) -> None:
        super().__init__(query.terms, prover.builder.budget, {})
        self._prover = prover
        self._evaluator = query.evaluator
        self._strings = {number: text for text, number in prover.terms.strings.items()}

    def rebuild(self, term: Term, args: tuple[Term, ...]) -> Term:
        terms, always = self.terms, self.terms.true
        frame = Frame("", origin=Origin(definedness=Definedness(always)))
        if term.head is Operator.VARIABLE:
            copy, sort = terms.fresh(term.sort), self._prover.declared.get(term, term.sort)
        elif term.head is Operator.CALL:
            name, type_args = term.data
            function = self._prover.program.functions[name]
            frame.types = dict(zip(function.type_params, type_args, strict=True))
            copy = self._evaluator.calls.invoke(name, type_args, args, frame, 0, always)
            sort = frame.narrowed(function.result.sort)
        elif term.head in _OPAQUE:
            return terms.auxiliary((term.head, term.data), args, term.sort)
        elif term.head is Operator.INTEGER and term.sort.kind is Kind.STRING:
            return terms.string(self._strings[term.data])
        else:
            return super().rebuild(term, args)
        guard = self._evaluator.live(frame, always)
        self._evaluator.validity.assume(copy, sort, guard, Origin(), frame.place(0))
        return copy
