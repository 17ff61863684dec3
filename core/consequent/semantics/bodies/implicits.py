"""The search for implicit arguments, conversions and extension methods, and how they rank.

The innermost nesting level with a candidate that works decides. Within it, the most specific wins.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import combinations

from consequent.records import record
from consequent.semantics.bodies.body import Body, NoImplicit, Typed, typed
from consequent.semantics.bodies.callees import (
    Argument,
    Arguments,
    Callee,
    Suffix,
    constructor_callee,
    extending,
    function_callee,
    result_type,
)
from consequent.semantics.bodies.calls import Application
from consequent.semantics.bodies.denotations import (
    Denotation,
    denote,
    instance_members,
    instance_of,
)
from consequent.semantics.bodies.implicit_scope import (
    Candidate,
    implicit_scope,
    lexical_levels,
    library_extensions,
)
from consequent.semantics.bodies.overloads import most_specific, takes_all
from consequent.semantics.bodies.primitives import has_member
from consequent.semantics.declarations import IMPLICITS
from consequent.semantics.inheritance import definitions
from consequent.semantics.notes import Located, Rejected, error, unsupported
from consequent.semantics.problems import Severity
from consequent.semantics.signatures import Signature
from consequent.semantics.symbols import ClassSymbol, Field, FunctionSymbol, Meaning, Symbol
from consequent.semantics.typed import Convert, Expr
from consequent.semantics.types import (
    ANY,
    ERROR,
    INT,
    LONG,
    SHORT,
    UNIT,
    BuiltinType,
    ClassType,
    Type,
    is_number,
    peek,
    show,
    widens,
)
from consequent.syntax import tree

# Scala stops a search that diverges. We stop any that needs implicits for implicits this often.
_MAX_DEPTH = 6


@record
class _Offer:
    """A candidate, ready to be tried."""

    candidate: Candidate
    denotation: Typed | Callee

    @property
    def signature(self) -> Signature:
        if isinstance(self.denotation, Callee):
            return self.denotation.signature
        return Signature((), (), None, (), self.denotation.expr.type)

    @property
    def converted(self) -> Type | None:
        """The type that it converts, if it is a conversion."""
        lists = self.signature.lists
        is_conversion = lists and not lists[0].implicit and len(lists[0].params) == 1
        return lists[0].params[0].type if is_conversion else None


def find_implicit(body: Body, expected: Type, at: Located) -> Expr:
    def attempt(offer: _Offer) -> Expr | None:
        if not all(params.implicit for params in offer.signature.lists):
            return None
        value = _apply(body, offer, (), expected, at)
        return value if value and body.unknowns.fits(value.type, expected) else None

    if peek(expected) is ERROR:
        raise Rejected
    if body.implicit_depth >= _MAX_DEPTH:
        raise unsupported(at, f"an implicit search that is more than {_MAX_DEPTH} levels deep")
    found = _search(body, [expected], attempt, at)
    if found is None:
        missing = error(at, f"expected an implicit `{show(expected)}` in scope, found none")
        raise NoImplicit(missing.fault)
    return found


def find_conversion(body: Body, value: Expr, expected: Type, at: Located) -> Expr | None:
    def fits(converted: Expr) -> bool:
        return body.unknowns.fits(converted.type, expected)

    return _convert(body, value, expected, fits, at)


def convert_for_member(body: Body, value: Expr, name: tree.Name, at: Located) -> Expr | None:
    """The value under the conversion whose result has the member."""

    def has_it(converted: Expr) -> bool:
        type_ = peek(converted.type)
        return has_member(body, type_, name.text) or bool(
            definitions(body.classes_of(type_), name.text, body.notes)
        )

    return _convert(body, value, None, has_it, at)


def _convert(
    body: Body, value: Expr, expected: Type | None, works: Callable[[Expr], bool], at: Located
) -> Expr | None:
    def attempt(offer: _Offer) -> Expr | None:
        source = offer.converted
        if source is None or not takes_all(body, offer.signature, source, value.type):
            return None
        arguments = Arguments(at.start, at.end, (Argument(typed(value, at)),))
        converted = _apply(body, offer, [arguments], expected, at)
        return converted if converted and works(converted) else None

    body.notes.names.add(IMPLICITS)
    if body.implicit_depth or not body.names.has_extensions:  # conversions are never chained
        return None
    found = _search(body, [value.type, expected or ANY], attempt, at)
    wider = next((it for it in (SHORT, INT, LONG) if widens(peek(value.type), it)), None)
    if not found and wider and _convert(body, Convert(at, wider, value), expected, works, at):
        raise unsupported(at, "an implicit conversion of a number that must be widened first")
    return found


def _search(
    body: Body, types: list[Type], attempt: Callable[[_Offer], Expr | None], at: Located
) -> Expr | None:
    def works(offer: _Offer) -> bool:
        with body.trial():
            return attempt(offer) is not None

    def working(candidates: list[Candidate]) -> list[_Offer]:
        offers = (_offer(body, candidate, types, at) for candidate in candidates)
        return [offer for offer in offers if offer is not None and works(offer)]

    body.implicit_depth += 1
    try:
        levels = map(working, lexical_levels(body, None))
        offers = next(filter(None, levels), None) or working(implicit_scope(body, types, None))
        if not offers:
            return None
        if all(_is_local(it, by_import=True) for it in offers):
            # An import in a body shares the level of the locals around it, in the same `def`.
            known, outer = [it.candidate.meaning for it in offers], next(filter(None, levels), ())
            offers += (it for it in outer if _is_local(it) and it.candidate.meaning not in known)
        for one, other in combinations((it.candidate for it in offers), 2):
            if one.name == other.name and one.scope is not other.scope:
                raise _namesakes(at, one.name)
        is_as_good = partial(_is_as_specific, body, at)
        best = most_specific(body, offers, is_as_good, lambda offer: offer.candidate.owner)
        if len(best) > 1:  # Scala prefers one that needs no implicit arguments
            best = [it for it in best if not any(p.implicit for p in it.signature.lists)] or best
        if len(best) > 1:
            first, second = (offer.candidate.name for offer in best[:2])
            if first == second:
                raise _namesakes(at, first)
            raise error(at, f"both `{first}` and `{second}` are an implicit value here")
        return attempt(best[0])
    finally:
        body.implicit_depth -= 1


def _namesakes(at: Located, name: str) -> Rejected:
    """Scala may let one hide the other, whichever is the more specific."""
    return unsupported(at, f"choosing between two implicit values named `{name}`")


def _is_local(offer: _Offer, by_import: bool = False) -> bool:
    scope = offer.candidate.scope
    if scope is None or (by_import and scope.imported is None):
        return False
    return scope.level.owner is None and scope.level.package is None


def _offer(body: Body, candidate: Candidate, types: list[Type], at: Located) -> _Offer | None:
    name, meaning = tree.Name(at.start, at.start, candidate.name), candidate.meaning
    if isinstance(meaning, FunctionSymbol) and meaning is body.symbol and not _is_typed(meaning):
        return None
    try:
        if isinstance(meaning, ClassSymbol):
            found: Denotation = [constructor_callee(body, meaning, name)] if meaning.is_case else []
        elif candidate.instance is not None and isinstance(meaning, FunctionSymbol | Field):
            this = instance_of(body, candidate.instance, name)
            found = instance_members(body, [meaning], this, name, name)
        else:
            found = denote(body, [meaning], name, name)
    except Rejected as rejection:
        if rejection.fault and _may_give(body, meaning, types):  # Scala might have chosen it
            raise unsupported(
                at, f"a search that may find the implicit `{candidate.name}`"
            ) from None
        return None
    if isinstance(found, Typed):
        return _Offer(candidate, found)
    return _Offer(candidate, found[0]) if isinstance(found, list) and found else None


def _is_typed(symbol: FunctionSymbol) -> bool:
    match symbol.member.node:
        case tree.FunctionDef(result=None) | tree.ValDef(type=None):
            return False
    return True


def _may_give(body: Body, unread: Meaning, types: list[Type]) -> bool:
    """Whether a definition that we cannot use may be what is sought, by the names in its text."""
    if not isinstance(unread, Symbol):
        return False
    heads = (peek(type_) for type_ in types if type_ is not ANY)
    return all(
        show(head).partition("[")[0] in unread.member.text
        or not isinstance(head, BuiltinType | ClassType)
        for head in heads
    )


def _apply(
    body: Body, offer: _Offer, suffixes: Sequence[Suffix], expected: Type | None, at: Located
) -> Expr | None:
    """The offer's value. It is None if its own implicit arguments cannot be found."""
    if isinstance(callee := offer.denotation, Typed):
        return callee.expr
    call = Application(body, callee, at.start)
    call.accepts_receiver()
    result = callee.signature.result
    if expected and result and not body.unknowns.fits(call.instance(result), expected, True):
        return None
    try:
        return call.run(suffixes, expected)[0]
    except Rejected as rejection:
        if rejection.fault is not None and rejection.fault.severity is Severity.UNSUPPORTED:
            raise
        return None


def _is_as_specific(body: Body, at: Located, offer: _Offer, other: _Offer) -> bool:
    """Conversions compare by what they take, and values by their types."""

    def compared(it: _Offer) -> Type:
        if isinstance(it.denotation, Typed):
            return it.denotation.expr.type
        return it.converted or result_type(body, it.denotation)

    own, theirs = compared(offer), compared(other)
    if isinstance(own, ClassType) and isinstance(theirs, ClassType) and not offer.converted:
        variances = body.types.class_params(body.hierarchy.symbol_of(own), body.notes).variances
        if "-" in variances and own != theirs:
            raise unsupported(at, "ranking implicit values of a contravariant type")
    return takes_all(body, other.signature, theirs, own)


def extension_member(body: Body, receiver: Expr, name: tree.Name) -> list[Callee]:
    """The extension methods, or the methods of an implicit class, that `receiver.name` may call."""
    levels = list(lexical_levels(body, name.text))
    # The nearest extension methods go before every conversion, and hide those further out.
    methods = [[it for it in level if isinstance(it.meaning, FunctionSymbol)] for level in levels]
    nearest = next(filter(None, methods), [])
    defined = [it for level in methods for it in level if it.scope and not it.scope.imported]
    if defined and any(it.scope and it.scope.imported for it in nearest):
        raise unsupported(name, f"an extension `{name.text}` that is both defined and imported")
    found = _accepting(body, nearest, receiver, name)
    if not found and nearest:
        found = _accepting(body, nearest, receiver, name, converts=True)
    for level in levels:
        wrappers = [it for it in level if isinstance(it.meaning, ClassSymbol)]
        found = found or _accepting(body, wrappers, receiver, name)
    found = (
        found
        or _of_given(
            body, [it for level in lexical_levels(body, None) for it in level], receiver, name
        )
        or _accepting(body, implicit_scope(body, [receiver.type], name.text), receiver, name)
        or _of_given(body, implicit_scope(body, [receiver.type], None), receiver, name)
        or _accepting(body, library_extensions(body, name.text), receiver, name)
    )
    if not found and is_number(peek(receiver.type)):
        wrappers = [it for level in levels for it in level if isinstance(it.meaning, ClassSymbol)]
        if _accepting(body, wrappers, receiver, name, converts=True):
            raise unsupported(name, "an implicit class of a wider type of number")
    return found


def _of_given(
    body: Body, candidates: list[Candidate], receiver: Expr, name: tree.Name
) -> list[Callee]:
    """The extension methods that an implicit value has as members."""
    methods: dict[FunctionSymbol, None] = {}
    for candidate in candidates if body.names.is_redefined(name.text, body.notes) else ():
        try:
            with body.trial():
                offer = _offer(body, candidate, [ANY], name)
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
        call, mark = Application(body, unbound, name.start), body.unknowns.mark()
        wanted = call.instance(body.hierarchy.this_type(method.owner, body.notes))
        with suppress(NoImplicit):
            if call.accepts_receiver():
                return [replace(unbound, instance=find_implicit(body, wanted, name))]
        body.unknowns.undo(mark)
    return []


def _may_have_extension(body: Body, unread: Meaning, name: str) -> bool:
    """Whether a definition that we cannot use names a class that has this extension method."""
    files = (it for it in body.names.files.values() if not it.is_library and name in it.text)
    members = (it for file in files for it in file.symbols.by_key.values() if it.name.text == name)
    owners = (it.receiver for it in members if isinstance(it, FunctionSymbol) and it.is_extension)
    return isinstance(unread, Symbol) and any(
        it and it.shown_name in unread.member.text for it in owners
    )


def _accepting(
    body: Body, candidates: list[Candidate], receiver: Expr, name: tree.Name, converts: bool = False
) -> list[Callee]:
    """The candidates' methods that take the receiver; of them, those that take least else."""

    def accepts(callee: Callee) -> bool:
        with body.trial():
            call, count = Application(body, callee, 0), len(body.notes.faults)
            if not converts or callee.signature.receiver is None:
                return call.accepts_receiver()
            body.coerce(receiver, wanted := call.instance(callee.signature.receiver), name)
            return len(body.notes.faults) == count and wanted != UNIT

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
