"""Which variables and local functions an expression needs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from consequent.ir.expressions import (
    Block,
    Call,
    Define,
    Expr,
    Fail,
    Forall,
    Lambda,
    Let,
    Step,
    Var,
    step_children,
    walk,
)
from consequent.ir.graphs import reachable
from consequent.semantics.drafts import Draft, Drafts, local_number


class Mentions:
    def __init__(self, roots: Iterable[Expr]) -> None:
        self.variables: set[int] = set()
        self.bound: set[int] = set()
        self.functions: set[int] = set()
        for node in walk(*roots):
            if isinstance(node, Var):
                self.variables.add(node.index)
            elif isinstance(node, Call):
                self._mention(node.function)
            elif isinstance(node, Fail) and node.subject is not None:
                self.variables.add(node.subject.index)
            elif isinstance(node, Lambda | Forall):
                self.bound.update(param.index for param in node.params)
            elif isinstance(node, Block):
                for step in node.steps:
                    if isinstance(step, Let):
                        self.bound.add(step.variable.index)
                    elif isinstance(step, Define):
                        self._mention(step.function)

    def _mention(self, function: str) -> None:
        if (number := local_number(function)) is not None:
            self.functions.add(number)


class Captures:
    def __init__(self, drafts: Drafts) -> None:
        self._mentions = [_mentions_of(draft) for draft in drafts.local]
        self._captured = [found.variables - found.bound for found in self._mentions]
        changed = True
        while changed:
            changed = False
            for captured, found in zip(self._captured, self._mentions, strict=True):
                count = len(captured)
                for callee in found.functions:
                    captured |= self._captured[callee] - found.bound
                changed |= len(captured) > count

    def of(self, number: int) -> list[int]:
        return sorted(self._captured[number])

    def needed(
        self, steps: Sequence[Step], roots: Sequence[Expr], keep_from: int | None = None
    ) -> list[Step]:
        """The `val`s and `def`s that the roots need, and all else from `keep_from` on."""
        if not steps:
            return []
        variables: set[int] = set()
        functions: set[int] = set()

        def need(expressions: Iterable[Expr]) -> None:
            found = Mentions(expressions)
            variables.update(found.variables)
            for number in reachable(found.functions, lambda n: self._mentions[n].functions):
                functions.add(number)
                variables.update(self._captured[number])

        need(roots)
        kept: list[Step] = []
        for position, step in reversed(list(enumerate(steps))):
            if isinstance(step, Define):
                is_kept = local_number(step.function) in functions
            else:
                is_kept = keep_from is not None and position >= keep_from
                is_kept |= isinstance(step, Let) and step.variable.index in variables
            if is_kept:
                kept.append(step)
                need(step_children(step))
        return kept[::-1]


def _mentions_of(draft: Draft) -> Mentions:
    roots = [*draft.captured, *([] if draft.body is None else [draft.body])]
    found = Mentions(roots if draft.choice is None else [*roots, draft.choice[1]])
    found.bound.update(param.index for param in draft.params)
    if draft.choice is not None:
        found.bound.add(draft.choice[0].index)
    return found
