"""From Scala's types to the sorts of the core language."""

from __future__ import annotations

from consequent.ir import sorts
from consequent.ir.sorts import Sort
from consequent.lowering.families import Families, Family
from consequent.records import record
from consequent.semantics import types
from consequent.semantics.notes import Located, Notes, Rejected, cannot_use, unsupported
from consequent.semantics.symbols import ClassSymbol
from consequent.semantics.types import (
    ERROR,
    ClassType,
    CoreFunctionType,
    FunctionType,
    InferenceVariable,
    TupleType,
    Type,
    TypeParam,
    is_any,
    parts,
    peek,
    show,
    substitute,
    with_args,
)

_BUILTIN: dict[Type, Sort] = {
    types.BIG_INT: sorts.BIG_INT,
    types.BOOLEAN: sorts.BOOLEAN,
    types.BYTE: sorts.BYTE,
    types.CHAR: sorts.CHAR,
    types.INT: sorts.INT,
    types.LONG: sorts.LONG,
    types.SHORT: sorts.SHORT,
    types.STRING: sorts.STRING,
}


@record
class Erased(Type):
    """A type that a pass knows only by its sort."""

    sort: Sort


def erase(
    families: Families, type_: Type, at: Located, notes: Notes, around: tuple[object, ...] = ()
) -> Sort:
    """The sort of the type's values. A class becomes its family, narrowed to the class's cases.

    `around` are the classes whose own sorts are waiting for this one.
    """
    type_ = peek(type_)
    args = tuple([erase(families, arg, at, notes, around) for arg in type_.args])
    match type_:
        case ClassType():
            symbol = families.hierarchy.symbol_of(type_)
            family = families.family(symbol, notes)
            if family.faults:
                raise cannot_use(at, symbol, next(iter(family.faults.values())))
            if family.is_uniform:
                return family.sort(family.cases[symbol], family.in_root_order(symbol, args))
            if symbol in around:
                raise unsupported(at, f"`{symbol.shown_name}`, which passes itself to a parent,")
            own = families.hierarchy.types.class_params(symbol, notes).all
            pairs = zip(own, args, strict=True)
            erased: dict[TypeParam, Type] = {param: Erased(arg) for param, arg in pairs}
            passed = (substitute(it, erased) for it in family.passed[symbol])
            args = tuple([erase(families, it, at, notes, (*around, symbol)) for it in passed])
            return family.sort(_possible_cases(families, family, type_, notes), args)
        case Erased():
            return type_.sort
        case types.BitVectorType():
            return Sort(sorts.Kind.MACHINE_INT, type_.name)
        case TupleType():
            return sorts.tuple_of(*args)
        case types.ContextFunctionType():
            raise unsupported(at, "a context function that is not the result of a `def`")
        case CoreFunctionType():
            return sorts.function_of(args[:-1], args[-1])
        case FunctionType():
            return erase(families, with_outputs(families, type_, notes), at, notes, around)
        case TypeParam(upper=Type() as upper):  # generic code is proved for the bound itself
            if upper is ERROR or type_ in parts(upper):
                raise unsupported(at, f"the bound of `{show(type_)}`")
            return erase(families, upper, at, notes, around)
        case TypeParam(lower=None):
            return sorts.type_variable(type_.name)
        case TypeParam(lower=TypeParam() as lower):  # every call gives both the same argument
            return erase(families, lower, at, notes)
        case TypeParam():
            raise unsupported(at, "a lower bound that is not a type parameter")
        case InferenceVariable():  # nothing constrains it, so any sort will do
            return sorts.BIG_INT
    if type_ in _BUILTIN:
        return _BUILTIN[type_]
    raise Rejected() if type_ is ERROR else unsupported(at, f"the type `{show(type_)}`")


def with_outputs(families: Families, type_: Type, notes: Notes) -> Type:
    """The type, in which each function returns the new values of its mutable arguments too."""
    type_ = peek(type_)
    args = tuple([with_outputs(families, arg, notes) for arg in type_.args])
    if not isinstance(type_, FunctionType) or isinstance(type_, CoreFunctionType):
        return with_args(type_, args)
    outputs = [args[it] for it in families.mutability.changed_by(type_, notes)]
    return CoreFunctionType((*args[:-1], TupleType((args[-1], *outputs)) if outputs else args[-1]))


def _possible_cases(
    families: Families, family: Family, type_: ClassType, notes: Notes
) -> list[str]:
    """The cases of the type's class, less those that fix a type argument to another type."""
    hierarchy, symbol = families.hierarchy, families.hierarchy.symbol_of(type_)
    variances = hierarchy.types.class_params(symbol, notes).variances

    def is_possible(case: str) -> bool:
        this = hierarchy.this_type(family.constructors[case], notes)
        base = hierarchy.base_type(this, symbol, notes) or type_
        triples = zip(base.args, type_.args, variances, strict=True)
        return not any(is_excluded(*it) for it in triples)

    def is_excluded(fixed: Type, wanted: Type, variance: str) -> bool:
        if variance == "=":
            return _differ(fixed, wanted)
        below, above = map(peek, (fixed, wanted) if variance == "+" else (wanted, fixed))
        if is_any(above) or not (isinstance(below, ClassType) and isinstance(above, ClassType)):
            return False
        return hierarchy.symbol_of(above) not in hierarchy.classes_of(below, notes)

    return list(filter(is_possible, family.cases[symbol])) or list(family.cases[symbol])


def _differ(left: Type, right: Type) -> bool:
    """Whether they are different types, whatever their type parameters stand for."""
    left, right = peek(left), peek(right)
    if any(isinstance(it, TypeParam | InferenceVariable | Erased) for it in (left, right)):
        return False
    if len(left.args) != len(right.args) or with_args(left, right.args) != right:
        return True
    return any(map(_differ, left.args, right.args))


def own_arguments(
    families: Families, symbol: ClassSymbol, given: tuple[Sort, ...], at: Located, notes: Notes
) -> dict[TypeParam, Type]:
    """What a class's type parameters stand for, in an instance whose root has these arguments."""
    family, params = (
        families.family(symbol, notes),
        families.hierarchy.types.class_params(symbol, notes),
    )
    variables = {param: sorts.type_variable(param.name) for param in params.all}
    found: dict[Sort, Sort] = {}

    def visit(pattern: Sort, actual: Sort) -> None:
        found.setdefault(pattern, actual)
        for position, arg in enumerate(pattern.args):
            visit(arg, sorts.projection(actual, position))

    erased: dict[TypeParam, Type] = {param: Erased(it) for param, it in variables.items()}
    for passed, actual in zip(family.passed[symbol], given, strict=True):
        visit(erase(families, substitute(passed, erased), at, notes), actual)
    return {param: Erased(found.get(it, sorts.EXISTENTIAL)) for param, it in variables.items()}
