"""A clause as one term over its variables, with helper functions written out."""

from __future__ import annotations

from collections.abc import Mapping

from consequent.ir.budget import Budget
from consequent.ir.program import Program
from consequent.ir.sorts import BOOLEAN, CONS, Kind, Sort, erase
from consequent.records import record
from consequent.smt.terms import Operator, Term, subterms
from consequent.smt.theories.axioms.clauses import Clause
from consequent.smt.theories.context import Context
from consequent.smt.theories.programs import integers
from consequent.smt.theories.programs.calls import Policy
from consequent.smt.theories.programs.evaluator import Evaluator
from consequent.smt.theories.programs.frames import Definedness, Frame, Origin


@record(eq=False)
class Template:
    clause: Clause
    variables: tuple[Term, ...]  # one for each parameter
    formula: Term

    def calls(self, function: str | None = None) -> list[Term]:
        """Those that are left: of functions that are without a body, opaque or recursive."""
        found = (term for term in subterms(self.formula) if term.head is Operator.CALL)
        return sorted((t for t in found if function in (None, t.data[0])), key=lambda t: t.id)


class TemplateBuilder:
    """Terms that belong to no query. Nothing is assumed of the calls in them."""

    def __init__(self, program: Program, budget: Budget, *, overflow_checks: bool) -> None:
        self.program = program
        self.budget = budget
        self.evaluator = Evaluator(Context(program, budget), Policy("", overflow_checks))
        self.terms = self.evaluator.terms

    def frame(self, function: str, types: Mapping[str, Sort]) -> Frame:
        definedness = Definedness(self.terms.true, frozenset(self.program.functions))
        return Frame(function, types, {}, Origin(essential=False, definedness=definedness))

    def template(self, clause: Clause, types: Mapping[str, Sort]) -> Template:
        terms, frame = self.terms, self.frame(clause.source.name, types)
        premises = []
        for param in clause.params:
            variable = frame.variables[param.index] = terms.fresh(frame.sort(param.sort))
            premises.append(has_type(self.evaluator, variable, frame.narrowed(param.sort)))
        value = self.evaluator.evaluate(clause.formula, frame, terms.true)
        assert frame.origin.definedness is not None
        # A result at which the contract cannot be evaluated does not satisfy it.
        join = terms.and_ if clause.is_contract else terms.implies
        formula = terms.implies(
            terms.and_(*premises), join(frame.origin.definedness.defined, value)
        )
        return Template(clause, tuple(frame.variables[p.index] for p in clause.params), formula)


def has_type(evaluator: Evaluator, term: Term, sort: Sort, *, is_computed: bool = True) -> Term:
    """Whether `term` is a value of `sort`. One that a run has computed meets its invariants."""
    terms, whole = evaluator.terms, sort._replace(cases=())
    conditions = [] if term.sort == sort else [integers.fits(terms, term, sort)]
    if sort.kind is Kind.LIST and len(sort.cases) == 1:
        is_nil = terms.is_nil(term)
        conditions.append(terms.not_(is_nil) if CONS in sort.cases else is_nil)
    elif sort.kind is Kind.DATA and sort.cases:
        conditions.append(terms.or_(*(terms.is_(case, term) for case in sort.cases)))
    # A run may have computed it at another type with the same erasure.
    is_implied = is_computed and not evaluator.calls.erasure.has_sensitive_invariant(whole)
    if whole != erase(whole) or (not is_implied and evaluator.validity.constrains(whole)):
        conditions.append(terms.make(Operator.VALID, (term,), BOOLEAN, whole))
    return terms.and_(*conditions)
