"""How a function recurses: what gets smaller, and which tests decide whether it goes on."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator, Sequence

from consequent.ir.sorts import BIG_INT
from consequent.prover.discovery.algebra import Algebra
from consequent.prover.discovery.terms import (
    CALL,
    CLOSURE,
    CONSTRUCTOR,
    EQUAL,
    IF,
    NONNEGATIVE,
    SELECTOR,
    TEST,
    VARIABLE,
    Symbol,
    Term,
    subterms,
    variables_in,
)
from consequent.records import record


@record
class RecursiveCall:
    """A call of the function itself, which is made when all the `conditions` are true."""

    conditions: tuple[Term, ...]
    args: tuple[Term, ...]


@record
class Recursion:
    """Its terms are over the function's parameters."""

    calls: tuple[RecursiveCall, ...]
    # Groups of positions. Each call takes a part of one argument of a group, and adds to none.
    descents: tuple[tuple[int, ...], ...]
    counter: Term | None  # an integer that each call decreases, and that is then at least 0
    # The `IF`s whose tests must be decided before the function is unfolded.
    controls: frozenset[Term]
    recursive_parts: frozenset[Term]  # the subterms of the body that hold a call into its cycle
    tested: tuple[int, ...]  # the positions that the controls look at
    changed: tuple[int, ...]  # the positions at which some call passes another value

    @property
    def is_seen_to_end(self) -> bool:
        return bool(self.descents) or self.counter is not None

    @property
    def accumulators(self) -> tuple[int, ...]:
        return tuple(position for position in self.changed if position not in self.tested)


def analyse(
    terms: Algebra,
    symbol: Symbol,
    cycle: Collection[Hashable],
    params: tuple[Term, ...],
    guard: Term,
    body: Term,
) -> Recursion:
    parts = _recursive_parts(body, cycle)
    calls = tuple(dict.fromkeys(_calls(terms, symbol, body, tuple(terms.conjuncts(guard)), parts)))
    # Of a call inside a closure, or of another function of the cycle, nothing is known here.
    is_direct = all(
        it.head is symbol or (it.form is not CLOSURE and not _is_into(it, cycle)) for it in parts
    )
    descents = _descents(terms, params, calls) if is_direct else ()
    counter = _counter(terms, params, calls) if is_direct and not descents else None
    choices = [term for term in subterms(body) if term.form is IF]
    if descents:
        controls = [it for it in choices if _tests_a_parameter(it.args[0])]
    else:
        controls = [it for it in choices if it.args[1] in parts or it.args[2] in parts]
        controls = [it for it in controls if it.args[0] not in parts]
    looked_at = variables_in(*(it.args[0] for it in controls))
    return Recursion(
        calls,
        descents,
        counter,
        frozenset(controls),
        frozenset(parts),
        tuple(at for at, param in enumerate(params) if param in looked_at),
        tuple(at for at, it in enumerate(params) if any(call.args[at] is not it for call in calls)),
    )


def with_choices_on_top(terms: Algebra, body: Term, cycle: Collection[Hashable]) -> Term:
    """The body, with each `IF` that has a recursive call in a branch above all else."""
    parts = _recursive_parts(body, cycle)
    terms.meter.spend(len(parts) * 5)
    inner = body.args[0] if body.form is IF else body
    guarding = (
        it for it in subterms(inner) if it.form is IF and not parts.keys().isdisjoint(it.args[1:])
    )
    if (choice := next(guarding, None)) is not None:
        test = choice.args[0]
        branches = [terms.instantiate(body, {choice: branch}) for branch in choice.args[1:]]
        return with_choices_on_top(terms, terms.if_(test, *branches), cycle)
    if body.form is not IF or body not in parts:
        return body
    return terms.if_(inner, *(with_choices_on_top(terms, it, cycle) for it in body.args[1:]))


def _is_into(term: Term, cycle: Collection[Hashable]) -> bool:
    return term.form is CALL and term.head.data[0] in cycle


def _recursive_parts(body: Term, cycle: Collection[Hashable]) -> dict[Term, None]:
    parts: dict[Term, None] = {}
    for term in sorted(subterms(body), key=lambda term: term.number):  # arguments are older
        hides_one = term.form is CLOSURE and _recursive_parts(term.head.data[0], cycle)
        if hides_one or _is_into(term, cycle) or any(arg in parts for arg in term.args):
            parts[term] = None
    return parts


def _calls(
    terms: Algebra, symbol: Symbol, term: Term, path: tuple[Term, ...], parts: Collection[Term]
) -> Iterator[RecursiveCall]:
    if term not in parts:
        return
    terms.meter.spend(5)
    if term.head is symbol:
        yield RecursiveCall(path, tuple(_reassembled(terms, arg, path) for arg in term.args))
    paths = [path] * len(term.args)
    if term.form is IF:
        paths[1:] = [(*path, term.args[0]), (*path, terms.not_(term.args[0]))]
    for arg, further in zip(term.args, paths, strict=True):
        yield from _calls(terms, symbol, arg, further, parts)


def _tests_a_parameter(test: Term) -> bool:
    if test.form is not TEST:
        return False
    target = test.args[0]
    while target.form is SELECTOR:
        target = target.args[0]
    return target.form is VARIABLE


def _descents(
    terms: Algebra, params: tuple[Term, ...], calls: Sequence[RecursiveCall]
) -> tuple[tuple[int, ...], ...]:
    shrinks = [[_is_part(terms, it, at, param) for it in calls] for at, param in enumerate(params)]
    if singles := tuple((at,) for at, row in enumerate(shrinks) if all(row)):
        return singles
    group = tuple(
        at
        for at, row in enumerate(shrinks)
        if any(row)
        and all(ok or it.args[at] is params[at] for ok, it in zip(row, calls, strict=True))
    )
    is_enough = all(any(shrinks[at][n] for at in group) for n in range(len(calls)))
    return (group,) if group and is_enough else ()


def _is_part(terms: Algebra, call: RecursiveCall, position: int, param: Term) -> bool:
    """Each selector on the way must be known to meet its own constructor."""
    part = call.args[position]
    while part.form is SELECTOR and _is_built_by(
        terms, part.head.data[0], part.args[0], call.conditions
    ):
        part = part.args[0]
    return part is param and call.args[position] is not param


def _is_built_by(terms: Algebra, case: Symbol, value: Term, conditions: Sequence[Term]) -> bool:
    others = (it for it in terms.constructors(value.sort) if it is not case)
    is_last = all(terms.not_(terms.test(it, value)) in conditions for it in others)
    return is_last or terms.test(case, value) in conditions


def _reassembled(terms: Algebra, arg: Term, conditions: Sequence[Term]) -> Term:
    """The value itself, if the argument builds it again from its own fields."""
    if arg.form is not CONSTRUCTOR or not arg.args:
        return arg
    fields = [_reassembled(terms, field, conditions) for field in arg.args]
    whole = fields[0].args[0] if fields[0].form is SELECTOR else arg
    if (
        whole is arg
        or whole.sort != arg.sort
        or not _is_built_by(terms, arg.head, whole, conditions)
    ):
        return arg
    is_same = all(it is terms.select(arg.head, at, whole) for at, it in enumerate(fields))
    return whole if is_same else arg


def linear_facts(terms: Algebra, literals: Sequence[Term]) -> tuple[list[Term], list[Term]]:
    """The integers that these literals say are at least 0, and those that they say are not 0."""
    bounds: list[Term] = []
    nonzero: list[Term] = []
    for atom, is_true in map(terms.signed, literals):
        if atom.form is NONNEGATIVE:
            bounds.append(
                atom.args[0] if is_true else terms.arithmetic.sum([(-1, atom.args[0])], -1)
            )
        elif atom.form is EQUAL and atom.args[0].sort == BIG_INT:
            signs = [(1, -1), (-1, 1)][: 1 + is_true]
            differences = [terms.arithmetic.sum(zip(it, atom.args, strict=True)) for it in signs]
            (bounds if is_true else nonzero).extend(differences)
    return bounds, nonzero


def _counter(
    terms: Algebra, params: tuple[Term, ...], calls: Sequence[RecursiveCall]
) -> Term | None:
    arithmetic, facts = terms.arithmetic, [linear_facts(terms, it.conditions) for it in calls]

    def falls(counter: Term, call: RecursiveCall, bounds: list[Term], nonzero: list[Term]) -> bool:
        after = terms.instantiate(counter, dict(zip(params, call.args, strict=True)))
        failures = arithmetic.sum([(-1, counter)], -1), arithmetic.sum([(1, after), (-1, counter)])
        return all(arithmetic.are_contradictory([*bounds, it], nonzero) for it in failures)

    # A counter that calls a function might call this one, which would prove nothing.
    candidates = [it for bounds, _ in facts for it in bounds]
    for counter in dict.fromkeys(
        it for it in candidates if all(t.form is not CALL for t in subterms(it))
    ):
        if all(falls(counter, call, *known) for call, known in zip(calls, facts, strict=True)):
            return counter
    return None
