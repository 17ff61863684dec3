"""The arguments at which a `forall` is worth instantiating."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice, product

from consequent import tuning
from consequent.ir.sorts import Kind
from consequent.smt.terms import INTEGER_KINDS, Operator, Term, Terms, subterms
from consequent.smt.theories.model import Model
from consequent.smt.theories.triggers.matching import Occurrences
from consequent.smt.theories.triggers.patterns import Mentions, Trigger, paths_to

# What a pattern can begin with, and what can be nested in one.
_APPLICATIONS = frozenset(
    {
        Operator.CALL,
        Operator.APPLY,
        Operator.MEMBER,
        Operator.LOOKUP,
        Operator.ELEMENT,
        Operator.PRODUCT,
    }
)
MATCHED = _APPLICATIONS | {Operator.SELECT, Operator.APPEND, Operator.REVERSE}


# Arguments, and the terms that suggested them.
Proposal = tuple[tuple[Term, ...], tuple[Term, ...]]


class Candidates:
    """Matches of the calls and memberships in the body; else the points where its tests turn.

    The `bodies` are its own and those of the quantifiers in it, whose variables are `inner`.
    """

    def __init__(
        self,
        terms: Terms,
        formula: Term,
        variables: tuple[Term, ...],
        inner: Sequence[Term],
        bodies: Sequence[Term],
    ) -> None:
        self._terms = terms
        self._formula = formula
        self._variables = variables
        self._is_open = Mentions((*variables, *inner))
        self._triggers: dict[Term, tuple[list[Term], Trigger]] = {}
        is_open, self._is_inner = Mentions(variables), Mentions(inner)
        self._parts = [part for part in subterms(*bodies) if is_open(part)]
        patterns = [part for part in self._parts if part.head in _APPLICATIONS]
        # `f(x)` inside `f(f(x))` would match what each instance makes, without end.
        nested = {part for pattern in patterns for part in subterms(*pattern.args)}
        self._outermost = [pattern for pattern in patterns if pattern not in nested]
        self._nested = [pattern for pattern in patterns if pattern in nested]
        self._points = {variable: self._test_points(variable) for variable in variables}

    def arguments(self, occurrences: Occurrences, model: Model) -> Iterator[Proposal]:
        """What the patterns match in this model, completed by test points and defaults."""
        partial: dict[Term, dict[Term, Term]] = {variable: {} for variable in self._variables}
        is_matched = False
        for patterns in (self._outermost, self._nested):
            for pattern in patterns:
                for binding, term in self._bindings(pattern, occurrences, model):
                    if all(variable in binding for variable in self._variables):
                        is_matched = True
                        yield tuple(binding[variable] for variable in self._variables), (term,)
                    else:
                        for variable in binding.keys() & partial.keys():
                            partial[variable].setdefault(binding[variable], term)
            if is_matched or all(partial.values()):
                break
        choices = []
        for variable, matched in partial.items():
            points = self._points[variable] if len(partial) == 1 or not matched else []
            unmatched = [] if is_matched or matched else self._defaults(variable)
            choices.append([*matched.items(), *((term, term) for term in (*points, *unmatched))])
        for row in islice(product(*choices), tuning.FORALL_COMBINATIONS):
            yield tuple(arg for arg, _ in row), tuple(source for _, source in row)

    def _bindings(
        self, pattern: Term, occurrences: Occurrences, model: Model
    ) -> Iterator[tuple[dict[Term, Term], Term]]:
        """Values for the variables that the pattern gives, each time with the term it matched."""
        if pattern not in self._triggers:
            self._triggers[pattern] = self._trigger(pattern)
        variables, trigger = self._triggers[pattern]
        matches = occurrences.matches(trigger, model) if variables else iter(())
        for match in islice(matches, tuning.MATCHES_PER_PATTERN):
            if all(map(_are_alike, trigger.patterns, (it.term for it in match.found))):
                args, shapes, agreement = match.arguments(self._terms)
                if model.holds(shapes) and model.holds(agreement):
                    yield dict(zip(variables, args, strict=True)), match.found[0].term

    def _trigger(self, pattern: Term) -> tuple[list[Term], Trigger]:
        """The pattern with those nested in it, and the variables that they give."""
        patterns, ground = [pattern], []
        for index, outer in enumerate(patterns):
            # What is in one set may be in any other, through the equations between them.
            args = outer.args[:1] if outer.head is Operator.MEMBER else outer.args
            for position, arg in enumerate(args):
                if not self._is_open(arg):
                    ground.append((index, position, arg))
                elif arg.head in MATCHED and arg not in patterns:
                    patterns.append(arg)
        paths = paths_to(self._variables, patterns, lambda term: not self._is_open(term))
        given = [variable for variable, own in zip(self._variables, paths, strict=True) if own]
        return given, Trigger(tuple(patterns), tuple(filter(None, paths)), tuple(ground))

    def _test_points(self, variable: Term) -> list[Term]:
        terms, mentions = self._terms, Mentions([variable])
        moduli = [p.args[1] for p in self._parts if p.head is Operator.MOD]
        period = max((abs(m.data) for m in moduli if m.head is Operator.INTEGER), default=1)
        is_applied = any(mentions(pattern) for pattern in self._outermost)
        points: list[Term] = []
        for atom in self._parts:
            if atom.head not in (
                Operator.EQUAL,
                Operator.AT_MOST,
                Operator.IS_SUFFIX,
            ) or not mentions(atom):
                continue
            if atom.args[0].sort.kind not in INTEGER_KINDS or variable.sort.kind is Kind.STRING:
                if variable in atom.args:
                    points += [side for side in atom.args if not mentions(side)]
            else:
                other = atom.args[1] if atom.head is Operator.EQUAL else terms.integer(atom.data)
                root = self._root(terms.subtract(atom.args[0], other), variable, mentions)
                near = int(atom.head is Operator.AT_MOST)
                reach = near if is_applied else min(period, tuning.LONGEST_PERIOD)
                steps = sorted(range(-reach, reach + 1), key=abs)
                points += [] if root is None else [terms.offset(root, step) for step in steps]
        return [point for point in dict.fromkeys(points) if not self._is_inner(point)]

    def _root(self, zero: Term, variable: Term, mentions: Mentions) -> Term | None:
        """Where a linear term is zero, rounded."""
        terms = self._terms
        if zero is variable:
            return terms.zero
        if zero.head is not Operator.SUM or variable not in zero.args:
            return None
        factor = zero.data[1][zero.args.index(variable)]
        rest = terms.combine([(factor, variable), (-1, zero)])
        if mentions(rest):
            return None
        return (
            terms.scale(factor, rest)
            if abs(factor) == 1
            else terms.div(rest, terms.integer(factor))
        )

    def _defaults(self, variable: Term) -> list[Term]:
        """The variable itself is some value of its sort, and the only one for a type parameter."""
        terms, sort = self._terms, variable.sort
        found = [variable, *(arg for arg in self._formula.args if arg.sort == sort)]
        match sort.kind:
            case Kind.BOOLEAN:
                return [terms.false, terms.true]
            case Kind.BIG_INT | Kind.MACHINE_INT:
                found += [terms.zero, terms.one]
            case Kind.LIST:
                found.append(terms.nil(sort))
            case Kind.SET | Kind.BAG | Kind.MAP:
                found.append(terms.empty(sort))
            case Kind.DATA | Kind.TUPLE:
                for name in terms.constructors(sort):
                    found.append(terms.construct(name, terms.fields(name, variable), sort))
        return list(dict.fromkeys(found))


def _are_alike(pattern: Term, term: Term) -> bool:
    """Whether they apply one function to arguments of the same sorts. Integers of any sort mix."""
    if (pattern.data, len(pattern.args)) != (term.data, len(term.args)):
        return False
    sorts = ((a.sort, b.sort) for a, b in zip(pattern.args, term.args, strict=True))
    return all(a == b or {a.kind, b.kind} <= INTEGER_KINDS for a, b in sorts)
