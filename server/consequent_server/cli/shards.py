"""Divides declarations among the shards of a run, so that each has about as much to solve.

The division follows from the program alone. It never looks at a cache or a clock, so shards on
different machines agree on it.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from consequent.frontend.analysis import Analysis, Declaration
from consequent.ir.expressions import walk
from consequent.ir.graphs import strong_components
from consequent.ir.program import Function, Program
from consequent.ir.references import callees
from consequent.vcgen.checks import requirements

# What an obligation costs besides the function that it is in, in nodes of the core language.
_NODES_PER_OBLIGATION = 40

# A shard may get this much more than an even share of the declarations' own costs, if that keeps
# a declaration with those that it calls.
_TOLERANCE = 0.05


class Task(NamedTuple):
    """A declaration to divide. A shard that reports it also solves all that it calls."""

    cost: int
    callees: tuple[int, ...] = ()  # their positions among the tasks


def tasks_of(declarations: Sequence[tuple[Analysis, Declaration]]) -> list[Task]:
    positions = {
        (analysis.path, name): position
        for position, (analysis, declaration) in enumerate(declarations)
        for name in declaration.functions
    }
    tasks = []
    for analysis, declaration in declarations:
        program = analysis.program
        functions = [program.functions[name] for name in declaration.functions]
        called = dict.fromkeys(name for it in functions for name in callees(program, it))
        found = (positions.get((analysis.sources[name].span.path, name)) for name in called)
        cost = 1 + sum(_cost(program, function) for function in functions)
        tasks.append(Task(cost, tuple(it for it in found if it is not None)))
    return tasks


def _cost(program: Program, function: Function) -> int:
    """An estimate: each obligation is stated by running the function up to its check."""
    nodes = sum(1 for _ in walk(*function.expressions()))
    return len(requirements(program, function, ())) * (_NODES_PER_OBLIGATION + nodes)


def divide(tasks: Sequence[Task], count: int) -> list[int]:
    """The shard of each task, counted from 0.

    The dearest go first. Each goes to the shard that then has the least to solve, callees included,
    among those whose own tasks stay within an even share.
    """
    needs, costs = _needs(tasks), _CostOfSet([task.cost for task in tasks])
    share = (1 + _TOLERANCE) * sum(task.cost for task in tasks) / count
    used = range(min(count, len(tasks)))
    own, solved, shards = [0] * len(used), [0] * len(used), [0] * len(tasks)
    for position in sorted(range(len(tasks)), key=lambda it: (-tasks[it].cost, it)):
        cost, needed = tasks[position].cost, needs[position]
        with_room = [it for it in used if own[it] + cost <= share]
        if with_room:
            shard = min(with_room, key=lambda it: (costs.of(solved[it] | needed), own[it]))
        else:
            shard = min(used, key=own.__getitem__)
        shards[position] = shard
        own[shard] += cost
        solved[shard] |= needed
    return shards


def _needs(tasks: Sequence[Task]) -> Mapping[int, int]:
    """For each task, the set of those that are solved for it, as a bit mask."""
    needs: dict[int, int] = {}
    for component in strong_components(range(len(tasks)), lambda it: tasks[it].callees):
        mask = 0
        for position in component:
            mask |= 1 << position
            for callee in tasks[position].callees:
                mask |= needs.get(callee, 0)
        needs.update(dict.fromkeys(component, mask))
    return needs


class _CostOfSet:
    """Adds up the costs in a bit mask, a binary digit of all the costs at a time."""

    def __init__(self, costs: Sequence[int]) -> None:
        self._digits = [
            sum((cost >> digit & 1) << position for position, cost in enumerate(costs))
            for digit in range(max(costs, default=0).bit_length())
        ]

    def of(self, mask: int) -> int:
        return sum((mask & it).bit_count() << digit for digit, it in enumerate(self._digits))
