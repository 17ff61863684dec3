"""The verdicts of declarations, as queries over the files and the solver's outcomes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from operator import is_
from typing import NamedTuple

from consequent.ir.expressions import CheckKind
from consequent.ir.graphs import reachable
from consequent.ir.program import Function, Role, bare_name
from consequent.ir.runs import Place
from consequent.queries import Memos, query, source
from consequent.records import record
from consequent.vcgen.checks import can_fail
from consequent.vcgen.outcome import Aspect, Outcome, Outside, Premise, Verdict
from consequent.workspace.checked_file import CheckedFile, DeclarationSummary
from consequent.workspace.premises import (
    HOLDS,
    PENDING,
    FunctionInFile,
    PremiseGraph,
    PremiseStatus,
    Support,
    combined,
)
from consequent.workspace.report import PASSING
from consequent.workspace.results import (
    DeclarationResult,
    ObligationResult,
    is_trusted,
    own_verdict,
)
from consequent.workspace.scheduler import Request, Scheduler
from consequent.workspace.settings import Settings
from consequent.workspace.versions import Files

# The outcomes that are proofs, and so are only as good as their premises.
_PROOFS = (Verdict.PROVED, Verdict.UNSOLVABLE)


@record(order=True)
class _Initialised:
    """The premise that the objects of a function, and of all that it calls, can be initialised.

    No proof rests on it, so it makes no circle with a fact that a `val` needs.
    """

    function: str
    is_object: bool = False  # it stands for one object instead, of which `function` is a member


class _Node(NamedTuple):
    """A premise, and the file in which it is judged."""

    path: str
    premise: Premise | _Initialised


class _Basis(NamedTuple):
    """What a proof rests on."""

    premises: tuple[Premise, ...] = ()
    assumptions: tuple[str, ...] = ()  # axioms and facts


class Verifier:
    """The results of the declarations in a set of files.

    A function is solved when it is first needed: for a result, or as a premise of one.
    """

    def __init__(self, files: Files, scheduler: Scheduler) -> None:
        self.memos = Memos(self)
        self._files = files
        self._scheduler = scheduler
        self._open: dict[str, CheckedFile] = {}
        self._premises = PremiseGraph(self.memos, self._support)

    def refresh(self) -> None:
        """Takes in the changes to the files and their settings."""
        self.memos.reread_all(self._settings)
        for path, file in self._open.items():
            if (version := self._files.version(path)) is not None:
                file.move_to(version.analysis)

    def requests(self, functions: Iterable[FunctionInFile]) -> list[Request]:
        """What has been asked of the scheduler for these functions."""
        files = ((self._open.get(path), name) for name, path in functions)
        found = (file.request_of(name) for file, name in files if file is not None)
        return [request for request in found if request is not None]

    def with_callees(self, functions: Iterable[FunctionInFile]) -> list[FunctionInFile]:
        """These functions and all that they call, directly or not, other than a library's."""

        def callees(caller: FunctionInFile) -> Iterator[FunctionInFile]:
            if (file := self._open.get(caller.path)) is not None:
                for name in file.checked_callees(caller.function):
                    yield FunctionInFile(name, file.home(name) or caller.path)

        return reachable(functions, callees)

    @query()
    def result(self, path: str, position: int) -> DeclarationResult | None:
        """The result of the declaration at this position in a file, if there is one."""
        file = self._file(path)
        summary = None if file is None else file.declaration(position)
        return None if summary is None else self._result(path, summary)

    @query(same=is_)
    def outcomes(self, path: str, position: int) -> list[ObligationResult]:
        """The outcomes of a declaration's own obligations. Its premises are not solved for this."""
        file = self._file(path)
        summary = None if file is None else file.declaration(position)
        if file is None or summary is None or summary.fault:
            return []
        return [it for name in summary.functions for it in file.outcomes(name)]

    @source()
    def _settings(self, path: str) -> Settings | None:
        version = self._files.version(path)
        return None if version is None else version.settings

    def _close(self, path: str) -> None:
        self._open.pop(path, None)

    @query(release=_close)
    def _file(self, path: str) -> CheckedFile | None:
        """None for the library's files, and for those that are gone."""
        version = None if self._settings(path) is None else self._files.version(path)
        if version is None:
            self._close(path)
            return None
        self._open[path] = CheckedFile(version, self._files, self._scheduler, self.memos)
        return self._open[path]

    @query()
    def _result(self, path: str, summary: DeclarationSummary) -> DeclarationResult:
        file = self._file(path)
        if file is None or summary.fault or not summary.functions:
            return DeclarationResult(
                summary.fault or Verdict.PROVED, quiet=not (summary.fault or summary.has_problems)
            )
        functions = _within(file, summary, summary.functions[0])
        results = []
        # The checks that one query proves have the same premises.
        statuses: dict[_Basis, PremiseStatus] = {}
        for result in (it for function in functions for it in file.outcomes(function.name)):
            if result.outcome is not None and result.outcome.verdict is Verdict.REFUTED:
                result = self._unless_misread(path, result)
            basis = _basis(result)
            if (status := statuses.get(basis)) is None:
                support: Support[_Node] = Support()
                self._add_basis(support, path, basis)
                status = statuses[basis] = self._premises.status(support)
            results.append(result if status is HOLDS else result._replace(premises=status))
        called: Support[_Node] = Support()
        self._add_callees(called, path, file, functions, Aspect.WHOLE)
        if file.has_initialisers():
            called.needs += (_Node(path, _Initialised(it.name)) for it in functions)
        callees = self._premises.status(called)
        return DeclarationResult.of(functions[0], tuple(results), callees, summary.has_problems)

    def _unless_misread(self, path: str, result: ObligationResult) -> ObligationResult:
        """A counterexample says nothing if its run may have gone through unsupported code."""
        name = self._runnable_fault(path, result.obligation.target.function)
        if name is None:
            return result
        target = result.obligation.target
        reason = f"a use of the unsupported `{bare_name(name)}`"
        outside = Outside(Place(target.function, target.site), reason)
        return result._replace(outcome=Outcome(Verdict.UNKNOWN, outside))

    @query()
    def _runnable_fault(self, path: str, function: str) -> str | None:
        """A function that it reaches, and that has kept its body though it is `unsupported`.

        That is so if the fault shows only across calls, as with a `val` that is read too early.
        """

        def callees(caller: FunctionInFile) -> list[FunctionInFile]:
            file = self._file(caller.path)
            names = file.checked_callees(caller.function) if file else ()
            return [FunctionInFile(it, file.home(it) or caller.path) for it in names if file]

        for name, home in reachable([FunctionInFile(function, path)], callees):
            file = self._file(home)
            summary = file.owner(name) if file else None
            if summary and summary.fault and file and (it := file.function(name)) and not it.broken:
                return name
        return None

    @query()
    def _support(self, node: _Node) -> Support[_Node]:
        path, premise = node
        file = self._file(path)
        if not isinstance(premise, Premise):
            return Support(needs=list(_initialisation(file, path, premise)) if file else [])
        summary = None if file is None else file.owner(premise.function)
        if file is None or summary is None:
            return _fails(premise.function, path)  # an edit has removed it
        name = summary.functions[0]
        if summary.fault or (premise.aspect is Aspect.WHOLE and _has_unproved_checks(file, name)):
            return _fails(name, path)
        functions = _within(file, summary, premise.function)
        covered = _covered(premise, [it for each in functions for it in file.outcomes(each.name)])
        solved = [(it.obligation, it.outcome) for it in covered if it.outcome is not None]
        if not PASSING.issuperset(own_verdict(*pair) for pair in solved):
            return _fails(name, path)
        if len(solved) < len(covered):
            return Support(PENDING)
        support: Support[_Node] = Support()
        if trusted := [FunctionInFile(it.name, path) for it in functions if is_trusted(it)]:
            contradictory = frozenset(
                FunctionInFile(obligation.target.function, path)
                for obligation, outcome in solved
                if outcome.vacuous and obligation.target.kind is CheckKind.CONSISTENCY
            )
            support.own = PremiseStatus(trusted=frozenset(trusted), contradictory=contradictory)
        for basis in dict.fromkeys(map(_basis, covered)):
            self._add_basis(support, path, basis)
        if premise.aspect is not Aspect.CLAIM:
            self._add_callees(support, path, file, functions, premise.aspect)
        support.needs = list(dict.fromkeys(support.needs))
        return support

    def _add_callees(
        self,
        support: Support[_Node],
        path: str,
        file: CheckedFile,
        functions: Sequence[Function],
        aspect: Aspect,
    ) -> None:
        """A function returns a valid value only if its callees do, though no proof says so."""
        inside = {function.name for function in functions}
        for function in functions:
            for name in () if is_trusted(function) else file.checked_callees(function.name):
                if name not in inside:
                    self._add_need(support, path, Premise(name, aspect))

    def _add_basis(self, support: Support[_Node], path: str, basis: _Basis) -> None:
        for premise in basis.premises:
            self._add_need(support, path, premise)
        for name in basis.assumptions:
            node = self._add_need(support, path, Premise(name, Aspect.WHOLE))
            if node is not None and self._is_fact(node.path, name):
                support.facts.append((node, FunctionInFile(name, node.path)))

    def _add_need(self, support: Support[_Node], user: str, premise: Premise) -> _Node | None:
        judge = self._judge(user, premise.function)
        if isinstance(judge, str):
            support.needs.append(_Node(judge, premise))
            return support.needs[-1]
        support.own = combined([support.own, judge])
        return None

    @query()
    def _is_fact(self, path: str, name: str) -> bool:
        file = self._file(path)
        function = None if file is None else file.function(name)
        return function is not None and function.role is Role.FACT

    @query()
    def _judge(self, user: str, name: str) -> str | PremiseStatus:
        """The path of the file in which a function is judged, or its status if no file judges it.

        That is the function's own file, so that it is proved under the axioms in force there.
        """
        file = self._file(user)
        path = None if file is None else file.home(name)
        home = None if path is None else self._file(path)
        if file and path and home and home.owner(name) and not _may_wrap(home, name, file):
            return path
        function = None if file is None else file.function(name)
        if function is not None and function.library and not function.broken:
            return PremiseStatus(trusted=frozenset([FunctionInFile(name, user)]))
        return _fails(name, user).own


def _initialisation(file: CheckedFile, path: str, premise: _Initialised) -> Iterator[_Node]:
    """What the premise needs. A `val` that cannot be read is passed over."""
    name = premise.function
    if not premise.is_object:
        yield from (_Node(path, _Initialised(it, True)) for it in file.initialisers(name)[:1])
        for callee in file.checked_callees(name) if file.owner(name) else ():
            yield _Node(file.home(callee) or path, _Initialised(callee))
        return
    for value in file.initialisers(name):
        if (summary := file.owner(value)) is not None and not summary.fault:
            yield from (_Node(path, Premise(value, Aspect.WHOLE)), _Node(path, _Initialised(value)))


def _basis(result: ObligationResult) -> _Basis:
    obligation, outcome = result.obligation, result.outcome
    if outcome is None or outcome.verdict not in _PROOFS:
        return _Basis()
    # A measure must fall all the way round the cycle.
    cycle = obligation.cycle if obligation.target.kind is CheckKind.TERMINATION else ()
    falling = (Premise(name, Aspect.TERMINATION) for name in cycle)
    return _Basis((*outcome.premises, *falling), outcome.axioms_used)


def _fails(function: str, path: str) -> Support[_Node]:
    return Support(PremiseStatus(culprits=frozenset([FunctionInFile(function, path)])))


def _within(file: CheckedFile, summary: DeclarationSummary, name: str) -> list[Function]:
    """That function of a declaration, and its local functions at any depth."""
    functions = {it.name: it for it in map(file.function, summary.functions) if it is not None}

    def is_inside(inner: str | None) -> bool:
        while inner is not None and inner != name:
            inner = functions[inner].parent if inner in functions else None
        return inner is not None

    return [it for it in functions.values() if name == summary.functions[0] or is_inside(it.name)]


def _covered(premise: Premise, results: Sequence[ObligationResult]) -> list[ObligationResult]:
    """Those of a function's obligations that must be proved for the premise to hold."""
    targets = [(it.obligation.target, it) for it in results]
    if premise.aspect is Aspect.TERMINATION:
        return [it for target, it in targets if target.kind is CheckKind.TERMINATION]
    if premise.aspect is Aspect.CLAIM:
        claim = (premise.function, premise.site, CheckKind.POSTCONDITION)
        if claimed := [it for at, it in targets if (at.function, at.site, at.kind) == claim]:
            return claimed
    return [it for target, it in targets if target.kind is not CheckKind.SOLVE]


def _has_unproved_checks(file: CheckedFile, name: str) -> bool:
    """Whether it is a `@solve` with checks, which get no obligations."""
    dependencies, function = file.collector.dependencies, file.function(name)
    if function is None or function.role is not Role.SOLVE:
        return False
    return can_fail(dependencies.program, function, dependencies.cycle(name))


def _may_wrap(home: CheckedFile, name: str, user: CheckedFile) -> bool:
    """Whether the user's proofs assume no overflow in a function that is not checked for it."""
    if home.settings.overflow_checks or not user.settings.overflow_checks:
        return False
    return any(it.target.kind is CheckKind.OVERFLOW for it in home.collector.requirements(name))
