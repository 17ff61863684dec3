"""The step that closes a proof about `::`, `++` and `reverse`.

Solving the equations that are known turns both sides of the claim into one word, or shows that
lengths cannot agree, or leaves a list that must repeat some elements.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import groupby

from consequent import tuning
from consequent.ide.goals.result import Fact
from consequent.ide.reasons.cases import Case, cases
from consequent.ide.reasons.result import KNOWN, NEEDED_TO_FAIL, Reason
from consequent.ide.vocabulary import Vocabulary
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.expressions import Expr, Op, children
from consequent.ir.formulas import apply
from consequent.ir.sorts import Kind, Sort
from consequent.smt.terms import Operator, Term, subterms
from consequent.smt.theories.words import case_splits
from consequent.smt.theories.words.normal_forms import OPERATORS, NormalForms
from consequent.smt.theories.words.symbols import Letter, Unknown, Word, cycled
from consequent.smt.theories.words.system import Equation, Reasons, System
from consequent.vcgen.obligation import Obligation


def word_steps(obligation: Obligation, vocabulary: Vocabulary, budget: Budget) -> list[Reason]:
    """One for each way through the body whose proof is such a step."""
    found = []
    with suppress(OutOfBudget):
        for case in cases(obligation, vocabulary, budget.portion(tuning.REASON_WORK)):
            has_words = any(it.head in OPERATORS for it in subterms(*case.facts, *case.denial))
            if has_words and case.denial and (reason := _Step(case).reason()) is not None:
                found.append(reason)
    return found


class _Step:
    def __init__(self, case: Case) -> None:
        self._case = case
        self._forms = NormalForms(case.context)
        literals = [*case.denial, *case.facts]
        self._equations = list(filter(_is_list_equation, literals))
        negated = (it.args[0] for it in literals if it.head is Operator.NOT)
        self._denied = list(filter(_is_list_equation, negated))
        self._equations += self._splits(literals)
        word = self._forms.word
        words = (
            Equation(word(it.args[0]), word(it.args[1]), frozenset({number}))
            for number, it in enumerate(self._equations)
        )
        self._system = System(list(words), len(case.terms), case.context.budget)

    def _splits(self, literals: list[Term]) -> Iterator[Term]:
        """A list that is not empty, and that is taken apart, is its head before its tail."""
        terms = self._case.terms
        parts = (it for it in subterms(*literals) if it.head in (Operator.HEAD, Operator.TAIL))
        for whole in dict.fromkeys(it.args[0] for it in parts):
            if terms.is_nil(whole) in self._denied:
                yield terms.equal(whole, terms.cons(terms.head(whole), terms.tail(whole)))

    def reason(self) -> Reason | None:
        system = self._system
        if system.clash is not None:
            return self._reason(system.clash, (), "no lists have lengths that fit")
        for denied in self._denied:
            left, right = (system.resolve(self._forms.word(side)) for side in denied.args)
            if left.word == right.word:
                word = self._case.printer.source(self._list(left.word, denied.args[0].sort))
                last = self._fact(self._case.terms.not_(denied))
                conclusion = f"but both sides of the last line come to `{word}`"
                return self._reason(left.reasons | right.reasons, (last,), conclusion)
        return self._repetition()

    def _repetition(self) -> Reason | None:
        """For an equation such as `a :: b :: x == x :+ b :+ a`, which makes `x` periodic."""
        system, printer = self._system, self._case.printer
        if len(system.open) != 1 or len(self._case.denial) != 1:
            return None
        equation, shapes = system.open[0], []
        for choice in case_splits.cases_of(system, equation):
            after = system.fork()
            case_splits.take(after, equation, choice)
            if after.clash is not None or any(self._differ(*it[:2]) for it in after.identities):
                continue
            whole = self._forms.atom(choice.unknown.name)
            if not isinstance(choice.shape, case_splits.Repeated) or whole is None:
                return None
            root, rest = choice.shape.root, len(choice.shape.sample) % len(choice.shape.root)
            text = f"List.fill(k)({printer.source(self._list(root, whole.sort))}).flatten"
            if rest:
                text += f" ++ {printer.source(self._list(cycled(root, rest), whole.sort))}"
            shapes.append(f"{printer.show(whole)} == {text}")
        if not shapes:
            return None
        facts = (Fact(" || ".join(shapes), "so this, for some k"), self._fact(self._case.denial[0]))
        return self._reason(equation.reasons, facts, "no list of that form allows a failure")

    def _differ(self, left: Letter, right: Letter) -> bool:
        terms = self._case.terms
        return terms.equal(self._forms.term(left.name), self._forms.term(right.name)) is terms.false

    def _reason(self, used: Reasons, last: tuple[Fact, ...], conclusion: str) -> Reason:
        given = (it for number, it in enumerate(self._equations) if number in used)
        return Reason((*map(self._fact, given), *last), conclusion, self._case.condition)

    def _fact(self, formula: Term) -> Fact:
        is_denial = formula in self._case.denial
        return Fact(self._case.printer.show(formula), NEEDED_TO_FAIL if is_denial else KNOWN)

    def _list(self, word: Word, sort: Sort) -> Expr:
        """The letters at the front are joined by `::`, and the rest by `++`."""
        printer, term = self._case.printer, self._forms.term
        parts: list[Expr] = []
        for is_letter, symbols in groupby(word, lambda it: isinstance(it, Letter)):
            if is_letter:
                letters = (printer.expression(term(it.name), sort.args[0]) for it in symbols)
                parts.append(apply(Op.LIST, sort, *letters))
                continue
            for symbol in symbols:
                whole = printer.expression(term(symbol.name))
                is_mirrored = symbol == Unknown(symbol.name, mirrored=True)
                parts.append(apply(Op.REVERSE, sort, whole) if is_mirrored else whole)
        heads = children(parts.pop(0)) if parts[1:] and isinstance(word[0], Letter) else ()
        result, *rest = parts or [apply(Op.LIST, sort)]
        for part in rest:
            result = apply(Op.APPEND, sort, result, part)
        for head in reversed(heads):
            result = apply(Op.CONS, sort, head, result)
        return result


def _is_list_equation(formula: Term) -> bool:
    return formula.head is Operator.EQUAL and formula.args[0].sort.kind is Kind.LIST
