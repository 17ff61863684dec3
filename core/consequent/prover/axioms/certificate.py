"""Running the instances of local axioms on a counterexample's own values.

This does not trust the solver's model: if it passes, and the axioms are local, there are functions
that satisfy the axioms and return what the run was given.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

from consequent.interpreter import Failed, GaveUp, Interpreter, Rejected, Returned
from consequent.interpreter.shrinking import Results
from consequent.ir.budget import Budget
from consequent.ir.program import Function, Program
from consequent.ir.runs import UninterpretedCall
from consequent.ir.sorts import Sort, substitute, type_variable
from consequent.ir.values import Value
from consequent.prover.axioms.groups import Group, clauses_in
from consequent.prover.axioms.locality import Locality
from consequent.smt.theories.axioms.clauses import Clause
from consequent.smt.theories.axioms.templates import TemplateBuilder
from consequent.smt.theories.axioms.triggers import ClauseTrigger, trigger_of, unify


class Lookups(Results):
    """The results of calls, and a record of which were asked for."""

    def __init__(self, results: Results) -> None:
        self._results = results
        self.asked: dict[UninterpretedCall, None] = {}

    def __getitem__(self, call: UninterpretedCall) -> Value:
        self.asked[call] = None
        return self._results[call]

    def __iter__(self) -> Iterator[UninterpretedCall]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)


class Certifier:
    def __init__(self, group: Group, locality: Locality, budget: Budget) -> None:
        self._group = group
        self._locality = locality
        self._budget = budget
        self._builder = TemplateBuilder(
            group.program, budget, overflow_checks=group.overflow_checks
        )
        self._triggers: dict[Clause, ClauseTrigger | None] = {}
        stated = (it for name in group.sources for it in clauses_in(group.program, name))
        # The interpreter itself checks the contract of each call.
        self._clauses = [clause for clause in stated if not clause.is_contract]
        runnable = {clause.name: _as_function(clause) for clause in self._clauses}
        self._interpreter = Interpreter(
            Program({**group.program.functions, **runnable}, group.program.data_types),
            axioms=[clause.source.name for clause in self._clauses],
            overflow_checks=group.overflow_checks,
        )

    def certifies(self, used: Results, known: Results, *, is_modelled: bool = True) -> bool:
        """`known` has the results that the instances at the `used` calls need.

        An instance that makes some other call of its function is not a local one. But unless the
        results come from a model of the instances, that is not taken for granted.
        """
        needed = dict(used)
        known = {**known, **used}
        for clause in self._clauses:
            is_ground = not clause.params and clause.name not in self._locality.constrained
            types = tuple(map(type_variable, clause.source.type_params))
            if is_ground and not self._holds(clause.name, (), types, needed, known):
                return False
        for call in self._locality.overlap:
            if not self._holds(call.function, call.args, (), needed, known, is_claim=False):
                return False
        for function in self._locality.chain:
            calls = [call for call in needed if call.function == function]
            # Only the instances among these calls count, so no other may be looked up.
            local = {it: v for it, v in known.items() if it.function != function or it in needed}
            partial = function if is_modelled else ""
            for clause in self._clauses:
                if self._locality.constrained.get(clause.name) == function:
                    for args, types in self._instances(clause, function, calls):
                        if not self._holds(clause.name, args, types, needed, local, partial):
                            return False
        return True

    def _instances(
        self, clause: Clause, function: str, calls: list[UninterpretedCall]
    ) -> Iterator[tuple[list[Value], tuple[Sort, ...]]]:
        if clause not in self._triggers:
            template = self._builder.template(clause, {})
            self._triggers[clause] = trigger_of(template, template.calls(function))
        trigger = self._triggers[clause]
        assert trigger is not None
        for found in product(calls, repeat=len(trigger.patterns)):
            self._budget.spend(3)
            types: dict[str, Sort] = {}
            pairs = (
                pair
                for pattern, call in zip(trigger.patterns, found, strict=True)
                for pair in zip(pattern.data[1], call.type_args, strict=True)
            )
            args = _arguments(trigger, found) if all(unify(*it, types) for it in pairs) else None
            sorts = (substitute(param.sort, types) for param in clause.params)
            if args is not None and all(
                self._interpreter.accepts(*pair, self._budget)
                for pair in zip(args, sorts, strict=True)
            ):
                yield args, tuple(types.get(t, type_variable(t)) for t in clause.source.type_params)

    def _holds(
        self,
        name: str,
        args: Sequence[Value],
        types: tuple[Sort, ...],
        needed: dict[UninterpretedCall, Value],
        known: Results,
        partial: str = "",
        *,
        is_claim: bool = True,
    ) -> bool:
        """Adds the calls that it makes to `needed`. It holds if it makes another of `partial`."""
        lookups = Lookups(known)
        result = self._interpreter.call(name, args, self._budget, types, lookups)
        missing = [call for call in lookups.asked if call not in known]
        if missing:
            return all(call.function == partial for call in missing)
        needed.update({call: known[call] for call in lookups.asked})
        match result:
            case Returned():
                return not is_claim or result.value is True
            case Failed():  # an axiom says nothing where it is not defined
                return True
            case Rejected():  # a precondition, if nothing was looked up; else a contract
                return not lookups.asked
            case GaveUp():
                return False


def _arguments(trigger: ClauseTrigger, calls: Sequence[UninterpretedCall]) -> list[Value] | None:
    args = []
    for paths in trigger.paths:
        first, *others = [path.read(calls[path.pattern].args[path.argument]) for path in paths]
        if first is None or any(other != first for other in others):
            return None
        args.append(first)
    return args


def _as_function(clause: Clause) -> Function:
    source = clause.source
    return Function(clause.name, source.type_params, clause.params, source.result, clause.formula)
