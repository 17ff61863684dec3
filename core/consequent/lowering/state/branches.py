"""`if`, `&&` and `||`. A choice with effects gives a tuple of its value and all that it changes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import field, replace
from functools import partial, reduce
from itertools import zip_longest

from consequent.ir.expressions import Op
from consequent.lowering.nodes import CaseBranch, Primitive, connect
from consequent.lowering.state.places import Element, Guard, Link, Place, Pointer, Root, Target
from consequent.lowering.state.sharing import Region
from consequent.lowering.state.store import Hazards, Value
from consequent.lowering.state.translator import BranchResult, Jump, Translator
from consequent.records import record
from consequent.semantics.notes import Located
from consequent.semantics.typed import (
    Branch,
    Expr,
    FieldAccess,
    If,
    Literal,
    Operation,
    ValDef,
    boolean,
    tuple_of,
    unit,
    use,
)
from consequent.semantics.types import BOOLEAN, INT, UNIT, TupleType, Type, is_number, peek
from consequent.semantics.variables import Variable

CONNECTIVES = {op.value: op for op in (Op.AND, Op.OR, Op.IMPLIES)}


def translate_if(t: Translator, node: If) -> Value:
    returns = t.returns
    tests, outcomes, bodies = [_test(t, node.branches[0])], [], []
    for position, branch in enumerate(node.branches, 1):
        outcomes.append(t.branch(partial(t.evaluate, branch.body)))
        bodies.append(branch.body.origin)
        rest = node.branches[position:]
        test = _if_pure(t, partial(_test, t, rest[0])) if rest else None
        if test is None:
            otherwise = replace(node, branches=rest) if rest else node.otherwise
            outcomes.append(t.branch(partial(t.evaluate, otherwise)))
            bodies.append(otherwise.origin)
            break
        tests.append(test)
    return _Join(t, node.origin, node.type, tests, outcomes, bodies).run(t.returns != returns)


def _test(t: Translator, branch: Branch) -> Expr:
    if not isinstance(branch, CaseBranch):
        return t.value(branch.test)
    # The code for a pattern reads its subject more than once, and so does a case's body.
    return t.specification(branch.test, "a pattern or a guard")


def _if_pure(t: Translator, run: Callable[[], Expr]) -> Expr | None:
    outcome = t.branch(run)
    if outcome.statements or not isinstance(outcome.value, Expr):
        return None
    t.set_hazards(outcome.state.hazards)
    return outcome.value


def translate_connective(t: Translator, node: Operation | Primitive, op: Op) -> Value:
    at, returns = node.origin, t.returns
    done = [t.value(node.args[0])]
    for operand in node.args[1:]:
        if (value := _if_pure(t, partial(t.value, operand))) is None:
            break
        done.append(value)
    else:
        return replace(node, args=tuple(done))
    rest = t.branch(partial(t.value, connect(at, op, node.args[len(done) :])))
    skipped = BranchResult([], boolean(at, op is not Op.AND), t.state)
    outcomes = [skipped, rest] if op is Op.OR else [rest, skipped]
    return _Join(t, at, BOOLEAN, [connect(at, op, done)], outcomes).run(t.returns != returns)


@record(frozen=False)
class _Join:
    """Makes one state out of those at the ends of the branches."""

    t: Translator
    at: Located
    type: Type
    tests: list[Expr]
    outcomes: list[BranchResult]
    bodies: Sequence[Located] = ()  # where the branches of an `if` are written
    live: list[BranchResult] = field(init=False)  # those after which the code goes on
    # The variables that the choice defines, each with its value on every live branch.
    columns: dict[Variable, list[Expr]] = field(default_factory=dict)
    copies: dict[Root, Variable] = field(default_factory=dict)
    selector: Variable | None = None  # the number of the live branch that ran

    def run(self, has_return: bool) -> Value:
        t, before = self.t, self.t.state
        self.live = [it for it in self.outcomes if not isinstance(it.value, Jump)]
        if not self.live:
            raise Jump(self._code(self.type))
        self._drop_links()
        holders = dict.fromkeys(key for it in self.live for key in before.changed_holders(it.state))
        pointers = {
            key: self._pointer(
                [it.state.pointers[key] for it in self.live], t.type_held_by(key, self.at)
            )
            for key in holders
            if key in self.live[0].state.pointers
        }
        values = [it.value for it in self.live]
        result: Value | None = None
        if t.is_mutable(self.type):
            result = self._pointer([self._as_pointer(it) for it in self.live], self.type)
        for root in dict.fromkeys(
            root for it in self.live for root in before.changed_roots(it.state)
        ):
            latest: list[Expr] = [use(it.state.values[root], self.at) for it in self.live]
            self.copies[root] = self._column(root.name, root.type, latest)
        t.set_hazards(reduce(Hazards.join, (it.state.hazards for it in self.live)))
        if result is None:
            for outcome, value in zip(self.live, values, strict=True):
                assert not isinstance(value, Jump)
                with t.aside(outcome.state):
                    outcome.value = t.read(value, self.type, self.at)
            if not self.columns:
                return t.settle(self._code(self.type)) if has_return else self._code(self.type)
            result = self._result()
        self._define_columns()
        t.forget([key for key in holders if key not in pointers])
        for root, variable in self.copies.items():
            t.set_value(root, variable)
        for key, pointer in pointers.items():
            t.point(key, pointer)
        return result

    def _within(self, outcome: BranchResult, run: Callable[[], object]) -> None:
        """Goes on with the translation at the end of a branch."""
        with self.t.aside(outcome.state) as statements:
            run()
            outcome.statements += statements
            outcome.state = self.t.state

    def _as_pointer(self, outcome: BranchResult) -> Pointer:
        def allocate() -> None:
            if isinstance(outcome.value, Expr):
                outcome.value = Pointer.to(self.t.allocate(outcome.value))

        self._within(outcome, allocate)
        assert isinstance(outcome.value, Pointer)
        return outcome.value

    def _drop_links(self) -> None:
        """A link that one branch has given up is given up on all."""
        for key in self.t.state.pointers:
            linked = [it for it in self.live if key in it.state.pointers]
            for outcome in linked if isinstance(key, Link) and linked != self.live else ():
                self._within(outcome, partial(self.t.stop_following, key, self.at))

    def _column(self, name: str | None, type_: Type, values: list[Expr]) -> Variable:
        variable = Variable(name, type_, self.at)
        self.columns[variable] = values
        return variable

    def _result(self) -> Expr:
        """The value of the choice. Each branch computes it before its other values are read."""
        values: list[Expr] = []

        def settle(value: object) -> None:
            assert isinstance(value, Expr)
            values.append(self.t.settle(value))

        for outcome in self.live:
            self._within(outcome, partial(settle, outcome.value))
        is_unit = peek(self.type) == UNIT
        return unit(self.at) if is_unit else use(self._column(None, self.type, values))

    def _define_columns(self) -> None:
        t, at, types = self.t, self.at, tuple(it.type for it in self.columns)
        for position, outcome in enumerate(self.live):
            row = [values[position] for values in self.columns.values()]
            outcome.value = row[0] if len(row) == 1 else tuple_of(at, row)
        code = self._code(types[0] if len(types) == 1 else TupleType(types))
        whole = code if len(types) == 1 else t.settle(code)
        for position, variable in enumerate(self.columns):
            part = (
                whole if len(types) == 1 else FieldAccess(at, variable.type, whole, None, position)
            )
            t.statements.append(ValDef(at, variable, part))

    def _code(self, type_: Type) -> Expr:
        *bodies, otherwise = (
            it.code(type_, at) for it, at in zip_longest(self.outcomes, self.bodies)
        )
        branches = (
            Branch(test.origin, test, it) for test, it in zip(self.tests, bodies, strict=True)
        )
        return If(self.at, type_, tuple(branches), otherwise)

    def _pointer(self, pointers: Sequence[Pointer], type_: Type) -> Pointer:
        """A pointer that is what it was in the branch taken. A branch's own objects are copied."""
        t, at = self.t, self.at
        copy = t.root(None, type_, at)
        exported: list[list[Target]] = []
        for position, (outcome, pointer) in enumerate(zip(self.live, pointers, strict=True)):
            exported.append([])
            for target in pointer.targets:
                place = self._place(target.place, position)
                if place is None:
                    source = Pointer((target,))
                    self._within(outcome, partial(t.share, Region(Place(copy)), source, at))
                guards = (Guard(self._outside(v, position), value) for v, value in target.guards)
                exported[-1].append(Target(place or Place(copy), tuple(guards)))
        places = {target.place for targets in exported for target in targets}
        if Place(copy) in places:
            values = []
            for outcome, pointer in zip(self.live, pointers, strict=True):
                with t.aside(outcome.state):
                    values.append(t.read(pointer, type_, at))
            self.copies[copy] = self._column(None, type_, values)
        if len(places) == 1:
            return Pointer((Target(places.pop()),))
        if len(exported) == 1:
            return Pointer(tuple(exported[0]))
        if self.selector is None:
            numbers: list[Expr] = [Literal(at, INT, it) for it in range(len(self.live))]
            self.selector = self._column(None, INT, numbers)
        groups = (
            Pointer(tuple(it)).under([Guard(self.selector, i)]) for i, it in enumerate(exported)
        )
        return t.bounded(Pointer(tuple(target for group in groups for target in group)), at)

    def _place(self, place: Place[Root], position: int) -> Place[Root] | None:
        """The place as the code after the choice can name it, if it can."""
        if place.root not in self.t.state.values:
            return None
        path = list(place.path)
        for depth, step in enumerate(path):
            if isinstance(step, Element) and isinstance(key := step.key, Variable):
                if self._is_inside(key, position) and not is_number(peek(key.type)):
                    return None
                path[depth] = Element(self._outside(key, position))
        return Place(place.root, tuple(path))

    def _is_inside(self, variable: Variable, position: int) -> bool:
        statements = self.live[position].statements
        return any(isinstance(it, ValDef) and it.variable is variable for it in statements)

    def _outside(self, variable: Variable, position: int) -> Variable:
        """A number or Boolean of one branch, as a variable that is defined after the choice."""
        if not self._is_inside(variable, position):
            return variable
        type_ = peek(variable.type)
        values: list[Expr] = [Literal(self.at, type_, False if type_ is BOOLEAN else 0)] * len(
            self.live
        )
        values[position] = use(variable, self.at)
        return self._column(None, type_, values)
