"""Whether a group of axioms is local, as a chain of functions that each extend those below.

The answer depends only on the group and is worked out on a budget of its own, so remembering it
changes no verdict.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import lru_cache

from consequent import tuning
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.program import Function, bare_name
from consequent.ir.references import sorts_within
from consequent.ir.runs import UninterpretedCall
from consequent.ir.sorts import Kind, Sort, type_variable
from consequent.prover.axioms.classes import AxiomClass, Classifier, Findings
from consequent.prover.axioms.constraints import NotLocal, Pair, Signature, Single
from consequent.prover.axioms.groups import Group, Statement, clauses_in, read_statements
from consequent.prover.axioms.prover import Prover
from consequent.prover.axioms.witnesses import WitnessFinder
from consequent.records import record
from consequent.smt.theories.axioms.templates import Template, TemplateBuilder
from consequent.smt.theories.axioms.triggers import unify
from consequent.smt.z3_contexts import sharing_z3


@record
class Flaw:
    sources: tuple[str, ...]  # the first is the most to blame
    reason: str  # a clause


@record
class Locality:
    chain: tuple[str, ...]  # the functions, each before those that it is specified by
    constrained: Mapping[str, str]  # each clause's function, if they are local
    classes: Mapping[str, str]  # by axiom
    overlap: tuple[UninterpretedCall, ...]  # the calls where pieces meet
    suspects: tuple[UninterpretedCall, ...]  # calls that may have no result
    flaw: Flaw | None = None


@lru_cache(maxsize=256)
def locality_of(group: Group) -> Locality:
    """Raises `OutOfBudget` if the clock runs out, which is not to be remembered."""
    with sharing_z3(Budget(tuning.LOCALITY_SECONDS)) as budget:
        return _Chain(group, budget.portion(tuning.LOCALITY_WORK)).locality()


@lru_cache(maxsize=256)
def shape_of(group: Group) -> str:
    """The class of a group's one source, with no side condition checked."""
    with sharing_z3(Budget(tuning.LOCALITY_SECONDS)) as budget:
        return _Chain(group, budget.portion(tuning.AXIOM_SHAPE_WORK)).shape()


class _Chain:
    def __init__(self, group: Group, budget: Budget) -> None:
        self._group = group
        self._program = group.program
        self._builder = TemplateBuilder(
            group.program, budget, overflow_checks=group.overflow_checks
        )
        self._prover = Prover(self._builder)
        self._facts = [it for name in group.facts for it in clauses_in(group.program, name)]
        self._findings: dict[str, Findings] = {}
        self._chain: list[str] = []
        self._constrained: dict[str, str] = {}
        self._statements: list[Statement] = []

    def locality(self) -> Locality:
        flaw = None
        try:
            self._statements = read_statements(self._group, self._builder)
            self._peel()
        except NotLocal as fault:
            flaw = Flaw(fault.sources, fault.reason)
        except OutOfBudget as end:
            if end.by_clock:
                raise
            flaw = Flaw(self._group.sources, "the side conditions were too costly to check")
        return Locality(
            tuple(self._chain),
            {} if flaw else self._constrained,
            {source: self._describe(source) for source in self._group.sources},
            tuple(dict.fromkeys(call for it in self._findings.values() for call in it.overlap)),
            tuple(call for it in self._findings.values() for call in it.suspects),
            flaw,
        )

    def shape(self) -> str:
        try:
            self._statements = read_statements(self._group, self._builder)
            for statement in self._statements:
                for name in () if statement.is_ground else sorted(statement.calls):
                    with suppress(NotLocal):
                        for classifier, constraints in self._classifiers(name, [statement]):
                            classifier.describe(constraints)
        except OutOfBudget as end:
            if end.by_clock:
                raise
        return self._describe(self._group.sources[0])

    def _peel(self) -> None:
        """Takes off a function that nothing left is specified by, with all that mentions it."""
        left, functions = self._statements, list(self._group.functions)
        while functions:
            faults: list[tuple[bool, int, NotLocal]] = []
            for name in sorted(functions, key=lambda name: sum(s.mentions(name) for s in left)):
                own = [it for it in left if it.mentions(name) and not it.is_ground]
                rest = [it for it in left if not it.mentions(name)]
                try:
                    self._check(self._program.functions[name], own, rest)
                except NotLocal as fault:
                    # The function that got furthest has the most telling fault.
                    alone = sum(it.calls <= {name} for it in own)
                    faults.append((name in self._findings, alone, fault))
                    continue
                self._chain.append(name)
                self._constrained.update({it.clause.name: name for it in own})
                functions.remove(name)
                left = rest
                break
            else:
                raise max(faults, key=lambda fault: fault[:2])[2]

    def _check(self, function: Function, own: list[Statement], rest: list[Statement]) -> None:
        self._findings.pop(function.name, None)
        for statement in own:
            source = statement.clause.source
            if function.name in statement.hidden:
                reason = f"`{bare_name(function.name)}` is called inside a recursion or a lambda"
                raise NotLocal((source.name,), reason)
            if statement.clause.is_contract and source is not function:
                reason = (
                    f"`{bare_name(function.name)}` is specified by a function that it specifies"
                )
                raise NotLocal((source.name,), reason)
        self._prover.assume([*self._facts, *(statement.clause for statement in rest)])
        for classifier, constraints in self._classifiers(function.name, own):
            classifier.check(constraints)

    def _classifiers(
        self, name: str, own: list[Statement]
    ) -> Iterator[tuple[Classifier, list[Single | Pair]]]:
        function = self._program.functions[name]
        findings = self._findings.setdefault(name, Findings())
        for type_args, templates in self._by_type_arguments(function, own):
            types = dict(zip(function.type_params, type_args, strict=True))
            signature = Signature(self._prover, function, types)
            constraints = [it for template in templates for it in signature.read(template)]
            yield Classifier(signature, WitnessFinder(self._prover), findings), constraints

    def _by_type_arguments(
        self, function: Function, own: list[Statement]
    ) -> Iterator[tuple[tuple[Sort, ...], list[Template]]]:
        """A generic function is one function for each choice of its type arguments."""
        generic = tuple(map(type_variable, function.type_params))
        patterns: dict[Statement, tuple[Sort, ...]] = {}
        choices: dict[tuple[Sort, ...], None] = {}
        for statement in own:
            used = {call.data[1] for call in statement.template.calls(function.name)}
            pattern = patterns[statement] = used.pop()
            variables = {it for it in sorts_within(pattern) if it.kind is Kind.VARIABLE}
            is_generic = len(variables) == len(pattern) and variables == set(pattern)
            is_determined = statement.clause.type_variables() <= variables
            if used or not is_determined or (variables and not is_generic and len(own) > 1):
                reason = f"it ties `{bare_name(function.name)}` to several choices of types"
                raise NotLocal((statement.clause.source.name,), reason)
            choices[generic if is_generic else pattern] = None
        for choice in choices:
            templates = []
            for statement, pattern in patterns.items():
                types: dict[str, Sort] = {}
                if all(unify(*pair, types) for pair in zip(pattern, choice, strict=True)):
                    templates.append(self._builder.template(statement.clause, types))
            yield choice, templates

    def _describe(self, source: str) -> str:
        own = [it for it in self._statements if it.clause.source.name == source]
        classes, remarks = dict[str, None](), dict[str, None]()
        for statement in own:
            name = self._constrained.get(statement.clause.name)
            for function in [name] if name else sorted(statement.calls):
                if (findings := self._findings.get(function)) and source in findings.classes:
                    classes.update(findings.classes[source])
                    remarks.update({"piecewise": None} if findings.is_piecewise else {})
                    break
            if statement.is_ground:
                classes[AxiomClass.GROUND] = None
            for below in sorted((statement.calls | statement.hidden) - {name}) if name else ():
                remarks[f"chained on `{bare_name(below)}`"] = None
        return ", ".join([" and ".join(classes) or AxiomClass.OTHER, *remarks])
