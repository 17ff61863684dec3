"""What a definition mentions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from consequent.ir.expressions import Apply, Call, Construct, Expr, Forall, Lambda, Var, walk
from consequent.ir.graphs import reachable, strong_components
from consequent.ir.program import Function, Program
from consequent.ir.sorts import Kind, Sort


def sorts_within(sorts: Iterable[Sort]) -> Iterator[Sort]:
    """The sorts and their arguments at any depth, each once."""
    pending = list(dict.fromkeys(sorts))
    seen = set(pending)
    for sort in pending:
        yield sort
        for arg in sort.args:
            if arg not in seen:
                seen.add(arg)
                pending.append(arg)


def invariant_of(program: Program, node: Construct) -> str | None:
    """The function that building this value runs."""
    data = program.data_types.get(node.sort.name) if node.sort.kind is Kind.DATA else None
    if data is None:
        return None
    return next((c.invariant for c in data.constructors if c.name == node.constructor), None)


def callee_of(program: Program, node: Expr) -> str | None:
    """The function that this node itself runs, if any."""
    if isinstance(node, Call):
        return node.function
    return invariant_of(program, node) if isinstance(node, Construct) else None


def callees(program: Program, function: Function) -> list[str]:
    """Those of its body, contracts and lambdas, and the invariants of what it builds."""
    names = (callee_of(program, node) for node in walk(*function.expressions()))
    return [name for name in dict.fromkeys(names) if name is not None]


def generic_closure(program: Program, name: str) -> list[str]:
    """The function, and those to which it can pass on a type argument."""

    def generic_callees(caller: str) -> list[str]:
        called = callees(program, program.functions[caller])
        return [callee for callee in called if program.functions[callee].type_params]

    return reachable([name], generic_callees)


def quantifies_over_types(program: Program, name: str) -> bool:
    """Whether it can come to a `forall`, or a `choose`, over a type with a type parameter in it."""
    return any(
        sort.kind is Kind.VARIABLE
        for reached in generic_closure(program, name)
        for node in walk(*program.functions[reached].expressions())
        if isinstance(node, Forall)
        for sort in sorts_within(param.sort for param in node.params)
    )


def declared_parts(program: Program, sort: Sort) -> list[Sort]:
    """Its arguments, and the fields of its data type as they are declared.

    Following these always ends, even for a type whose arguments grow as it recurses.
    """
    cases = program.data_types[sort.name].constructors if sort.kind is Kind.DATA else ()
    return [*sort.args, *(field for case in cases for field in case.fields)]


def invariants_within(program: Program, sorts: Iterable[Sort]) -> list[str]:
    """The invariants of all the classes that values of these sorts can hold."""
    return [
        case.invariant
        for part in reachable(list(sorts), lambda sort: declared_parts(program, sort))
        if part.kind is Kind.DATA
        for case in program.data_types[part.name].constructors
        if case.invariant is not None
    ]


def holds_function(program: Program, sort: Sort) -> bool:
    """Whether its values are functions, or can have functions inside."""
    parts = reachable([sort], lambda part: declared_parts(program, part))
    return any(part.kind is Kind.FUNCTION for part in parts)


def is_handed_out(program: Program, function: Function, parent: Expr, node: Lambda) -> bool:
    """Whether the lambda is an argument of unknown code, which may apply it to anything."""
    match parent:
        case Call():
            callee = program.functions.get(parent.function)
            return callee is not None and callee.body is None and not callee.broken
        case Apply(function=Var(index=index)) if function.parent is None:
            return node is not parent.function and any(p.index == index for p in function.params)
    return False


def has_unbounded_parts(program: Program, sort: Sort) -> bool:
    """Whether its values hold lists or recursive data.

    `decreases` takes a list of such values by all that is inside, and any other by its length.
    """
    components = strong_components([sort], lambda part: declared_parts(program, part))
    return any(
        len(parts) > 1
        or parts[0].kind is Kind.LIST
        or parts[0] in declared_parts(program, parts[0])
        for parts in components
    )
