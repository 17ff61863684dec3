"""Which terms of a clause to look for in a query, and how they give its variables."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from consequent.ir.sorts import Kind, Sort
from consequent.ir.values import Data, ListValue, Value
from consequent.smt.terms import Operator, Term, Terms, subterms
from consequent.smt.theories.axioms.templates import Template

# What a clause without calls is matched on: first what no theory decides.
_UNDECIDED = frozenset(
    {Operator.PRODUCT, Operator.DIV, Operator.MOD, Operator.BITS, Operator.APPLY, Operator.APPEND}
)
_DECIDED = frozenset(
    {
        Operator.REVERSE,
        Operator.LENGTH,
        Operator.CONTENT,
        Operator.SIZE,
        Operator.MEMBER,
        Operator.LOOKUP,
        Operator.IS_SUFFIX,
    }
)
PRIMITIVES = _UNDECIDED | _DECIDED
_MOST_TRIGGERS = 6


class Path(NamedTuple):
    """From an argument of one of a trigger's patterns down to a variable."""

    pattern: int
    argument: int
    steps: tuple[tuple[Term, int], ...] = ()  # each enters one argument of a term of the template

    def follow(self, terms: Terms, term: Term) -> tuple[Term, Term]:
        """The variable's term, and the condition that the argument has the pattern's shape."""
        conditions = []
        for shape, position in self.steps:
            if shape.head is Operator.CONSTRUCT:
                conditions.append(terms.is_(shape.data, term))
                term = terms.select(shape.data, position, term)
            elif shape.head is Operator.CONS:
                conditions.append(terms.not_(terms.is_nil(term)))
                term = terms.tail(term) if position else terms.head(term)
            else:
                constant, (factor,) = shape.data
                scaled = terms.offset(term, -constant)
                if abs(factor) == 1:
                    term = terms.scale(factor, scaled)
                else:
                    term = terms.div(scaled, terms.integer(factor))
                    conditions.append(terms.equal(terms.scale(factor, term), scaled))
        return term, terms.and_(*conditions)

    def read(self, value: Value) -> Value | None:
        """The variable's value, if the argument has the pattern's shape."""
        for shape, position in self.steps:
            if isinstance(value, Data) and value.constructor == shape.data:
                value = value.fields[position]
            elif isinstance(value, ListValue) and len(value):
                value = value.tail if position else value.head
            elif isinstance(value, int) and (value - shape.data[0]) % shape.data[1][0] == 0:
                value = (value - shape.data[0]) // shape.data[1][0]
            else:
                return None
        return value


@dataclass(frozen=True, slots=True, eq=False)
class Trigger:
    """Patterns that together give every variable. A bare variable matches any known term."""

    template: Template
    patterns: tuple[Term, ...]
    paths: tuple[tuple[Path, ...], ...]  # for each variable; several must agree
    constrains: str = ""  # if the clause is local, the function of all the patterns
    allows_a_constant: bool = False  # the clause is plainly true where they all have one result


def symbol_of(term: Term) -> Hashable:
    if term.head is Operator.VARIABLE:
        return None
    return (term.head, term.data[0] if term.head is Operator.CALL else term.data)


def arguments_of(pattern: Term) -> tuple[Term, ...]:
    return (pattern,) if pattern.head is Operator.VARIABLE else pattern.args


def trigger_of(template: Template, patterns: Sequence[Term]) -> Trigger | None:
    """None if some variable is not given by them."""
    found = [entry for i, pattern in enumerate(patterns) for entry in _paths(pattern, i)]
    paths = tuple(
        tuple(sorted((p for v, p in found if v is variable), key=lambda path: len(path.steps)))
        for variable in template.variables
    )
    return Trigger(template, tuple(patterns), paths) if all(paths) else None


def all_triggers(template: Template, is_seed: Callable[[Term], bool]) -> list[Trigger]:
    """One for each call that `is_seed`, with as few other patterns as will do.

    A clause without calls has one for each primitive.
    """
    if not template.variables:
        return [Trigger(template, (), ())]
    parts = sorted(subterms(template.formula), key=lambda term: term.id)
    calls = template.calls()
    undecided = [term for term in parts if term.head in _UNDECIDED]
    decided = [term for term in parts if term.head in _DECIDED]
    gives = {term: {v for v, _ in _paths(term, 0)} for term in (*calls, *undecided, *decided)}
    gives.update({variable: {variable} for variable in template.variables})
    seeds = [term for term in calls or undecided or decided if gives[term]]
    choices: dict[frozenset[Term], list[Term]] = {}
    for seed in seeds or template.variables[:1]:
        if seed in calls and not is_seed(seed):
            continue
        chosen, missing = [seed], set(template.variables) - gives[seed]
        inside = set(subterms(seed))
        while missing:
            useful = [term for term in gives if gives[term] & missing]
            nested = [term for term in useful if term in inside and term.args]
            chosen.append((nested or useful)[0])
            missing -= gives[chosen[-1]]
        choices.setdefault(frozenset(chosen), chosen)
    triggers = (trigger_of(template, patterns) for patterns in choices.values())
    return [trigger for trigger in triggers if trigger is not None][:_MOST_TRIGGERS]


def unify(pattern: Sort, actual: Sort, types: dict[str, Sort]) -> bool:
    """Extends `types` so that they turn `pattern` into `actual`, narrowing aside."""
    if pattern.kind is Kind.VARIABLE:
        return types.setdefault(pattern.name, actual) == actual
    return (
        (pattern.kind, pattern.name, len(pattern.args))
        == (actual.kind, actual.name, len(actual.args))
    ) and all(unify(*pair, types) for pair in zip(pattern.args, actual.args, strict=True))


def _paths(pattern: Term, index: int) -> Iterator[tuple[Term, Path]]:
    pending = [(arg, Path(index, i)) for i, arg in enumerate(arguments_of(pattern))]
    for term, path in pending:
        if term.head is Operator.VARIABLE:
            yield term, path
        elif term.head in (Operator.CONSTRUCT, Operator.CONS) or (
            term.head is Operator.SUM and len(term.args) == 1
        ):
            pending += [
                (arg, path._replace(steps=(*path.steps, (term, i))))
                for i, arg in enumerate(term.args)
            ]
