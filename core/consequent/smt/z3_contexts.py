"""Which queries share a Z3 context.

What a context has held can change Z3's choices, so a verdict would depend on the earlier queries
in it. But the queries on one budget always come in one order. They may share a context, which
costs more to make than most side queries do to answer.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from consequent import tuning
from consequent.ir.budget import Budget
from consequent.smt import z3_api as z3


class Z3Context:
    """It is deleted when all that hold it have released it. Its maker is the first of those."""

    def __init__(self) -> None:
        self.handle = z3.new_context()
        self.resources_used = 0  # as Z3 had counted them after the last question
        self._holders = 1

    def hold(self) -> Z3Context:
        self._holders += 1
        return self

    def release(self) -> None:
        self._holders -= 1
        if not self._holders:
            z3.del_context(self.handle)


class _Shared:
    """A context for one query after another, which is replaced before it grows too large."""

    def __init__(self) -> None:
        self._context: Z3Context | None = None
        self._uses_left = 0

    def hold(self) -> Z3Context:
        if self._context is None or not self._uses_left:
            self.release()
            self._context, self._uses_left = Z3Context(), tuning.QUERIES_PER_Z3_CONTEXT
        self._uses_left -= 1
        return self._context.hold()

    def release(self) -> None:
        context, self._context = self._context, None
        if context is not None:
            context.release()


@contextmanager
def sharing_z3(budget: Budget) -> Iterator[Budget]:
    """In this block, the queries on the budget and on its portions share a context."""
    if _Shared in budget.attached:
        yield budget
        return
    shared = budget.attached[_Shared] = _Shared()
    try:
        yield budget
    finally:
        del budget.attached[_Shared]
        shared.release()


def context_for(budget: Budget | None) -> Z3Context:
    """The budget's shared context, or else a new one. The caller must release it."""
    shared = None if budget is None else budget.attached.get(_Shared)
    return shared.hold() if isinstance(shared, _Shared) else Z3Context()
