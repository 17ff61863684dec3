"""The bodies of members, of local functions and of lambdas."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from consequent.lowering.state import contracts
from consequent.lowering.state.frames import frame
from consequent.lowering.state.places import Place, Root
from consequent.lowering.state.store import Capture
from consequent.lowering.state.summary import CONSTANTS, RESULT, Summary, changing, sharing
from consequent.lowering.state.translator import Activation, Jump, Translator
from consequent.semantics.notes import Rejected, error, unsupported
from consequent.semantics.specs import Assertion, Choose, Ensuring, Holds, Hole
from consequent.semantics.state import Return
from consequent.semantics.traversal import walk
from consequent.semantics.typed import (
    Ascription,
    Block,
    Contract,
    Expr,
    FieldAccess,
    FunctionDef,
    Lambda,
    Local,
    LocalDef,
    Node,
    block,
    invalid,
    local_callee,
    map_result,
    use,
)
from consequent.semantics.types import BOOLEAN, UNIT, CoreFunctionType, FunctionType
from consequent.semantics.variables import Variable


def translate_function(
    t: Translator,
    function: FunctionDef,
    summary: Summary,
    stand_ins: dict[Variable, Variable] | None = None,
    assumed: Sequence[Node] = (),
) -> tuple[FunctionDef, Activation, Summary]:
    """The function as callers that know `summary` expect it, and what its body really does."""
    first_write, outputs, stand_ins = len(t.writes), summary.outputs, stand_ins or {}
    header = function.type_params, function.params, outputs, function.result
    with contracts.activated(t, *header, stand_ins) as own:
        body = function.body
        frames = _frames(t, function, summary, stand_ins) if summary.hides_body else []
        if body is not None:
            body = block(assumed, _Body(t, frames).of(body))
        elif frames:
            claims = tuple(it.condition for it in frames)
            contract = Contract(function.origin, postconditions=claims, results=(frames[0].result,))
            function = replace(function, contract=contract)
        found = contracts.summary_of(t, own, first_write)
    return replace(function, result=own.packed, body=body, outputs=outputs), own, found


def _frames(
    t: Translator, function: FunctionDef, summary: Summary, stand_ins: dict[Variable, Variable]
) -> list[Ensuring]:
    own, at = t.activation, function.name_origin
    result, found = Variable(None, own.packed, at), []
    for column, position in enumerate(summary.outputs, 1):
        param = function.params[position]
        after = FieldAccess(at, param.type, use(result), None, column)
        writes = [it for it in summary.writes if it.place.root == position]
        is_var = param in stand_ins and stand_ins[param].is_var
        for claim in frame(t, use(param, at), after, writes, is_var, at):
            found.append(Ensuring(at, own.packed, invalid(at), result, claim))
    return found


class _Body:
    """Keeps the contract of a body where the `contracts` pass looks for it."""

    def __init__(self, t: Translator, frames: list[Ensuring]) -> None:
        self._t = t
        self._frames = frames  # they come first, so that the written postconditions can use them
        self._own = t.activation
        self._returns = t.returns

    def of(self, expr: Expr) -> Expr:
        while isinstance(expr, Ascription):
            expr = expr.value
        frames: list[Ensuring] = []
        if not isinstance(expr, Ensuring):
            frames, self._frames = self._frames, []
        code = self._t.branch(lambda: self._guarded(expr)).code(self._own.packed)
        for claim in frames:
            code = replace(claim, value=code)
        return code

    def _guarded(self, expr: Expr) -> Expr:
        try:
            return self._tail(expr)
        except Rejected as rejection:
            self._t.refusals.append(rejection)
            return invalid(expr.origin)

    def _tail(self, expr: Expr) -> Expr:
        t, own = self._t, self._own
        if isinstance(expr, Block):
            t.statements_of(expr)
            return self._tail(expr.result)
        if isinstance(expr, Ascription):
            return self._tail(expr.value)
        if isinstance(expr, Ensuring) and (isinstance(expr, Holds) or self._is_at_start()):
            return self._ensuring(expr)
        if isinstance(expr, Hole) and not isinstance(expr, Choose):  # the outputs are open too
            hole = t.translate(expr)
            assert isinstance(hole, Hole)
            return replace(hole, type=own.packed)
        if not own.outputs and not t.is_mutable(own.result):
            return contracts.leave(t, t.evaluate(expr), expr.origin)
        # Each branch leaves by itself, so that no tuple is needed to join them.
        t.evaluate(map_result(expr, lambda it: Return(it.origin, UNIT, it), UNIT))
        raise Jump(invalid(expr.origin))  # a refusal has swallowed the `return`

    def _is_at_start(self) -> bool:
        """Whether nothing but the parameters can change from here on."""
        t, entry = self._t, self._own.entry
        is_unchanged = not entry.changed_roots(t.state) and not entry.changed_holders(t.state)
        has_new_names = not t.state.pointers.keys() <= entry.pointers.keys()
        return is_unchanged and not has_new_names and t.returns == self._returns

    def _ensuring(self, claim: Ensuring) -> Expr:
        t, own, at = self._t, self._own, claim.origin
        if isinstance(claim, Holds) and not own.outputs:
            return replace(claim, value=self.of(claim.value))
        before = t.state
        own.claims.append((claim, before))
        value = self.of(claim.value)
        result = Variable(
            None if own.outputs else claim.result.name, own.packed, claim.result.origin
        )
        try:
            condition = contracts.postcondition(t, claim, before, use(result))
        except Rejected as rejection:
            t.refusals.append(rejection)
            condition = replace(invalid(at), type=BOOLEAN)
        return Ensuring(at, own.packed, value, result, condition)


def capture(t: Translator, function: Lambda | LocalDef, variables: Iterable[Variable]) -> None:
    """Notes that the function gets the present values of the variables."""
    found = [
        Capture(target.place.root, variable, function, function.origin)
        for variable in variables
        if variable in t.state.pointers
        for target in t.footprint(t.state.pointers[variable])
    ]
    if found:
        t.set_hazards(replace(t.state.hazards, captures=(*t.state.hazards.captures, *found)))


def define_local(t: Translator, function: LocalDef) -> None:
    """What it uses from outside becomes a parameter if that can change, and else is captured."""
    facts, key, at = t.facts, function.identity, function.name_origin
    passed = facts.passed.get(key, ())
    capture(t, function, (it for it in facts.free[key] if it not in passed))
    stand_ins = {Variable(it.name, it.type, it.origin): it for it in passed}
    assumed = [
        Assertion(at, UNIT, "require", claim)
        for param, variable in stand_ins.items()
        if not variable.is_var
        for claim in frame(
            t, t.settle(t.value(use(variable, at))), use(param), changing([0]), False, at
        )
    ]
    summary = facts.summaries.get(key) or Summary()
    extended = replace(function, params=(*function.params, *stand_ins))
    pure, own, found = translate_function(t, extended, summary, stand_ins, assumed)
    sources = {place.root for place in own.outer_sources}
    t.outdated_captures += (
        it for it in t.state.hazards.captures if it.function is function and it.root in sources
    )
    calls_locals = any(map(local_callee, walk(function)))
    found = replace(found, hides_body=calls_locals or "opaque" in function.annotations)
    if is_computed_once(function):
        if passed:
            raise unsupported(at, f"a `lazy val` that uses `{passed[0].name}`, which changes,")
        found = replace(found, shares=sharing(RESULT, [CONSTANTS]), alias=None)
    if "extern" in function.annotations or is_open(function.body):
        found = found.join(Summary(changing(() if "pure" in function.annotations else own.roots)))
        found = replace(found, alias=None, hides_body=True)
    facts.summaries[key] = facts.summaries[key].join(found) if key in facts.summaries else found
    if found.writes and "pure" in function.annotations:
        raise error(at, f"`{function.name}` is `@pure`, but changes a value from outside it")
    t.is_needed |= bool(passed)
    t.statements.append(replace(pure, identity=t.renamed[key]))


def is_computed_once(function: FunctionDef) -> bool:
    """Whether it is a local `lazy val`, or a local `given` without parameters."""
    is_alias = "given" in function.annotations and not function.params and not function.type_params
    return is_alias or "lazy" in function.annotations


def is_open(body: Expr | None) -> bool:
    """Whether the body is `???`, perhaps with a contract."""
    while isinstance(body, Block | Ascription | Ensuring):
        body = body.result if isinstance(body, Block) else body.value
    return isinstance(body, Hole) and not isinstance(body, Choose)


def translate_lambda(
    t: Translator, node: Lambda, outputs: tuple[int, ...], may_hand_out: bool = False
) -> tuple[Expr, list[Place[Root]]]:
    """The lambda as one that returns the new values of its `outputs`, and changes nothing else.

    If it `may_hand_out` objects that it has captured, their places are given too.
    """
    nodes, at, first_write = walk(node), node.origin, len(t.writes)
    used = [it.variable for it in nodes if isinstance(it, Local)]
    used += (it for part in nodes for it in t.facts.free.get(local_callee(part), ()))
    outer = t.activation
    header = outer.type_params, node.params, outputs, node.type.args[-1]
    with (
        t.read_only("a function literal or a by-name argument"),
        contracts.activated(t, *header) as own,
    ):
        own.may_return, own.entry = False, outer.entry
        ended = t.branch(lambda: contracts.leave(t, t.evaluate(node.body), node.body.origin))
        summary = contracts.summary_of(t, own, first_write)
    for position in set(summary.outputs).difference(outputs):
        name = _argument_name(own.roots[position])
        what = f"a function that changes {name}, where the type of that is not marked `@mutable`,"
        raise unsupported(at, what)
    if any(it.copy.place.root != RESULT for it in summary.shares):
        raise unsupported(at, "a function literal that makes its parameters share a mutable value")
    for source in (it.source.place.root for it in summary.shares):
        # Generic code would take the argument and the result for different objects.
        if source in own.roots and (source in outputs) == may_hand_out:
            what = f"a function that returns a part of {_argument_name(own.roots[source])}"
            raise unsupported(at, f"{what}, where only one of their types is marked `@mutable`,")
    sources = list(own.outer_sources)
    if any(it.source.place.root in (CONSTANTS, RESULT) for it in summary.shares):
        sources.append(Place(t.constants))  # so that nothing can change the result
    if sources and summary.outputs:
        raise unsupported(at, "a function literal that stores a mutable value from outside it")
    if sources and not may_hand_out:
        raise unsupported(at, "a function literal that returns a mutable value from outside it")
    capture(t, node, dict.fromkeys(used))
    t.has_captured |= any(it in t.state.pointers for it in used)
    type_: FunctionType = CoreFunctionType((*(it.type for it in node.params), own.packed))
    t.is_needed |= outputs != t.context.changed_by(node.type)
    return Lambda(at, type_, node.params, ended.code(own.packed)), sources


def _argument_name(root: Root) -> str:
    return f"`{root.name}`" if root.name else "its argument"
