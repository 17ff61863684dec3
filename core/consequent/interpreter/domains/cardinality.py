"""How many values a sort has. This spans sorts, since a recursion can pass through several."""

from __future__ import annotations

from collections.abc import Mapping
from math import prod
from typing import assert_never, cast

from consequent.ir.program import Program
from consequent.ir.sorts import BITS, NIL, Kind, Sort, erase, tuple_of

CARDINALITY_CAP = 2**256

# A type that is nested this deep keeps growing: `Nest[T]` has a field of `Nest[List[T]]`.
_ENDLESS_NESTING = 100


def cardinality(
    program: Program,
    sort: Sort,
    *,
    erased: bool = False,
    earlier: Mapping[Sort, int | None] | None = None,
) -> int | None:
    """None if it is infinite or depends on a type variable; at most `CARDINALITY_CAP`.

    If `erased`, a field that is declared to hold one case counts for all those of its type.
    `earlier` has results of the same question about other sorts.
    """
    known = dict(earlier or {})

    def power(base: int | None, exponent: int | None) -> int | None:
        if base is None or exponent is None:
            return None
        return cast(int, base ** min(exponent, CARDINALITY_CAP.bit_length()))

    def of(sort: Sort, depth: int) -> int | None:
        if sort not in known and depth < _ENDLESS_NESTING:
            known[sort] = None  # met again on the way down, it is recursive
            number = uncapped(sort, depth + 1)
            known[sort] = None if number is None else min(number, CARDINALITY_CAP)
        return known.get(sort)

    def uncapped(sort: Sort, depth: int) -> int | None:
        match sort.kind:
            case Kind.BOOLEAN:
                return 2
            case Kind.MACHINE_INT | Kind.CHAR:
                return power(2, BITS[sort])
            case Kind.LIST:
                return 1 if sort.cases == (NIL,) else None
            case Kind.ARRAY:
                return None  # lengths are bounded, but far beyond what a formula can exhaust
            case Kind.SET:
                return power(2, of(sort.args[0], depth))
            case Kind.MAP:
                values = of(sort.args[1], depth)
                return power(values and values + 1, of(sort.args[0], depth))
            case Kind.FUNCTION:
                results = of(sort.args[-1], depth)
                return 1 if results == 1 else power(results, of(tuple_of(*sort.args[:-1]), depth))
            case Kind.DATA | Kind.TUPLE:
                total = 0
                for case in program.constructors(sort):
                    factors = []
                    for field in case.fields:
                        if (factor := of(erase(field) if erased else field, depth)) is None:
                            return None
                        factors.append(factor)
                    total += prod(factors)
                return total
            case Kind.BIG_INT | Kind.STRING | Kind.VARIABLE | Kind.BAG:
                return None
            case _:
                assert_never(sort.kind)

    return of(sort, 0)
