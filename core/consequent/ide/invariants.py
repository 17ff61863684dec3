"""The inferred loop invariants that some proofs need, in the user's names."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from consequent.ide.scala import Printer, fresh_name
from consequent.ide.vocabulary import Vocabulary
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.expressions import Expr, Op, Var, walk
from consequent.ir.formulas import NOWHERE, apply
from consequent.ir.rewriting import bottom_up
from consequent.ir.runs import Place
from consequent.ir.sorts import INT, Kind
from consequent.records import record
from consequent.vcgen.obligation import Obligation


@record
class InferredInvariant:
    """Its `conjuncts` are over the loop's parameters, and over the variables in `captures`."""

    keyword: Place  # of the loop
    conjuncts: tuple[Expr, ...]
    sources: tuple[str, ...]  # each conjunct as Scala that can stand beside `&&`
    captures: tuple[tuple[Var, Var], ...]  # each with the variable outside that it stands for


def inferred_invariants(
    obligations: Sequence[Obligation], vocabulary: Vocabulary, seconds: float
) -> dict[str, InferredInvariant]:
    """For each loop that needs one. It asks the solver, so run it in a worker.

    There are none if the proofs need a conjunct that cannot be written in Scala.
    """
    from consequent.prover.decide import deep_recursion
    from consequent.prover.loops.indices import INDEX
    from consequent.prover.loops.needed import NeededInvariants

    with deep_recursion(), suppress(OutOfBudget):
        search = NeededInvariants(obligations, Budget(seconds))
        names: dict[str, dict[Expr, str]] = {}
        for loop in search.prover.nest.loops:
            outer = _names_in(vocabulary, loop.parent, loop.captured, names.get(loop.parent))
            own = _names_in(vocabulary, loop.name, loop.variables, None)
            # Where a variable has the name of what it started as, the name means the variable.
            for fixed, captured in zip(loop.fixed, loop.captured, strict=True):
                if captured in outer and outer[captured] not in own.values():
                    own[fixed] = outer[captured]
            for variable, start in zip(loop.variables, loop.starts, strict=True):
                if variable.sort.kind is Kind.ARRAY and variable in own and start not in own:
                    own[apply(Op.ARRAY_LENGTH, INT, start)] = f"{own[variable]}.length"
            names[loop.name] = own | {INDEX: fresh_name("k", own.values())}

        def source(loop: str, conjunct: Expr) -> str | None:
            return Printer(vocabulary, names[loop]).source(_readable(conjunct), beside="&&")

        needed = search.among(lambda loop, conjunct: source(loop, conjunct) is not None) or {}
        return {
            loop.name: InferredInvariant(
                Place(loop.name, -1),
                tuple(needed[loop.name]),
                tuple(source(loop.name, it) or "" for it in needed[loop.name]),
                tuple(zip(loop.fixed, loop.captured, strict=True)),
            )
            for loop in search.prover.nest.loops
            if loop.name in needed
        }
    return {}


def _names_in(
    vocabulary: Vocabulary,
    function: str,
    variables: Sequence[Var],
    known: Mapping[Expr, str] | None,
) -> dict[Expr, str]:
    around = vocabulary.program.functions[function]
    own = {it.index for it in walk(*around.params, *around.expressions()) if isinstance(it, Var)}
    found: dict[Expr, str] = {}
    for it in variables:
        name = known.get(it) if known else None
        if name := name or (vocabulary.name(around, it) if it.index in own else None):
            found[it] = name
    return found


def _readable(conjunct: Expr) -> Expr:
    """With one site throughout, so that its parts equal the expressions that have names."""
    return bottom_up(conjunct, lambda it: replace(it, site=NOWHERE))
