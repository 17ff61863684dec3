"""Lowers one member, and salvages what it can of one that has a fault."""

from __future__ import annotations

import re
from dataclasses import replace

from consequent.ir import expressions as ir
from consequent.ir import sorts
from consequent.lowering.context import Context
from consequent.lowering.emission import Output, emit
from consequent.lowering.families import UNSEEN
from consequent.lowering.overrides import OWN_BODY, SUPER_OF_UNSEEN
from consequent.lowering.passes import dispatch
from consequent.lowering.pipeline import Observer, run_passes
from consequent.semantics.members import TypedMember
from consequent.semantics.notes import Fault, Range, Rejected, error, unsupported
from consequent.semantics.symbols import FunctionSymbol, Symbol
from consequent.semantics.typed import Contract, FunctionDef, Member, New
from consequent.semantics.types import BOOLEAN
from consequent.syntax import tree

_REQUIRE = re.compile(r"\brequire\s*[({:]")
_UNREAD_PRECONDITION = "#require"


def lower_member(context: Context, typed: TypedMember, observe: Observer | None = None) -> Output:
    notes, symbol, output = context.notes, context.body.symbol, Output()
    count = len(notes.faults)
    notes.faults += typed.body_faults
    functions = run_passes(typed.tree, context, observe).functions
    names = [symbol.key + suffix for suffix in ("", OWN_BODY, UNSEEN)]
    own = [it for it in functions if it.identity in names]
    if isinstance(symbol, FunctionSymbol):
        held: list[Fault] = []
        is_hidden = "extern" in own[0].annotations and not symbol.member.errors
        if is_hidden and _reads_all_requires(symbol, own[0]) and (len(own) > 1 or not own[0].body):
            held = notes.faults[count:]  # only its contract has to be in the language
            del notes.faults[count:]
        if held and notes.first_fault() is None and len(own) == 1:
            own = _dispatched(context, own[0])
        if not _emit_own(context, output, symbol, own):
            notes.faults += held
            if notes.first_fault() is None:
                notes.report(error(symbol.name, f"`{symbol.name.text}` cannot be read"))
            emit_broken(context, output, own[0])
            if symbol.receiver is not None and not symbol.receiver.is_final:
                for suffix in (OWN_BODY, SUPER_OF_UNSEEN):
                    emit_broken(context, output, replace(own[0], identity=symbol.key + suffix))
    for default in functions:
        if default.identity not in names:
            try:
                emit(context, output, default)
            except Rejected as rejection:
                notes.report(rejection)
                emit_broken(context, output, replace(default, contract=None))
    return output


def _dispatched(context: Context, function: FunctionDef) -> list[FunctionDef]:
    """The `dispatch` pass leaves a member alone while it has faults, even ones that are dropped."""
    return list(dispatch.run(Member(function.origin, (function,)), context).functions)


def _emit_own(
    context: Context, output: Output, symbol: FunctionSymbol, functions: list[FunctionDef]
) -> bool:
    try:
        if context.notes.first_fault() is not None:
            raise Rejected
        if symbol.is_statement:
            _check_statement(symbol, functions[0])
        elif symbol.is_strict_value and not (symbol.receiver and not symbol.receiver.is_singleton):
            contract = functions[0].contract
            if contract and contract.preconditions:  # it runs unasked, so no caller answers for it
                raise unsupported(symbol.name, "a `require` in a `val` of an object")
        for function in reversed(functions):
            emit(context, output, function)
    except Rejected as rejection:
        context.notes.report(rejection)
        output.functions.clear()
        return False
    return True


def _check_statement(symbol: FunctionSymbol, function: FunctionDef) -> None:
    contract = function.contract or Contract(function.origin)
    is_require = bool(contract.preconditions) and isinstance(function.body, New)
    if symbol.receiver is not None and (not is_require or contract.postconditions):
        raise unsupported(symbol.name, "a statement other than `require` in a class")
    if symbol.receiver is None and contract.preconditions:
        raise unsupported(symbol.name, "a `require` outside a `def` or a case class")


def _reads_all_requires(symbol: Symbol, function: FunctionDef) -> bool:
    """Whether no `require` may hide in the part that could not be read."""
    node, text = symbol.member.node, symbol.member.text
    contract = function.contract or Contract(node)
    written = [match.start() for match in _REQUIRE.finditer(text, node.start)]
    if not written:
        return True
    local = _local_functions(node.body) if isinstance(node, tree.FunctionDef) else []
    own = [at for at in written if not any(part.start <= at < part.end for part in local)]
    last = max((condition.origin.end for condition in contract.preconditions), default=0)
    lists = node.param_lists if isinstance(node, tree.FunctionDef) else ()
    read = contract.requires - sum(bool(it.refinement) for params in lists for it in params.params)
    return len(own) <= read and all(e.start > last for e in symbol.member.errors)


def _local_functions(node: tree.Expr | None) -> list[tree.FunctionDef]:
    while isinstance(node, tree.Apply | tree.Select | tree.Infix):
        if isinstance(node, tree.Infix):
            node = node.operands[0]
        else:
            node = node.function if isinstance(node, tree.Apply) else node.target
    statements = node.statements if isinstance(node, tree.Block) else ()
    return [statement for statement in statements if isinstance(statement, tree.FunctionDef)]


def emit_broken(context: Context, output: Output, function: FunctionDef) -> None:
    """Callers keep what can be read of the contract. An unread precondition is never met."""

    def succeeds(attempt: FunctionDef) -> bool:
        try:
            emit(context, output, attempt, is_partial=True)
        except Rejected:
            return False
        return True

    before, contract, at = set(output.functions), function.contract, function.name_origin
    bare = replace(function, body=None, contract=None)
    attempts = []
    if contract is not None and _reads_all_requires(context.body.symbol, function):
        whole = replace(contract, measure=())
        attempts = [replace(bare, contract=it) for it in (whole, replace(whole, postconditions=()))]
    if not any(map(succeeds, attempts)):
        name = f"{function.identity}{_UNREAD_PRECONDITION}"
        guard = replace(bare, identity=name, result=BOOLEAN, annotations=frozenset(), induct=())
        is_guarded = contract is not None and succeeds(guard)
        if not succeeds(bare):
            # Nothing can call it, but it may be an axiom that others would rest on.
            emit(context, output, replace(bare, params=(), result=BOOLEAN, induct=()), True)
        elif is_guarded:
            _require(output, str(function.identity), name, Range(at.start, at.end))
    for added in output.functions.keys() - before:
        emitted = output.functions[added]
        output.functions[added] = replace(emitted, broken=True, body=None, library=False)


def _require(output: Output, name: str, guard: str, at: Range) -> None:
    """Makes a call of `guard`, which has the function's parameters, its precondition."""
    function, sites = output.functions[name], output.positions[name].sites
    first = len(sites)
    sites += [at] * (len(function.params) + 1)
    args = tuple(replace(it, site=site) for site, it in enumerate(function.params, first + 1))
    types = tuple(map(sorts.type_variable, function.type_params))
    call = ir.Call(guard, types, args, sorts.BOOLEAN, first)
    output.functions[name] = replace(function, preconditions=(call,))
