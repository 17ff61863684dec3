"""Leaves the code of each `ghost { … }` in its place, once the `state` pass has looked at it."""

from __future__ import annotations

from consequent.lowering.context import Context
from consequent.semantics.specs import Ghost
from consequent.semantics.typed import Member


def run(member: Member, context: Context) -> Member:
    return context.rewrite(member, lambda it: it.code if isinstance(it, Ghost) else it)
