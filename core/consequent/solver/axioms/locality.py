"""Whether a group of axioms is local, as a chain of functions that each extend those below.

The answer depends only on the group and is worked out on a budget of its own, so remembering it
changes no verdict.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache

from consequent.logic.expressions import Call, walk
from consequent.logic.graphs import reachable
from consequent.logic.program import Function, Program, Role, bare_name
from consequent.logic.references import callees, sorts_within
from consequent.logic.runs import InventedCall
from consequent.logic.sorts import Kind, Sort, type_variable
from consequent.logic.terms import Head, subterms
from consequent.obligations.budget import Budget, OutOfBudget
from consequent.solver.axioms.classes import AxiomClass, Classifier, Findings
from consequent.solver.axioms.constraints import NotLocal, Pair, Signature, Single
from consequent.solver.axioms.prover import Prover
from consequent.solver.axioms.witnesses import Witnesses
from consequent.theories.axioms.clauses import Clause, clauses_of, contract_clause
from consequent.theories.axioms.templates import Drafts, Template
from consequent.theories.axioms.triggers import unify

_SECONDS = 8.0
_WORK = 1_000_000
_SHAPE_WORK = 60_000


@dataclass(frozen=True, slots=True)
class Group:
    """Functions whose results are unknown, and all the axioms and contracts that tie them."""

    key: str  # a digest of the rest
    program: Program = field(compare=False)
    functions: tuple[str, ...] = field(compare=False)
    sources: tuple[str, ...] = field(compare=False)
    facts: tuple[str, ...] = field(compare=False)  # about the functions with bodies that they use
    overflow_checks: bool = True


@dataclass(frozen=True, slots=True)
class Flaw:
    sources: tuple[str, ...]  # the first is the most to blame
    reason: str  # a clause


@dataclass(frozen=True, slots=True)
class Locality:
    chain: tuple[str, ...]  # the functions, each before those that it is specified by
    constrained: Mapping[str, str]  # each clause's function, if they are local
    classes: Mapping[str, str]  # by axiom
    overlap: tuple[InventedCall, ...]  # the calls where pieces meet
    suspects: tuple[InventedCall, ...]  # calls that may have no result
    flaw: Flaw | None = None


@lru_cache(maxsize=256)
def locality_of(group: Group) -> Locality:
    """Raises `OutOfBudget` if the clock runs out, which is not to be remembered."""
    return _Chain(group, Budget(_SECONDS).portion(_WORK)).locality()


@lru_cache(maxsize=256)
def shape_of(group: Group) -> str:
    """The class of a group's one source, with no side condition checked."""
    return _Chain(group, Budget(_SECONDS).portion(_SHAPE_WORK)).shape()


def clauses_in(program: Program, source: str) -> list[Clause]:
    function = program.functions[source]
    if function.role in (Role.AXIOM, Role.FACT):
        return clauses_of(program, function)
    return [contract_clause(function)]


@dataclass(frozen=True, slots=True, eq=False)
class _Statement:
    template: Template
    calls: frozenset[str]  # of the group's functions
    hidden: frozenset[str]  # those that it calls from inside a recursion, a lambda or an invariant

    @property
    def clause(self) -> Clause:
        return self.template.clause

    def mentions(self, function: str) -> bool:
        return function in self.calls or function in self.hidden


class _Chain:
    def __init__(self, group: Group, budget: Budget) -> None:
        self._group = group
        self._program = group.program
        self._drafts = Drafts(group.program, budget, overflow_checks=group.overflow_checks)
        self._prover = Prover(self._drafts)
        self._facts = [it for name in group.facts for it in clauses_in(group.program, name)]
        self._findings: dict[str, Findings] = {}
        self._chain: list[str] = []
        self._constrained: dict[str, str] = {}
        self._statements: list[_Statement] = []

    def locality(self) -> Locality:
        flaw = None
        try:
            self._read()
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
            self._read()
            for statement in self._statements:
                for name in () if self._is_ground(statement) else sorted(statement.calls):
                    with suppress(NotLocal):
                        for classifier, constraints in self._classifiers(name, [statement]):
                            classifier.describe(constraints)
        except OutOfBudget as end:
            if end.by_clock:
                raise
        return self._describe(self._group.sources[0])

    def _read(self) -> None:
        clauses = [it for name in self._group.sources for it in clauses_in(self._program, name)]
        self._statements = list(map(self._statement, clauses))

    def _statement(self, clause: Clause) -> _Statement:
        template, functions = self._drafts.template(clause, {}), self._program.functions
        called = {call.data[0] for call in template.calls()}
        entered = [name for name in sorted(called) if name not in self._group.functions]
        entered += [name for name, it in functions.items() if it.role is Role.INVARIANT]
        for term in subterms(template.formula):
            if term.head in (Head.CLOSURE, Head.FORALL):
                shape = self._drafts.evaluator.closures.shapes[term.data]
                entered += [node.function for node in walk(shape.node) if isinstance(node, Call)]
        below = reachable(entered, lambda name: callees(self._program, functions[name]))
        own = frozenset(self._group.functions)
        return _Statement(template, own & called, own.intersection(below))

    def _peel(self) -> None:
        """Takes off a function that nothing left is specified by, with all that mentions it."""
        left, functions = self._statements, list(self._group.functions)
        while functions:
            faults: list[tuple[int, NotLocal]] = []
            for name in sorted(functions, key=lambda name: sum(s.mentions(name) for s in left)):
                own = [it for it in left if it.mentions(name) and not self._is_ground(it)]
                rest = [it for it in left if not it.mentions(name)]
                try:
                    self._check(self._program.functions[name], own, rest)
                except NotLocal as fault:
                    faults.append((sum(it.calls <= {name} for it in own), fault))
                    continue
                self._chain.append(name)
                self._constrained.update({it.clause.name: name for it in own})
                functions.remove(name)
                left = rest
                break
            else:
                raise max(faults, key=lambda fault: fault[0])[1]

    def _is_ground(self, statement: _Statement) -> bool:
        """Such a clause is simply part of every query."""
        clause = statement.clause
        return not (clause.params or clause.source.type_params or clause.is_contract)

    def _check(self, function: Function, own: list[_Statement], rest: list[_Statement]) -> None:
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
        self, name: str, own: list[_Statement]
    ) -> Iterator[tuple[Classifier, list[Single | Pair]]]:
        function = self._program.functions[name]
        findings = self._findings.setdefault(name, Findings())
        for type_args, templates in self._by_type_arguments(function, own):
            types = dict(zip(function.type_params, type_args, strict=True))
            signature = Signature(self._prover, function, types)
            constraints = [it for template in templates for it in signature.read(template)]
            yield Classifier(signature, Witnesses(self._prover), findings), constraints

    def _by_type_arguments(
        self, function: Function, own: list[_Statement]
    ) -> Iterator[tuple[tuple[Sort, ...], list[Template]]]:
        """A generic function is one function for each choice of its type arguments."""
        generic = tuple(map(type_variable, function.type_params))
        patterns, choices = {}, {}
        for statement in own:
            used = {call.data[1] for call in statement.template.calls(function.name)}
            pattern = patterns[statement] = used.pop()
            variables = {it for it in sorts_within(pattern) if it.kind is Kind.VARIABLE}
            is_generic = len(variables) == len(pattern) and variables == set(pattern)
            if used or (variables and not is_generic and len(own) > 1):
                reason = f"it uses `{bare_name(function.name)}` at several types"
                raise NotLocal((statement.clause.source.name,), reason)
            choices[generic if is_generic else pattern] = None
        for choice in choices:
            templates = []
            for statement, pattern in patterns.items():
                types: dict[str, Sort] = {}
                if all(unify(*pair, types) for pair in zip(pattern, choice, strict=True)):
                    templates.append(self._drafts.template(statement.clause, types))
            yield choice, templates

    def _describe(self, source: str) -> str:
        own = [it for it in self._statements if it.clause.source.name == source]
        classes, remarks = {}, {}
        for statement in own:
            name = self._constrained.get(statement.clause.name)
            for function in [name] if name else sorted(statement.calls):
                if (findings := self._findings.get(function)) and source in findings.classes:
                    classes.update(findings.classes[source])
                    remarks.update({"piecewise": None} if findings.is_piecewise else {})
                    break
            if self._is_ground(statement):
                classes[AxiomClass.GROUND] = None
            for below in sorted((statement.calls | statement.hidden) - {name}) if name else ():
                remarks[f"chained on `{bare_name(below)}`"] = None
        return ", ".join([" and ".join(classes) or AxiomClass.OTHER, *remarks])
