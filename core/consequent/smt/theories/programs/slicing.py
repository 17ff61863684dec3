"""Slicing a block: the steps that compute its value, and those that only help to verify it.

In a proof-laden function most steps are lemma calls and assertions. A caller seldom needs them.
"""

from __future__ import annotations

from consequent.ir.expressions import Block, Call, Define, Let, Step, Var, step_children, walk
from consequent.records import record


@record
class Slice:
    """A block's steps, in two parts."""

    block: Block
    needed: tuple[Step, ...]
    proof_steps: tuple[Step, ...]  # nothing that is needed depends on them


def slice_of(block: Block) -> Slice:
    """Slices a block on its result. A step without a call is too cheap to leave out."""
    used = {node.index for node in walk(block.result) if isinstance(node, Var)}
    needed: list[Step] = []
    proof_steps: list[Step] = []
    for step in reversed(block.steps):
        if isinstance(step, Define):
            continue
        nodes = list(walk(*step_children(step)))
        is_used = isinstance(step, Let) and step.variable.index in used
        if is_used or not any(isinstance(node, Call) for node in nodes):
            needed.append(step)
            used.update(node.index for node in nodes if isinstance(node, Var))
        else:
            proof_steps.append(step)
    return Slice(block, tuple(reversed(needed)), tuple(reversed(proof_steps)))
