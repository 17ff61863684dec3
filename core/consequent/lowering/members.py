"""Checks one `def`, `val` or statement, and salvages what it can if that has a fault."""

from __future__ import annotations

import re
from dataclasses import replace

from consequent.ir import sorts
from consequent.ir.expressions import Call, Construct, Expr, Step, Var
from consequent.ir.program import Role
from consequent.ir.sorts import BOOLEAN, Sort
from consequent.lowering.contracts import Contract
from consequent.lowering.dispatch import dispatch
from consequent.lowering.functions import Lowering
from consequent.semantics.bodies import blocks
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.callees import default_name
from consequent.semantics.bodies.definitions import declare_parameters, read_annotations
from consequent.semantics.bodies.warnings import warn_of_partial_claim
from consequent.semantics.drafts import Draft, block, range_of, site_of, unit
from consequent.semantics.inference import ERROR
from consequent.semantics.inheritance import OWN_BODY, definitions
from consequent.semantics.notes import Notes, Range, Rejected, error, unsupported
from consequent.semantics.signatures import Signature
from consequent.semantics.symbols import (
    FunctionSymbol,
    LocalValue,
    Symbol,
    annotated,
    simple_name,
)
from consequent.syntax import tree

_REQUIRE = re.compile(r"\brequire\s*[({:]")
_UNREAD_PRECONDITION = "#require"
_UNIVERSAL = re.compile(r"(toString|hashCode|equals|canEqual|clone|finalize|product[A-Z]\w*)$")


def check_function(body: Body, symbol: FunctionSymbol) -> tuple[Lowering, Sort]:
    """With the result type, which is ERROR if it is unknown."""
    notes = body.notes
    signature, body.scope = body.signatures.read(symbol, notes)
    body.type_params = signature.type_params
    if not symbol.is_statement and symbol.name.text != "_":
        notes.use(symbol.name, symbol.reference, is_definition=True)
        _check_unique(body, symbol, signature)
        _check_overrides_something(body, symbol)
    draft = new_draft(body, symbol, signature.type_params)
    draft.external = symbol.is_marked("extern")
    defaults = draft_parameters(body, symbol, signature, draft)
    if symbol.is_extension and draft.params:
        body.extended = draft.params[0]
    header_faults = len(notes.faults)
    _draft_body(body, symbol, signature, draft)
    body_faults = len(notes.faults)
    read_annotations(body, draft, symbol.modifiers, signature)

    lowering = Lowering(body)
    contract = lowering.contract(draft)
    if draft.external and not symbol.member.errors and _reads_all_requires(symbol, contract):
        # Only its contract has to be in the language.
        held = notes.faults[header_faults:body_faults]
        del notes.faults[header_faults:body_faults]
        if not _lower(lowering, symbol, draft, contract):
            notes.faults += held
    elif notes.first_fault() is None:
        _lower(lowering, symbol, draft, contract)
    if symbol.key not in lowering.functions:
        if notes.first_fault() is None:
            notes.report(error(symbol.name, f"`{symbol.name.text}` cannot be read"))
        lower_broken(lowering, symbol.key, draft, contract)
        if symbol.receiver is not None and not symbol.receiver.is_case:
            lower_broken(lowering, symbol.key + OWN_BODY, draft, contract)
    lower_defaults(lowering, defaults)
    try:
        return lowering, lowering.sort(draft.result)
    except Rejected:
        return lowering, ERROR


def new_draft(body: Body, symbol: Symbol, type_params: tuple[str, ...]) -> Draft:
    name, node = symbol.name, symbol.member.node
    draft = Draft(name.text, Range(name.start, name.end), Range(node.start, node.end), type_params)
    draft.library = symbol.is_marked("library") and not body.is_library(symbol)
    return draft


def _check_unique(body: Body, symbol: FunctionSymbol, signature: Signature) -> None:
    notes, name = body.notes, symbol.name
    notes.names.add(name.text)
    others = symbol.siblings.terms[name.text]
    for other in others[: others.index(symbol)]:
        clashes = not signature.params
        if isinstance(other, FunctionSymbol):
            try:
                key = body.inheritance.parameter_key
                clashes = key(other, name, notes) == key(symbol, name, notes)
            except Rejected:  # it is reported where that signature is
                continue
        if clashes:
            notes.report(error(name, f"`{name.text}` is already defined here"))
            return


def _check_overrides_something(body: Body, symbol: FunctionSymbol) -> None:
    """After a slip in its name, the parent's definition would be checked in its place."""
    name = symbol.name
    if symbol.receiver is None or "override" not in symbol.modifiers.words:
        return
    parents = body.names.ancestors(symbol.receiver, body.notes)[1:]
    is_inherited = definitions(parents, name.text, body.notes) or _UNIVERSAL.match(name.text)
    if not is_inherited and body.notes.first_fault() is None:
        body.notes.report(error(name, f"`{name.text}` overrides nothing"))


def draft_parameters(
    body: Body, symbol: Symbol, signature: Signature, draft: Draft
) -> dict[str, Draft]:
    """A default argument is a function of the receiver and the earlier lists."""
    params: list[Var] = []
    if signature.receiver is not None and (owner := symbol.owner) is not None:
        name = owner.fields[0].name.text if owner.is_wrapper and owner.fields else "this"
        params.append(body.drafts.variable(signature.receiver, site_of(symbol.name), name))
        body.this = owner, params[0]
        if owner.node.self_name is not None:
            alias = owner.node.self_name.text
            body.scope.table.terms[alias] = [LocalValue(params[0], owner.part(alias))]
    defaults = {}
    count = 0
    for params_list in signature.lists:
        for param in params_list.params:
            if param.node is not None and param.node.default is not None:
                default = defaults[default_name(symbol.key, count)] = new_draft(
                    body, symbol, draft.type_params
                )
                default.params, default.result = tuple(params), param.sort
                default.body = body.check(param.node.default, param.sort)
            count += 1
        params += declare_parameters(body, params_list)
    draft.params = tuple(params)
    return defaults


def lower_defaults(lowering: Lowering, defaults: dict[str, Draft]) -> None:
    for name, default in defaults.items():
        try:
            lowering.lower(name, default, Contract(default.body))
        except Rejected as rejection:
            lowering.body.notes.report(rejection)
            lower_broken(lowering, name, default, None)


def _draft_body(body: Body, symbol: FunctionSymbol, signature: Signature, draft: Draft) -> None:
    node = symbol.member.node
    result = signature.result or body.inheritance.inherited_result(symbol, body.notes)
    value: tree.Expr | None
    if isinstance(node, tree.ValDef) and simple_name(node) is None:
        draft.body = _pattern_part(body, symbol, node)
        draft.result = draft.body.sort
        return
    if isinstance(node, tree.FunctionDef | tree.ValDef):
        value = node.body if isinstance(node, tree.FunctionDef) else node.value
    else:
        assert isinstance(node, tree.Expr)
        value = node
    if value is not None:
        warn_of_partial_claim(value, body.notes)
    if value is None:
        draft.result = result or ERROR
        if symbol.receiver is None and not symbol.member.errors:
            body.notes.report(error(symbol.name, f"expected a body for `{symbol.name.text}`"))
    elif result is not None:
        draft.body, draft.result = body.check(value, result), result
    else:
        draft.body = body.infer(value)
        draft.result = body.unknowns.without_enum_case(body.unknowns.peek(draft.body.sort))


def _pattern_part(body: Body, symbol: FunctionSymbol, node: tree.ValDef) -> Expr:
    """Each name of `val (a, b) = …` is a function that matches the whole pattern."""
    steps: list[Step] = []
    value = blocks.value_of(body, node)
    uses = len(body.notes.uses)
    with body.inside():
        blocks.bind_pattern(body, node, value, steps)
        found = body.scope.table.terms.get(symbol.name.text)
    body.notes.uses[uses:] = [use for use in body.notes.uses[uses:] if not use.is_definition]
    match found:
        case [LocalValue(variable=Var() as variable)]:
            return block(steps, variable)
    return block(steps, unit(site_of(node)))


def _lower(lowering: Lowering, symbol: FunctionSymbol, draft: Draft, contract: Contract) -> bool:
    body = lowering.body
    try:
        if body.notes.first_fault() is not None:
            raise Rejected
        if symbol.is_statement:
            _check_statement(symbol, contract)
        elif annotated(symbol.modifiers, "invariant") and (
            len(draft.params) != 1 or body.this is None or lowering.sort(draft.result) != BOOLEAN
        ):
            raise error(
                symbol.name, "expected a Boolean method without parameters after `@invariant`"
            )

        if not body.inheritance.is_dispatched(symbol, symbol.name, body.notes):
            lowering.lower(symbol.key, draft, contract)
            return True
        if draft.role is not Role.ORDINARY:
            raise unsupported(symbol.name, f"overriding a `@{draft.role}`")
        choice = dispatch(body, symbol, draft)
        used = body.inheritance.implementations(symbol, symbol.name, body.notes).values()
        cases = body.inheritance.own_cases(symbol, symbol.name, body.notes)
        if not symbol.is_abstract and cases and (contract.body is not None or symbol in used):
            this, *others = draft.params
            if len(cases) < len(used):
                this = replace(this, sort=this.sort._replace(cases=tuple(cases)))
            lowering.lower(symbol.key + OWN_BODY, replace(draft, params=(this, *others)), contract)
        elif not symbol.is_abstract:  # nothing runs it, unless a `super` call reaches its `???`
            unreached = replace(contract, body=None)
            lowering.lower(symbol.key + OWN_BODY, replace(draft, library=True), unreached)
        # An override is trusted only if it says so itself.
        is_trusted = all(isinstance(m, FunctionSymbol) and m.is_marked("library") for m in used)
        dispatcher = replace(draft, library=draft.library and is_trusted)
        lowering.lower(symbol.key, dispatcher, replace(contract, body=choice, measure=[]))
    except Rejected as rejection:
        body.notes.report(rejection)
        lowering.functions.clear()
        return False
    return True


def _check_statement(symbol: FunctionSymbol, contract: Contract) -> None:
    is_require = bool(contract.preconditions) and isinstance(contract.body, Construct)
    if symbol.receiver is not None and (not is_require or contract.postconditions):
        raise unsupported(symbol.name, "a statement other than `require` in a class")
    if symbol.receiver is None and contract.preconditions:
        raise unsupported(symbol.name, "a `require` outside a `def` or a case class")


def _reads_all_requires(symbol: Symbol, contract: Contract) -> bool:
    """Whether no `require` may hide in the part that could not be read."""
    node, text = symbol.member.node, symbol.member.text
    written = [match.start() for match in _REQUIRE.finditer(text, node.start)]
    if not written:
        return True
    local = _local_functions(node.body) if isinstance(node, tree.FunctionDef) else []
    own = [at for at in written if not any(part.start <= at < part.end for part in local)]
    ends = [condition.site for condition in contract.preconditions]
    last = max((range_of(site).end for site in ends), default=0)
    return len(own) <= contract.requires and all(e.start > last for e in symbol.member.errors)


def _local_functions(node: tree.Expr | None) -> list[tree.FunctionDef]:
    while isinstance(node, tree.Apply | tree.Select | tree.Infix):
        if isinstance(node, tree.Infix):
            node = node.operands[0]
        else:
            node = node.function if isinstance(node, tree.Apply) else node.target
    statements = node.statements if isinstance(node, tree.Block) else ()
    return [statement for statement in statements if isinstance(statement, tree.FunctionDef)]


def lower_broken(lowering: Lowering, name: str, draft: Draft, contract: Contract | None) -> None:
    """Callers keep what can be read of the contract. An unread precondition is never met."""
    before = set(lowering.functions)
    attempts = []
    if contract is not None and _reads_all_requires(lowering.body.symbol, contract):
        whole = replace(contract, body=None, measure=[], is_partial=True)
        attempts = [whole, replace(whole, postconditions=[])]
    if not any(_succeeds(lowering, name, draft, attempt) for attempt in attempts):
        site, guard = site_of(draft.name_range), name + _UNREAD_PRECONDITION
        types = tuple(map(sorts.type_variable, draft.type_params))
        unread = Contract(is_partial=True)
        test = replace(draft, result=BOOLEAN, role=Role.ORDINARY, induct=())
        if contract is not None and _succeeds(lowering, guard, test, unread):
            unread.preconditions = [Call(guard, types, draft.params, BOOLEAN, site)]
        if not _succeeds(lowering, name, draft, unread):
            # Nothing can call it, but it may be an axiom that others would rest on.
            bare = replace(draft, params=(), result=BOOLEAN, induct=())
            lowering.lower(name, bare, Contract(is_partial=True))
    for added in lowering.functions.keys() - before:
        function = lowering.functions[added]
        lowering.functions[added] = replace(function, broken=True, body=None, library=False)


def _succeeds(lowering: Lowering, name: str, draft: Draft, contract: Contract) -> bool:
    try:
        lowering.lower(name, draft, contract)
    except Rejected:
        return False
    return True


def lower_unread(body: Body, symbol: FunctionSymbol) -> Lowering:
    """For a function whose check had to be given up."""
    signature, body.scope = body.signatures.read(symbol, Notes(symbol.scope.path))
    draft = new_draft(body, symbol, signature.type_params)
    receiver = [] if signature.receiver is None else [signature.receiver]
    kinds = [*receiver, *(param.core_sort for param in signature.params)]
    draft.params = tuple(body.drafts.variable(sort, site_of(symbol.name)) for sort in kinds)
    draft.result = signature.result or ERROR
    read_annotations(body, draft, symbol.modifiers, signature)
    lowering = Lowering(body)
    lower_broken(lowering, symbol.key, draft, Contract())
    return lowering
