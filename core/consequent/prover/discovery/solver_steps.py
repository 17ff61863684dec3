"""Closing a case with the solver, which decides the theories that rewriting only simplifies."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from consequent import tuning
from consequent.ir.expressions import Op
from consequent.ir.sorts import CONS, NIL, Kind
from consequent.prover.answers import Proved
from consequent.prover.discovery.algebra import Algebra, is_primitive
from consequent.prover.discovery.lists import is_list_call
from consequent.prover.discovery.terms import EQUAL, PRIMITIVE, PRODUCT, Form, Term, subterms
from consequent.prover.goals.base import Formula
from consequent.prover.prove import Shallow, prove
from consequent.smt import terms as smt
from consequent.smt.query import Query
from consequent.smt.theories.programs import primitives
from consequent.smt.theories.programs.calls import Policy


def needs_the_solver(literals: Sequence[Term]) -> bool:
    """Whether they have something of which rewriting knows only a part."""
    return any(
        term.form is PRODUCT
        or is_list_call(term.head, Op.IS_SUFFIX)
        or (term.form is EQUAL and term.args[0].sort.kind in (Kind.SET, Kind.BAG, Kind.MAP))
        or (term.form is PRIMITIVE and not _is_plain_membership(term))
        for term in subterms(*literals)
    )


def _is_plain_membership(term: Term) -> bool:
    return is_primitive(term, Op.CONTAINS) and term.args[0].sort.kind is Kind.SET


def are_contradictory(terms: Algebra, literals: Sequence[Term]) -> bool:
    """Whether the solver shows it, with every function that is not built in uninterpreted."""

    def state(query: Query) -> None:
        done: dict[Term, smt.Term] = {}
        for term in sorted(subterms(*literals), key=lambda term: term.number):
            done[term] = _converted(query.terms, term, [done[arg] for arg in term.args])
        for literal in literals:
            query.context.assume(done[literal])

    goal = Formula[None]("a step, in the solver", terms.program, Policy(), state)
    terms.meter.spend(tuning.WORK_PER_SOLVER_STEP)
    budget = terms.meter.budget.portion(tuning.MOST_WORK_PER_SOLVER_STEP)
    answer = prove(goal, (), budget, Shallow(tuning.ROUNDS_PER_SOLVER_STEP, validates=False))
    terms.meter.settle()
    return isinstance(answer, Proved)


def _converted(terms: smt.Terms, term: Term, args: list[smt.Term]) -> smt.Term:
    data, sort = term.head.data, term.sort
    primitive = partial(primitives.result, terms)
    match term.form:
        case Form.VARIABLE:
            return terms.fresh(sort)
        case Form.LITERAL if isinstance(data, bool):
            return terms.boolean(data)
        case Form.LITERAL:
            return terms.string(data) if isinstance(data, str) else terms.integer(data)
        case Form.CONSTRUCTOR if sort.kind is Kind.LIST:
            return terms.cons(*args) if data == CONS else terms.nil(sort)
        case Form.CONSTRUCTOR:
            return terms.construct(data, tuple(args), sort)
        case Form.TEST if args[0].sort.kind is Kind.LIST:
            assert data.data == NIL
            return terms.is_nil(args[0])
        case Form.TEST:
            return terms.is_(data.data, args[0])
        case Form.IF:
            return terms.ite(*args)
        case Form.EQUAL:
            return terms.equal(*args)
        case Form.SUM:
            return terms.offset(terms.combine(zip(data[1], args, strict=True)), data[0])
        case Form.PRODUCT:
            product = args[0]
            for factor in args[1:]:
                product = terms.multiply(product, factor)
            return product
        case Form.NONNEGATIVE:
            return terms.at_most(terms.zero, args[0])
        case Form.PRIMITIVE if data is Op.UNION:
            union = args[0]
            for part in args[1:]:
                union = primitive(data, [union, part], sort)
            return union
        case Form.PRIMITIVE:
            return primitive(data, args, sort)
        case Form.CALL if is_list_call(term.head):
            return primitive(data[0].op, args, sort)
    # A selector is uninterpreted too: cases are split until none is left on its own constructor.
    return terms.auxiliary(term.head, tuple(args), sort)
