"""A loop as a local function that calls itself, with what the loop changes as its parameters.

    def loop(variables) = { require(invariants); if (test) { body; loop(…) } else (variables) }

If the body has a `return`, the result ends in an `Option` of what is returned.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import field, replace
from functools import partial, reduce

from consequent import tuning
from consequent.ir.expressions import Op
from consequent.lowering.nodes import IsCase, choice, predicate
from consequent.lowering.state import contracts
from consequent.lowering.state.frames import frame
from consequent.lowering.state.places import Content, Place, Root, Write
from consequent.lowering.state.sharing import merged, roots_sharing, shared_among
from consequent.lowering.state.store import Hazards, Holder, State
from consequent.lowering.state.translator import Translator
from consequent.records import record
from consequent.semantics.notes import Located, unsupported
from consequent.semantics.specs import Assertion, Decreases, Ensuring
from consequent.semantics.state import Return, While
from consequent.semantics.symbols import ClassSymbol
from consequent.semantics.traversal import walk
from consequent.semantics.typed import (
    Block,
    Call,
    Expr,
    FieldAccess,
    Literal,
    LocalDef,
    New,
    Node,
    ValDef,
    block,
    unit,
    use,
)
from consequent.semantics.types import (
    BOOLEAN,
    INT,
    UNIT,
    ClassType,
    TupleType,
    Type,
    is_number,
    peek,
)
from consequent.semantics.variables import LocalFunction, Variable

LOOP = "#loop"  # the annotation of a loop's function
SPECIFIED = "#specified"  # and of one that has a written invariant


def translate_while(t: Translator, node: While) -> Expr:
    if t.loop_depth >= tuning.MAX_LOOP_NESTING:
        raise unsupported(node.keyword, "a loop that is nested this deeply")
    t.loop_depth += 1
    try:
        _Loop(t, node, t.state.hazards).run()
    finally:
        t.loop_depth -= 1
    return unit(node.origin)


@record(frozen=False)
class _Loop:
    """The body is translated again until it finds nothing that was not assumed at its start."""

    t: Translator
    node: While
    hazards: Hazards  # at the start of any iteration
    writes: dict[Root, list[Write[int]]] = field(default_factory=dict)
    moved: dict[Holder, None] = field(default_factory=dict)  # the pointers that the body changes
    first_serial: int = 0  # of the roots that an iteration makes
    has_effects_in_test: bool = False

    @property
    def at(self) -> Located:
        return self.node.keyword

    def run(self) -> None:
        t = self.t
        while True:
            assumed = {root: list(it) for root, it in self.writes.items()}, self.hazards
            refusals, returns = len(t.refusals), t.returns
            with t.aside():
                function = self._function()
            if not self.moved and assumed == (self.writes, self.hazards):
                break
            del t.refusals[refusals:]
            if self.moved:
                for holder in self.moved:
                    t.stop_following(holder, self.at)
                self.moved, self.writes, self.hazards = {}, {}, t.state.hazards
        t.statements.append(function)
        assert isinstance(function.identity, LocalFunction)
        outcome = t.settle(self._entry(function.identity, function.result))
        t.set_hazards(self.hazards)
        for position, root in enumerate(self.writes):
            part = FieldAccess(self.at, root.type, outcome, None, position)
            t.set_value(root, t.define(part, root.name))
        t.returns = returns
        if self._has_return():
            has_returned, value = self._returned(outcome)
            leave = Return(self.at, UNIT, contracts.through_loops(t, value))
            t.statements.append(choice(self.at, UNIT, has_returned, leave, unit(self.at)))
            t.returns += 1

    def _has_return(self) -> bool:
        nodes = walk(self.node)
        inner = set(walk(*(it for it in nodes if isinstance(it, LocalDef))))
        return any(isinstance(it, Return) and it not in inner for it in nodes)

    def _option(self, name: str) -> tuple[ClassSymbol, Type]:
        context = self.t.context
        symbol = context.body.names.library_class("stainless.lang", name, context.notes)
        return symbol, ClassType(symbol.reference, (self.t.activation.packed,))

    def _returned(self, outcome: Expr) -> tuple[Expr, Expr]:
        """Whether the loop has ended in a `return`, and with what."""
        at, some = self.at, self._option("Some")[0]
        option = FieldAccess(at, outcome.type.args[-1], outcome, None, len(outcome.type.args) - 1)
        value = FieldAccess(at, self.t.activation.packed, option, some, 0)
        return IsCase(at, BOOLEAN, option, (some.key,)), value

    def _entry(self, function: LocalFunction, result: Type) -> Expr:
        """As in Stainless, the invariant of a loop that is never entered need not hold."""
        t, at, roots = self.t, self.at, list(self.writes)
        call = self._call(function, result, roots)
        if not self._is_specified() or self.has_effects_in_test:
            return call
        return choice(at, result, t.value(self.node.test), call, self._ended(result, roots))

    def _is_specified(self) -> bool:
        """Whether an invariant is written on it. A `for` has some of its own."""
        return any(it.origin != self.at for it in self.node.invariants)

    def _ended(self, result: Type, roots: Sequence[Root]) -> Expr:
        """The result if the loop ends here, without a `return`."""
        last: list[Expr] = [use(self.t.state.values[root], self.at) for root in roots]
        last += [New(self.at, self._option("None")[1], ())] if self._has_return() else []
        return New(self.at, result, tuple(last))

    def _call(self, function: LocalFunction, result: Type, roots: Sequence[Root]) -> Expr:
        args = tuple(use(self.t.state.values[root], self.at) for root in roots)
        return Call(self.at, result, function, (), args)

    def _function(self) -> LocalDef:
        t, node, at, roots = self.t, self.node, self.at, list(self.writes)
        types, has_return = t.activation.type_params, self._has_return()
        identity = LocalFunction(node.name, t.context.body.symbol.reference, types)
        params = [Variable(root.name, root.type, root.origin) for root in roots]
        returned = [self._option("Option")[1]] if has_return else []
        result = TupleType((*(root.type for root in roots), *returned))
        outcome = Variable(None, result, at)
        is_summed_up = node.is_opaque and not self.has_effects_in_test
        at_exit = self._at_exit(outcome) if is_summed_up else None
        claims = self._assume_state(params)
        head, first_write, self.first_serial = t.state, len(t.writes), t.next_serial()
        claims += self._invariants()
        contract: list[Node] = [Assertion(it.origin, UNIT, "require", it) for it in claims]
        measure, body = _split_measure(node.body)
        if measure is not None:
            contract.append(self._measure(measure))

        def leave(value: Expr) -> Expr:
            some = New(at, self._option("Some")[1], (value,))
            return New(at, result, (*(use(it, at) for it in params), some))

        def iterate() -> Expr:
            t.statement(body)
            self._absorb(head)
            return self._call(identity, result, roots)

        def run() -> Expr:
            before = len(t.writes), t.returns
            test = t.value(node.test)
            self.has_effects_in_test = before != (len(t.writes), t.returns)
            self._absorb(head)
            ended = self._ended(result, roots)
            return choice(at, result, test, t.branch(iterate).code(result), ended)

        t.activation.loops.append((node, leave))
        try:
            code = block(contract, t.branch(run).code(result), node.origin)
        finally:
            t.activation.loops.pop()
        for write in t.writes[first_write:]:
            self._note(write, head)
        if at_exit is not None and not self.has_effects_in_test:
            code = Ensuring(at, result, code, outcome, at_exit)
        if has_return and t.activation.claims:
            code = self._with_postcondition(code)
        marks = frozenset([LOOP, *["opaque"] * node.is_opaque, *[SPECIFIED] * self._is_specified()])
        return LocalDef(
            node.origin, node.name, at, identity, types, tuple(params), result, code, marks
        )

    def _assume_state(self, values: Sequence[Variable]) -> list[Expr]:
        """Gives what the loop changes these values, and returns what is the same in them."""
        pairs = list(zip(self.writes, values, strict=True))
        frames = [it for root, value in pairs for it in self._frame(root, value)]
        for root, value in pairs:
            self.t.set_value(root, value)
        self.t.set_hazards(self.hazards)
        return frames

    def _invariants(self) -> list[Expr]:
        return [self.t.specification(it.condition, "an invariant") for it in self.node.invariants]

    def _at_exit(self, outcome: Variable) -> Expr:
        """All that is known after an `.opaque` loop: the invariants hold, and the test fails."""
        t, at = self.t, self.at
        values = [Variable(root.name, root.type, root.origin) for root in self.writes]
        parts = [
            ValDef(at, it, FieldAccess(at, it.type, use(outcome), None, position))
            for position, it in enumerate(values)
        ]
        with t.aside():
            claims = [*self._assume_state(values), *self._invariants()]
            test = t.branch(lambda: t.value(self.node.test)).code(BOOLEAN)
        claims.append(predicate(at, Op.NOT, test))
        holds = block(parts, reduce(partial(predicate, at, Op.AND), claims))
        if self._has_return():
            return predicate(at, Op.OR, self._returned(use(outcome))[0], holds)
        return holds

    def _frame(self, root: Root, param: Variable) -> list[Expr]:
        t, at, writes = self.t, self.at, self.writes[root]
        if t.links(root):
            return []
        is_var = any(it.place.path[:1] == (Content(),) for it in writes)
        return frame(t, use(t.state.values[root], at), use(param, at), writes, is_var, at)

    def _note(self, write: Write[Root], head: State) -> None:
        if write.place.root in head.values:
            general = write.generalised()
            own = Write(Place(0, general.place.path), general.is_deep)
            if own not in (known := self.writes.setdefault(write.place.root, [])):
                known.append(own)

    def _absorb(self, head: State) -> None:
        """Takes note of what the next iteration, or the code after the loop, will find."""
        state, assumed = self.t.state, self.hazards
        self.moved.update(dict.fromkeys(head.changed_holders(state)))
        old, shares = set(map(id, head.hazards.shares)), state.hazards.shares

        def is_outer(root: Root) -> bool:
            return root.serial < self.first_serial

        new = [it for it in shares if id(it) not in old]
        # The roots of an iteration are forgotten, and with them where their objects came from.
        for holder in filter(is_outer, dict.fromkeys(it.copy.place.root for it in new)):
            inner = (it for it in roots_sharing(shares, holder) if not is_outer(it))
            for place in (it for root in inner for it in root.came_from if it.root is not holder):
                self.t.note_escape(place, self.at)
        found = shared_among(shares, new, is_outer)
        outdated = {root: it for root, it in state.hazards.outdated.items() if is_outer(root)}
        captured = {it.root for it in assumed.captures if not isinstance(it.function, LocalDef)}
        escaping = {
            root: replace(capture, root=root)
            for capture in state.hazards.captures
            if not isinstance(capture.function, LocalDef)
            for root in (capture.root, *roots_sharing(shares, capture.root))
            if is_outer(root) and root not in captured
        }
        self.hazards = Hazards(
            merged(assumed.shares, found),
            {**outdated, **assumed.outdated},
            (*assumed.captures, *escaping.values()),
        )

    def _measure(self, written: Decreases) -> Node:
        """The loop's measure. It is written for the start of an iteration, where the test holds."""
        t, at = self.t, written.origin

        def guarded(part: Expr) -> Expr:
            if not is_number(type_ := peek(part.type)):
                return t.branch(lambda: t.value(part)).code(type_)
            code = choice(part.origin, type_, self.node.test, part, Literal(at, type_, 0))
            return t.branch(lambda: t.value(code)).code(type_)

        parts = (Literal(written.measure[0].origin, INT, 1), *written.measure)
        return replace(written, measure=tuple(map(guarded, parts)))

    def _with_postcondition(self, code: Expr) -> Expr:
        """What the loop returns must be what the function around it promises."""
        at, result = self.at, Variable(None, code.type, self.at)
        has_returned, value = self._returned(use(result))
        for claim, state in self.t.activation.claims:
            promise = contracts.postcondition(self.t, claim, state, value)
            holds = predicate(promise.origin, Op.IMPLIES, has_returned, promise)
            code = Ensuring(at, code.type, code, result, holds)
        return code


def _split_measure(body: Expr) -> tuple[Decreases | None, Expr]:
    """The `decreases` among the statements of a loop's body, and the body without it."""
    if isinstance(body, Decreases):
        return body, unit(body.origin)
    if not isinstance(body, Block):
        return None, body
    for position, statement in enumerate(body.statements):
        if isinstance(statement, Decreases):
            rest = (*body.statements[:position], *body.statements[position + 1 :])
            earlier = [it for it in body.statements[:position] if isinstance(it, ValDef)]
            measure = (block(earlier, part, part.origin) for part in statement.measure)
            return replace(statement, measure=tuple(measure)), replace(body, statements=rest)
    inner, result = _split_measure(body.result)
    return inner, replace(body, result=result)
