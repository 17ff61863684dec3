"""Function literals where a `PartialFunction`, or Stainless's `~>`, is expected.

Both hold a function that gives `None` outside their domain.
"""

from __future__ import annotations

from dataclasses import replace

from consequent.records import record
from consequent.semantics import builtins
from consequent.semantics.bodies.adaptations import ascribed
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.lambdas import FunctionLiteral, check_lambda
from consequent.semantics.notes import Located, unsupported
from consequent.semantics.specs import Assertion
from consequent.semantics.typed import (
    Block,
    Branch,
    Case,
    Expr,
    If,
    Lambda,
    Match,
    New,
    Wildcard,
    block,
)
from consequent.semantics.types import ClassType, FunctionType, Type, peek

_SCALAS = f"{builtins.PREDEF}.PartialFunction"
_STAINLESS = "stainless.lang.~>"


def check_partial(body: Body, node: FunctionLiteral, hint: Type | None) -> Expr | None:
    """The literal as a partial function. None unless one is expected."""
    wanted = hint and peek(hint)
    if not isinstance(wanted, ClassType) or wanted.reference.key not in (_SCALAS, _STAINLESS):
        return None
    total = FunctionType(wanted.args)
    function = body.coerce(check_lambda(body, node, total), total, node)
    if not isinstance(function, Lambda):
        return function
    lifter = _Lifter(body, node, wanted.args[1])
    if isinstance(function.body, Match):
        value = lifter.cases(function.body)
    elif wanted.reference.key == _STAINLESS:
        value = lifter.requires(function.body)
    else:
        raise unsupported(node, "a `PartialFunction` that is not `{ case … }`")
    lifted = Lambda(node, FunctionType((wanted.args[0], value.type)), function.params, value)
    return New(node, wanted, (lifted,))


@record
class _Lifter:
    """Turns a body that gives a `result` into one that gives an option."""

    body: Body
    at: Located
    result: Type

    def cases(self, match: Match) -> Expr:
        cases = [replace(case, body=self._option(case.body)) for case in match.cases]
        cases.append(Case(self.at, Wildcard(self.at, match.subject.type), None, self._option()))
        return replace(match, type=self._type("Option"), cases=tuple(cases))

    def requires(self, value: Expr) -> Expr:
        if not isinstance(value, Block):
            return self._option(value)
        for position, statement in enumerate(value.statements):
            if isinstance(statement, Assertion) and statement.form == "require":
                rest = self.requires(block(value.statements[position + 1 :], value.result))
                branch = Branch(self.at, statement.condition, rest)
                guarded = If(self.at, rest.type, (branch,), self._option())
                return block(value.statements[:position], guarded)
        return block(value.statements, self.requires(value.result))

    def _option(self, *value: Expr) -> Expr:
        case = New(self.at, self._type("Some" if value else "None"), value)
        return ascribed(case, self._type("Option"))

    def _type(self, name: str) -> Type:
        return self.body.signatures.library_type(name, (self.result,), self.body.notes)
