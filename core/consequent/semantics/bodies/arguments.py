"""Assigns the positional, named and repeated arguments of a list to its parameters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.callees import (
    Argument,
    Arguments,
    Suffix,
)
from consequent.semantics.bodies.operands import Operand
from consequent.semantics.notes import count_of, error
from consequent.semantics.signatures import ParameterList
from consequent.semantics.types import (
    ERROR,
    InferenceVariable,
    TupleType,
    TypeParam,
    peek,
    show,
)
from consequent.syntax import tree

# For each parameter: its arguments, of which there are none if it takes its default.
Assignment = list[list[Operand]]


def assign(name: str, params: ParameterList, arguments: Arguments) -> Assignment:
    args, count = arguments.args, len(params.params)
    is_variadic = count > 0 and params.params[-1].repeated
    if count == 1 and not is_variadic and len(args) != 1 and not params.params[0].has_default:
        parts = tuple(a.value for a in args if a.name is None and isinstance(a.value, tree.Node))
        type_ = peek(params.params[0].type)
        takes_tuple = isinstance(type_, TupleType) and len(type_.args) == len(args)
        if len(parts) == len(args) and (
            takes_tuple or (parts and isinstance(type_, TypeParam | InferenceVariable))
        ):
            start, end = (parts[0].start, parts[-1].end) if parts else (arguments.end,) * 2
            return [[tree.Tuple(start, end, parts)]]
    assignment: Assignment = [[] for _ in params.params]
    for position, argument in zip(_positions(name, params, args), args, strict=True):
        if position >= count:
            if not is_variadic:
                raise error(
                    arguments, f"`{name}` takes {count_of(count, 'argument')}, not {len(args)}"
                )
            position = count - 1
        if argument.spread and (
            not params.params[position].repeated or assignment[position] or argument is not args[-1]
        ):
            raise error(
                argument.value, "`*` may only pass all the arguments of a repeated parameter"
            )
        if assignment[position] and not params.params[position].repeated:
            raise error(argument.value, f"`{params.params[position].name}` is given twice")
        assignment[position].append(argument.value)
    for param, operands in zip(params.params, assignment, strict=True):
        if not (operands or param.has_default or param.repeated):
            missing = f"{param.name}: {show(param.type)}"
            raise error(arguments, f"`{name}` needs an argument for `{missing}`")
    return assignment


def _positions(name: str, params: ParameterList, args: Sequence[Argument]) -> Iterator[int]:
    """The position of each argument's parameter."""
    names, furthest = [param.name for param in params.params], 0
    for position, argument in enumerate(args):
        if argument.name is not None:
            if argument.name.text not in names:
                raise error(argument.name, f"`{name}` has no parameter `{argument.name.text}`")
            position = names.index(argument.name.text)
        elif position < furthest:
            message = "this argument needs a name, since an earlier one has skipped a parameter"
            raise error(argument.value, message)
        furthest = max(furthest, position)
        yield position


def check_anyway(body: Body, suffixes: Sequence[Suffix]) -> None:
    """The arguments of a call that has failed may have faults and names of their own."""
    for suffix in suffixes:
        for argument in suffix.args if isinstance(suffix, Arguments) else ():
            body.infer(argument.value, ERROR)
