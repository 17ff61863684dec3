"""The messages that refuse code whose aliases cannot be followed."""

from __future__ import annotations

from consequent.lowering.context import Context
from consequent.lowering.state.places import Root
from consequent.records import record
from consequent.semantics.notes import Fault, Located, Rejected
from consequent.semantics.problems import Severity

_MAX_QUOTE = 40  # characters of source that a message repeats


@record
class Conflict:
    """Why a root is out of date: `write` changed an object that it shares since `shared_at`."""

    written: Root
    write: Located
    shared_at: Located


def quote(context: Context, at: Located) -> str:
    """The source at this place. Positions are relative to the member, so no line is given."""
    text = " ".join(context.body.symbol.member.text[at.start : at.end].split())
    return f"`{text if len(text) <= _MAX_QUOTE else text[:_MAX_QUOTE].rstrip() + '…'}`"


def name_of(context: Context, root: Root) -> str:
    return f"`{root.name}`" if root.name else quote(context, root.origin)


def refusal(at: Located, message: str) -> Rejected:
    return Rejected(Fault(Severity.UNSUPPORTED, at.start, at.end, message))


def out_of_date(context: Context, root: Root, conflict: Conflict, at: Located) -> Rejected:
    name, other = name_of(context, root), name_of(context, conflict.written)
    since, write = quote(context, conflict.shared_at), quote(context, conflict.write)
    if root is conflict.written:
        shares = f"{name} may hold the same mutable value twice"
    else:
        shares = f"{name} and {other} may share a mutable value"
    return refusal(
        conflict.write,
        f"{shares} because of {since}; changing it in {write} is not supported while {name} is "
        f"still needed, in {quote(context, at)}",
    )


def passed_twice(context: Context, first: Located, second: Located, call: Located) -> Rejected:
    one, other = quote(context, first), quote(context, second)
    shares = (
        f"{one} may hold the same mutable value twice"
        if first is second
        else f"the arguments {one} and {other} may share a mutable value"
    )
    return refusal(call, f"{shares}; passing that to a function that changes it is not supported")


def captured(context: Context, name: str | None, function: Located, write: Located) -> Rejected:
    what = f"`{name}`" if name else "a value"
    return refusal(
        write,
        f"changing {what} in {quote(context, write)} is not supported, because the function value "
        f"of {quote(context, function)} refers to it",
    )
