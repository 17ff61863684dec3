"""Showing that axioms are satisfiable by simple functions: constants, projections and sums."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from itertools import islice, product
from operator import itemgetter

from consequent import tuning
from consequent.interpreter.enumeration import values_of
from consequent.ir.budget import Budget
from consequent.ir.program import Function
from consequent.ir.references import sorts_within
from consequent.ir.sorts import BIG_INT, Kind
from consequent.prover.axioms.groups import Group, read_statements
from consequent.prover.axioms.prover import Prover, Row
from consequent.smt.terms import Operator, Term
from consequent.smt.terms.constants import NoTerm, constant_term
from consequent.smt.theories.axioms.substitution import Substitution
from consequent.smt.theories.axioms.templates import TemplateBuilder

_Definition = Callable[[Row], Term]


def has_simple_model(group: Group, budget: Budget) -> bool:
    builder = TemplateBuilder(group.program, budget, overflow_checks=group.overflow_checks)
    statements, prover = read_statements(group, builder), Prover(builder)
    if any(statement.hidden for statement in statements):
        return False
    for statement in statements:
        sorts = (param.sort for param in statement.clause.params)
        prover.declared.update(zip(statement.template.variables, sorts, strict=True))
    functions = (group.program.functions[name] for name in group.functions)
    choices = product(*([*_definitions(prover, function)] for function in functions))
    for choice in islice(choices, tuning.MOST_SIMPLE_MODELS):
        define = _Defining(prover, dict(zip(group.functions, choice, strict=True)))
        if all(prover.proves(define(statement.template.formula)) for statement in statements):
            return True
    return False


def _definitions(prover: Prover, function: Function) -> Iterator[_Definition]:
    terms, sort = prover.terms, function.result.sort
    alike = [position for position, param in enumerate(function.params) if param.sort == sort]
    yield from map(itemgetter, alike)
    if sort == BIG_INT and len(alike) > 1:
        yield lambda args: terms.add(*(args[position] for position in alike))
    kinds = {part.kind for part in sorts_within([sort])}
    if not prover.is_constrained(sort) and kinds.isdisjoint((Kind.VARIABLE, Kind.FUNCTION)):
        for value in islice(values_of(prover.program, sort), 2):
            with suppress(NoTerm):
                yield partial(_constantly, constant_term(terms, value, sort))


def _constantly(result: Term, _: Row) -> Term:
    return result


class _Defining(Substitution):
    def __init__(self, prover: Prover, definitions: Mapping[str, _Definition]) -> None:
        super().__init__(prover.terms, prover.builder.budget, {})
        self._definitions = definitions

    def rebuild(self, term: Term, args: Row) -> Term:
        if term.head is Operator.CALL and term.data[0] in self._definitions:
            return self._definitions[term.data[0]](args)
        return super().rebuild(term, args)
