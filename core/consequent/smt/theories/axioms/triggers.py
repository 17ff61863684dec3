"""Which terms of a clause to look for in a query, and how they give its variables."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from consequent import tuning
from consequent.ir.sorts import Kind, Sort
from consequent.records import record
from consequent.smt.terms import Operator, Term, subterms
from consequent.smt.theories.axioms.templates import Template
from consequent.smt.theories.triggers.patterns import Trigger, paths_in, paths_to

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


@record(eq=False)
class ClauseTrigger(Trigger):
    """A trigger that gives every variable of a clause."""

    template: Template
    constrains: str = ""  # if the clause is local, the function of all the patterns
    allows_a_constant: bool = False  # the clause is plainly true where they all have one result


def trigger_of(template: Template, patterns: Sequence[Term]) -> ClauseTrigger | None:
    """None if some variable is not given by them."""
    paths = paths_to(template.variables, patterns)
    return ClauseTrigger(tuple(patterns), paths, (), template) if all(paths) else None


def all_triggers(template: Template, is_seed: Callable[[Term], bool]) -> list[ClauseTrigger]:
    """One for each call that `is_seed`, with as few other patterns as will do.

    A clause without calls has one for each primitive.
    """
    if not template.variables:
        return [ClauseTrigger((), (), (), template)]
    parts = sorted(subterms(template.formula), key=lambda term: term.id)
    calls = template.calls()
    undecided = [term for term in parts if term.head in _UNDECIDED]
    decided = [term for term in parts if term.head in _DECIDED]
    gives = {term: {v for v, _ in paths_in(term, 0)} for term in (*calls, *undecided, *decided)}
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
    return [trigger for trigger in triggers if trigger is not None][: tuning.MOST_TRIGGERS]


def unify(pattern: Sort, actual: Sort, types: dict[str, Sort]) -> bool:
    """Extends `types` so that they turn `pattern` into `actual`, narrowing aside."""
    if pattern.kind is Kind.VARIABLE:
        return types.setdefault(pattern.name, actual) == actual
    return (
        (pattern.kind, pattern.name, len(pattern.args))
        == (actual.kind, actual.name, len(actual.args))
    ) and all(unify(*pair, types) for pair in zip(pattern.args, actual.args, strict=True))
