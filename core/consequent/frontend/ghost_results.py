"""Calls that would carry the result of a comparison out of ghost code.

There `==` compares arrays and functions by their contents. Code that runs must not depend on that,
since the JVM would compare them by reference.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from consequent.frontend.linking import Linker
from consequent.frontend.reference_equality import sites_that_compare_references
from consequent.ir.expressions import Call, walk
from consequent.ir.graphs import reachable
from consequent.ir.program import bare_name
from consequent.ir.references import callees
from consequent.lowering.sources import MemberSource, Positions
from consequent.semantics.problems import Problem, Severity
from consequent.semantics.symbols import ClassSymbol, Symbol
from consequent.syntax.span import Span


def uses_of_ghost_comparisons(linker: Linker, symbol: Symbol) -> Iterator[Problem]:
    """Those in a member, and in the invariants for which it answers."""
    classes = (symbol, *linker.file.symbols.local_classes.get(symbol, ()))
    invariants = (it for by in classes if isinstance(by, ClassSymbol) for it in by.invariants)
    for member in (symbol, *(it for it in invariants if it.is_statement)):
        for callee, span in _calls(linker, member):
            message = (
                f"calling `{bare_name(callee)}` outside ghost code is not supported: "
                "it compares arrays or functions by their contents"
            )
            yield Problem(Severity.UNSUPPORTED, span, message)


def _calls(linker: Linker, member: Symbol) -> Iterator[tuple[str, Span]]:
    checked = linker.checked(member)
    for name, function in checked.functions.items():
        positions = checked.positions[name]
        for call in () if positions.is_ghost else walk(*function.expressions()):
            if isinstance(call, Call) and not positions.is_in_ghost_code(call.site):
                found = reachable([call.function], partial(_called_by_ghost, linker))
                if any(_compares_contents(linker, it) for it in found):
                    yield call.function, linker.span(member, positions.sites[call.site])


def _compares_contents(linker: Linker, name: str) -> bool:
    """Whether it is a ghost function that does so, by itself or through generic code."""
    if (positions := _of_ghost(linker, name)) is None:
        return False
    generic = sites_that_compare_references(linker, linker.functions[name])
    return positions.compares_contents or next(generic, None) is not None


def _called_by_ghost(linker: Linker, name: str) -> list[str]:
    if _of_ghost(linker, name) is None:
        return []
    return list(callees(linker.program, linker.functions[name]))


def _of_ghost(linker: Linker, name: str) -> Positions | None:
    source = linker.sources[name]
    if isinstance(source, MemberSource) and source.positions.is_ghost:
        return source.positions
    return None
