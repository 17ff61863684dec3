"""The body of a method that is abstract or overridden: it calls the case's implementation."""

from __future__ import annotations

from consequent.ir import sorts
from consequent.ir.expressions import Branch, Call, Cond, Expr
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.callees import field_of
from consequent.semantics.drafts import Draft, is_case, site_of
from consequent.semantics.inheritance import Member
from consequent.semantics.notes import error, unsupported
from consequent.semantics.symbols import Field, FunctionSymbol


def dispatch(body: Body, method: FunctionSymbol, draft: Draft) -> Expr:
    at, notes, this = method.name, body.notes, draft.params[0]
    cases: dict[Member, list[str]] = {}
    for case, member in body.inheritance.implementations(method, at, notes).items():
        if member is None:
            raise error(at, f"`{case.rpartition('.')[2]}` does not implement `{at.text}`")
        cases.setdefault(member, []).append(case)
    branches = [
        Branch(is_case(this, this.sort.kind, names, site_of(at)), _call(body, member, draft))
        for member, names in cases.items()
    ]
    if len(branches) == 1:
        return branches[0].body
    return Cond(tuple(branches[:-1]), branches[-1].body, draft.result, site_of(at))


def _call(body: Body, member: Member, draft: Draft) -> Expr:
    at, notes, site = draft.name_range, body.notes, site_of(draft.name_range)
    if isinstance(member, Field):
        value = field_of(body, draft.params[0], member.owner, member.position, site, at)
    else:
        signature = body.signatures.of(member, at, notes)
        type_args = tuple(map(sorts.type_variable, draft.type_params))
        if len(type_args) != len(signature.type_params):
            raise error(at, f"an override of `{draft.name}` has other type parameters")
        if member is not body.symbol and any(param.has_default for param in signature.params):
            raise unsupported(at, f"a default argument in an override of `{draft.name}`")
        if member is body.symbol:
            result = draft.result
        else:
            declared = signature.result or body.result_of(member, at, notes)
            result = sorts.substitute(
                declared, dict(zip(signature.type_params, type_args, strict=True))
            )
        name = body.inheritance.body_name(member, at, notes)
        value = Call(name, type_args, draft.params, result, site)
    if not body.unknowns.fits(value.sort, draft.result):
        assert member.owner is not None
        found = f"`{body.show(value.sort)}` in `{member.owner.name.text}`"
        raise error(
            at, f"expected `{draft.name}` to be a `{body.show(draft.result)}`, found {found}"
        )
    return value
