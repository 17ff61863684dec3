"""Turns a draft into core functions: solves its sorts, numbers it, and lifts local functions."""

from __future__ import annotations

from dataclasses import replace

from consequent.ir import sorts
from consequent.ir.expressions import (
    Block,
    Call,
    Check,
    CheckKind,
    Define,
    Expr,
    Op,
    Primitive,
    Step,
    Var,
)
from consequent.ir.program import Function, Role
from consequent.ir.references import sorts_within
from consequent.ir.sorts import Kind, Sort
from consequent.lowering.captures import Captures
from consequent.lowering.contracts import Contract, split_contract
from consequent.lowering.rebuilding import Rebuilder
from consequent.semantics.bodies.body import Body
from consequent.semantics.drafts import Draft, local_number, range_of, site_of
from consequent.semantics.inference import ERROR, TooLarge
from consequent.semantics.notes import Rejected, error, unsupported
from consequent.semantics.sources import Positions
from consequent.semantics.types import too_large

# The primitives that compare values of the first type argument of their operand or result.
_COMPARING = (Op.CONTAINS, Op.IS_SUFFIX, Op.COMMON_SUFFIX, Op.CONTENT, Op.SUFFIXES, Op.LOOKUP)
_COLLECTING = (Op.SET, Op.BAG, Op.MAP)


class Lowering:
    """For all the drafts of one member. `lower` raises `Rejected` at what has a fault."""

    def __init__(self, body: Body) -> None:
        self.body = body
        self.drafts = body.drafts
        self.captures = Captures(body.drafts)
        self.functions: dict[str, Function] = {}
        self.positions: dict[str, Positions] = {}
        self.lifted: dict[int, str] = {}  # the name of each local function that is in scope
        self.lifted_count = 0
        self.has_generic_locals = any(
            len(d.type_params) > d.inherited_types for d in self.drafts.local
        )
        self._sorts: dict[Sort, Sort] = {}

    def contract(self, draft: Draft) -> Contract:
        return split_contract(draft, self.drafts, self.captures)

    def lower(self, name: str, draft: Draft, contract: Contract) -> Function:
        """Adds the function and those lifted out of it, or nothing."""
        count = len(self.functions)
        try:
            return _FunctionBuilder(self, name, draft).build(contract)
        except Rejected:
            for added in list(self.functions)[count:]:
                del self.functions[added], self.positions[added]
            raise

    def sort(self, old: Sort) -> Sort:
        if not old.args and old.kind is not Kind.VARIABLE:
            return old
        new = self._sorts.get(old)
        if new is None:
            try:
                if ERROR in self.body.unknowns.parts(old):
                    raise Rejected
            except TooLarge:
                raise too_large(self.body.symbol.name) from None
            # Nothing constrains what is still unknown, so any type will do.
            new = self._sorts[old] = self.body.unknowns.expand(old, sorts.BIG_INT)
        return new


class _FunctionBuilder(Rebuilder):
    def __init__(self, lowering: Lowering, name: str, draft: Draft) -> None:
        self.lowering = lowering
        self.name = name
        self.draft = draft
        self.sites: list[int] = []
        self.names: list[str | None] = []
        self.variables: dict[int, Var] = {}
        self.in_scope: set[int] = set()
        # A definition that the contract repeats is one function, or a `choose` could choose twice.
        self.lifted: dict[int, str] = {}

    def build(
        self, contract: Contract, captured: tuple[Var, ...] = (), parent: str | None = None
    ) -> Function:
        draft, lowering = self.draft, self.lowering
        site = self.site(site_of(draft.name_range))
        params = tuple([self.bind(param) for param in (*captured, *draft.params)])
        result = Var(len(self.names), self.sort(draft.result), site)
        names = (lowering.drafts.names[variable.index] for variable in contract.results)
        self.names.append(next(filter(None, names), None))
        for variable in contract.results:
            self.variables[variable.index] = result
        outermost = self.in_scope | {variable.index for variable in contract.results}

        def parts(expressions: list[Expr]) -> tuple[Expr, ...]:
            built = []
            for expr in expressions:
                self.in_scope = set(outermost)
                built.append(self.expr(expr))
            return tuple(built)

        role, claims = _role(draft, contract)
        function = Function(
            self.name,
            draft.type_params,
            params,
            result,
            preconditions=parts(contract.preconditions),
            measure=parts(contract.measure),
            body=None if contract.body is None else parts([contract.body])[0],
            postconditions=parts(claims),
            role=role,
            opaque=draft.opaque,
            library=draft.library,
            induct=tuple(position + len(captured) for position in draft.induct),
            parent=parent,
        )
        lowering.functions[self.name] = function
        positions = Positions(draft.name, draft.name_range, draft.range, self.sites, self.names)
        lowering.positions[self.name] = positions
        return function

    def site(self, old: int) -> int:
        self.sites.append(old)
        return len(self.sites) - 1

    def sort(self, old: Sort) -> Sort:
        new = self.lowering.sort(old)
        for part in sorts_within([new]) if self.lowering.has_generic_locals else ():
            if part.kind is Kind.VARIABLE and part.name not in self.draft.type_params:
                message = f"an inferred type holds the `{part.name}` of a local `def`: write it out"
                raise error(self.draft.name_range, message)
        return new

    def bind(self, old: Var) -> Var:
        self.in_scope.add(old.index)
        known = self.variables.get(old.index)
        if known is not None:
            return Var(known.index, known.sort, self.site(old.site))
        new = self.variables[old.index] = Var(
            len(self.names), self.sort(old.sort), self.site(old.site)
        )
        self.names.append(self.lowering.drafts.names[old.index])
        return new

    def use(self, old: Var) -> Var:
        return self._use(old.index, old.site)

    def _use(self, index: int, site: int) -> Var:
        if index not in self.in_scope:
            if self.lowering.body.notes.first_fault() is not None:
                raise Rejected
            name = self.lowering.drafts.names[index]
            raise error(
                range_of(site), f"this needs `{name}`, which is defined after its first use"
            )
        known = self.variables[index]
        return Var(known.index, known.sort, self.site(site))

    def expr(self, old: Expr) -> Expr:
        new = super().expr(old)
        if isinstance(new, Primitive):
            compared = None
            if new.op is Op.EQUALS:
                compared = new.args[0].sort
            elif new.op in _COMPARING or (new.op in _COLLECTING and new.args):
                compared = (new if new.op in _COLLECTING else new.args[0]).sort.args[0]
            body = self.lowering.body
            if compared is not None and body.data.holds_functions(compared, body.notes):
                raise unsupported(
                    range_of(old.site), "comparing functions, or values that hold them,"
                )
        return new

    def call(self, old: Call) -> Expr:
        name, site = old.function, self.site(old.site)
        type_args = tuple([self.sort(sort) for sort in old.type_args])
        captured: tuple[Expr, ...] = ()
        number = local_number(name)
        if number is not None:
            if number not in self.lowering.lifted:
                raise Rejected
            draft = self.lowering.drafts.local[number]
            inherited = draft.type_params[: draft.inherited_types]
            name, type_args = (
                self.lowering.lifted[number],
                (*map(sorts.type_variable, inherited), *type_args),
            )
            captured = self._captured(number, old.site)
        return Call(name, type_args, captured + self.all(old.args), self.sort(old.sort), site)

    def _captured(self, number: int, site: int) -> tuple[Var, ...]:
        return tuple([self._use(index, site) for index in self.lowering.captures.of(number)])

    def block(self, old: Block) -> Expr:
        lowering = self.lowering
        for step in old.steps:
            if isinstance(step, Define) and (number := local_number(step.function)) is not None:
                if number not in self.lifted:
                    lowering.lifted_count += 1
                    self.lifted[number] = f"{lowering.body.symbol.key}#local{lowering.lifted_count}"
                lowering.lifted[number] = self.lifted[number]
        return super().block(old)

    def step(self, old: Step) -> Step | None:
        if isinstance(old, Check) and old.kind in (CheckKind.PRECONDITION, CheckKind.TERMINATION):
            form = "require" if old.kind is CheckKind.PRECONDITION else "decreases"
            raise unsupported(
                range_of(old.condition.site), f"a `{form}` that is not at the start of a `def`"
            )
        if not isinstance(old, Define):
            return super().step(old)
        lowering, number = self.lowering, local_number(old.function)
        assert number is not None
        draft, name = lowering.drafts.local[number], lowering.lifted[number]
        captured = self._captured(number, site_of(draft.name_range))
        if name in lowering.functions:
            return Define(name, captured)
        params = tuple(
            Var(index, self.variables[index].sort, self.sites[self.variables[index].site])
            for index in lowering.captures.of(number)
        )
        contract = lowering.contract(draft)
        builder = _FunctionBuilder(lowering, name, replace(draft, library=self.draft.library))
        builder.build(contract, params, self.name)
        return Define(name, captured)


def _role(draft: Draft, contract: Contract) -> tuple[Role, list[Expr]]:
    """With the postconditions."""
    role, claims, holds = draft.role, contract.postconditions, contract.holds
    at = draft.name_range
    if role in (Role.AXIOM, Role.SOLVE, Role.FACT):
        if claims:
            raise unsupported(at, f"`ensuring` on a `@{role}`")
        if contract.body is None and not contract.is_partial:
            raise error(at, f"a `@{role}` needs a body")
        if role is Role.FACT and holds is None and not contract.is_partial:
            raise error(at, "expected `.holds` after the body of a `@fact`")
        return role, [holds] if role is Role.FACT and holds else []
    if holds is None:
        return role, claims
    return (Role.ORDINARY if claims else Role.LEMMA), [holds, *claims]
