"""The lowering passes, in their order. `emission` turns what they leave into core functions."""

from __future__ import annotations

from collections.abc import Callable
from itertools import takewhile

from consequent.lowering.context import Context
from consequent.lowering.passes import (
    assertions,
    choices,
    closures,
    contracts,
    dispatch,
    forced_values,
    ghost_blocks,
    initialisers,
    lazy_values,
    library,
    operators,
    patterns,
    proofs,
    returns,
    state,
    unfolding,
    wrapping,
)
from consequent.records import record
from consequent.semantics import specs, typed
from consequent.semantics.state import Return
from consequent.semantics.traversal import walk
from consequent.semantics.typed import Member, Node


@record
class Pass:
    """One lowering pass, under the name that `explain --dump` takes."""

    name: str
    run: Callable[[Member, Context], Member]
    handles: tuple[type[Node], ...]  # it is skipped if the tree has none of these


PASSES = (
    Pass("wrapping", wrapping.run, (typed.Operation,)),
    Pass("proofs", proofs.run, (specs.Because, specs.Equations, specs.Passes)),
    Pass("super-calls", dispatch.resolve_super_calls, (typed.SuperCall,)),
    Pass("initialisers", initialisers.run, (typed.New,)),
    Pass("patterns", patterns.run, (typed.Match, typed.PatternDef, typed.InstanceTest, typed.Cast)),
    Pass("forced-values", forced_values.run, (typed.LocalDef,)),
    Pass("state", state.run, (typed.Member,)),
    Pass("ghost-blocks", ghost_blocks.run, (specs.Ghost,)),
    Pass("returns", returns.run, (Return,)),
    Pass("library", library.run, (typed.Call, typed.Collection)),
    Pass("operators", operators.run, (typed.Operation, typed.Convert)),
    Pass("unfolding", unfolding.run, (specs.Unfold,)),
    Pass("assertions", assertions.run, (specs.Assertion, specs.Decreases, specs.Unreachable)),
    Pass("choices", choices.run, (specs.Hole,)),
    Pass("lazy-values", lazy_values.run, (typed.LocalDef,)),
    Pass("closures", closures.run, (typed.LocalDef,)),
    Pass("contracts", contracts.run, (typed.Member,)),
    Pass("local-claims", contracts.check_local_claims, (specs.Ensuring,)),
    Pass("parent-arguments", initialisers.run_parent_arguments, (typed.New,)),
    Pass("dispatch", dispatch.run, (typed.Member,)),
)

# Is given the name of each stage and the tree after it. The first stage is `TYPED`.
Observer = Callable[[str, Member], None]
TYPED = "typed"


def run_passes(
    member: Member, context: Context, observe: Observer | None = None, until: str = ""
) -> Member:
    """Runs them all, or those before the one named `until`."""
    kinds = _survey(member, context)
    if observe is not None:
        observe(TYPED, member)
    for step in takewhile(lambda it: it.name != until, PASSES):
        if not kinds.isdisjoint(step.handles):
            before, member = member, step.run(member, context)
            kinds = kinds if member is before else _survey(member, context)
        if observe is not None:
            observe(step.name, member)
    return member


def _survey(member: Member, context: Context) -> set[type]:
    """Lists the tree's nodes in the context, and gives their classes."""
    context.nodes = walk(member)
    return {base for kind in set(map(type, context.nodes)) for base in kind.__mro__}
