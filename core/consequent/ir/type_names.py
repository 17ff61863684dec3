"""Sorts as Scala source."""

from __future__ import annotations

from consequent.ir.program import bare_name
from consequent.ir.sorts import Kind, Sort


def show_sort(sort: Sort) -> str:
    args = [show_sort(arg) for arg in sort.args]
    match sort.kind:
        case Kind.TUPLE:
            return f"({', '.join(args)})" if args else "Unit"
        case Kind.FUNCTION:
            is_bare = len(args) == 2 and (
                sort.args[0].kind not in (Kind.FUNCTION, Kind.TUPLE) or not sort.args[0].args
            )
            params = args[0] if is_bare else f"({', '.join(args[:-1])})"
            return f"{params} => {args[-1]}"
        case Kind.VARIABLE:
            return sort.name.rstrip("'")
    name = bare_name(sort.cases[0] if len(sort.cases) == 1 else sort.name or sort.kind.value)
    return f"{name}[{', '.join(args)}]" if args else name
