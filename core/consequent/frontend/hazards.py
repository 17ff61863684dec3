"""Well-typed code that the core language would give a wrong meaning. It shows only across calls."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from consequent.frontend.analysis import Declaration
from consequent.frontend.circular_laws import assumes_laws
from consequent.frontend.initialisation import early_reads
from consequent.frontend.inputs import repeated_starts
from consequent.frontend.linking import Linker
from consequent.frontend.reference_equality import sites_that_compare_references
from consequent.ir.expressions import Call, Forall, walk
from consequent.ir.graphs import reachable
from consequent.ir.program import INSTANCE_CHECK, Function, Program, Role, bare_name
from consequent.ir.references import (
    callees,
    declared_parts,
    generic_closure,
    quantifies_over_types,
    sorts_within,
)
from consequent.ir.sorts import Kind, Sort, type_variable
from consequent.ir.type_names import show_sort
from consequent.lowering.data_types import BY_REFERENCE, FUNCTIONS_BY_REFERENCE, INVARIANT
from consequent.semantics.files import File
from consequent.semantics.notes import Notes
from consequent.semantics.problems import Problem, Severity
from consequent.semantics.symbols import ClassSymbol, Symbol
from consequent.syntax import tree
from consequent.syntax.span import Span
from consequent.syntax.traversal import walk as syntax_walk

_QUANTIFIER = re.compile(r"forall(?<!\.forall)|lang\.forall|choose|Quantifiers|\?\?\?|@extern")
_NARROWABLE = (Kind.DATA, Kind.LIST, Kind.VARIABLE)


def may_quantify(text: str) -> bool:
    return _QUANTIFIER.search(text) is not None


def quantifies_with_invariants(files: Sequence[File]) -> bool:
    """Whether these files may do so. Few do, and the others are spared a walk over their code."""
    symbols = (symbol for file in files for symbol in file.symbols.by_key.values())
    return any(
        isinstance(symbol, ClassSymbol) and symbol.has_instances and symbol.invariants
        for symbol in symbols
    ) and any(may_quantify(file.text) for file in files)


class Hazards:
    def __init__(
        self,
        linker: Linker,
        quantifies_with_invariants: bool,
        has_new_state: bool,
    ) -> None:
        self._has_new_state = has_new_state
        self._quantifies_with_invariants = quantifies_with_invariants
        self._linker = linker
        self._program = linker.program

    def of(self, symbol: Symbol, declaration: Declaration) -> Iterator[Problem]:
        if declaration.functions:
            local = self._linker.file.symbols.local_classes.get(symbol, ())
            for value in (it for by in (symbol, *local) for it in early_reads(self._linker, by)):
                what = f"reading `{value.name.text}` before it is initialised"
                yield _unsupported(declaration.name_span, what)
            if _has_bounds(symbol):
                yield from self._quantifiers_under_bounds(declaration)
        for name in (it for it in declaration.functions if INSTANCE_CHECK in it):
            check = self._program.functions[name]
            if check.law and (other := assumes_laws(self._linker, check)):
                what = (
                    f"proving the law `{check.law}` through `{bare_name(other)}`, "
                    "whose own checks may assume the laws of this instance,"
                )
                yield _unsupported(self._linker.sources[name].name_span, what)
        for name in declaration.functions:
            yield from self._comparisons_by_reference(name)
        for name in declaration.functions if self._has_new_state else ():
            for site in repeated_starts(self._program, self._program.functions[name]):
                what = "reading input or random values from more than one `newState`"
                yield _unsupported(self._linker.sources[name].site_span(site), what)
        for name in declaration.functions if self._quantifies_with_invariants else ():
            function = self._program.functions[name]
            yield from self._empty_type_arguments(function)
            if function.role is Role.INVARIANT and self._is_circular(function):
                what = "an invariant that quantifies over its own class"
                yield _unsupported(declaration.name_span, what)
            if function.role is Role.INVARIANT and self._changes_when_widened(symbol, function):
                what = "an invariant that depends on a covariant type parameter"
                yield _unsupported(declaration.name_span, what)
            source = self._linker.sources[name]
            is_local = function.parent is not None and function.role is not Role.CHOICE
            is_hole = source.name == "???" or (is_local and function.body is None)
            if is_hole and self._may_be_empty(function.result.sort, function):
                what = f"a `???` of type `{show_sort(function.result.sort)}`, with no known value,"
                yield _unsupported(source.name_span, what)

    def _comparisons_by_reference(self, name: str) -> Iterator[Problem]:
        function = self._program.functions[name]
        for site, kind in sites_that_compare_references(self._linker, function):
            source = self._linker.sources[name]
            if kind is not Kind.FUNCTION:
                yield _unsupported(source.site_span(site), BY_REFERENCE)
            elif not source.is_ghost:
                yield _unsupported(source.site_span(site), FUNCTIONS_BY_REFERENCE)

    def _quantifiers_under_bounds(self, declaration: Declaration) -> Iterator[Problem]:
        """A bounded type parameter is erased to its bound, which may have more values than it."""
        program = self._program
        for name in declaration.functions:
            source = self._linker.sources[name]
            for node in walk(*program.functions[name].expressions()):
                if isinstance(node, Call) and _quantifies_over_classes(program, node):
                    what = "a call that quantifies over a class, under a bounded type parameter,"
                    yield _unsupported(source.site_span(node.site), what)

    def _empty_type_arguments(self, function: Function) -> Iterator[Problem]:
        """Generic code is proved for types that have a value. An invariant may leave none."""
        for call in walk(*function.expressions()):
            if not isinstance(call, Call) or not self._invariants_in(call.type_args):
                continue
            if not depends_on_types(self._program, call.function):
                continue
            callee = self._program.functions[call.function]
            for name, sort in zip(callee.type_params, call.type_args, strict=True):
                is_given = any(param.sort == type_variable(name) for param in callee.params)
                if not is_given and self._may_be_empty(sort, function):
                    shown = show_sort(sort)
                    what = f"quantifying over `{shown}` in generic code, with no known value of it,"
                    span = self._linker.sources[function.name].site_span(call.site)
                    yield _unsupported(span, what)

    def _may_be_empty(self, sort: Sort, function: Function) -> bool:
        """Whether invariants may leave the sort no value, for all that the function knows."""
        from consequent.interpreter.enumeration import has_known_value  # slow to import

        if any(param.sort == sort for param in function.params) or not self._invariants_in([sort]):
            return False
        return not has_known_value(self._program, sort)

    def _changes_when_widened(self, symbol: Symbol, invariant: Function) -> bool:
        """It would be proved at one type argument, and assumed at a wider one."""
        if not isinstance(symbol, ClassSymbol):  # the invariant is that of a class in its body
            symbol = self._linker.file.symbols.by_key[invariant.name.removesuffix(INVARIANT)]
        assert isinstance(symbol, ClassSymbol)
        classes = self._linker.revision.names.ancestors(symbol, Notes(symbol.scope.path))
        is_covariant = any(p.variance for it in classes for p in it.node.type_params)
        return (
            is_covariant
            and not invariant.broken
            and depends_on_types(self._program, invariant.name)
        )

    def _is_circular(self, invariant: Function) -> bool:
        """Then which values the class has depends on which values it has."""

        def quantified(name: str) -> list[str]:
            nodes = walk(*self._program.functions[name].expressions())
            params = (p for node in nodes if isinstance(node, Forall) for p in node.params)
            return self._invariants_in(param.sort for param in params)

        def needed(name: str) -> list[str]:
            return callees(self._program, self._program.functions[name]) + quantified(name)

        return any(invariant.name in quantified(n) for n in reachable([invariant.name], needed))

    def _invariants_in(self, sorts: Iterable[Sort]) -> list[str]:
        return [
            case.invariant
            for part in reachable(sorts, partial(declared_parts, self._program))
            if part.kind is Kind.DATA
            for case in self._program.data_types[part.name].constructors
            if case.invariant is not None
        ]


def depends_on_types(program: Program, name: str) -> bool:
    """Whether its meaning may depend on which values its type arguments have."""
    reached = map(program.functions.__getitem__, generic_closure(program, name))
    return any(it.body is None for it in reached) or quantifies_over_types(program, name)


def _has_bounds(symbol: Symbol | None) -> bool:
    """Whether it, or what stands around it, has a type parameter with an upper bound."""
    if symbol is None:
        return False
    nodes = syntax_walk(symbol.member.node) if "<:" in symbol.member.text else ()
    params = [it for it in nodes if isinstance(it, tree.TypeParam)]
    if isinstance(symbol, ClassSymbol):
        params = list(symbol.node.type_params)
    return any(it.upper for it in params) or _has_bounds(symbol.owner)


def _quantifies_over_classes(program: Program, call: Call) -> bool:
    """Whether it may come to a `forall` or a `choose` over a type argument that has subtypes."""
    if not any(it.kind in _NARROWABLE for it in sorts_within(call.type_args)):
        return False
    if program.functions[call.function].parent is not None:  # its own types have been looked at
        return False
    reached = generic_closure(program, call.function)
    chooses = any(program.functions[it].role is Role.CHOICE for it in reached)
    return chooses or quantifies_over_types(program, call.function)


def _unsupported(span: Span, what: str) -> Problem:
    return Problem(Severity.UNSUPPORTED, span, f"{what} is not supported")
