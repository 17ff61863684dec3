"""A constructor's invariant, as a function of its fields.

Every instance satisfies the invariant, so the invariant itself must never see the instance. What it
does with `this` is therefore inlined, until only tests of the case and reads of fields are left.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import field

from consequent.ir import sorts
from consequent.ir.expressions import (
    Block,
    Branch,
    Call,
    Check,
    CheckKind,
    Cond,
    Construct,
    Define,
    Expr,
    Fail,
    Is,
    Let,
    Literal,
    Op,
    Primitive,
    Select,
    Step,
    Unfold,
    Var,
    without_retyping,
)
from consequent.ir.program import Function, Role
from consequent.ir.sorts import BOOLEAN, Sort
from consequent.lowering.rebuilding import Rebuilder
from consequent.lowering.sources import FunctionSource, InvariantSource
from consequent.records import record
from consequent.semantics.problems import Problem, Severity
from consequent.syntax.span import Span

_MAX_SITES = 20_000

Definition = tuple[Function, FunctionSource]


class NotInlinable(Exception):
    """Raised for an invariant that cannot be made a function of the fields alone."""

    def __init__(self, span: Span, message: str, severity: Severity = Severity.UNSUPPORTED) -> None:
        self.problem = Problem(severity, span, message)


@record(frozen=False)
class InvariantBuilder:
    """Builds the function that is a constructor's invariant."""

    constructor: str
    source: InvariantSource
    lookup: Callable[[str], Definition]
    fields: list[Var] = field(default_factory=list)

    def site(self, span: Span) -> int:
        if len(self.source.sites) > _MAX_SITES:
            raise NotInlinable(self.source.name_span, "an invariant of this size is not supported")
        self.source.sites.append(span)
        return len(self.source.sites) - 1

    def variable(self, name: str | None, sort: Sort, span: Span) -> Var:
        self.source.variables.append(name)
        return Var(len(self.source.variables) - 1, sort, self.site(span))

    def conditions(self, name: str, types: tuple[Sort, ...], is_method: bool) -> list[Expr]:
        """The conditions of a `require` of the class, or of an `@invariant` method."""
        inliner = _Inliner(self, name, types, (), self.source.name_span)
        function = inliner.function
        inliner.selves.add(function.params[0].index)
        if is_method:
            return [inliner.inline([])]
        return list(inliner.all(function.preconditions))

    def function(
        self, name: str, type_params: tuple[str, ...], parts: Sequence[Expr] | None
    ) -> Function:
        """The finished invariant. Without `parts`, it is broken."""
        at = self.source.name_span
        result = self.variable(None, BOOLEAN, at)
        body = None if parts is None else parts[0]
        if parts is not None and len(parts) > 1:
            body = Primitive(Op.AND, tuple(parts), BOOLEAN, self.site(at))
        params = tuple(self.fields)
        return Function(
            name, type_params, params, result, body, role=Role.INVARIANT, broken=body is None
        )


class _Inliner(Rebuilder):
    """Copies from one function. `selves` are its variables that hold `this`."""

    def __init__(
        self,
        invariant: InvariantBuilder,
        name: str,
        types: tuple[Sort, ...],
        callers: tuple[str, ...],
        at: Span,
        is_ghost: bool = False,
    ) -> None:
        self.invariant = invariant
        self.function, self.source = invariant.lookup(name)
        self.callers = (*callers, name)
        self.at = at  # the place of the call, which stands for code in other files
        self.is_ghost = is_ghost  # whether that call is in ghost code
        self.selves: set[int] = set()
        self.variables: dict[int, Var] = {}
        if self.function.broken:
            raise NotInlinable(
                at, f"the invariant needs `{self.source.name}`, which cannot be read"
            )
        if name in callers or self.function.body is None:
            reason = "is recursive on it" if name in callers else "has no body"
            raise self._refusal(at, f"passes `this` to `{self.source.name}`, which {reason},")
        if len(types) != len(self.function.type_params):
            raise self._refusal(at, "has type parameters")
        self.types = dict(zip(self.function.type_params, types, strict=True))

    @staticmethod
    def _refusal(at: Span, what: str) -> NotInlinable:
        return NotInlinable(at, f"an invariant that {what} is not supported")

    def span(self, site: int) -> Span:
        span = self.source.site_span(site)
        return span if span.path == self.at.path else self.at

    def inline(self, steps: list[Step]) -> Expr:
        assert self.function.body is not None
        kind = CheckKind.PRECONDITION
        steps += (Check(kind, self.condition(kind, p), False) for p in self.function.preconditions)
        result = self.expr(self.function.body)
        return (
            Block(tuple(steps), result, result.sort, self.invariant.site(self.at))
            if steps
            else result
        )

    def site(self, old: int) -> int:
        new = self.invariant.site(self.span(old))
        if self._is_in_ghost_code(old):
            self.invariant.source.ghost_sites.add(new)
        return new

    def _is_in_ghost_code(self, site: int) -> bool:
        """A `@ghost` method does run if other code calls it."""
        is_called = self.source.is_ghost and len(self.callers) > 1
        return self.is_ghost or (self.source.is_in_ghost_code(site) and not is_called)

    def sort(self, old: Sort) -> Sort:
        return sorts.substitute(old, self.types)

    def bind(self, old: Var) -> Var:
        name = self.source.variable_name(old.index)
        new = self.invariant.variable(name, self.sort(old.sort), self.span(old.site))
        self.variables[old.index] = new
        return new

    def use(self, old: Var) -> Var:
        if old.index in self.selves:
            raise self._refusal(self.span(old.site), "uses `this` as a value")
        known = self.variables[old.index]
        return Var(known.index, known.sort, self.site(old.site))

    def _is_self(self, expr: Expr) -> bool:
        expr = without_retyping(expr)
        return isinstance(expr, Var) and expr.index in self.selves

    def expr(self, old: Expr) -> Expr:
        invariant = self.invariant
        match old:
            case Is() if self._is_self(old.target):
                return Literal(
                    old.constructor == invariant.constructor, BOOLEAN, self.site(old.site)
                )
            case Select() if self._is_self(old.target) and old.constructor == invariant.constructor:
                variable = invariant.fields[old.field]
                return Var(variable.index, variable.sort, self.site(old.site))
            case Fail() if old.subject is not None and self._is_self(old.subject):
                return Fail(old.kind, None, self.sort(old.sort), self.site(old.site))
            case Primitive(op=Op.EQUALS, args=(Var() as this, Construct() as other)) if (
                self._is_self(this) and not other.args
            ):
                return Literal(
                    other.constructor == invariant.constructor, BOOLEAN, self.site(old.site)
                )
            case Primitive(op=Op.AND | Op.OR):
                return self._connective(old)
            case Cond():
                return self._cond(old)
        new = super().expr(old)
        match new:
            case Primitive(op=Op.NOT, args=(Literal() as known,)):
                return Literal(not known.value, BOOLEAN, new.site)
        return new

    def _connective(self, old: Primitive) -> Expr:
        """What follows a deciding operand may read fields that this case does not have."""
        args: list[Expr] = []
        for arg in old.args:
            args.append(new := self.expr(arg))
            if isinstance(new, Literal) and new.value == (old.op is Op.OR):
                break
        if len(args) == 1 or all(isinstance(arg, Literal) for arg in args):
            return args[-1]
        return Primitive(old.op, tuple(args), BOOLEAN, self.site(old.site))

    def _cond(self, old: Cond) -> Expr:
        branches, last = [], old.otherwise
        for branch in old.branches:
            test = self.expr(branch.test)
            if not isinstance(test, Literal):
                branches.append(Branch(test, self.expr(branch.body)))
            elif test.value:
                last = branch.body
                break
        otherwise = self.expr(last)
        if not branches:
            return otherwise
        return Cond(tuple(branches), otherwise, self.sort(old.sort), self.site(old.site))

    def call(self, old: Call) -> Expr:
        types = tuple(map(self.sort, old.type_args))
        if not any(map(self._is_self, old.args)):
            return Call(
                old.function, types, self.all(old.args), self.sort(old.sort), self.site(old.site)
            )
        at, is_ghost = self.span(old.site), self._is_in_ghost_code(old.site)
        callee = _Inliner(self.invariant, old.function, types, self.callers, at, is_ghost)
        steps: list[Step] = []
        for param, arg in zip(callee.function.params, old.args, strict=True):
            if self._is_self(arg):
                callee.selves.add(param.index)
            else:
                value = self.expr(arg)
                steps.append(Let(callee.bind(param), value))
        return callee.inline(steps)

    def step(self, old: Step) -> Step | None:
        if isinstance(old, Define):
            raise self._refusal(self.at, "runs a local function, `choose` or `???`")
        if isinstance(old, Let) and self._is_self(old.value):
            self.selves.add(old.variable.index)
            return None
        if isinstance(old, Unfold) and any(map(self._is_self, old.call.args)):
            value = self.call(old.call)
            return Let(self.invariant.variable(None, value.sort, self.at), value)
        return super().step(old)
