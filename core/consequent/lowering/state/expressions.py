"""Translates a statement or an expression of any kind."""

from __future__ import annotations

from dataclasses import replace

from consequent.ir.expressions import Op
from consequent.lowering.nodes import Check, CoreCall, Fail, Primitive, SameValue
from consequent.lowering.passes.closures import placed
from consequent.lowering.passes.library import with_fallback
from consequent.lowering.state import (
    accessors,
    branches,
    calls,
    contracts,
    elements,
    functions,
    ghost_blocks,
    loops,
)
from consequent.lowering.state.generics import require_field_agreement
from consequent.lowering.state.parts import field_step
from consequent.lowering.state.places import Content, Place, Pointer, Step
from consequent.lowering.state.sharing import Region
from consequent.lowering.state.store import Value
from consequent.lowering.state.translator import Jump, Translator
from consequent.semantics import specs, state, typed
from consequent.semantics.notes import Rejected, error, unsupported
from consequent.semantics.traversal import declared_by, map_children, walk
from consequent.semantics.typed import (
    Block,
    Expr,
    Local,
    LocalDef,
    Node,
    ValDef,
    invalid,
    unit,
    use,
)
from consequent.semantics.types import UNIT, peek
from consequent.semantics.variables import LocalFunction, Variable

_FORMS = {"require": "a `require`", "assert": "an `assert`", "check": "a `check`"}


class ExpressionTranslator(Translator):
    """The translator that hands each kind of node to its rule."""

    def translate(self, expr: Expr) -> Value:
        match expr:
            case typed.Literal() | typed.Invalid():
                return expr
            case Local():
                return self._local(expr)
            case typed.Ascription():
                value = self.evaluate(expr.value)
                return value if isinstance(value, Pointer) else replace(expr, value=value)
            case Block():
                self.statements_of(expr)
                value = self._last(expr.result)
                self.forget([it.variable for it in expr.statements if isinstance(it, ValDef)])
                return value
            case typed.If():
                return branches.translate_if(self, expr)
            case typed.Operation(name=name) | Primitive(op=name) if name in branches.CONNECTIVES:
                return branches.translate_connective(self, expr, branches.CONNECTIVES[name])
            case typed.Operation(name="==") if self._compares_copies(expr):
                pure = self._of_parts(expr)
                assert isinstance(pure, typed.Operation)
                return SameValue(expr.origin, expr.type, Op.EQUALS, pure.args)
            case typed.Call():
                expanded = accessors.expand_read(self.context, expr) or with_fallback(
                    self.context, expr
                )
                return (
                    calls.translate_call(self, expr)
                    if expanded is None
                    else self.evaluate(expanded)
                )
            case typed.Apply():
                return calls.translate_apply(self, expr)
            case typed.DefaultArgument():
                return calls.translate_default(self, expr)
            case typed.New() if not isinstance(expr, typed.Collection):
                return calls.translate_new(self, expr)
            case typed.FieldAccess():
                return calls.translate_field(self, expr)
            case accessors.StoredAccess():
                whole = self.evaluate(expr.target)
                assert isinstance(whole, Pointer)
                return self.select(whole, expr.step)
            case typed.Lambda():
                return functions.translate_lambda(self, expr, self.context.changed_by(expr.type))[0]
            case CoreCall() if any(self.is_mutable(arg.type) for arg in expr.args):
                raise unsupported(expr.origin, "`super` in an open trait, with a mutable value,")
            case Fail() | specs.Unreachable():
                raise Jump(self._fail(expr) if isinstance(expr, Fail) else expr)
        return self._state_or_specification(expr)

    def _state_or_specification(self, expr: Expr) -> Value:
        match expr:
            case state.Assign():
                return self._assign(expr)
            case state.While():
                return loops.translate_while(self, expr)
            case state.Return():
                return contracts.translate_return(self, expr)
            case state.Swap():
                return elements.translate_swap(self, expr)
            case state.Old():
                return contracts.translate_old(self, expr)
            case state.Snapshot():
                return self.value(expr.value)
            case specs.Assertion():
                return replace(
                    expr, condition=self.specification(expr.condition, _FORMS[expr.form])
                )
            case specs.Decreases():
                measure = (self.specification(it, "a `decreases`") for it in expr.measure)
                return replace(expr, measure=tuple(measure))
            case specs.Forall():
                return replace(expr, body=self.specification(expr.body, "a `forall`", expr.params))
            case specs.Ghost():
                return ghost_blocks.translate_ghost(self, expr)
            case specs.Hole():
                return self._hole(expr)
            case specs.Ensuring():
                return self._local_claim(expr)
            case specs.Unfold():
                return self._unfold(expr)
        return self._of_parts(expr)

    def _compares_copies(self, equality: typed.Operation) -> bool:
        """A copy made for the proof has no identity, so its arrays are compared by elements."""
        context, type_ = self.context, equality.args[0].type
        return (
            self.is_mutable(type_)
            and self._has_copy(equality)
            and not context.data.holds_functions(
                context.sort(type_, equality.origin), context.notes
            )
        )

    def _has_copy(self, node: Node) -> bool:
        return any(
            type(it) in (state.Snapshot, state.Old)
            or (isinstance(it, Local) and it.variable in self.copies)
            for it in walk(node)
        )

    def _of_parts(self, expr: Expr) -> Value:
        """An operation on the values of its operands. A mutable result may hold their objects."""
        assert not declared_by(expr)
        operands: list[Expr] = []

        def collect(part: Node) -> Node:
            assert isinstance(part, Expr)
            operands.append(part)
            return part

        map_children(expr, collect)
        values = self.operands(operands)
        pure = iter(
            [self.read(v, it.type, it.origin) for v, it in zip(values, operands, strict=True)]
        )
        result = map_children(expr, lambda _: next(pure))
        if not self.is_mutable(expr.type):
            return result
        root = self.allocate(result)
        for value in values:
            if isinstance(value, Pointer):
                is_literal = isinstance(expr, typed.Collection)
                self.share(Region(Place(root), is_literal), value, expr.origin)
        return Pointer.to(root)

    def _variable(self, local: Local) -> Local:
        """A variable of the pure code with the present value."""
        value = self.read(self._local(local), local.type, local.origin)
        variable = (
            value.variable if isinstance(value, Local) else self.define(value, local.variable.name)
        )
        return use(variable, local.origin)

    def _fail(self, node: Fail) -> Expr:
        return replace(node, subject=node.subject and self._variable(node.subject))

    def _hole(self, node: specs.Hole) -> Expr:
        visible = []
        for local in node.visible:
            try:
                visible.append(self._variable(local))
            except Rejected:  # it is out of date, so the value cannot depend on it
                continue
        node = replace(node, visible=tuple(visible))
        if not isinstance(node, specs.Choose):
            return node
        return replace(
            node, condition=self.specification(node.condition, "a `choose`", node.params)
        )

    def _local(self, node: Local) -> Value:
        variable = node.variable
        pointer = self.state.pointers.get(variable)
        if pointer is None and (variable.is_var or self.is_mutable(variable.type)):
            name = variable.name
            raise error(node.origin, f"this needs `{name}`, which is defined after its first use")
        if pointer is None:
            return node
        return self.select(pointer, Content()) if variable.is_var else pointer

    def _assign(self, node: state.Assign) -> Value:
        target, at = node.target, node.origin
        if isinstance(target, typed.Call):
            return self.evaluate(accessors.expand_write(self.context, target, node))
        if isinstance(target, Local):
            self._local(target)
            value = self.evaluate(node.value)
            self.assign(self.state.pointers[target.variable], Content(), value, target.type, at)
        elif isinstance(target, typed.FieldAccess | accessors.StoredAccess):
            step: Step
            if isinstance(target, typed.FieldAccess):
                require_field_agreement(self, target)
                step = field_step(target)
            else:
                step = target.step
            holder, value = self.operands([target.target, node.value])
            assert isinstance(holder, Pointer)
            self.assign(holder, step, value, target.type, at)
        return unit(at)

    def _local_claim(self, node: specs.Ensuring) -> Value:
        self._define(node.result, self.evaluate(node.value))
        condition = self.specification(node.condition, "a postcondition")
        checked = Variable(None, UNIT, node.origin)
        self.statements.append(
            specs.Ensuring(node.origin, UNIT, unit(node.origin), checked, condition)
        )
        value = self._local(use(node.result, node.origin))
        self.forget([node.result])
        return value

    def _unfold(self, node: specs.Unfold) -> Value:
        call = node.value
        while isinstance(call, Block | typed.Ascription):
            if isinstance(call, Block):
                self.statements_of(call)
            call = call.result if isinstance(call, Block) else call.value
        if isinstance(call, Local):  # it may name a call
            return (
                replace(node, value=self._variable(call))
                if not node.keeps_value
                else self._local(call)
            )
        is_call = isinstance(call, typed.Call)
        value = (
            calls.translate_call(self, call, True)
            if isinstance(call, typed.Call)
            else self.evaluate(call)
        )
        if node.keeps_value:
            return value
        if isinstance(value, Expr) and not is_call:
            self.settle(value)
        return unit(node.origin)

    def _last(self, expr: Expr) -> Value:
        return self.translate(expr) if isinstance(expr, specs.Unfold) else self.evaluate(expr)

    def statements_of(self, code: Block) -> None:
        statements = code.statements
        for function in statements:
            if isinstance(function, LocalDef) and isinstance(
                key := function.identity, LocalFunction
            ):
                self.renamed[key] = replace(key)  # the same code may be translated twice
                self.declared[key] = (*(it.type for it in function.params), function.result)
                statements = tuple(placed(code)) if statements is code.statements else statements
        for statement in statements:
            self.statement(statement)

    def statement(self, node: Node) -> None:
        count, before = len(self.statements), self.state
        try:
            self._statement(node)
        except Rejected as rejection:
            self.refusals.append(rejection)
            self.state, self.statements[count:] = before, [invalid(node.origin)]
            if isinstance(node, ValDef):
                self._define(node.variable, replace(invalid(node.origin), type=node.variable.type))

    def _statement(self, node: Node) -> None:
        match node:
            case ValDef():
                if self.is_mutable(node.variable.type) and self._has_copy(node.value):
                    self.copies.add(node.variable)
                self._define(node.variable, self.evaluate(node.value))
            case LocalDef():
                functions.define_local(self, node)
            case Check():
                condition = self.specification(node.condition, "a pattern or a proof")
                self.statements.append(replace(node, condition=condition))
            case Expr():
                value = self._last(node)
                if isinstance(value, Expr) and not isinstance(value, Local | typed.Literal):
                    self.statements += [] if _is_unit(value) else [value]
            case _:
                raise AssertionError(f"the `state` pass has no rule for a {type(node).__name__}")

    def _define(self, variable: Variable, value: Value) -> None:
        at, type_ = variable.origin, variable.type
        pure = self.read(value, type_, at)
        if variable.is_var or (isinstance(value, Expr) and self.is_mutable(type_)):
            root = self.root(variable.name, type_, at)
            self.set_value(root, self.define(pure, variable.name, type_))
            if isinstance(value, Pointer):
                self.construct(root, {Content(): value}, at)
            self.point(variable, Pointer.to(root))
            return
        if isinstance(value, Pointer):
            copy = self.define(pure, variable.name, type_)
            if (place := value.only) and not place.path and place.root.name is None:
                place.root.name = variable.name
            self.remember(value, copy)
            self.point(variable, value)
        else:
            self.statements.append(ValDef(at, variable, pure))


def _is_unit(value: Expr) -> bool:
    return isinstance(value, typed.New) and peek(value.type) == UNIT
