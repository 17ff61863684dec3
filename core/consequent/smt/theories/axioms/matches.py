"""What a match says about its clause: its type arguments, and whether a model satisfies it."""

from __future__ import annotations

from consequent.ir.sorts import Kind, Sort, erase, substitute
from consequent.smt.terms import INTEGER_KINDS, Operator, Term
from consequent.smt.theories.axioms.triggers import ClauseTrigger, unify
from consequent.smt.theories.model import Model
from consequent.smt.theories.triggers.matching import Match
from consequent.smt.theories.triggers.patterns import arguments_of

ClauseMatch = Match[ClauseTrigger]

_NUMBERS = INTEGER_KINDS - {Kind.STRING}


def type_arguments(match: ClauseMatch) -> dict[str, Sort] | None:
    """The clause's type arguments, or None if the sorts do not fit."""
    types: dict[str, Sort] = {}
    for pattern, occurrence in zip(match.trigger.patterns, match.found, strict=True):
        if occurrence.call is not None:
            pairs = list(zip(pattern.data[1], occurrence.call.type_args, strict=True))
        elif len(arguments_of(pattern)) == len(occurrence.args):
            sides = zip(arguments_of(pattern), occurrence.args, strict=True)
            pairs = [(mine.sort, theirs.sort) for mine, theirs in sides]
            pairs = [pair for pair in pairs if not {s.kind for s in pair} <= _NUMBERS]
        else:
            return None
        if not all(unify(*pair, types) for pair in pairs):
            return None
    return types


def holds_in(match: ClauseMatch, model: Model) -> bool:
    """True only if arithmetic on the model's values shows that the instance does."""
    template, known = match.trigger.template, {}
    for pattern, occurrence in zip(match.trigger.patterns, match.found, strict=True):
        if any(arg.head is not Operator.VARIABLE for arg in pattern.args):
            return False
        known[pattern] = model.key(occurrence.term)
    for variable, (path, *_) in zip(template.variables, match.trigger.paths, strict=True):
        known[variable] = model.key(match.at(*path[:2]))
    return _value(template.formula, known) == 1


def has_sort(term: Term, sort: Sort, types: dict[str, Sort]) -> bool:
    """Whether the term is represented as that type is. `has_type` is the guard for the rest."""
    wanted = erase(substitute(sort, types))
    return term.sort == wanted or {term.sort.kind, wanted.kind} <= _NUMBERS


def _value(term: Term, known: dict[Term, int]) -> int | None:
    """None if it takes more than arithmetic."""
    if term in known:
        is_plain = term.sort.kind in _NUMBERS or term.sort.kind is Kind.BOOLEAN
        return known[term] if is_plain else None
    if term.head is Operator.BOOLEAN or (
        term.head is Operator.INTEGER and term.sort.kind in _NUMBERS
    ):
        return int(term.data)
    args = [_value(arg, known) for arg in term.args]
    if (
        term.head in (Operator.AND, Operator.OR)
        and (decisive := int(term.head is Operator.OR)) in args
    ):
        return decisive
    values = [arg for arg in args if arg is not None]
    if len(values) < len(args):
        return None
    result: int | None = None
    match term.head:
        case Operator.AND | Operator.OR:
            result = values[0]
        case Operator.NOT:
            result = 1 - values[0]
        case Operator.ITE:
            result = values[1] if values[0] else values[2]
        case Operator.EQUAL:
            result = int(values[0] == values[1])
        case Operator.AT_MOST:
            result = int(values[0] <= term.data)
        case Operator.SUM:
            result = term.data[0] + sum(map(int.__mul__, term.data[1], values))
        case Operator.MOD if values[1]:
            result = values[0] % abs(values[1])
    if result is not None:
        known[term] = result
    return result
