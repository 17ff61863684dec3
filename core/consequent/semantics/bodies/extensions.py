"""The search for extension methods, and for the methods of implicit classes."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import takewhile

from consequent.semantics.bodies.body import Body, NoImplicit
from consequent.semantics.bodies.callees import (
    Callee,
    extending,
    function_callee,
)
from consequent.semantics.bodies.calls import Application
from consequent.semantics.bodies.constants import is_adaptable_constant
from consequent.semantics.bodies.denotations import (
    instance_of,
)
from consequent.semantics.bodies.implicit_scope import (
    Candidate,
    implicit_scope,
    lexical_levels,
    library_extensions,
)
from consequent.semantics.bodies.implicits import find_implicit, typed_candidate
from consequent.semantics.bodies.overloads import is_compatible, most_specific, takes_all
from consequent.semantics.inheritance import definitions
from consequent.semantics.notes import Rejected, unsupported
from consequent.semantics.symbols import ClassSymbol, FunctionSymbol, Meaning, Symbol
from consequent.semantics.typed import Expr
from consequent.semantics.types import (
    ANY,
    ERROR,
    UNIT,
    is_number,
    peek,
    widens,
)
from consequent.syntax import tree


def extension_member(
    body: Body, receiver: Expr, name: tree.Name, needs_context: bool = True
) -> list[Callee]:
    """The extension methods, or the methods of an implicit class, that `receiver.name` may call.

    With `needs_context`, one whose `using` clause cannot be filled gives way to the others.
    """
    accepting = partial(_accepting, body, receiver, name, needs_context)
    levels, type_ = list(lexical_levels(body, name.text)), peek(receiver.type)
    # The nearest extension methods go before every conversion, and hide those further out.
    methods = [[it for it in level if isinstance(it.meaning, FunctionSymbol)] for level in levels]
    nearest = next(filter(None, methods), [])
    defined = [it for level in methods for it in level if it.scope and not it.scope.imported]
    if defined and any(it.scope and it.scope.imported for it in nearest):
        raise unsupported(name, f"an extension `{name.text}` that is both defined and imported")
    found = accepting(nearest)
    if not found and nearest:
        found = accepting(nearest, converts=True)
    for level in levels:
        wrappers = [it for it in level if isinstance(it.meaning, ClassSymbol)]
        if not found and wrappers:
            found = accepting(wrappers)
            if is_number(type_) and not any(it.signature.receiver is type_ for it in found):
                widened = accepting(wrappers, converts=True)
                if any(it.target not in [own.target for own in found] for it in widened):
                    raise unsupported(name, "an implicit class of a wider type of number")
    return (
        found
        or _of_given(
            body, [it for level in lexical_levels(body, None) for it in level], receiver, name
        )
        or accepting(implicit_scope(body, [receiver.type], name.text))
        or _of_given(body, implicit_scope(body, [receiver.type], None), receiver, name)
        or accepting(library_extensions(body, name.text))
    )


def _of_given(
    body: Body, candidates: list[Candidate], receiver: Expr, name: tree.Name
) -> list[Callee]:
    """The extension methods that an implicit value has as members."""
    methods: dict[FunctionSymbol, None] = {}
    for candidate in candidates if body.names.is_redefined(name.text, body.notes) else ():
        try:
            with body.speculate():
                offer = typed_candidate(body, candidate, [ANY], name)
        except Rejected:
            if _may_have_extension(body, candidate.meaning, name.text):
                raise
            continue
        classes = body.classes_of(offer.signature.result or ERROR) if offer else []
        declared = definitions(classes, name.text, body.notes)[-1:]
        methods.update(
            (it, None) for it in declared if isinstance(it, FunctionSymbol) and it.is_extension
        )
    for method in methods:
        unbound = extending(function_callee(body, method, name), receiver)
        assert method.owner is not None
        call, mark = Application(body, unbound, name.start), body.inference.mark()
        wanted = call.instance(body.hierarchy.this_type(method.owner, body.notes))
        with suppress(NoImplicit):
            if call.accepts_receiver():
                return [replace(unbound, instance=find_implicit(body, wanted, name))]
        body.inference.undo(mark)
    return []


def _may_have_extension(body: Body, unread: Meaning, name: str) -> bool:
    """Whether a definition that we cannot use names a class that has this extension method."""
    files = (it for it in body.names.files.values() if not it.is_library and name in it.text)
    members = (it for file in files for it in file.symbols.by_key.values() if it.name.text == name)
    owners = (it.receiver for it in members if isinstance(it, FunctionSymbol) and it.is_extension)
    return isinstance(unread, Symbol) and any(
        it and it.shown_name in unread.member.text for it in owners
    )


def _finds_context(call: Application) -> bool:
    """Whether the `using` clauses that follow an extension's receiver can be filled."""
    signature = call.callee.signature
    if signature.written_types:
        return True
    try:
        for params in takewhile(lambda it: it.implicit, signature.lists):
            call.take_implicits(params)
    except NoImplicit:
        return False
    except Rejected:  # the call itself will report it
        pass
    return True


def _accepting(
    body: Body,
    receiver: Expr,
    name: tree.Name,
    needs_context: bool,
    candidates: list[Candidate],
    converts: bool = False,
) -> list[Callee]:
    """The candidates' methods that take the receiver; of them, those that take least else."""

    def accepts(callee: Callee) -> bool:
        with body.speculate():
            call, count = Application(body, callee, 0), len(body.notes.faults)
            wanted = call.instance(callee.signature.receiver or ANY)
            if len(callees) > 1 and not (
                callee.owner and callee.owner.is_implicit_class
            ):  # overloads
                fits = is_compatible(body, receiver, wanted, converts)
            elif not converts:
                fits = call.accepts_receiver()
            else:
                body.coerce(receiver, wanted, name)
                faults = body.notes.faults[count:]
                if faults and is_adaptable_constant(receiver, peek(wanted)):
                    raise Rejected(faults[0])
                fits = not faults and wanted != UNIT
            return fits and (not needs_context or _finds_context(call))

    def is_as_specific(callee: Callee, other: Callee) -> bool:
        own, theirs = callee.signature.receiver or ANY, other.signature.receiver or ANY
        return takes_all(body, other.signature, theirs, own) or widens(own, theirs)

    def callee_of(method: FunctionSymbol, holder: ClassSymbol | None) -> Callee:
        if holder is None or not method.is_extension:
            return function_callee(body, method, name, receiver)
        return extending(
            function_callee(body, method, name, instance_of(body, holder, name)), receiver
        )

    methods = [
        (method, holder)
        for it, holder in ((candidate.meaning, candidate.instance) for candidate in candidates)
        for method in (it.table.terms[name.text] if isinstance(it, ClassSymbol) else [it])
        if isinstance(method, FunctionSymbol)
        and body.names.accessible([method], body.scope, body.notes)
    ]
    callees = [callee_of(*pair) for pair in dict.fromkeys(methods)]
    return most_specific(body, list(filter(accepts, callees)), is_as_specific, lambda _: None)
