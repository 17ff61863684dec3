"""What a name in a body can stand for: a variable, a local function or a local type."""

from __future__ import annotations

from consequent.records import record
from consequent.semantics.notes import Located, Reference
from consequent.semantics.types import Type, TypeParam


@record
class TypeBinding:
    """A type parameter, or a local alias."""

    type: Type
    reference: Reference


@record(frozen=False, eq=False)
class Variable:
    """A parameter, or a local `val` or `var`. It has no name if the user gave it none."""

    name: str | None
    type: Type
    origin: Located
    is_var: bool = False


@record(frozen=False, eq=False)
class LocalValue:
    """A local name. It has no `variable` from the start of its block until its `val`."""

    variable: Variable | None
    reference: Reference
    by_name: bool = False
    implicit: bool = False
    written_type: Type | None = None  # of an implicit `val` that is not reached yet


@record(eq=False)
class LocalFunction:
    """A local `def` or `lazy val`, or a function that a lowering pass makes."""

    name: str
    reference: Reference
    outer_types: tuple[TypeParam, ...]  # the type parameters of the functions around it
    implicit: bool = False
    is_value: bool = False  # a `lazy val` or a `given`, rather than a `def`
