"""The lemmas that are known so far, as rewrite rules and as formulas to instantiate."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from consequent import tuning
from consequent.ir.sorts import BIG_INT
from consequent.prover.discovery.algebra import Algebra
from consequent.prover.discovery.arithmetic import combined, monomials, polynomial
from consequent.prover.discovery.conjectures import (
    Conjecture,
    Lemma,
    Matcher,
    equation,
    index_of,
    triggers_of,
)
from consequent.prover.discovery.definitions import Definitions, Meaning
from consequent.prover.discovery.terms import (
    CALL,
    EQUAL,
    IF,
    TEST,
    VARIABLE,
    Symbol,
    Term,
    subterms,
    variables_in,
)
from consequent.records import record


@record
class Rule:
    """`left` may be replaced by `right` where the conditions are true."""

    left: Term
    right: Term
    conditions: tuple[Term, ...]
    lemma: Lemma
    is_permutative: bool  # it could be applied for ever, so only to make a term earlier in order


class Knowledge:
    def __init__(self, terms: Algebra, definitions: Definitions) -> None:
        self.terms = terms
        self.definitions = definitions
        self.rules: dict[Symbol, list[Rule]] = {}
        self.commutative: dict[Symbol, Lemma] = {}
        self.associative: dict[Symbol, Lemma] = {}
        self.matcher = Matcher(terms, self.commutative)
        self.proved: dict[Conjecture, Lemma] = {}
        # For a term that no rule changes: the terms about which an assumption might change it.
        self.watched: dict[Term, frozenset[Term]] = {}
        self._triggered: list[tuple[Lemma, Term, list[Term]]] = []
        self._below: dict[Symbol, list[Symbol]] = {}
        self._meanings: dict[Symbol, Meaning] = {}

    def meaning(self, symbol: Symbol) -> Meaning:
        """A function's laws and contract become known when it is first met."""
        meaning = self._meanings.get(symbol)
        if meaning is None:
            meaning = self._meanings[symbol] = self.definitions.meaning(symbol)
            for left, right in meaning.laws:
                self.add(Lemma(equation(self.terms, left, right), is_given=True))
            call = self.terms.make(symbol, meaning.params)
            for claim in meaning.contract:
                self.add(Lemma(denial_of(self.terms, claim), is_given=True), call)
        return meaning

    def guards_in(self, *roots: Term) -> tuple[Term, ...]:
        """The literals that must be true for the calls in these terms to have a defined value."""
        found: list[Term] = []
        for call in (it for it in subterms(*roots)[::-1] if it.form is CALL):
            if (meaning := self.meaning(call.head)).guard is not None:
                bound = dict(zip(meaning.params, call.args, strict=True))
                found += self.terms.conjuncts(self.terms.instantiate(meaning.guard, bound))
        return tuple(dict.fromkeys(found))

    def is_built_on(self, outer: Symbol, inner: Symbol) -> bool:
        """Whether one function is defined by the other. Rewriting should lead down to that one."""
        if outer.form is not CALL or outer is inner:
            return False
        if outer not in self._below:
            call = self.terms.make(outer, self.meaning(outer).params)
            self._below[outer] = self.definitions.vocabulary(call)
        return inner in self._below[outer]

    def add(self, lemma: Lemma, call: Term | None = None) -> None:
        """A lemma that is the contract of a `call` is used only where there is such a call."""
        conjecture = lemma.conjecture
        self.proved[conjecture] = lemma
        self.watched.clear()
        rule = next(self._rules(lemma, call), None)
        if rule is not None and not self._is_algebraic(rule):
            self.rules.setdefault(rule.left.head, []).append(rule)
        if rule is None or rule.conditions:
            triggers = triggers_of(conjecture.literals) if call is None else [call]
            self._triggered.append((lemma, conjecture.formula(self.terms), triggers))

    def instances(self, literals: Sequence[Term]) -> Iterator[tuple[Term, Lemma]]:
        """Those of the lemmas that rewriting cannot use in full, at the terms of these literals."""
        index = index_of(literals)
        for lemma, formula, triggers in self._triggered:
            self.terms.meter.spend(3)
            if any(trigger.head in index for trigger in triggers):
                needed = lemma.conjecture.variables
                matches = islice(self.matcher.extensions({}, triggers, index), tuning.MOST_MATCHES)
                for bound in matches:
                    if all(variable in bound for variable in needed):
                        yield self.terms.instantiate(formula, bound), lemma

    def _rules(self, lemma: Lemma, call: Term | None) -> Iterator[Rule]:
        """The ways to read a lemma as a rule, the best first."""
        denial, *conditions = lemma.conjecture.literals
        needed, wanted = set(lemma.conjecture.variables), lemma.conjecture.left
        readings = list(self._readings(self.terms.not_(denial), wanted))

        def demerit(reading: tuple[Term, Term]) -> tuple[bool, bool, int]:
            left, right = reading
            return left is not wanted, self.is_built_on(right.head, left.head), -_weight(left)

        for left, right in sorted(readings, key=demerit):
            if left.form is not CALL or not needed.issubset(variables_in(left)):
                continue
            if call is not None and (call not in subterms(left) or left is call):
                continue
            again = [it for it in subterms(right) if self.matcher.match(left, it, {}) is not None]
            if not again or left is wanted or (again == [right] and right.size == left.size):
                is_permutative = right in again and right.size == left.size
                yield Rule(left, right, tuple(conditions), lemma, is_permutative)

    def _readings(self, conclusion: Term, wanted: Term | None) -> Iterator[tuple[Term, Term]]:
        terms = self.terms
        atom, is_true = terms.signed(conclusion)
        if atom.form is CALL:
            yield atom, terms.true if is_true else terms.false
        elif conclusion.form is TEST and not conclusion.head.data.fields:
            yield conclusion.args[0], terms.make(conclusion.head.data)
        elif conclusion.form is EQUAL and conclusion.args[0].sort == BIG_INT:
            yield from solved_forms(terms, conclusion)
        elif conclusion.form is EQUAL:
            yield conclusion.args[0], conclusion.args[1]
            yield conclusion.args[1], conclusion.args[0]
        elif conclusion.form is IF:
            # An equation between truth values is kept as a choice: `if (a) b else !b`.
            for left in (it for it in subterms(conclusion) if it.sort == conclusion.sort):
                if left.form is CALL and (left is wanted or left is conclusion.args[0]):
                    right, opposite = (
                        terms.instantiate(conclusion, {left: it})
                        for it in (terms.true, terms.false)
                    )
                    if terms.not_(right) is opposite and left is conclusion.args[0]:
                        yield left, right

    def _is_algebraic(self, rule: Rule) -> bool:
        """Notes commutativity and associativity. The first needs no rule."""
        left, right, head = rule.left, rule.right, rule.left.head
        if rule.conditions or len(left.args) != 2 or right.head is not head:
            return False
        first, last = left.args
        variables = variables_in(left)
        if variables == [first, last] and right.args == (last, first):
            self.commutative[head] = rule.lemma
            return True
        if first.head is head and variables == [*first.args, last]:
            a, b, c = variables
            if right.args == (a, self.terms.make(head, (b, c))):
                self.associative[head] = rule.lemma
        return False


def denial_of(terms: Algebra, claim: Term) -> Conjecture:
    """A formula as a conjecture, over the same variables."""
    *hypotheses, denial = terms.conjuncts(terms.not_(claim)) or [terms.true]
    return Conjecture((denial, *hypotheses))


def solved_forms(terms: Algebra, integer_equation: Term) -> Iterator[tuple[Term, Term]]:
    """The equation, solved for each monomial that has the coefficient 1 or -1."""
    left, right = map(polynomial, integer_equation.args)
    difference = combined([(1, left), (-1, right)])
    for monomial in monomials(difference):
        if (sign := difference[monomial]) in (1, -1):
            yield (
                monomial,
                terms.arithmetic.term(combined([(-sign, difference), (1, {monomial: 1})])),
            )


def _weight(term: Term) -> int:
    """A call counts for more the more there is in its arguments, most of all in early ones."""
    if term.form is VARIABLE:
        return 0
    count = len(term.args)
    return 4 + sum(_weight(arg) * (3 * count - at) for at, arg in enumerate(term.args)) // max(
        count, 1
    )
