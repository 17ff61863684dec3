"""Keeps every declaration's verdict up to date as files change and outcomes arrive."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from operator import is_
from typing import NamedTuple, Protocol

from consequent.ir.expressions import CheckKind
from consequent.ir.graphs import reachable
from consequent.ir.program import Function, Program, Role
from consequent.ir.references import callees
from consequent.semantics.analysis import Analysis, Declaration
from consequent.vcgen.checks import requirements
from consequent.vcgen.collect import Collector
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Aspect, Outcome, Premise, Verdict
from consequent.workspace.findings import declaration_report, fault_of, problem_finding
from consequent.workspace.names import Names
from consequent.workspace.pool import Rank
from consequent.workspace.report import PASSING, FileReport, Finding, worst
from consequent.workspace.scheduler import Scheduler
from consequent.workspace.settings import Settings
from consequent.workspace.standing import (
    HOLDS,
    PENDING,
    Named,
    Standing,
    Support,
    combined,
    settle,
)
from consequent.workspace.unit import PROOFS, Judged, Judgement, Unit, is_trusted, own_verdict

Selection = Callable[[Declaration], bool]

_NO_OBLIGATIONS = Judgement((), Verdict.PROVED, quiet=True)


@dataclass(frozen=True, slots=True)
class Version:
    """A file at one moment."""

    text: str
    analysis: Analysis
    settings: Settings
    faults: tuple[Finding, ...] = ()  # in reading it or its settings


class Files(Protocol):
    def version(self, path: str) -> Version | None:
        """None for the library's files, and for those that are gone."""

    def text(self, path: str) -> str: ...

    def rank(self, declaration: Declaration) -> Rank: ...


@dataclass(eq=False, slots=True)
class _File:
    version: Version
    collector: Collector
    owners: Mapping[str, Declaration] = field(default_factory=dict)  # by function
    units: dict[str, Unit] = field(default_factory=dict)  # those needed so far, by own function
    report: FileReport | None = None
    selection: Selection | None = None  # that the report was made for


class _Node(NamedTuple):
    unit: Unit
    premise: Premise


class Ledger:
    """A declaration is solved when it is first needed: for a report, or as a premise of one."""

    def __init__(self, files: Files, scheduler: Scheduler) -> None:
        self._source = files
        self._scheduler = scheduler
        self._files: dict[str, _File] = {}
        self._listeners: dict[Unit, Callable[[], None]] = {}

    def refresh(self, roots: list[str]) -> None:
        """Call when files have changed. Keeps only what these files can need."""
        needed = set(reachable(roots, self._imports))
        for path, file in list(self._files.items()):
            version = self._source.version(path) if path in needed else None
            if version is None or version.settings != file.version.settings:
                for unit in list(file.units.values()):
                    self._drop(unit)
                del self._files[path]
            elif version is not file.version:
                self._move(file, version)

    def report(self, path: str, selection: Selection | None = None) -> FileReport:
        """The same object until something in it changes."""
        file = self._file(path)
        if file is None:
            raise KeyError(path)
        if file.report is None or file.selection is not selection:
            file.report, file.selection = self._report(path, file, selection), selection
        return file.report

    def _report(self, path: str, file: _File, selection: Selection | None) -> FileReport:
        version = file.version
        names = Names(path, self._snapshot(path), self._source.text)
        declarations = []
        for declaration in filter(selection, version.analysis.declarations):
            if not declaration.functions:
                fault = fault_of(declaration, ())
                declarations.append(declaration_report(names, declaration, _NO_OBLIGATIONS, fault))
                continue
            unit = self._unit(file, declaration)
            if unit.report is None:
                judgement = self._judgement(unit)
                unit.report = declaration_report(names, declaration, judgement, unit.fault)
            declarations.append(unit.report)
        problems = (*version.faults, *map(problem_finding, version.analysis.problems))
        return FileReport(path, version.text, version.analysis, tuple(declarations), problems)

    def _imports(self, path: str) -> tuple[str, ...]:
        version = self._source.version(path)
        return () if version is None else version.analysis.imports

    def _snapshot(self, path: str) -> dict[str, tuple[str, Analysis]]:
        versions = {it: self._source.version(it) for it in reachable([path], self._imports)}
        return {other: (it.text, it.analysis) for other, it in versions.items() if it is not None}

    # Files and units

    def _file(self, path: str) -> _File | None:
        if path not in self._files:
            version = self._source.version(path)
            if version is None:
                return None
            collector = Collector(
                overflow_checks=version.settings.overflow_checks,
                termination_checks=version.settings.termination_checks,
            )
            self._files[path] = _File(version, collector)
            self._move(self._files[path], version)
        return self._files[path]

    def _move(self, file: _File, version: Version) -> None:
        analysis = version.analysis
        file.version, file.report = version, None
        file.collector.update(analysis.program, analysis.axioms)
        file.owners = {name: it for it in analysis.declarations for name in it.functions}
        for name, unit in list(file.units.items()):
            unit.report = None
            declaration = file.owners.get(name)
            if declaration is None or not _is_current(unit, file, declaration):
                self._drop(unit)

    def _unit(self, file: _File, declaration: Declaration) -> Unit:
        unit = file.units.get(declaration.functions[0])
        if unit is None:
            analysis, settings = file.version.analysis, file.version.settings
            functions = tuple(analysis.program.functions[name] for name in declaration.functions)
            fault = fault_of(declaration, functions)
            collected = (
                () if fault else tuple(map(file.collector.obligations, declaration.functions))
            )
            unit = file.units[functions[0].name] = Unit(analysis.path, functions, collected, fault)
            if not fault:
                unit.calls = {it.name: _checked_callees(analysis.program, it) for it in functions}
            listener = self._listeners[unit] = partial(self._invalidate, unit)
            rank = self._source.rank(declaration)
            unit.answers = tuple(
                self._scheduler.request(obligation, settings, rank, listener)
                for obligation in unit.obligations
            )
        return unit

    def _drop(self, unit: Unit) -> None:
        self._invalidate(unit)
        listener = self._listeners.pop(unit)
        for answer in unit.answers:
            self._scheduler.release(answer, listener)
        del self._files[unit.path].units[unit.name]

    def _invalidate(self, changed: Unit) -> None:
        pending = [changed]
        while pending:
            unit = pending.pop()
            if unit.judgement is not None:
                self._files[unit.path].report = unit.report = unit.judgement = None
            unit.standings.clear()
            pending += unit.dependants
            unit.dependants.clear()
            for other in unit.consulted:
                other.dependants.discard(unit)
            unit.consulted.clear()

    # Verdicts

    def _judgement(self, unit: Unit) -> Judgement:
        if unit.judgement is None:
            judged = []
            for obligation, answer in zip(unit.obligations, unit.answers, strict=True):
                support: Support[_Node] = Support()
                if answer.outcome is not None:
                    self._add_premises(support, unit, obligation, answer.outcome)
                standing = combined([support.own, *self._standings(support.needs)])
                judged.append(Judged(obligation, answer.outcome, answer.cached, standing))
            called: Support[_Node] = Support()
            self._add_callees(called, unit, Premise(unit.name, Aspect.WHOLE))
            standing = combined([called.own, *self._standings(called.needs)])
            unit.judgement = unit.judge(tuple(judged), standing)
        return unit.judgement

    def _standings(self, nodes: list[_Node]) -> list[Standing]:
        if unsettled := [node for node in nodes if node.premise not in node.unit.standings]:
            for node, standing in settle(unsettled, self._support).items():
                node.unit.standings[node.premise] = standing
        return [node.unit.standings[node.premise] for node in nodes]

    def _support(self, node: _Node) -> Support[_Node]:
        unit, premise = node
        if premise in unit.standings:
            return Support(unit.standings[premise])
        covered = list(unit.covered_by(premise))
        verdicts = [own_verdict(it, outcome) for it, outcome in covered if outcome is not None]
        fails = unit.fault or worst(verdicts) not in PASSING
        if fails or (premise.aspect is Aspect.WHOLE and unit.has_unproved_checks()):
            return Support(Standing(culprits=frozenset([Named(unit.name, unit.path)])))
        if len(verdicts) < len(covered):
            return Support(PENDING)
        trusted = [
            Named(it.name, unit.path) for it in unit.within(premise.function) if is_trusted(it)
        ]
        support: Support[_Node] = Support(
            Standing(trusted=frozenset(trusted)) if trusted else HOLDS
        )
        for obligation, outcome in covered:
            assert outcome is not None
            self._add_premises(support, unit, obligation, outcome)
        if premise.aspect is not Aspect.CLAIM:
            self._add_callees(support, unit, premise)
        return support

    def _add_callees(self, support: Support[_Node], unit: Unit, premise: Premise) -> None:
        """A function returns a valid value only if its callees do, though no proof says so."""
        for name in unit.called_within(premise.function):
            self._add_need(support, unit, Premise(name, premise.aspect))

    def _add_premises(
        self, support: Support[_Node], unit: Unit, obligation: Obligation, outcome: Outcome
    ) -> None:
        if outcome.verdict not in PROOFS:
            return
        premises = [*outcome.premises]
        if obligation.target.kind is CheckKind.TERMINATION:
            # A measure must fall all the way round the cycle.
            premises += (Premise(name, Aspect.TERMINATION) for name in obligation.cycle)
        for premise in premises:
            self._add_need(support, unit, premise)
        for name in outcome.axioms_used:
            node = self._add_need(support, unit, Premise(name, Aspect.WHOLE))
            if node is not None and node.unit.functions[0].role is Role.FACT:
                support.facts.append((node, Named(name, node.unit.path)))

    def _add_need(self, support: Support[_Node], user: Unit, premise: Premise) -> _Node | None:
        name = premise.function
        analysis = self._files[user.path].version.analysis
        function, source = analysis.program.functions.get(name), analysis.sources.get(name)
        # The function is judged in its own file, under the axioms that are in force there.
        home = None if source is None else self._file(source.span.path)
        if home is not None and name in home.owners and not self._may_wrap(home, name, user):
            unit = self._unit(home, home.owners[name])
            unit.dependants.add(user)
            user.consulted.add(unit)
            support.needs.append(_Node(unit, premise))
            return support.needs[-1]
        named = frozenset([Named(name, user.path)])
        holds = function is not None and function.library and not function.broken
        own = Standing(trusted=named) if holds else Standing(culprits=named)
        support.own = combined([support.own, own])
        return None

    def _may_wrap(self, home: _File, name: str, user: Unit) -> bool:
        """Whether the user's proofs assume no overflow in a function that is not checked for it."""
        if home.version.settings.overflow_checks:
            return False
        program = home.version.analysis.program
        checks = requirements(program, program.functions[name], ())
        is_assumed = self._files[user.path].version.settings.overflow_checks
        return is_assumed and any(it.target.kind is CheckKind.OVERFLOW for it in checks)


def _checked_callees(program: Program, function: Function) -> list[str]:
    if is_trusted(function):
        return []
    return [name for name in callees(program, function) if not program.functions[name].library]


def _is_current(unit: Unit, file: _File, declaration: Declaration) -> bool:
    """The front end and the collector give the same objects for what an edit did not reach."""
    names, functions = declaration.functions, file.version.analysis.program.functions
    return (
        len(names) == len(unit.functions)
        and all(map(is_, map(functions.__getitem__, names), unit.functions))
        and unit.fault is fault_of(declaration, unit.functions)
        and all(map(is_, unit.collected, map(file.collector.obligations, names)))
    )
