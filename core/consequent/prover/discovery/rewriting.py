"""Simplifying terms by definitions, by lemmas, and by the literals that are assumed."""

from __future__ import annotations

from consequent import tuning
from consequent.ir.expressions import Op
from consequent.ir.sorts import BIG_INT, UNIT
from consequent.prover.discovery.conjectures import Lemma
from consequent.prover.discovery.definitions import Definition
from consequent.prover.discovery.knowledge import Knowledge, Rule, solved_forms
from consequent.prover.discovery.lists import is_list_call
from consequent.prover.discovery.recursion import linear_facts
from consequent.prover.discovery.terms import (
    CALL,
    CONSTRUCTOR,
    EQUAL,
    IF,
    LITERAL,
    NONNEGATIVE,
    PRODUCT,
    SUM,
    TEST,
    Substitution,
    Term,
    occurs,
    subterms,
)


class Rewriter:
    """It rewrites arguments first. Each step keeps the value wherever the assumptions are true."""

    def __init__(self, knowledge: Knowledge) -> None:
        self.used: dict[Lemma, None] = {}
        self._knowledge = knowledge
        self._terms = knowledge.terms
        self._spend = knowledge.terms.meter.spend
        self._assumed: dict[Term, tuple[Term, Term]] = {}  # each literal, and the step it allows
        self._steps: dict[Term, Term] = {}
        self._linear: dict[Term, tuple[list[Term], list[Term]]] = {}
        self._memo: dict[Term, Term] = {}
        self._watched = knowledge.watched
        self._tests: list[Term] = []  # those that the steps under way have asked about
        # It is among the steps whenever a linear fact is assumed, and comparisons watch it.
        self._any_bound = knowledge.terms.literal("a bound", UNIT)
        self._watched[self._any_bound] = frozenset([self._any_bound])
        self._depth = 0
        self._conditions_open = 0

    def assume(self, literal: Term) -> bool:
        """Returns whether it can. The literal must be simplified, or rewriting might not end."""
        terms = self._terms
        atom, is_true = terms.signed(literal)
        if atom.form is IF:
            return False
        step = self._oriented(atom) if is_true else None
        left, right = self._assumed[literal] = step or (
            atom,
            terms.true if is_true else terms.false,
        )
        self._steps[left] = right
        if any(facts := linear_facts(terms, [literal])) and step is None:
            self._linear[literal] = facts
            self._steps[self._any_bound] = terms.true
        self._memo = {}
        return True

    def retract(self, literal: Term) -> bool:
        """Returns whether it was assumed."""
        if literal not in self._assumed:
            return False
        self._steps.pop(self._assumed.pop(literal)[0], None)
        self._linear.pop(literal, None)
        self._memo = {}
        return True

    def simplify(self, term: Term) -> Term:
        memo = self._memo
        result = memo.get(term)
        if result is None:
            watched = self._watched.get(term)
            if watched is not None and watched.isdisjoint(self._steps):
                return term
            result = memo[term] = self._simplify(term)
            memo[result] = result
        return result

    def obstacles(self, call: Term) -> list[Term]:
        """The tests that keep a simplified call from being unfolded."""
        found: list[Term] = []
        definition = self._knowledge.meaning(call.head).definition
        if definition is not None:
            self._unfolded(call, definition, found)
        return found

    def excludes(self, *bounds: Term) -> bool:
        """Whether the assumptions show that these integers cannot all be at least 0."""
        known = [it for facts in self._linear.values() for it in facts[0]]
        nonzero = [it for facts in self._linear.values() for it in facts[1]]
        sums = (it.args if it.form is SUM else (it,) for it in (*known, *bounds))
        lengths = [it for args in sums for it in args if is_list_call(it.head, Op.LENGTH)]
        if not (known or lengths or len(bounds) > 1):
            return False
        self._spend(5 + 2 * len(known))
        return self._terms.arithmetic.are_contradictory([*lengths, *known, *bounds], nonzero)

    def _simplify(self, term: Term) -> Term:
        terms, simplify, args = self._terms, self.simplify, term.args
        self._spend(2)
        if term.form is IF:
            test = simplify(args[0])
            if test.form is LITERAL:
                return simplify(args[1] if test is terms.true else args[2])
            result = terms.if_(test, simplify(args[1]), simplify(args[2]))
            if result is term:
                self._watch(term, [])
            return result
        if args:
            simpler = tuple([simplify(arg) for arg in args])
            if simpler != args:
                return self._continued(terms.build(term.head, simpler))
        asked = len(self._tests)
        step = self._steps.get(term) or self._step(term)
        tests, self._tests[asked:] = self._tests[asked:], []
        if step is None:
            self._watch(term, tests)
        return term if step is None else self._continued(step)

    def _continued(self, term: Term) -> Term:
        """Simplifies what a step has made, unless so many are under way that they may not end."""
        if self._depth >= tuning.DEEPEST_REWRITING:
            return term
        self._depth += 1
        result = self.simplify(term)
        self._depth -= 1
        return result

    def _watch(self, term: Term, tests: list[Term]) -> None:
        """Notes what a term that stays as it is depends on, so that most contexts can skip it."""
        parts = [self._watched.get(part) for part in (*term.args, *tests)]
        if (
            None not in parts
            and not self._conditions_open
            and self._depth < tuning.DEEPEST_REWRITING
        ):
            self._watched[term] = frozenset([term]).union(*parts)  # type: ignore[arg-type]

    def _ask(self, test: Term, bound: Substitution) -> Term:
        self._tests.append(instance := self._terms.instantiate(test, bound))
        return self.simplify(instance)

    def _step(self, term: Term) -> Term | None:
        form = term.form
        if form is CALL:
            return self._call_step(term)
        if form is NONNEGATIVE or (form is EQUAL and term.args[0].sort == BIG_INT):
            self._tests.append(self._any_bound)
            return self._decided(term)
        return None

    def _decided(self, atom: Term) -> Term | None:
        terms = self._terms
        bounds, _ = linear_facts(terms, [atom])
        if self.excludes(*bounds):
            return terms.false
        opposites = (terms.arithmetic.sum([(-1, bound)], -1) for bound in bounds)
        return terms.true if all(map(self.excludes, opposites)) else None

    def _call_step(self, call: Term) -> Term | None:
        knowledge = self._knowledge
        definition = knowledge.meaning(call.head).definition
        may_unfold = self._depth < tuning.DEEPEST_REWRITING
        if definition and may_unfold and (body := self._unfolded(call, definition, [])):
            return body
        for rule in knowledge.rules.get(call.head, ()):
            if (result := self._by_rule(rule, call)) is not None:
                self.used[rule.lemma] = None
                return result
        return self._sorted(call) if call.head in knowledge.commutative else None

    def _unfolded(self, call: Term, definition: Definition, obstacles: list[Term]) -> Term | None:
        bound = dict(zip(definition.params, call.args, strict=True))
        terms = self._terms
        self._depth += 1
        try:
            if definition.guard is not terms.true:
                guard = self._ask(definition.guard, bound)
                if guard is not terms.true:
                    obstacles.append(guard)
                    return None
            return self._branch(definition.body, definition, bound, obstacles)
        finally:
            self._depth -= 1

    def _branch(
        self, node: Term, definition: Definition, bound: Substitution, obstacles: list[Term]
    ) -> Term | None:
        """A part of a body, or None if a test that controls the recursion is not decided."""
        terms, recursion = self._terms, definition.recursion
        if obstacles and (node.args[0] if node.form is IF else node) in recursion.recursive_parts:
            return None
        if node.form is not IF:
            return terms.instantiate(node, bound)
        test = self._ask(node.args[0], bound)
        if test.form is LITERAL:
            return self._branch(
                node.args[1 if test is terms.true else 2], definition, bound, obstacles
            )
        if node not in recursion.controls:
            then = self._branch(node.args[1], definition, bound, obstacles)
            otherwise = then and self._branch(node.args[2], definition, bound, obstacles)
            return terms.if_(test, then, otherwise) if then and otherwise else None
        # An undecided test does no harm if both its branches come to the same.
        obstacles.append(test)
        then = self._branch(node.args[1], definition, bound, obstacles)
        otherwise = self._branch(node.args[2], definition, bound, obstacles)
        if then is None or then is not otherwise:
            return None
        obstacles.pop()
        return then

    def _by_rule(self, rule: Rule, call: Term) -> Term | None:
        terms, bound = self._terms, self._knowledge.matcher.match(rule.left, call, {})
        if bound is None or (rule.conditions and self._conditions_open >= tuning.DEEPEST_CONDITION):
            return None
        result = terms.instantiate(rule.right, bound)
        if occurs(call, result) or (rule.is_permutative and _order(result) >= _order(call)):
            return None
        self._conditions_open += 1
        conditions = (self._ask(it, bound) for it in rule.conditions)
        holds = all(condition is terms.true for condition in conditions)
        self._conditions_open -= 1
        commutative = self._knowledge.commutative
        if holds and commutative and terms.instantiate(rule.left, bound) is not call:
            # The matcher has swapped operands, so the step rests on the lemmas that allow that.
            heads = (it.head for it in subterms(rule.left))
            self.used.update((commutative[it], None) for it in heads if it in commutative)
        return result if holds else None

    def _sorted(self, call: Term) -> Term | None:
        """A commutative call with its operands in order: all of them, if it is associative too."""
        head, knowledge = call.head, self._knowledge
        is_flat, operands = head in knowledge.associative, list(call.args)
        while is_flat and operands[-1].head is head:
            operands += operands.pop().args
        *earlier, result = sorted(operands, key=lambda it: (it.head is head, *_order(it)))
        for operand in reversed(earlier):
            result = self._terms.make(head, (operand, result))
        if result is call:
            return None
        self.used[knowledge.commutative[head]] = None
        if len(operands) > 2:
            self.used[knowledge.associative[head]] = None
        return result

    def _oriented(self, atom: Term) -> tuple[Term, Term] | None:
        """A true atom as a step from one side of an equation to the other."""
        if atom.form is TEST and not atom.head.data.fields:
            return atom.args[0], self._terms.make(atom.head.data)
        if atom.form is not EQUAL:
            return None
        if atom.args[0].sort == BIG_INT:
            steps = [it for it in solved_forms(self._terms, atom) if it[0].form is not PRODUCT]
        else:
            steps = [(atom.args[0], atom.args[1]), (atom.args[1], atom.args[0])]
        commutative = self._knowledge.commutative

        def merit(step: tuple[Term, Term]) -> tuple[bool, ...] | tuple[int, ...]:
            left = step[0]
            is_value = left.form in (CONSTRUCTOR, LITERAL)
            return (
                not is_value,
                left.form is CALL,
                left.head not in commutative,
                left.size,
                left.number,
            )

        return max((it for it in steps if not occurs(*it)), key=merit, default=None)


def _order(term: Term) -> tuple[bool, int, list[int]]:
    """A total order. Constructors come first, where definitions look for them."""
    leaves = [part.number for part in subterms(term) if not part.args]
    return term.form is not CONSTRUCTOR, term.size, [*leaves, term.number]
