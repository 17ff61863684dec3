"""The fields of a data type, and whether the logic can take the way in which it is recursive."""

from __future__ import annotations

from collections.abc import Iterator

from consequent.ir import sorts
from consequent.ir.program import DataType
from consequent.ir.references import sorts_within
from consequent.ir.sorts import Kind, Sort
from consequent.lowering.families import Family
from consequent.records import record
from consequent.semantics.notes import (
    Fault,
    Notes,
    unsupported,
)


@record(frozen=False)
class Shape:
    """A hierarchy's fields, in terms of its root's type parameters."""

    data: DataType
    uses: dict[str, Family]
    notes: Notes
    fault: Fault | None  # its own, or that of a type that it holds
    is_judged: bool = False
    is_cause: bool = False  # the fault is in how it is recursive
    holds_functions: bool = False
    holds_arrays: bool = False
    holds_instances: bool = False  # of a class that is compared by reference
    # The positions of the type parameters that stand left of an arrow, or in a set or a key.
    consumed: frozenset[int] = frozenset()
    required: frozenset[int] = frozenset()  # those of which every value holds a value

    @property
    def fields(self) -> list[Sort]:
        return [field for case in self.data.constructors for field in case.fields]


def _consumed(sort: Sort, known: dict[str, Shape], keys: bool = True) -> Iterator[Sort]:
    """The parts of `sort` that stand left of an arrow, or with `keys` in a set or a key."""
    shape = known[sort.name] if sort.kind is Kind.DATA else None
    for position, arg in enumerate(sort.args):
        if (
            (sort.kind is Kind.FUNCTION and position < len(sort.args) - 1)
            or (keys and sort.kind in (Kind.SET, Kind.BAG, Kind.MAP) and position == 0)
            or (shape and (keys or shape.holds_functions) and position in shape.consumed)
        ):
            yield from sorts_within([arg])
        else:
            yield from _consumed(arg, known, keys)


def find_parameter_uses(shapes: dict[str, Shape], known: dict[str, Shape]) -> None:
    changed = True
    while changed:
        changed = False
        for shape in shapes.values():
            parts = {part for field in shape.fields for part in _consumed(field, known)}
            params = list(enumerate(map(sorts.type_variable, shape.data.type_params)))
            consumed = frozenset(position for position, param in params if param in parts)
            required = frozenset(
                position
                for position, param in params
                if all(
                    any(param in _required(field, known) for field in case.fields)
                    for case in shape.data.constructors
                )
            )
            changed |= (consumed, required) != (shape.consumed, shape.required)
            shape.consumed, shape.required = consumed, required


def _required(sort: Sort, known: dict[str, Shape]) -> Iterator[Sort]:
    """The sorts of which a value is needed to build one of `sort`."""
    yield sort
    needed: tuple[Sort, ...] = ()
    if sort.kind is Kind.TUPLE or (sort.kind is Kind.LIST and sort.cases == (sorts.CONS,)):
        needed = sort.args
    elif sort.kind is Kind.FUNCTION:
        needed = sort.args[-1:]
    elif sort.kind is Kind.DATA:
        required = known[sort.name].required
        needed = tuple(a for i, a in enumerate(sort.args) if i in required or sort.cases)
    for arg in needed:
        yield from _required(arg, known)


def inhabited_constructors(shapes: dict[str, Shape], known: dict[str, Shape]) -> set[str]:
    """The constructors that build a finite value."""
    found: set[str] = set()

    def has_value(sort: Sort) -> bool:
        if sort.kind is not Kind.DATA or sort.name not in shapes:
            return True
        cases = sort.cases or [case.name for case in shapes[sort.name].data.constructors]
        return not found.isdisjoint(cases)

    pending = [case for shape in shapes.values() for case in shape.data.constructors]
    while True:
        for case in pending:
            if all(has_value(part) for field in case.fields for part in _required(field, known)):
                found.add(case.name)
        if found.isdisjoint(case.name for case in pending):
            return found
        pending = [case for case in pending if case.name not in found]


def check_recursion(
    family: Family,
    shape: Shape,
    shapes: dict[str, Shape],
    known: dict[str, Shape],
    inhabited: set[str],
) -> None:
    name = family.root.name
    for field in shape.fields:
        if any(part.kind is Kind.DATA and part.name in shapes for part in _consumed(field, known)):
            what = f"`{name.text}`, which occurs in itself left of `=>`, in a set or as a key,"
            raise unsupported(name, what)
        for part in sorts_within([field]):
            is_recursive = part.kind is Kind.DATA and part.name in shapes
            if is_recursive and any(arg.args and _has_variable(arg) for arg in part.args):
                what = f"`{name.text}`, which holds itself at ever larger type arguments,"
                raise unsupported(name, what)
        arguments = set(_consumed(field, known, keys=False))
        for param in family.root.node.type_params:
            if param.variance == "+" and sorts.type_variable(param.name.text) in arguments:
                raise unsupported(param, "a covariant type parameter left of `=>`")
    for case in shape.data.constructors:
        if case.name not in inhabited:
            subject = name.text if inhabited.isdisjoint(family.constructors) else case.written
            if _delays_recursion(case.fields, shapes):
                raise unsupported(name, f"`{subject}`, whose values are endless like a stream's,")
            raise unsupported(name, f"`{subject}`, which has no finite value,")


def _delays_recursion(fields: tuple[Sort, ...], shapes: dict[str, Shape]) -> bool:
    """Scala can build such a value, since a function's result is made only when it is called."""
    results = [part.args[-1] for part in sorts_within(fields) if part.kind is Kind.FUNCTION]
    return any(part.kind is Kind.DATA and part.name in shapes for part in sorts_within(results))


def _has_variable(sort: Sort) -> bool:
    return any(part.kind is Kind.VARIABLE for part in sorts_within([sort]))
