"""What a clause says about one function: of one call, or of any two.

Its spelling is gone by then. The calls' arguments and results are standard variables, and what it
says of two calls is a list of implications, from their arguments to their results.
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import product

from consequent import tuning
from consequent.ir.program import Function, bare_name
from consequent.ir.references import sorts_within
from consequent.ir.runs import UninterpretedCall
from consequent.ir.sorts import BIG_INT, Kind, Sort, substitute
from consequent.prover.axioms.prover import Point, Prover, Row
from consequent.records import record
from consequent.smt.terms import Operator, Term, subterms
from consequent.smt.theories.axioms.templates import Template
from consequent.smt.theories.axioms.triggers import trigger_of
from consequent.smt.theories.programs.integers import fits


class NotLocal(Exception):
    """Locality was not shown. The reason is a clause, and the first axiom is the most to blame."""

    def __init__(self, sources: tuple[str, ...], reason: str) -> None:
        super().__init__(reason)
        self.sources = tuple(dict.fromkeys(sources))
        self.reason = reason


class Space:
    """Three standard values, each a row of variables. Relations are terms over the first two."""

    def __init__(self, prover: Prover, sorts: tuple[Sort, ...]) -> None:
        self.prover = prover
        self.sorts = sorts
        self.x, self.y, self.z = (tuple(map(prover.variable, sorts)) for _ in range(3))

    def at(self, relation: Term, first: Row, second: Row | None = None) -> Term:
        pairs = zip((*self.x, *self.y), (*first, *(second or self.y)), strict=True)
        return self.prover.substitute(relation, dict(pairs))

    def converse(self, relation: Term) -> Term:
        return self.at(relation, self.y, self.x)

    def identity(self) -> Term:
        terms = self.prover.terms
        return terms.and_(*map(terms.equal, self.x, self.y))


@record
class Single:
    """`Φ(x, f(x))`, over the first argument row and the first result."""

    source: str
    formula: Term


@record
class Pair:
    """`premise(x, y) → conclusion(f(x), f(y))`."""

    sources: tuple[str, ...]
    premise: Term
    conclusion: Term


class Signature:
    """A function at some type arguments."""

    def __init__(self, prover: Prover, function: Function, types: Mapping[str, Sort]) -> None:
        self.prover = prover
        self.function = function
        self._type_args = tuple(types.values())
        self.name = f"`{bare_name(function.name)}`"
        self.arguments = Space(prover, tuple(substitute(p.sort, types) for p in function.params))
        self.results = Space(prover, (substitute(function.result.sort, types),))

    def call_at(self, args: Point) -> UninterpretedCall:
        """Values of a type variable are numbers."""
        variables = (it.name for it in sorts_within(self._type_args) if it.kind is Kind.VARIABLE)
        types = dict.fromkeys(variables, BIG_INT)
        type_args = tuple(substitute(sort, types) for sort in self._type_args)
        return UninterpretedCall(self.function.name, type_args, args)

    def read(self, template: Template) -> list[Single | Pair]:
        terms, source = self.prover.terms, template.clause.source.name
        calls = template.calls(self.function.name)
        if len(calls) > (1 if template.clause.is_contract else 2):
            raise NotLocal((source,), f"it relates {len(calls)} calls of {self.name}")
        if any(call in subterms(*outer.args) for outer in calls for call in calls):
            raise NotLocal((source,), f"it applies {self.name} to its own result")
        trigger = trigger_of(template, calls)
        if trigger is None:
            raise NotLocal((source,), f"a call of {self.name} does not determine all its variables")

        rows = (self.arguments.x, self.arguments.y)
        standard = dict(zip(calls, (*self.results.x, *self.results.y), strict=False))
        conditions = []
        for variable, (path, *_) in zip(template.variables, trigger.paths, strict=True):
            standard[variable], has_shape = path.follow(terms, rows[path.pattern][path.argument])
            conditions.append(has_shape)
            if standard[variable].sort != variable.sort:
                conditions.append(fits(terms, standard[variable], variable.sort))
        for call, row in zip(calls, rows, strict=False):
            args = (self.prover.substitute(arg, standard) for arg in call.args)
            conditions += map(terms.equal, row, args)
        formula = self.prover.substitute(template.formula, standard)
        formula = terms.implies(terms.and_(*conditions), formula)
        if len(calls) == 1:
            return [Single(source, formula)]
        merged: dict[Term, Term] = {}
        for excuse, conclusion in self._separated(formula, source):
            merged[excuse] = terms.and_(merged.get(excuse, terms.true), conclusion)
        return [Pair((source,), terms.not_(excuse), it) for excuse, it in merged.items()]

    def _separated(self, formula: Term, source: str) -> list[tuple[Term, Term]]:
        """A conjunction of disjunctions, each of a formula on arguments and one on results."""
        terms, parts = self.prover.terms, set(subterms(formula))
        if parts.isdisjoint((*self.results.x, *self.results.y)):
            return [(formula, terms.false)]
        if parts.isdisjoint((*self.arguments.x, *self.arguments.y)):
            return [(terms.false, formula)]
        is_negated = formula.head is Operator.NOT
        inner = formula.args[0] if is_negated else formula
        args = [
            terms.not_(arg) if is_negated and arg.sort.kind is Kind.BOOLEAN else arg
            for arg in inner.args
        ]
        if inner.head is Operator.ITE or (
            inner.head is Operator.EQUAL and args[0].sort.kind is Kind.BOOLEAN
        ):
            test, then = inner.args[0], args[1]
            otherwise = args[2] if inner.head is Operator.ITE else terms.not_(then)
            args = [terms.implies(test, then), terms.or_(test, otherwise)]
        elif inner.head not in (Operator.AND, Operator.OR):
            raise NotLocal(
                (source,), f"it compares arguments of {self.name} with two of its results"
            )
        elif (inner.head is Operator.OR) != is_negated:
            found = [(terms.false, terms.false)]
            for arg in args:
                pairs = product(found, self._separated(arg, source))
                found = [(terms.or_(a, b), terms.or_(c, d)) for (a, c), (b, d) in pairs]
                found = [pair for pair in found if terms.true not in pair]
                if len(found) > tuning.MOST_IMPLICATIONS:
                    raise NotLocal((source,), "it has too many cases to classify")
            return found
        return [pair for arg in args for pair in self._separated(arg, source)]
