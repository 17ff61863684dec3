"""A proof of an instance's laws that would rest on those very laws.

Other code is proved for instances that obey their laws: see `Program.covered_by_unseen`. So the
check of an instance must not hand it to code whose own checks may have been proved in that way.
"""

from __future__ import annotations

from consequent.frontend.initialisation import UnfinishedInstance
from consequent.frontend.linking import Linker
from consequent.ir.expressions import Construct, walk
from consequent.ir.graphs import reachable
from consequent.ir.program import Function, Program
from consequent.ir.references import callees, declared_parts
from consequent.ir.sorts import Kind, Sort
from consequent.vcgen.checks import has_checks


def assumes_laws(linker: Linker, check: Function) -> str | None:
    """A function that may get the instance that is being checked, and take its laws for granted."""
    program, this = linker.program, check.params[0].sort
    (case,) = program.constructors(this)
    if check.broken or not (case.has_open_parents and (case.is_anonymous or case.type_args)):
        return None
    reached = reachable([check.name], lambda name: callees(program, program.functions[name]))
    nodes = (node for name in reached for node in walk(*program.functions[name].expressions()))
    builds_more = any(isinstance(it, Construct) and it.sort.name == this.name for it in nodes)
    flow = UnfinishedInstance(linker, has_this=not builds_more)
    for name in flow.functions_from(check.name):
        function = program.functions[name]
        if function is check or function.dispatches or function.body is None:
            continue
        sorts = [param.sort for param in function.params]
        if not flow.follows_this:
            sorts += [it for sort in sorts for it in declared_parts(program, sort)]
        if any(_covers(program, sort, case.name) for sort in sorts) and (
            function.postconditions or has_checks(program, *function.expressions())
        ):
            return name
    return None


def _covers(program: Program, sort: Sort, case: str) -> bool:
    return sort.kind is Kind.DATA and case in program.covered_by_unseen(sort)
