"""Equations for the calls in a stuck case, found by enumerating terms and comparing their values.

This is the method of Claessen, Smallbone and Hughes's "QuickSpec", aimed at one left side at a
time: a call over variables, or one with another call or a constructor as an argument.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, islice, product

from consequent import tuning
from consequent.ir.expressions import Op
from consequent.ir.sorts import BIG_INT, BOOLEAN, Kind, Sort
from consequent.prover.discovery.conjectures import Conjecture, equation
from consequent.prover.discovery.evaluation import UNKNOWN, Column, Evaluator, Row
from consequent.prover.discovery.knowledge import Knowledge
from consequent.prover.discovery.rewriting import Rewriter
from consequent.prover.discovery.terms import (
    CALL,
    CLOSURE,
    CONSTRUCTOR,
    LITERAL,
    VARIABLE,
    Symbol,
    Term,
    has_form,
    occurs,
    subterms,
    variables_in,
)
from consequent.prover.discovery.testing import Screen


class Enumerator:
    def __init__(
        self,
        knowledge: Knowledge,
        evaluator: Evaluator,
        screen: Screen,
        vocabulary: Sequence[Symbol],
    ) -> None:
        self._knowledge = knowledge
        self._terms = knowledge.terms
        self._evaluator = evaluator
        self._screen = screen
        self._vocabulary = vocabulary
        self._equations: dict[Term, Conjecture | None] = {}
        self._columns: dict[Term, Column] = {}

    def equations(self, literals: Sequence[Term]) -> Iterator[Conjecture]:
        calls = sorted(
            (it for it in subterms(*literals) if it.form is CALL), key=lambda it: it.size
        )
        patterns = dict.fromkeys(
            self._numbered(it) for call in calls for it in self._patterns(call)
        )
        rewriter, explained = Rewriter(self._knowledge), set[Symbol]()
        for pattern in islice(patterns, tuning.MOST_LEFT_SIDES):
            if pattern.head in explained:
                continue
            if pattern not in self._equations:
                self._equations[pattern] = self._equation_for(pattern)
            found = self._equations[pattern]
            if found is not None and rewriter.simplify(found.literals[0]) is not self._terms.false:
                yield found
                if _is_flat(pattern) and self._accumulators(pattern.head):
                    explained.add(pattern.head)  # this equation takes all its calls away

    def _numbered(self, pattern: Term) -> Term:
        variables = variables_in(pattern)
        numbered = self._terms.variables(it.sort for it in variables)
        return self._terms.instantiate(pattern, dict(zip(variables, numbered, strict=True)))

    def _patterns(self, call: Term) -> Iterator[Term]:
        terms = self._terms

        def hole(term: Term) -> Term:
            """A closure stays, since the lemma seldom holds of other functions."""
            return shallow(term) if term.form is CLOSURE else terms.fresh(term.sort)

        def shallow(term: Term) -> Term:
            return terms.make(term.head, tuple(map(hole, term.args)))

        yield (flat := shallow(call))
        nested = [at for at, it in enumerate(call.args) if it.form in (CALL, CONSTRUCTOR)]
        definition = self._knowledge.meaning(call.head).definition
        if definition is not None and not definition.recursion.descents:
            # What it does to a constructor is no easier to prove than what it does in general.
            nested = [
                at for at in nested if call.args[at].form is CALL or at not in self._tested(call)
            ]
        for at in nested:
            yield terms.make(
                call.head, (*flat.args[:at], shallow(call.args[at]), *flat.args[at + 1 :])
            )
        constant = {it for it in call.args if it.form in (CONSTRUCTOR, LITERAL) and not it.args}
        if constant and any(it.form is CALL for it in call.args):
            args = (
                it if it in constant else (shallow if it.form is CALL else hole)(it)
                for it in call.args
            )
            yield terms.make(call.head, tuple(args))
        # The same again, but with one variable for the parts that are equal.
        leaves = [
            it for at, arg in enumerate(call.args) for it in (arg.args if at in nested else [arg])
        ]
        if nested and len(set(leaves)) < len(leaves):
            holes = {leaf: hole(leaf) for leaf in leaves}
            args = (
                terms.make(arg.head, tuple(holes[it] for it in arg.args))
                if at in nested
                else holes[arg]
                for at, arg in enumerate(call.args)
            )
            yield terms.make(call.head, tuple(args))

    def _equation_for(self, left: Term) -> Conjecture | None:
        variables = variables_in(left)
        if len(variables) > tuning.MOST_PATTERN_VARIABLES:
            return None
        if Rewriter(self._knowledge).simplify(left).size != left.size:
            return None
        for variable in variables:
            if variable not in self._columns:
                self._columns[variable] = self._evaluator.samples(
                    variable.sort, tuning.FINGERPRINT_ROWS
                )
        # Where a precondition is false, the left side has no value to agree with.
        guards = self._knowledge.guards_in(left)
        rows = zip(*map(self._fingerprint, (left, *guards)), strict=True)
        wanted = tuple(value if all(are_met) else UNKNOWN for value, *are_met in rows)
        if wanted.count(UNKNOWN) > len(wanted) // 3:
            return None
        for right in self._right_sides(left, wanted):
            found = equation(self._terms, left, right, *guards)
            is_new = found.literals[0] is not self._terms.false and self._is_progress(left, right)
            if is_new and self._screen.passes(found.literals, thoroughly=True):
                return found
        return None

    def _right_sides(self, left: Term, wanted: Row) -> Iterator[Term]:
        """The terms that agree with it on every row. Then choices on the result of a piece."""
        terms, partial = self._terms, list[tuple[Term, Row]]()
        for right, values in islice(self._candidates(left), tuning.MOST_RIGHT_SIDES):
            if right.sort == left.sort and _agree(values, wanted):
                yield right
            elif right.sort == left.sort:
                partial.append((right, values))
        for piece in filter(self._is_optional, self._pieces(left)):
            test = terms.test(terms.constructors(piece.sort)[0], piece)
            truths, branches = self._fingerprint(test), list[Term]()
            for truth in (True, False):
                rows = [at for at, it in enumerate(truths) if it is truth]
                fits = (
                    it for it, values in partial if all(values[at] == wanted[at] for at in rows)
                )
                branches += islice(fits, len(rows) >= tuning.FEWEST_ROWS_PER_BRANCH)
            if len(branches) == 2:
                yield terms.if_(test, *branches)

    def _is_optional(self, piece: Term) -> bool:
        """Whether its type is like `Option` or `Either`: two cases, and no recursion."""
        cases = self._terms.constructors(piece.sort)
        return len(cases) == 2 and all(piece.sort not in case.fields for case in cases)

    def _pieces(self, left: Term) -> Iterator[Term]:
        """The outer call at the arguments of the inner one: for `f(a ++ b)`, `f(a)` and `f(b)`."""
        for at, arg in enumerate(left.args):
            for inner in (it for it in arg.args if it.sort == arg.sort):
                yield self._terms.make(left.head, (*left.args[:at], inner, *left.args[at + 1 :]))

    def _fingerprint(self, term: Term) -> Row:
        return tuple(self._evaluator.column(term, self._columns, tuning.FINGERPRINT_ROWS))

    def _is_progress(self, left: Term, right: Term) -> bool:
        """Whether rewriting from left to right is likely to end, and to help."""
        if occurs(left, right):
            return False
        if right.head is left.head and sorted(map(id, right.args)) == sorted(map(id, left.args)):
            return _is_flat(left)  # commutativity
        if self._knowledge.is_built_on(right.head, left.head):
            return False
        if _is_flat(left) and has_form(CALL, right) and not self._accumulators(left.head):
            return False
        if not _is_flat(left) and self._nesting(right) > max(self._nesting(left), 2):
            return False
        rewriter = Rewriter(self._knowledge)
        return not occurs(rewriter.simplify(left), rewriter.simplify(right))

    def _tested(self, term: Term) -> tuple[int, ...]:
        definition = self._knowledge.meaning(term.head).definition if term.form is CALL else None
        return () if definition is None else definition.recursion.tested

    def _nesting(self, term: Term) -> int:
        """The longest chain of calls in which each waits for the result of the next."""
        depths = list(map(self._nesting, term.args))
        return max(
            [int(term.form is CALL), *depths, *(1 + depths[at] for at in self._tested(term))]
        )

    def _accumulators(self, symbol: Symbol) -> tuple[int, ...]:
        definition = self._knowledge.meaning(symbol).definition
        return () if definition is None else definition.recursion.accumulators

    def _candidates(self, left: Term) -> Iterator[tuple[Term, Row]]:
        """Terms over the variables of `left`, smallest first, and one for each column of values."""
        terms, wanted = self._terms, self._fingerprint(left)
        operators = self._operators(left)
        seen: set[tuple[Sort, Row]] = set()
        levels: list[dict[Sort, list[Term]]] = [{}]
        is_plain = _is_flat(left) and not self._accumulators(left.head)
        largest = 3 if is_plain else tuning.LARGEST_RIGHT_SIDE
        for size in range(1, largest + 1):
            levels.append({})
            made = (
                self._leaves(left, operators)
                if size == 1
                else (
                    terms.instantiate(operator, dict(zip(holes, args, strict=True)))
                    for operator, holes in operators
                    if size < largest - 1 or operator.sort == left.sort
                    for args in _arguments(levels, holes, size - 1)
                )
            )
            for term in chain(made, self._restarts(left, size)):
                terms.meter.spend(6)
                values = self._fingerprint(term)
                if values == wanted and term.sort == left.sort:
                    yield term, values  # it is of no use as a part: that would be circular
                elif (term.sort, values) not in seen:
                    seen.add((term.sort, values))
                    levels[size].setdefault(term.sort, []).append(term)
                    yield term, values

    def _leaves(self, left: Term, operators: list[tuple[Term, list[Term]]]) -> Iterator[Term]:
        """Variables and constants, and the pieces that a right side is most likely made of."""
        terms, variables = self._terms, variables_in(left)
        yield from variables
        yield from (it for it in subterms(left) if it.form is CLOSURE)
        sorts = dict.fromkeys([left.sort, *(it.sort for _, holes in operators for it in holes)])
        yield from (constant for sort in sorts for constant in self._constants(sort))
        for piece in self._pieces(left):
            yield piece
            cases = terms.constructors(piece.sort)
            for case in cases if len(cases) == 1 or self._is_optional(piece) else ():
                yield from (terms.select(case, at, piece) for at in range(len(case.fields)))

    def _restarts(self, left: Term, size: int) -> Iterator[Term]:
        """The call with constants for its accumulators, and its multiples by them.

        The sizes are such that a function which says the same without an accumulator comes first.
        """
        terms, positions = self._terms, self._accumulators(left.head) if _is_flat(left) else ()
        accumulators = [left.args[at] for at in positions]
        options = (self._constants(it.sort) for it in accumulators)
        for constants in islice(product(*options), 4 if accumulators else 0):
            start = terms.instantiate(left, dict(zip(accumulators, constants, strict=True)))
            if size == 2:
                yield start
            # With several, the result is often linear in them, as that of Fibonacci's loop is.
            if start.sort == BIG_INT and size == (1 if accumulators[1:] else 4):
                numbers = (it for it in accumulators if it.sort == BIG_INT)
                yield from (terms.arithmetic.product([it, start]) for it in numbers)

    def _constants(self, sort: Sort) -> list[Term]:
        terms = self._terms
        if sort == BIG_INT:
            return [terms.integer(0), terms.integer(1)]
        if sort == BOOLEAN:
            return [terms.true, terms.false]
        if sort.kind is Kind.SET:
            return [terms.primitive(Op.SET, (), sort)]
        return [terms.make(case) for case in terms.constructors(sort) if not case.fields]

    def _operators(self, left: Term) -> list[tuple[Term, list[Term]]]:
        """Terms with holes, from which larger terms are made."""
        terms, own = self._terms, {term.head for term in subterms(left)}
        found = [
            terms.make(symbol, params)
            for symbol in self._vocabulary
            if (params := self._knowledge.meaning(symbol).params)
            if not (_is_flat(left) and symbol is left.head and self._accumulators(symbol))
            # A function with an accumulator is a detour, unless the left side has taken it.
            if symbol in own or not self._accumulators(symbol)
        ]
        variables = variables_in(left)
        for sort in dict.fromkeys(term.sort for term in subterms(left)):
            cases = (it for it in terms.constructors(sort) if it.fields)
            found += [terms.make(case, terms.variables(case.fields)) for case in cases]
        found += self._built_in(left.sort, [it.sort for it in variables])
        for function in (it for it in subterms(left) if it.sort.kind is Kind.FUNCTION):
            function, *args = terms.variables([function.sort, *function.sort.args[:-1]])
            found.append(terms.apply(function, args))
        return [
            (it, sorted(variables_in(it), key=lambda v: v.head.data)) for it in dict.fromkeys(found)
        ]

    def _built_in(self, sort: Sort, parts: list[Sort]) -> Iterator[Term]:
        terms = self._terms
        a, b = terms.variables([sort, sort])
        if sort == BIG_INT or BIG_INT in parts:
            m, n = terms.variables([BIG_INT, BIG_INT])
            yield from (terms.arithmetic.sum([(1, m), (sign, n)]) for sign in (1, -1))
            yield terms.at_most(m, n) if sort == BOOLEAN else terms.arithmetic.product([m, n])
        if sort == BOOLEAN:
            yield from (terms.and_(a, b), terms.or_(a, b), terms.not_(a))
            twice = dict.fromkeys(
                it for it in parts if parts.count(it) > 1 and it.kind is not Kind.FUNCTION
            )
            yield from (terms.equal(*terms.variables([it, it])) for it in twice)
        if sort.kind in (Kind.SET, Kind.BAG):
            yield terms.primitive(Op.UNION, (a, b), sort)
            element = terms.variable(0, sort.args[0])
            if sort.kind is Kind.SET:
                yield terms.primitive(Op.SET, [element], sort)
                yield terms.primitive(Op.DIFFERENCE, (a, b), sort)
            else:
                yield terms.primitive(Op.BAG, [element, terms.integer(1)], sort)


def _is_flat(call: Term) -> bool:
    return all(arg.form in (VARIABLE, CLOSURE) for arg in call.args)


def _agree(values: Row, wanted: Row) -> bool:
    if values == wanted:
        return True
    if UNKNOWN not in wanted and UNKNOWN not in values:
        return False
    pairs = [(a, b) for a, b in zip(values, wanted, strict=True) if UNKNOWN not in (a, b)]
    return len(pairs) > len(wanted) // 2 and all(a == b for a, b in pairs)


def _arguments(
    levels: list[dict[Sort, list[Term]]], holes: Sequence[Term], size: int
) -> Iterator[tuple[Term, ...]]:
    """The ways to fill the holes with terms whose sizes add up to `size`."""
    if len(holes) == 1:
        yield from ((term,) for term in levels[size].get(holes[0].sort, ()))
        return
    for first in range(1, size - len(holes) + 2):
        for term in levels[first].get(holes[0].sort, ()):
            yield from ((term, *rest) for rest in _arguments(levels, holes[1:], size - first))
