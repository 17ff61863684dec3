"""What is known at one point of a function, in terms of the variables that the user named."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import field, replace
from itertools import count

from consequent.ide.goals.known import Known, Part, part_of, shape_tested, without_history
from consequent.ide.goals.lemma_calls import LEMMAS, is_lemma_call, statement_of
from consequent.ide.goals.result import Fact
from consequent.ide.invariants import InferredInvariant
from consequent.ide.scala import Printer
from consequent.ide.vocabulary import Vocabulary, variables_of
from consequent.ir.expressions import (
    Call,
    Check,
    CheckKind,
    Cond,
    Construct,
    Expr,
    Forall,
    Is,
    Lambda,
    Let,
    Op,
    Primitive,
    Select,
    Step,
    Unfold,
    Var,
    children,
    walk,
)
from consequent.ir.formulas import NOWHERE, TRUE, negation, operands, test
from consequent.ir.inlining import Substitution
from consequent.ir.paths import loop_choice, own_parameters
from consequent.ir.program import Function
from consequent.ir.runs import Place
from consequent.ir.sorts import CONS, TUPLE, UNIT, Kind, erase
from consequent.records import record

BRANCH = "this branch"

_WILDCARD = Var(-NOWHERE, UNIT, NOWHERE)
_SHORT_CIRCUITS = (Op.AND, Op.OR, Op.IMPLIES)


@record(frozen=False)
class Context:
    """It grows as a run goes on. A named variable stands for itself, and any other for its value.

    What a pattern binds is a name for a part of its subject, so that the test and the bindings of
    `case Cons(x, ys)` read as `xs == x :: ys`.
    """

    vocabulary: Vocabulary
    cycle: tuple[str, ...]
    function: Function
    inferred: Mapping[str, InferredInvariant]  # by loop
    scope: Substitution = field(default_factory=lambda: Substitution({}))
    _names: dict[Expr, str] = field(default_factory=dict)
    _parts: dict[Part, Expr] = field(default_factory=dict)
    _known: list[Known] = field(default_factory=list)
    _outputs: frozenset[Expr] = frozenset()  # the arguments that it changes, as they were
    # The values whose names others have taken, with those names.
    _outdated: Mapping[Expr, str] = field(default_factory=dict)

    def copy(self) -> Context:
        return replace(
            self, _names=dict(self._names), _parts=dict(self._parts), _known=list(self._known)
        )

    def place(self, node: Expr) -> Place:
        return Place(self.function.name, node.site)

    def enter(self, function: Function, captured: tuple[Var, ...] = ()) -> None:
        """Goes to the start of a function: for a local one, from its definition."""
        inside = Substitution.of_call(function, (), [self.scope.inline(it) for it in captured])
        self.scope, self.function = self._with_captures(function.name, inside), function
        for position, param in list(enumerate(function.params))[len(captured) :]:
            if (value := self.introduce(param)) is not None and position in function.outputs:
                self._outputs |= {value}
            self._assume_invariant(param)

    def introduce(self, variable: Var) -> Expr | None:
        """Lets a variable stand for itself, if it has a name."""
        name = self.vocabulary.name(self.function, variable)
        if name is None:
            return None
        value = Var(len(self._names), variable.sort, NOWHERE)
        self._name(value, name)
        self.scope = self.scope.bind(variable, value)
        return value

    def assume(self, condition: Expr, reason: str, *, holds: bool = True) -> None:
        """The condition has been evaluated, with that outcome."""
        self.evaluate(condition)
        if holds and self.is_lemma_call(condition):
            return  # what it says is known from evaluating it
        formula = self.scope.inline(condition)
        if formula is not None:
            self._add(formula if holds else negation(formula), reason)
        elif holds:
            self._known.append(Known(None, reason, self.place(condition)))

    def perform(self, step: Step) -> None:
        match step:
            case Let():
                self.bind(step.variable, step.value)
            case Check(isolated=False):
                reason = "asserted" if step.kind is CheckKind.ASSERTION else "checked above"
                self.assume(step.condition, reason)
            case Unfold():
                self.evaluate(step.call)
                if isinstance(call := self.scope.inline(step.call), Call):
                    body = self._callee(call).body
                    if value := body and self._inside(call).inline(body):
                        self._add(test(Op.EQUALS, call, value), "unfolded")

    def bind(self, variable: Var, expr: Expr) -> None:
        if variable.index in self.scope.values:
            return  # each conjunct of a postcondition repeats the bindings of its pattern
        if loop := self._loop_entered(expr):
            self._pass_loop(variable, loop)
            return
        value, name = self.scope.inline(expr), self.vocabulary.name(self.function, variable)
        is_copy = isinstance(expr, Select | Var) and value is not None and value in self._names
        if is_copy and value is not None and self._names[value] == name:
            self.scope = self.scope.bind(variable, value)  # such as a variable after a loop
            return
        part = None if value is None else part_of(value)
        is_pattern = isinstance(expr, Select) or (isinstance(expr, Primitive) and expr.is_safe)
        if name is None or (
            value is not None and part is not None and is_pattern and self._has_pattern(part)
        ):
            self.evaluate(expr)
            self.scope = self.scope.bind(variable, value)
            if name is not None and value is not None and value not in self._names:
                self._name(value, name)
                self._take_apart(value)
            return
        for operand in children(expr) if isinstance(expr, Call) else (expr,):
            self.evaluate(operand)
        named = self.introduce(variable)
        if named is not None and value is not None:
            is_result = variable.index == self.function.result.index
            self._add(test(Op.EQUALS, named, value), "the result" if is_result else "")
            if isinstance(expr, Call) and isinstance(value, Call):
                self._assume_contract(value, named)

    def evaluate(self, expr: Expr) -> None:
        """Learns the contracts of the calls that evaluating the expression is sure to make."""
        for node in _certain_calls(expr):
            if isinstance(call := self.scope.inline(node), Call):
                self._assume_contract(call, call)

    def is_lemma_call(self, expr: Expr) -> bool:
        return is_lemma_call(self.vocabulary.program, expr)

    def is_loop_test(self, condition: Expr) -> bool:
        choice = loop_choice(self.function) if self.function.is_loop else None
        return choice is not None and choice.branches[0].test is condition

    def assume_inferred(self, loop: str, inside: Substitution, reason: str) -> None:
        conjuncts = self.inferred[loop].conjuncts if loop in self.inferred else ()
        for formula in filter(None, map(inside.inline, conjuncts)):
            self._add(formula, reason)

    def focus_on(self, claim: Expr | None) -> None:
        """Forgets the earlier values of variables that do not matter, and numbers the rest anew."""
        self._known = without_history(self._known, claim, self._outdated)
        mentioned = set(walk(*filter(None, [claim, *(it.formula for it in self._known)])))
        matter = [it for it in self._outdated if it in mentioned and it not in self._outputs]
        for value in matter:
            del self._names[value]
        for value in self._outdated.keys() - mentioned:
            self._names[value] = "_"
        for value in matter:
            self._names[value] = self._numbered(self._outdated[value])

    def facts(self) -> tuple[Fact, ...]:
        printer, patterns = self._printer(), Printer(self.vocabulary, self._pattern_names())
        facts: dict[str | Place | None, Fact] = {}
        shaped = {it.formula.target for it in self._known if isinstance(it.formula, Is)}
        for known in self._known:
            denied = known.formula and negation(known.formula)
            if isinstance(denied, Is) and denied.target in shaped:
                continue  # an earlier case did not match, which the one that did implies
            if known.formula is None:
                facts[known.place] = Fact(None, known.reason, known.place)
                continue
            shape = shape_tested(known.formula)
            if shape is None or not self._is_taken_apart(*shape):
                text = printer.source(known.formula)
            elif shape[0] not in self._names and part_of(shape[0]) in self._parts:
                continue  # it is inside the pattern of a larger value
            else:
                text = patterns.source(test(Op.EQUALS, shape[0], self._pattern(*shape)))
            if text is not None:
                facts.setdefault(text, Fact(text, known.reason))
        return tuple(facts.values())

    def text(self, formula: Expr | None) -> str | None:
        return None if formula is None else self._printer().source(formula)

    def _has_pattern(self, part: Part) -> bool:
        """A field of a class that has no siblings reads better as `n == c.n`."""
        sort = erase(part.whole.sort)
        return sort.kind is not Kind.DATA or len(self.vocabulary.program.constructors(sort)) > 1

    def _with_captures(self, loop: str, inside: Substitution) -> Substitution:
        """An inferred invariant can speak of more variables than its loop does."""
        for inner, outer in self.inferred[loop].captures if loop in self.inferred else ():
            inside = inside.bind(inner, self.scope.inline(outer))
        return inside

    def _printer(self) -> Printer:
        bound: dict[Expr, str] = {
            Var(-1 - it.index, it.sort, NOWHERE): name  # as `Substitution.inline` numbers them
            for it in variables_of(self.function)
            if it.index not in self.scope.values
            if (name := self.vocabulary.name(self.function, it))
            and name not in self._names.values()
        }
        return Printer(self.vocabulary, {**bound, **self._names})

    def _pattern_names(self) -> dict[Expr, str]:
        return {**self._names, _WILDCARD: "_"}

    def _name(self, value: Expr, name: str) -> None:
        """What had the name before is hidden or overwritten. Facts call it `x_1`, `x_2`, …"""
        for other, taken in self._names.items():
            if taken == name:
                self._names[other] = (
                    f"old({name})" if other in self._outputs else self._numbered(name)
                )
                self._outdated = {**self._outdated, other: name}
        self._names[value] = name

    def _numbered(self, name: str) -> str:
        numbered = (f"{name}_{number}" for number in count(1))
        return next(it for it in numbered if it not in self._names.values())

    def _add(self, formula: Expr, reason: str) -> None:
        self._known += (Known(it, reason) for it in operands(Op.AND, formula) if it != TRUE)

    def _take_apart(self, value: Expr) -> None:
        """Notes the shapes of all the values that this one is a part of."""
        while (part := part_of(value)) is not None:
            self._parts[part] = value
            shapes = (shape_tested(it.formula) for it in self._known if it.formula)
            if (part.whole, part.constructor) not in shapes:  # a tuple needs no test
                self._add(Is(part.constructor, part.whole, TRUE.sort, NOWHERE), "")
            if (value := part.whole) in self._names:
                return

    def _is_taken_apart(self, whole: Expr, constructor: str) -> bool:
        return any((it.whole, it.constructor) == (whole, constructor) for it in self._parts)

    def _pattern(self, whole: Expr, constructor: str) -> Expr:
        if whole.sort.kind is Kind.LIST:
            parts = (self._subpattern(Part(whole, CONS, at)) for at in range(2))
            return Primitive(Op.CONS, tuple(parts), whole.sort, NOWHERE)
        cases = self.vocabulary.program.constructors(erase(whole.sort))
        arity = next(len(case.fields) for case in cases if case.name == constructor)
        parts = (self._subpattern(Part(whole, constructor, at)) for at in range(arity))
        return Construct(constructor, tuple(parts), whole.sort, NOWHERE)

    def _subpattern(self, part: Part) -> Expr:
        value = self._parts.get(part)
        if value is None or value in self._names:
            return value or _WILDCARD
        return self._pattern(value, next(it.constructor for it in self._parts if it.whole == value))

    def _callee(self, call: Call) -> Function:
        return self.vocabulary.program.functions[call.function]

    def _inside(self, call: Call) -> Substitution:
        return Substitution.of_call(self._callee(call), call.type_args, call.args)

    def _assume_contract(self, call: Call, result: Expr) -> None:
        callee, name = self._callee(call), self.vocabulary.function(call.function).name
        inside = self._inside(call).bind(callee.result, result)
        if callee.role in LEMMAS:
            stated = statement_of(self.vocabulary.program, callee, inside)
            formulas, reason = [stated or call], f"by {name}"
        elif callee.library and callee.result.sort != UNIT:
            return
        else:
            formulas = list(filter(None, map(inside.inline, callee.postconditions)))
            reason = f"contract of {name}"
        for formula in formulas:
            self._add(formula, "induction hypothesis" if callee.name in self.cycle else reason)

    def _loop_entered(self, expr: Expr) -> Call | None:
        """The call of a loop, which may stand behind a first test of its condition."""
        call = expr.branches[0].body if isinstance(expr, Cond) else expr
        return call if isinstance(call, Call) and self._callee(call).is_loop else None

    def _pass_loop(self, outcome: Var, call: Call) -> None:
        """Its variables get new values, which meet its invariant and fail its test."""
        loop = self._callee(call)
        own = own_parameters(self.vocabulary.program, loop)
        last: list[Expr] = []
        for param in own:
            last.append(Var(len(self._names), param.sort, NOWHERE))
            self._name(last[-1], self.vocabulary.name(loop, param) or "_")
        captured = [self.scope.inline(it) for it in call.args[: len(call.args) - len(own)]]
        inside = self._with_captures(loop.name, Substitution.of_call(loop, (), [*captured, *last]))
        # What a `return` gives has no name, so no fact shows it.
        returned = [Var(-NOWHERE - 1, it, NOWHERE) for it in outcome.sort.args[len(own) :]]
        state = Construct(TUPLE, (*last, *returned), outcome.sort, NOWHERE)
        self.scope = self.scope.bind(outcome, state)
        for formula in filter(None, map(inside.inline, loop.preconditions)):
            self._add(formula, "invariant, if the loop ran")
        proviso = ", if the loop ran" * loop.has_written_invariant
        self.assume_inferred(loop.name, inside, f"inferred invariant{proviso}")
        choice = None if returned else loop_choice(loop)
        if choice and (goes_on := inside.inline(choice.branches[0].test)):
            self._add(negation(goes_on), "the loop has ended")

    def _assume_invariant(self, param: Var) -> None:
        program, value = self.vocabulary.program, self.scope.inline(param)
        cases = program.constructors(param.sort) if param.sort.kind is Kind.DATA else ()
        if value is None or len(cases) != 1 or cases[0].invariant is None:
            return
        name, invariant = cases[0].name, program.functions[cases[0].invariant]
        fields = [Select(name, at, value, it, NOWHERE) for at, it in enumerate(cases[0].fields)]
        inside = Substitution.of_call(invariant, param.sort.args, fields)
        if invariant.body is not None and (formula := inside.inline(invariant.body)) is not None:
            self._add(formula, "class invariant")


def _certain_calls(expr: Expr) -> Iterator[Call]:
    """In the order of evaluation."""
    match expr:
        case Lambda() | Forall():
            return
        case Cond():
            parts = children(expr)[:1]
        case Primitive(op=op) if op in _SHORT_CIRCUITS:
            parts = expr.args[:1]
        case _:
            parts = children(expr)
    for part in parts:
        yield from _certain_calls(part)
    if isinstance(expr, Call):
        yield expr
