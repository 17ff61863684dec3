"""Which members get a verdict, with which core functions and problems."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from consequent.frontend.analysis import Declaration
from consequent.frontend.ghost_results import uses_of_ghost_comparisons
from consequent.frontend.hazards import Hazards, quantifies_with_invariants
from consequent.frontend.initialisation import object_initialisers
from consequent.frontend.inputs import NEW_STATE
from consequent.frontend.linking import Linker
from consequent.frontend.revision import Checked
from consequent.ir.program import Function
from consequent.lowering.overrides import OWN_BODY
from consequent.semantics.bodies.definitions import ROLES
from consequent.semantics.bodies.ghost_code import may_have_ghost_code
from consequent.semantics.files import File, distinct_names
from consequent.semantics.notes import Fault, Notes, Rejected
from consequent.semantics.problems import Problem, Severity
from consequent.semantics.symbols import (
    AliasSymbol,
    ClassSymbol,
    FunctionSymbol,
    Symbol,
    intrinsic_name,
)
from consequent.syntax import tree
from consequent.syntax.inspection import annotated


def members_of(file: File) -> Iterator[Symbol]:
    """Those that are checked: not the `@ignore`d ones, unless they have a syntax error."""
    has_ignored = "ignore" in file.text
    for symbol in file.symbols.by_key.values():
        if not (has_ignored and symbol.is_marked("ignore") and not symbol.member.errors):
            yield symbol


class Declarer:
    """Makes the declarations of one file. What it holds does not depend on any function's body."""

    def __init__(self, linker: Linker) -> None:
        file, *imports = linker.files
        self._clash = _clash(linker.files) if imports else None
        self._has_type_hazards = quantifies_with_invariants(linker.files)
        self._has_ghost_code = any(may_have_ghost_code(it.text) for it in linker.files)
        self._has_new_state = any(NEW_STATE in it.text for it in linker.files)
        self.initialisers = object_initialisers(linker.files)
        self.axioms = tuple(
            name
            for source in (*reversed(imports), file)
            if source is file or self._clash is None
            for name in _assumptions(linker, source)
        )

    def declare(self, linker: Linker, symbol: Symbol, outside: list[Problem]) -> Declaration | None:
        """If the member gets no verdict, its problems go `outside`."""
        checked = linker.checked(symbol)
        declaration = _declare(linker, symbol, checked, outside)
        if declaration is None:
            return None
        found: tuple[Problem, ...] = ()
        if self._clash is None:
            found = tuple(
                Hazards(linker, self._has_type_hazards, self._has_new_state).of(symbol, declaration)
            )
            if self._has_ghost_code:
                found += tuple(uses_of_ghost_comparisons(linker, symbol))
        elif declaration.functions and checked.notes.first_fault() is None:
            found = (Problem(Severity.ERROR, declaration.name_span, self._clash),)
        return replace(declaration, problems=declaration.problems + found) if found else declaration


def shown_name(symbol: Symbol) -> str:
    return symbol.shown_name if isinstance(symbol, ClassSymbol) else symbol.name.text


def _assumptions(linker: Linker, file: File) -> Iterator[str]:
    """The file's axioms and facts, in their order."""
    written = set(file.symbols.axioms)
    for symbol in members_of(file):
        if symbol in written and not symbol.is_marked("ignore"):
            yield symbol.key
        elif symbol.owner is not None or isinstance(symbol, ClassSymbol):
            yield from linker.instances.assumptions(symbol)


def _declare(
    linker: Linker, symbol: Symbol, checked: Checked, outside: list[Problem]
) -> Declaration | None:
    name, node = symbol.name, symbol.member.node
    faults = checked.notes.faults
    if faults and _is_foreign(linker, symbol):
        return None
    problems = _problems(linker, symbol, faults) if faults else []
    functions = tuple(checked.functions)
    if len(functions) > 1:
        functions = tuple(n for n in functions if not _is_unreached(checked.functions[n]))
    if linker.file.is_library and intrinsic_name(symbol) is not None and not problems:
        return None
    if isinstance(symbol, FunctionSymbol):
        if symbol.is_statement and symbol.receiver is not None:
            return None  # it is part of an invariant
        has_verdict = True
        functions += tuple(linker.assembled(symbol))
        for local in linker.file.symbols.local_classes.get(symbol, ()):
            functions += _class_functions(linker, local, problems)
    elif isinstance(symbol, ClassSymbol):
        if symbol.site is None:  # else the member around it answers for its instances
            functions = _class_functions(linker, symbol, problems) + functions
        has_verdict = bool(functions) or any(p.severity is not Severity.WARNING for p in problems)
    else:
        is_definition = bool(name.text) and isinstance(node, tree.UnsupportedDef | tree.TypeDef)
        has_verdict = is_definition and bool(problems)
    if not has_verdict:
        outside += problems
        return None
    spans = linker.span(symbol, name), linker.extent(symbol)
    return Declaration(shown_name(symbol), *spans, functions, tuple(problems))


def _problems(linker: Linker, symbol: Symbol, faults: Iterable[Fault]) -> list[Problem]:
    revision = linker.revision
    syntax_errors = {error.message for error in symbol.member.errors}
    problems = []
    for fault in dict.fromkeys(faults):
        lacks_type = fault.message.startswith("expected a type")
        if syntax_errors and lacks_type and fault.message not in syntax_errors:
            continue  # the syntax error is why the type is missing
        problem = fault.problem(symbol.scope.path, linker.offset(symbol))
        cause = None if fault.cause is None else revision.symbol(fault.cause)
        is_users = cause and not revision.files[cause.scope.path].is_library
        if cause and cause is not symbol and is_users and not _is_foreign(linker, cause):
            problem = replace(problem, cause=linker.span(cause, cause.name))
        problems.append(problem)
    return problems


def _is_foreign(linker: Linker, symbol: Symbol) -> bool:
    """Whether it is an `@extern` definition with a type outside the language.

    It has nothing to check, and only other `@extern` code can use it.
    """
    if not symbol.is_marked("extern") or any(annotated(symbol.modifiers, it) for it in ROLES):
        return False
    severities = {fault.severity for fault in linker.checked(symbol).notes.faults}
    if Severity.ERROR in severities or Severity.UNSUPPORTED not in severities:
        return False
    if not isinstance(symbol, FunctionSymbol):
        return isinstance(symbol, AliasSymbol)
    if symbol.receiver is not None and symbol.receiver.parents:  # a parent's method may run it
        return False
    try:
        linker.revision.signatures.of(symbol, symbol.name, Notes(symbol.scope.path))
    except Rejected:
        return True
    return False


def _is_unreached(function: Function) -> bool:
    """The `???` of a method that every case overrides: nothing is taken on trust there."""
    return function.library and function.body is None and function.name.endswith(OWN_BODY)


def _class_functions(
    linker: Linker, symbol: ClassSymbol, problems: list[Problem]
) -> tuple[str, ...]:
    """Adds the problems of the class's invariant."""
    path = symbol.scope.path
    has_fault = any(problem.severity is not Severity.WARNING for problem in problems)
    for member in symbol.invariants if symbol.has_instances else ():
        if member.is_statement and (not has_fault or member.member.errors):
            faults = linker.checked(member).notes.faults
            problems += (fault.problem(path, linker.offset(member)) for fault in faults)
    statements = (it for it in symbol.members if isinstance(it, FunctionSymbol) and it.is_statement)
    assembled = tuple(name for it in (symbol, *statements) for name in linker.assembled(it))
    if any(linker.functions[name].broken for name in assembled) and not has_fault:
        message = "a law or a contract that this class inherits cannot be checked of it"
        problems.append(Problem(Severity.UNSUPPORTED, linker.span(symbol, symbol.name), message))
    if not linker.has_invariant(symbol):
        return assembled
    (function, _), problem = linker.invariant(symbol)
    if problem is not None and all(p.severity is Severity.WARNING for p in problems):
        problems.append(problem)
    return (function.name, *assembled)


def _clash(files: list[File]) -> str | None:
    """One program cannot hold two definitions with one name."""
    seen: dict[str, File] = {}
    for file in files:
        for key, symbol in file.symbols.by_key.items():
            if isinstance(symbol, FunctionSymbol) or (
                isinstance(symbol, ClassSymbol) and symbol.has_instances
            ):
                other = seen.setdefault(key, file)
                if other is not file:
                    names = " and ".join(distinct_names([other.path, file.path]))
                    return f"`{key.partition('#')[0]}` is defined in both {names}"
    return None
