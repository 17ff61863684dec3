"""An obligation as conjectures, and the axioms and facts that it may use as lemmas."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from enum import Enum, auto
from itertools import islice, pairwise, product, takewhile

from consequent import tuning
from consequent.ir import expressions as ir
from consequent.ir.expressions import CheckKind, Expr, Op
from consequent.ir.paths import Path, definition_of, is_in, locate, tail_blocks
from consequent.ir.program import Function
from consequent.ir.references import sorts_within
from consequent.ir.runs import Target, Variable
from consequent.ir.sorts import BIG_INT, type_variable
from consequent.prover.discovery.algebra import Algebra
from consequent.prover.discovery.conjectures import Conjecture, Lemma
from consequent.prover.discovery.definitions import Definitions, calls_in
from consequent.prover.discovery.knowledge import denial_of
from consequent.prover.discovery.terms import CALL, Symbol, Term
from consequent.prover.discovery.translation import (
    Bindings,
    Translator,
    Untranslatable,
    bindings_for,
    states_a_lemma,
)
from consequent.smt.theories.axioms.clauses import clauses_of
from consequent.smt.theories.programs.evaluator import continues_if_true
from consequent.vcgen.checks import is_partial_axiom


class Source(Enum):
    """Where a hypothesis comes from. An induction does best with as few as will do."""

    STATED = auto()  # a precondition, or a test on the way
    PASSED = auto()  # a check that the run has made of itself, such as that of `head`
    CITED = auto()  # an assertion, or what a call promises


class Reader(Translator):
    """Follows a run to an obligation's target. A hypothesis that terms cannot say is left out."""

    def __init__(self, terms: Algebra, definitions: Definitions) -> None:
        super().__init__(terms)
        self.inputs: dict[Term, Variable] = {}
        self.called: dict[str, None] = {}
        self._definitions = definitions
        self._hypotheses: dict[Term, Source] = {}
        self._lasting: set[int] = set()  # the ids of the steps whose assertions are known
        self._subject = ""
        self._result: tuple[Term, Term] | None = None  # of a recursive subject: body, and call

    def conjectures(self, target: Target) -> list[Conjecture]:
        """Each implies the obligation. Those with fewer hypotheses come first."""
        terms, function = self.terms, self.terms.program.functions[target.function]
        path, is_stated = locate(function, target)
        self._subject = function.name
        scope = self._enter(function)
        self._follow(function, scope, path)
        claim = (
            self.term(path[-1], scope, terms.true)
            if is_stated
            else self._need(path[-1], scope, target)
        )
        found = []
        for sources in ([Source.STATED], [Source.STATED, Source.PASSED], list(Source)):
            known = [it for it, source in self._hypotheses.items() if source in sources]
            literals = [terms.not_(claim), *known]
            if self._result is not None:
                result, (body, call) = scope.values[function.result.index], self._result
                value = body if Source.CITED in sources else call
                literals = [terms.instantiate(it, {result: value}) for it in literals]
            denial, *others = literals
            *premises, last = terms.conjuncts(denial) or [denial]
            parts = (part for it in others for part in terms.conjuncts(it))
            found.append(Conjecture(tuple(dict.fromkeys((last, *premises, *parts)))))
        return list(dict.fromkeys(found))

    def perform(self, step: ir.Step, scope: Bindings, path: Term | None) -> None:
        if scope.observe is None or path is None:
            super().perform(step, scope, path)
        elif isinstance(step, ir.Let):
            scope.values[step.variable.index] = self._term_or_unknown(step.value, scope, path)
        elif isinstance(step, ir.Check) and (step.outlives or id(step) in self._lasting):
            with suppress(Untranslatable):
                holds = self.term(step.condition, scope, None if step.isolated else path)
                self._note(self.terms.implies(path, holds), Source.CITED)

    def _call(self, call: ir.Call, args: tuple[Term, ...], scope: Bindings) -> Term:
        """A proof rests on the callee even if no term mentions it, as with a lemma in a lambda."""
        self.called[call.function] = None
        return super()._call(call, args, scope)

    def _term_or_unknown(self, expr: Expr, scope: Bindings, path: Term) -> Term:
        try:
            return self.term(expr, scope, path)
        except Untranslatable:
            return self.terms.fresh(scope.sort(expr.sort))

    def _note(self, hypothesis: Term, source: Source) -> None:
        if source is Source.STATED or hypothesis not in self._hypotheses:
            self._hypotheses[hypothesis] = source

    def _holds(
        self,
        condition: Expr,
        scope: Bindings,
        *,
        truth: bool = True,
        source: Source = Source.STATED,
    ) -> None:
        with suppress(Untranslatable):
            value = self.term(condition, scope, self.terms.true)
            self._note(value if truth else self.terms.not_(value), source)

    def _enter(self, function: Function) -> Bindings:
        scope, captured = Bindings(), list[Term]()
        scope.observe = lambda *seen: self._observe(scope, *seen)
        if function.parent is not None:
            parent = self.terms.program.functions[function.parent]
            (path, position), outer = definition_of(parent, function.name), self._enter(parent)
            self._follow(parent, outer, path)
            assert isinstance(path[-1], ir.Block)
            *before, definition = path[-1].steps[: position + 1]
            self._perform_all(before, outer)
            assert isinstance(definition, ir.Define)
            captured = [outer.values[it.index] for it in definition.captured]
            if function.type_params[: len(parent.type_params)] != parent.type_params:
                raise Untranslatable
        scope.values.update(zip((it.index for it in function.params), captured, strict=False))
        self._choose(function, function.params[len(captured) :], scope)
        return scope

    def _choose(self, function: Function, params: Sequence[ir.Var], scope: Bindings) -> None:
        for param in params:
            value = scope.values[param.index] = self.terms.fresh(scope.sort(param.sort))
            self.inputs[value] = Variable(function.name, param.index)
            self._note(self._definitions.is_of_sort(value, param.sort), Source.STATED)

    def _follow(self, function: Function, scope: Bindings, path: Path) -> None:
        root = path[0]
        for condition in takewhile(lambda it: it is not root, function.preconditions):
            self._holds(condition, scope)
        if any(root is condition for condition in function.postconditions):
            self._return(function, scope)
            for condition in takewhile(lambda it: it is not root, function.postconditions):
                self._holds(condition, scope, source=Source.CITED)
        for node, inner in pairwise(path):
            self._prepare(function, node, inner, scope)

    def _return(self, function: Function, scope: Bindings) -> None:
        if function.body is None:
            raise Untranslatable
        self._lasting.update(id(it) for block in tail_blocks(function.body) for it in block.steps)
        terms, body = self.terms, self.term(function.body, scope, self.terms.true)
        scope.values[function.result.index] = body
        is_outermost_subject = function.name == self._subject and function.parent is None
        if is_outermost_subject and not function.opaque and self.graph.cycle(function.name):
            types = tuple(map(type_variable, function.type_params))
            args = tuple(scope.values[it.index] for it in function.params)
            call = terms.make(terms.symbol(CALL, (function.name, types), body.sort), args)
            self._result, scope.values[function.result.index] = (body, call), terms.fresh(body.sort)
            self.called[function.name] = None

    def _perform_all(self, steps: Sequence[ir.Step], scope: Bindings) -> None:
        self._lasting.update(map(id, steps))
        for step in steps:
            self.perform(step, scope, self.terms.true)

    def _prepare(self, function: Function, node: Expr, inner: Expr, scope: Bindings) -> None:
        """Takes in what `node` does before it comes to its child `inner`."""
        match node:
            case ir.Block():
                before = takewhile(lambda it: not is_in(it, inner), node.steps)
                self._perform_all(list(before), scope)
            case ir.Cond():
                for branch in takewhile(lambda it: it.test is not inner, node.branches):
                    self._holds(branch.test, scope, truth=branch.body is inner)
                    if branch.body is inner:
                        break
            case ir.Lambda() | ir.Forall():
                self._choose(function, node.params, scope)
            case ir.Primitive(op=Op.AND | Op.OR | Op.IMPLIES):
                source = (
                    Source.CITED
                    if node.op is Op.AND and states_a_lemma(function)
                    else Source.STATED
                )
                for position, arg in enumerate(takewhile(lambda it: it is not inner, node.args)):
                    self._holds(arg, scope, truth=continues_if_true(node, position), source=source)
            case _:
                for child in takewhile(lambda it: it is not inner, ir.children(node)):
                    self._term_or_unknown(child, scope, self.terms.true)

    def _need(self, node: Expr, scope: Bindings, target: Target) -> Term:
        """What a check requires that the source does not state as a condition."""
        terms = self.terms
        args = tuple(self.term(child, scope, terms.true) for child in ir.children(node))
        match node, target.kind:
            case ir.Fail(), _:
                return terms.false
            case ir.Call(), CheckKind.PRECONDITION:
                callee = terms.program.functions[node.function]
                inside = bindings_for(callee, self.type_arguments(node, scope), args)
                self.called[callee.name] = None
                for condition in callee.preconditions[: target.part]:
                    self._holds(condition, inside, source=Source.PASSED)
                return self.term(callee.preconditions[target.part], inside)
            case ir.Construct(), CheckKind.INVARIANT:
                (name,) = (
                    it.invariant
                    for it in terms.program.constructors(scope.sort(node.sort))
                    if it.name == node.constructor
                )
                assert name is not None
                call = ir.Call(name, node.sort.args, node.args, terms.true.sort, node.site)
                return (
                    self.term(call, scope, terms.true)
                    if not terms.program.functions[name].postconditions
                    else terms.false
                )
            case ir.Primitive(), CheckKind.PRECONDITION | CheckKind.DIVISION:
                if (need := self._primitive_need(node.op, args)) is not None:
                    return need
        raise Untranslatable

    def _primitive_need(self, op: Op, args: tuple[Term, ...]) -> Term | None:
        terms = self.terms
        if op in (Op.HEAD, Op.TAIL):
            return terms.not_(terms.test(terms.constructors(args[0].sort)[0], args[0]))
        if op is Op.MODULO and args[1].sort == BIG_INT:
            return terms.at_most(terms.integer(1), args[1])
        if op in (Op.DIVIDE, Op.REMAINDER):
            return terms.not_(terms.equal(args[1], terms.literal(0, args[1].sort)))
        return None

    def _observe(
        self, scope: Bindings, node: Expr, args: tuple[Term, ...], result: Term, path: Term
    ) -> None:
        """Notes what is known of a call or a primitive once a run is past it."""
        terms = self.terms
        if isinstance(node, ir.Primitive):
            if (
                node.site >= 0
                and not node.is_safe
                and (need := self._primitive_need(node.op, args))
            ):
                self._note(terms.implies(path, need), Source.PASSED)
            return
        assert isinstance(node, ir.Call)
        callee = terms.program.functions[node.function]
        promises = callee.postconditions
        if states_a_lemma(callee) and callee.body is not None and not callee.opaque:
            promises = (callee.body,)
        elif (
            result.form is CALL
            and result.head.data[0] == callee.name
            and self._definitions.covers_all_arguments(callee)
        ):
            promises = ()  # its contract is a lemma
        for conditions, source in ((callee.preconditions, Source.PASSED), (promises, Source.CITED)):
            for condition in conditions:
                with suppress(Untranslatable):
                    inside = bindings_for(callee, self.type_arguments(node, scope), args)
                    inside.values[callee.result.index] = result
                    self._note(terms.implies(path, self.term(condition, inside)), source)


def given_lemmas(
    translator: Translator, definitions: Definitions, name: str, vocabulary: Sequence[Symbol]
) -> Iterator[Lemma]:
    """The clauses of an axiom or a fact, at each type at which they speak of the vocabulary."""
    terms, function = translator.terms, translator.terms.program.functions[name]
    if is_partial_axiom(terms.program, function) or not definitions.covers_all_arguments(function):
        return
    sorts = list(sorts_within(sort for symbol in vocabulary for sort in symbol.data[1]))
    clauses = [
        it for it in clauses_of(terms.program, function) if set(it.params) <= set(function.params)
    ]
    choices = product(sorts, repeat=len(function.type_params))
    for types, clause in product(islice(choices, tuning.MOST_TYPE_INSTANCES), clauses):
        scope = Bindings(dict(zip(function.type_params, types, strict=True)))
        params = terms.variables(scope.sort(it.sort) for it in clause.params)
        scope.values.update(zip((it.index for it in clause.params), params, strict=True))
        with suppress(Untranslatable):
            cases = map(definitions.is_of_sort, params, (it.sort for it in clause.params))
            formula = terms.implies(terms.and_(*cases), translator.term(clause.formula, scope))
            if any(symbol in vocabulary for symbol in calls_in(formula)):
                yield Lemma(denial_of(terms, formula), is_given=True, fact=name)
