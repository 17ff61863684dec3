"""Telling the steps that compute a block's value from those that only help to verify it.

In a proof-laden function most steps are lemma calls and assertions. A caller seldom needs them.
"""

from __future__ import annotations

from dataclasses import dataclass

from consequent.ir.expressions import Block, Call, Define, Let, Step, Var, step_children, walk


@dataclass(frozen=True, slots=True)
class Split:
    block: Block
    needed: tuple[Step, ...]
    asides: tuple[Step, ...]  # nothing that is needed depends on them


def split(block: Block) -> Split:
    """A step without a call is too cheap to put aside."""
    used = {node.index for node in walk(block.result) if isinstance(node, Var)}
    needed: list[Step] = []
    asides: list[Step] = []
    for step in reversed(block.steps):
        if isinstance(step, Define):
            continue
        nodes = list(walk(*step_children(step)))
        is_used = isinstance(step, Let) and step.variable.index in used
        if is_used or not any(isinstance(node, Call) for node in nodes):
            needed.append(step)
            used.update(node.index for node in nodes if isinstance(node, Var))
        else:
            asides.append(step)
    return Split(block, tuple(reversed(needed)), tuple(reversed(asides)))
