"""The values of each sort: in order of size, at random, and smaller than a given one.

Each kind of sort is described once, by a subclass of `Domain`. Invariants play no part here.
"""

from __future__ import annotations

from collections.abc import Iterator

from consequent.interpreter.domains.arrays import Arrays
from consequent.interpreter.domains.base import Catalogue, Domain, Draw, Row
from consequent.interpreter.domains.collections import Bags, Functions, Lists, Maps, Sets, Strings
from consequent.interpreter.domains.data import DataValues
from consequent.interpreter.domains.scalars import Booleans, Characters, Integers, TypeVariables
from consequent.ir.program import Program
from consequent.ir.sorts import Kind, Sort
from consequent.ir.values import Value

__all__ = ["Domain", "Domains", "Draw", "Row", "values_of"]

_KINDS: dict[Kind, type[Domain]] = {
    Kind.BOOLEAN: Booleans,
    Kind.BIG_INT: Integers,
    Kind.MACHINE_INT: Integers,
    Kind.CHAR: Characters,
    Kind.STRING: Strings,
    Kind.VARIABLE: TypeVariables,
    Kind.DATA: DataValues,
    Kind.TUPLE: DataValues,
    Kind.LIST: Lists,
    Kind.SET: Sets,
    Kind.BAG: Bags,
    Kind.MAP: Maps,
    Kind.ARRAY: Arrays,
    Kind.FUNCTION: Functions,
}


class Domains(Catalogue):
    """The domains of one program's sorts."""

    def _create(self, sort: Sort) -> Domain:
        return _KINDS[sort.kind](sort, self)


def values_of(program: Program, sort: Sort) -> Iterator[Value]:
    """Each value once, smallest first. Those of a type variable are 0, 1, 2, …"""
    return Domains(program)[sort].values()
