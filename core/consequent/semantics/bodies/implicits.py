"""The search for implicit arguments and conversions, and how they rank.

The innermost nesting level with a candidate that works decides. Within it, the most specific wins.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import combinations

from consequent.records import record
from consequent.semantics.bodies.body import Body, NoImplicit
from consequent.semantics.bodies.callees import (
    Argument,
    Arguments,
    Callee,
    Suffix,
    constructor_callee,
    result_type,
)
from consequent.semantics.bodies.calls import Application
from consequent.semantics.bodies.constants import is_constant_number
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
)
from consequent.semantics.bodies.operands import TypedOperand, typed
from consequent.semantics.bodies.overloads import most_specific, takes_all
from consequent.semantics.bodies.primitives import has_member
from consequent.semantics.declarations import IMPLICITS
from consequent.semantics.inheritance import definitions
from consequent.semantics.notes import Located, Rejected, Use, error, unsupported
from consequent.semantics.problems import Severity
from consequent.semantics.signatures import Signature
from consequent.semantics.symbols import ClassSymbol, Field, FunctionSymbol, Meaning, Symbol
from consequent.semantics.typed import Convert, Expr, Invalid
from consequent.semantics.types import (
    ANY,
    ERROR,
    INT,
    LONG,
    SHORT,
    BuiltinType,
    ClassType,
    Type,
    bounds,
    peek,
    show,
    widens,
)
from consequent.semantics.variables import LocalFunction, LocalValue
from consequent.syntax import tree

# Scala stops a search that diverges. We stop any that needs implicits for implicits this often.
_MAX_DEPTH = 6


class _Ambiguous(Rejected):
    """A search has found two values, of which neither is the better."""


@record
class TypedCandidate:
    """A candidate, ready to be tried."""

    candidate: Candidate
    denotation: TypedOperand | Callee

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
    def attempt(offer: TypedCandidate) -> Expr | None:
        if not all(params.implicit for params in offer.signature.lists):
            return None
        value = _apply(body, offer, (), expected, at)
        return value if value and body.inference.fits(value.type, expected) else None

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
        return body.inference.fits(converted.type, expected)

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
    def attempt(offer: TypedCandidate) -> Expr | None:
        source = offer.converted
        if source is None:
            return None
        is_exact = takes_all(body, offer.signature, source, value.type)
        if not (is_exact or (bounds(source) and is_constant_number(value))):
            return None
        argument = value if is_exact else Convert(at, source, value)
        arguments = Arguments(at.start, at.end, (Argument(typed(argument, at)),))
        converted = _apply(body, offer, [arguments], expected, at)
        if not (converted and works(converted)):
            return None
        (exact if is_exact else adapted).append(offer.candidate)
        return converted if is_exact else None

    exact: list[Candidate] = []  # the last is the chosen one
    adapted: list[Candidate] = []  # those that take the constant as another type of number
    body.notes.names.add(IMPLICITS)
    if body.implicit_depth or not body.names.has_extensions:  # conversions are never chained
        return None
    found = _search(body, [value.type, expected or ANY], attempt, at)
    if found and any(it.scope is not exact[-1].scope for it in adapted):  # Scala takes the nearer
        raise unsupported(at, "choosing between implicit conversions of a constant")
    wider = next((it for it in (SHORT, INT, LONG) if widens(peek(value.type), it)), None)
    if not found and wider and _convert(body, Convert(at, wider, value), expected, works, at):
        raise unsupported(at, "an implicit conversion of a number that must be widened first")
    return found


def _search(
    body: Body, types: list[Type], attempt: Callable[[TypedCandidate], Expr | None], at: Located
) -> Expr | None:
    def works(offer: TypedCandidate) -> bool:
        with body.speculate():
            try:
                return attempt(offer) is not None
            except _Ambiguous:  # in its own arguments, which ends the search unless it is outranked
                return True

    def working(candidates: list[Candidate]) -> list[TypedCandidate]:
        offers = (typed_candidate(body, candidate, types, at) for candidate in candidates)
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
        beats = partial(_beats, body, at)
        best = [it for it in offers if not any(beats(other, it) for other in offers)]
        if len(best) < 2 and not (
            best and all(it is best[0] or beats(best[0], it) for it in offers)
        ):
            # Then Scala's choice depends on the order in which it meets them.
            raise unsupported(at, "choosing between implicit values of which none beats all others")
        if len(best) > 1:
            first, second = (offer.candidate.name for offer in best[:2])
            if first == second:
                raise _namesakes(at, first)
            message = f"both `{first}` and `{second}` are an implicit value here"
            raise _Ambiguous(error(at, message).fault)
        _note_use(body, best[0].candidate, at)
        return attempt(best[0])
    finally:
        body.implicit_depth -= 1


def _beats(body: Body, at: Located, one: TypedCandidate, other: TypedCandidate) -> bool:
    """Whether Scala prefers the first. In a tie, that is one that needs no implicit arguments."""
    if one is other:
        return False
    is_as_good = partial(_is_as_specific, body, at)
    best = most_specific(body, [one, other], is_as_good, lambda it: it.candidate.owner)
    if len(best) == 1:
        return best[0] is one
    needs_context = [any(it.implicit for it in each.signature.lists) for each in (one, other)]
    return needs_context == [False, True]


def _note_use(body: Body, chosen: Candidate, at: Located) -> None:
    """A local definition holds in all of its block, but may not be used before its line."""
    meaning = chosen.meaning
    if isinstance(meaning, LocalFunction):
        body.implicit_uses.append(Use(at.start, at.end, meaning.reference))
    elif isinstance(meaning, LocalValue) and meaning.variable is None:
        raise error(at, f"the implicit `{chosen.name}` is used before it is defined")


def _namesakes(at: Located, name: str) -> Rejected:
    """Scala may let one hide the other, whichever is the more specific."""
    return unsupported(at, f"choosing between two implicit values named `{name}`")


def _is_local(offer: TypedCandidate, by_import: bool = False) -> bool:
    scope = offer.candidate.scope
    if scope is None or (by_import and scope.imported is None):
        return False
    return scope.level.owner is None and scope.level.package is None


def typed_candidate(
    body: Body, candidate: Candidate, types: list[Type], at: Located
) -> TypedCandidate | None:
    name, meaning = tree.Name(at.start, at.start, candidate.name), candidate.meaning
    if isinstance(meaning, FunctionSymbol) and meaning is body.symbol and not _is_typed(meaning):
        return None
    if isinstance(meaning, LocalValue) and meaning.variable is None:
        if meaning.written_type is not None:
            return TypedCandidate(candidate, typed(Invalid(at, meaning.written_type), at))
        if len(types) == 1:  # a value is sought, not a conversion
            raise unsupported(at, f"an implicit search before `{name.text}` has got its type")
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
    if isinstance(found, TypedOperand):
        return TypedCandidate(candidate, found)
    return TypedCandidate(candidate, found[0]) if isinstance(found, list) and found else None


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
    body: Body,
    offer: TypedCandidate,
    suffixes: Sequence[Suffix],
    expected: Type | None,
    at: Located,
) -> Expr | None:
    """The offer's value. It is None if its own implicit arguments cannot be found."""
    if isinstance(callee := offer.denotation, TypedOperand):
        return callee.expr
    call = Application(body, callee, at.start)
    call.accepts_receiver()
    result = callee.signature.result
    if expected and result and not body.inference.fits(call.instance(result), expected, True):
        return None
    try:
        return call.run(suffixes, expected)[0]
    except Rejected as rejection:
        is_unsupported = rejection.fault and rejection.fault.severity is Severity.UNSUPPORTED
        if is_unsupported or isinstance(rejection, _Ambiguous):
            raise
        return None


def _is_as_specific(body: Body, at: Located, offer: TypedCandidate, other: TypedCandidate) -> bool:
    """Conversions compare by what they take, and values by their types."""

    def compared(it: TypedCandidate) -> Type:
        if isinstance(it.denotation, TypedOperand):
            return it.denotation.expr.type
        return it.converted or result_type(body, it.denotation)

    own, theirs = compared(offer), compared(other)
    if isinstance(own, ClassType) and isinstance(theirs, ClassType) and not offer.converted:
        variances = body.types.class_params(body.hierarchy.symbol_of(own), body.notes).variances
        if "-" in variances and own != theirs:
            raise unsupported(at, "ranking implicit values of a contravariant type")
    return takes_all(body, other.signature, theirs, own)
