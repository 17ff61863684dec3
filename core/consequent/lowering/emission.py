"""Writes a fully lowered tree as core functions.

It erases types to sorts, numbers variables and sites, and lifts local functions out.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import field, replace
from typing import TypeVar

from consequent.ir import expressions as ir
from consequent.ir import sorts
from consequent.ir.expressions import CheckKind, Op
from consequent.ir.program import Function, Role
from consequent.ir.references import sorts_within
from consequent.ir.sorts import Kind, Sort
from consequent.lowering import nodes
from consequent.lowering.comparisons import compares_contents
from consequent.lowering.context import Context
from consequent.lowering.erasure import own_arguments
from consequent.lowering.families import UNSEEN
from consequent.lowering.overrides import DISPATCHER, OWN_BODY, is_dispatched
from consequent.lowering.passes.choices import CHOOSE
from consequent.lowering.sources import Positions
from consequent.lowering.state.loops import LOOP, SPECIFIED
from consequent.records import record
from consequent.semantics import specs, typed
from consequent.semantics.members import default_name
from consequent.semantics.notes import Located, Range, Rejected, error, unsupported
from consequent.semantics.symbols import ClassSymbol, FunctionSymbol, Symbol
from consequent.semantics.typed import Contract, Expr, FunctionDef, LocalDef, Node
from consequent.semantics.types import ClassType, Type, TypeParam, peek, substitute
from consequent.semantics.variables import LocalFunction, Variable

_Item = TypeVar("_Item")
_ROLES = {
    "axiom": Role.AXIOM,
    "fact": Role.FACT,
    "solve": Role.SOLVE,
    CHOOSE: Role.CHOICE,
    LOOP: Role.LOOP,
}


@record(frozen=False)
class Output:
    """The core functions of one member, with the origins of their sites."""

    functions: dict[str, Function] = field(default_factory=dict)
    positions: dict[str, Positions] = field(default_factory=dict)


def emit(context: Context, output: Output, function: FunctionDef, is_partial: bool = False) -> None:
    """Adds the function and those lifted out of it; or adds nothing, and raises `Rejected`."""
    assert isinstance(function.identity, str)
    count = len(output.functions)
    try:
        _Emitter(context, output, function, function.identity, {}, []).build(is_partial)
    except Rejected:
        for added in list(output.functions)[count:]:
            del output.functions[added], output.positions[added]
        raise


@record(frozen=False)
class _Emitter:
    """Emits one function."""

    context: Context
    output: Output
    function: FunctionDef
    name: str
    visible: dict[object, tuple[str, FunctionDef]]  # the local functions, with their core names
    lifted: list[str]  # the names that local functions have been given
    parent: str | None = None
    captured_sorts: dict[Variable, Sort] = field(default_factory=dict)  # as the parent has them
    sites: list[Range] = field(default_factory=list)
    names: list[str | None] = field(default_factory=list)
    variables: dict[Variable, ir.Var] = field(default_factory=dict)
    in_scope: set[Variable] = field(default_factory=set)
    compares_contents: bool = False

    def build(self, is_partial: bool = False) -> None:
        function, at = self.function, self.function.name_origin
        contract = function.contract or Contract(at)
        site, captured = self.site(at), [local.variable for local in function.captured]
        params = [self.bind(param) for param in (*captured, *function.params)]
        if function.receiver_cases:
            narrowed = params[0].sort._replace(cases=function.receiver_cases)
            params[0] = self.variables[function.params[0]] = replace(params[0], sort=narrowed)
        result = ir.Var(len(self.names), self.sort(function.result, at), site)
        self.names.append(next(filter(None, (it.name for it in contract.results)), None))
        self.variables.update(dict.fromkeys(contract.results, result))
        outermost = self.in_scope.union(contract.results)

        def clauses(expressions: Sequence[Expr]) -> tuple[ir.Expr, ...]:
            built = []
            for expr in expressions:
                self.in_scope = set(outermost)
                built.append(self.expr(expr))
            return tuple(built)

        role, claims = _role(function, contract, is_partial)
        symbol = self.context.body.symbol
        self.output.functions[self.name] = Function(
            self.name,
            tuple(
                param.name for param in in_core_order(self.context, symbol, function.type_params)
            ),
            tuple(params),
            result,
            preconditions=clauses(contract.preconditions),
            measure=clauses(contract.measure),
            body=None if function.body is None else clauses([function.body])[0],
            postconditions=clauses(claims),
            role=role,
            opaque="opaque" in function.annotations,
            library="library" in function.annotations,
            induct=tuple(position + len(captured) for position in function.induct),
            parent=self.parent,
            outputs=tuple(position + len(captured) for position in function.outputs),
            has_written_invariant=SPECIFIED in function.annotations,
            dispatches=DISPATCHER in function.annotations,
        )
        named, whole = (Range(it.start, it.end) for it in (at, function.origin))
        self.output.positions[self.name] = Positions(
            function.name,
            named,
            whole,
            self.sites,
            self.names,
            self.context.body.ghost_code,
            self.compares_contents,
        )

    def site(self, at: Located) -> int:
        self.sites.append(Range(at.start, at.end))
        return len(self.sites) - 1

    def sort(self, type_: Type, at: Located) -> Sort:
        sort = self.context.sort(type_, at)
        for part in sorts_within([sort]) if self.lifted else ():
            is_written = part.kind is Kind.VARIABLE and part.name.rstrip("'").isidentifier()
            if is_written and TypeParam(part.name) not in self.function.type_params:
                what = f"an inferred type that holds the `{part.name}` of a local `def`"
                raise unsupported(self.function.name_origin, what)
        return sort

    def bind(self, variable: Variable) -> ir.Var:
        self.in_scope.add(variable)
        site = self.site(variable.origin)
        if (known := self.variables.get(variable)) is not None:
            return ir.Var(known.index, known.sort, site)
        sort = self.captured_sorts.get(variable) or self.sort(variable.type, variable.origin)
        new = ir.Var(len(self.names), sort, site)
        self.variables[variable] = new
        self.names.append(variable.name)
        return new

    def use(self, variable: Variable, at: Located) -> ir.Var:
        if variable not in self.in_scope:
            if self.context.notes.first_fault() is not None:
                raise Rejected
            raise error(at, f"this needs `{variable.name}`, which is defined after its first use")
        known = self.variables[variable]
        return ir.Var(known.index, known.sort, self.site(at))

    def all(self, expressions: Sequence[Expr]) -> tuple[ir.Expr, ...]:
        return tuple([self.expr(expr) for expr in expressions])

    def expr(self, old: Expr) -> ir.Expr:
        at = old.origin
        match old:
            case typed.Local():
                return self.use(old.variable, at)
            case typed.Block():
                return self.block(old)
            case typed.Ascription():
                return self.expr(old.value)
            case typed.Invalid():
                raise Rejected
            case nodes.IsCase():
                return self.case_test(old)
            case typed.Retype():
                return self.retyped(self.expr(old.value), self.sort(old.type, at), at)
        site, sort = self.site(at), self.sort(old.type, at)
        match old:
            case nodes.SameValue():
                return ir.Primitive(old.op, self.all(old.args), sort, site, is_safe=True)
            case nodes.Primitive():
                return self.comparable(ir.Primitive(old.op, self.all(old.args), sort, site), at)
            case typed.Call() | typed.DefaultArgument():
                return self.call(old, sort, site)
            case nodes.CoreCall():
                type_args = tuple([self.sort(type_, at) for type_ in old.type_args])
                return ir.Call(old.function, type_args, self.all(old.args), sort, site)
            case typed.Literal():
                return ir.Literal(old.value, sort, site)
            case typed.FieldAccess():
                target, owner = self.expr(old.target), old.owner
                if target.sort.kind is Kind.LIST:
                    op = (Op.HEAD, Op.TAIL)[old.position]
                    return ir.Primitive(op, (target,), sort, site, is_safe=True)
                if owner is None:
                    return ir.Select(sorts.TUPLE, old.position, target, sort, site)
                held = self.held_sorts(owner, target.sort, at).get(old.position, sort)
                case = owner.key + UNSEEN * isinstance(old, nodes.UnseenField)
                read = ir.Select(case, old.position, target, sort, site)
                is_same = sorts.erase(held) == sorts.erase(sort)
                return read if is_same else self.retyped(replace(read, sort=held), sort, at)
            case typed.New():
                args, type_ = self.all(old.args), peek(old.type)
                if sort.kind is Kind.LIST:
                    return ir.Primitive(Op.CONS if args else Op.LIST, args, sort, site)
                if not isinstance(type_, ClassType):
                    return ir.Construct(sorts.TUPLE, args, sort, site)
                symbol = self.context.body.hierarchy.symbol_of(type_)
                if stored := self.held_sorts(symbol, sort, at):
                    args = tuple([self.retyped(it, stored[n], at) for n, it in enumerate(args)])
                return ir.Construct(symbol.key, args, sort, site)
            case typed.If():
                branches = [ir.Branch(self.expr(b.test), self.expr(b.body)) for b in old.branches]
                return ir.Cond(tuple(branches), self.expr(old.otherwise), sort, site)
            case nodes.Fail(subject=kept):
                subject = None if kept is None else self.use(kept.variable, kept.origin)
                return ir.Fail(old.kind, subject, sort, site)
            case typed.Lambda() | specs.Forall():
                binder = ir.Lambda if isinstance(old, typed.Lambda) else ir.Forall
                params = tuple([self.bind(param) for param in old.params])
                return binder(params, self.expr(old.body), sort, site)
            case typed.Apply():
                return ir.Apply(self.expr(old.function), self.all(old.args), sort, site)
        raise AssertionError(f"no pass has lowered a {type(old).__name__}")

    def retyped(self, value: ir.Expr, sort: Sort, at: Located) -> ir.Expr:
        if sorts.erase(value.sort) == sorts.erase(sort):
            return value
        return ir.Primitive(Op.RETYPE, (value,), sort, self.site(at))

    def held_sorts(self, owner: ClassSymbol, sort: Sort, at: Located) -> dict[int, Sort]:
        """The sorts at which a value holds its fields, where they may differ from their types'."""
        context, notes = self.context, self.context.notes
        if not owner.fields or owner in context.families.family(owner, notes).positions:
            return {}
        own = own_arguments(context.families, owner, sort.args, at, notes)
        fields = enumerate(context.body.types.fields(owner, at, notes))
        return {position: context.sort(substitute(it, own), at) for position, it in fields}

    def case_test(self, test: nodes.IsCase) -> ir.Expr:
        def one(case: str) -> ir.Expr:
            value, site = self.expr(test.value), self.site(test.origin)
            if value.sort.kind is not Kind.LIST:
                return ir.Is(case, value, sorts.BOOLEAN, site)
            is_empty = ir.Primitive(Op.IS_EMPTY, (value,), sorts.BOOLEAN, site)
            return is_empty if case == sorts.NIL else combine(Op.NOT, (is_empty,))

        def combine(op: Op, args: tuple[ir.Expr, ...]) -> ir.Expr:
            return ir.Primitive(op, args, sorts.BOOLEAN, self.site(test.origin))

        tests = tuple(map(one, test.cases))
        return tests[0] if len(tests) == 1 else combine(Op.OR, tests)

    def comparable(self, new: ir.Primitive, at: Located) -> ir.Expr:
        """The primitive, unless the JVM would run it and compare references."""
        if not compares_contents(self.context, new, at):
            return new
        self.compares_contents = True
        has_arrays = self.context.data.holds_references(new.args[0].sort, self.context.notes)
        return replace(new, is_safe=True) if has_arrays and new.op is Op.EQUALS else new

    def call(self, old: typed.Call | typed.DefaultArgument, sort: Sort, site: int) -> ir.Call:
        context, target, at = self.context, old.target, old.origin
        captured: tuple[ir.Expr, ...] = ()
        if isinstance(target, LocalFunction):
            if target not in self.visible:
                raise Rejected
            name, definition = self.visible[target]
            captured = tuple([self.use(local.variable, at) for local in definition.captured])
            types = in_core_order(
                context, context.body.symbol, (*target.outer_types, *old.type_args)
            )
        else:
            name, types = target.key, in_core_order(context, target, old.type_args)
            if isinstance(old, typed.DefaultArgument):
                name = default_name(name, old.position)
            elif isinstance(old, typed.SuperCall) and isinstance(target, FunctionSymbol):
                name += OWN_BODY * is_dispatched(context, target, at)
        type_args = tuple([self.sort(type_, at) for type_ in types])
        return ir.Call(name, type_args, captured + self.all(old.args), sort, site)

    def block(self, old: typed.Block) -> ir.Expr:
        for function in old.statements:
            # A definition that the contract repeats is one function, so `choose` chooses once.
            if isinstance(function, LocalDef) and function.identity not in self.visible:
                self.lifted.append(self.free_name())
                self.visible[function.identity] = self.lifted[-1], function
        steps = tuple([self.step(statement) for statement in old.statements])
        result = self.expr(old.result)
        if not steps:
            return result
        return ir.Block(steps, result, self.sort(old.type, old.origin), self.site(old.origin))

    def free_name(self) -> str:
        numbers = itertools.count(len(self.lifted) + 1)
        names = (f"{self.context.body.symbol.key}#local{number}" for number in numbers)
        return next(it for it in names if it not in self.output.functions and it not in self.lifted)

    def step(self, old: Node) -> ir.Step:
        match old:
            case typed.ValDef():
                value = self.expr(old.value)
                return ir.Let(self.bind(old.variable), value)
            case Expr():
                value = self.expr(old)
                return ir.Let(self.bind(Variable(None, old.type, old.origin)), value)
            case nodes.Check(kind=CheckKind.PRECONDITION | CheckKind.TERMINATION):
                form = "require" if old.kind is CheckKind.PRECONDITION else "decreases"
                what = f"a `{form}` that is not at the start of a `def`"
                raise unsupported(old.condition.origin, what)
            case nodes.Check():
                condition = self.expr(old.condition)
                if isinstance(condition, ir.Fail):  # two checks must not share a site and a kind
                    condition = ir.Block(
                        (), condition, condition.sort, self.site(old.condition.origin)
                    )
                return ir.Check(old.kind, condition, old.outlives, old.isolated)
            case nodes.Reveal():
                value = self.expr(old.call)
                if isinstance(value, ir.Call):
                    return ir.Unfold(value)
                return ir.Let(self.bind(Variable(None, old.call.type, old.origin)), value)
            case LocalDef():
                return self.define(old)
        raise AssertionError(f"no pass has lowered a {type(old).__name__}")

    def define(self, function: LocalDef) -> ir.Step:
        name = self.visible[function.identity][0]
        captured = tuple([self.use(local.variable, local.origin) for local in function.captured])
        if name not in self.output.functions:
            trust = self.function.annotations & {"library"}
            own = replace(function, annotations=function.annotations - {"library"} | trust)
            visible = dict(self.visible)
            inner = _Emitter(self.context, self.output, own, name, visible, self.lifted, self.name)
            inner.captured_sorts = {
                local.variable: it.sort
                for local, it in zip(function.captured, captured, strict=True)
            }
            inner.build()
        return ir.Define(name, captured)


def _role(function: FunctionDef, contract: Contract, is_partial: bool) -> tuple[Role, list[Expr]]:
    """The function's role, and its postconditions."""
    role = next((_ROLES[name] for name in _ROLES if name in function.annotations), Role.ORDINARY)
    claims, at = list(contract.postconditions), function.name_origin
    holds: list[Expr] = [typed.use(contract.holds)] if contract.holds else []
    if role in (Role.AXIOM, Role.SOLVE, Role.FACT):
        if claims:
            raise unsupported(at, f"`ensuring` on a `@{role}`")
        if function.body is None and not is_partial:
            raise error(at, f"a `@{role}` needs a body")
        if role is Role.FACT and not holds and not is_partial:
            raise error(at, "expected `.holds` after the body of a `@fact`")
        return role, holds if role is Role.FACT else []
    return (Role.LEMMA if holds and not claims else role), holds + claims


def in_core_order(context: Context, symbol: Symbol, items: tuple[_Item, ...]) -> tuple[_Item, ...]:
    """A member's type parameters or arguments, with its class's in the order of the root class."""
    owner = symbol.receiver if isinstance(symbol, FunctionSymbol) else symbol
    if len(items) < 2 or not isinstance(owner, ClassSymbol) or owner.is_implicit_class:
        return items
    return context.families.family(owner, context.notes).in_root_order(owner, items)
