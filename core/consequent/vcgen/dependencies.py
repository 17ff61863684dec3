"""Which definitions each function depends on, kept up to date across edits.

Definitions that refer to each other form a component. Its digest covers the digests of the
components below it, so an edit costs time only for what is above it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, Generic, TypeVar

from consequent.ir.graphs import reachable, strong_components
from consequent.ir.program import DataType, Function, Program, Role
from consequent.ir.references import callees
from consequent.queries import Components, Memos, query, source
from consequent.records import record
from consequent.vcgen.digest import definition_digest, digest
from consequent.vcgen.mentions import Mentions, Name, mentions

Definition = TypeVar("Definition", Function, DataType)


@record(eq=False)
class Component:
    """Definitions that refer to each other, with a summary of all that they depend on.

    Sets of functions are bit masks, by `Dependencies.bit`, and include all that is below.
    """

    members: tuple[Function | DataType, ...]
    below: tuple[Component, ...]
    digest: str
    cycles: Mapping[str, tuple[str, ...]]  # for each recursive member, its cycle of calls
    functions: int
    abstract: int  # those without a body, opaque or recursive: what an axiom can add facts about
    data_types: int  # a mask too, in which a data type has the bit of its name
    has_uninterpreted: bool  # some function has no body
    observes_types: bool  # the result of some function may depend on its type arguments


class Dependencies:
    """The dependency graph of a program, through its successive versions."""

    def __init__(self, beside: Memos | None = None) -> None:
        self.memos = Memos(self, beside)
        self._version = Program({}, {})
        self._positions: dict[str, int] = {}
        self._components = Components(self.memos, self._successors, self._build)
        # A query that reads this program depends on just the definitions that it looks up.
        self.program = Program(
            _Tracked(self.definition, False, lambda: self._version.functions),
            _Tracked(self.definition, True, lambda: self._version.data_types),
        )

    def update(self, program: Program, changed: Iterable[str] | None = None) -> None:
        """Moves to a new version. `changed`, if given, names every function that differs in it."""
        self._version = program
        if changed is None:
            self.memos.reread_all(self.definition)
        for name in changed or ():
            self.memos.reread(self.definition, Name(name))

    def bit(self, function: str) -> int:
        return 1 << self._positions.setdefault(function, len(self._positions))

    def component(self, function: str) -> Component:
        return self._components.of(Name(function))

    @source()
    def definition(self, name: Name) -> Function | DataType | None:
        program = self._version
        return (program.data_types if name.is_type else program.functions).get(name.text)

    @query()
    def mentions(self, name: Name) -> Mentions:
        definition = self.definition(name)
        return Mentions() if definition is None else mentions(definition)

    @query()
    def digest(self, name: Name) -> str:
        """The digest of one definition, without what it depends on."""
        definition = self.definition(name)
        return digest(name.text) if definition is None else definition_digest(definition)

    @query()
    def callees(self, function: str) -> tuple[str, ...]:
        definition = self.program.functions.get(function)
        return () if definition is None else tuple(callees(self.program, definition))

    @query()
    def cycle(self, function: str) -> tuple[str, ...]:
        """The functions that are mutually recursive with this one, itself included, if any."""
        return self.component(function).cycles.get(function, ())

    def _successors(self, name: Name) -> tuple[Name, ...]:
        return self.mentions(name).names

    def _build(self, names: Sequence[Name], parts: Sequence[Component]) -> Component:
        below = tuple(dict.fromkeys(parts))
        members = tuple(it for it in map(self.definition, names) if it is not None)
        own = {member.name: member for member in members if isinstance(member, Function)}
        is_cyclic = len(names) > 1 or names[0] in self._successors(names[0])
        cycles = self._cycles(own) if is_cyclic else {}
        functions = abstract = 0
        data_types = sum(self.bit(it.name) for it in members if isinstance(it, DataType))
        has_uninterpreted = observes_types = False
        for part in below:
            functions |= part.functions
            abstract |= part.abstract
            data_types |= part.data_types
            has_uninterpreted |= part.has_uninterpreted
            observes_types |= part.observes_types
        for name, function in own.items():
            functions |= self.bit(name)
            has_uninterpreted |= function.body is None and not function.broken
            if function.type_params:
                quantifies = self.mentions(Name(name)).quantifies_over_types
                observes_types |= function.body is None or quantifies
            hidden = function.body is None or function.opaque or name in cycles
            if hidden and function.role not in (Role.AXIOM, Role.FACT):
                abstract |= self.bit(name)
        key = digest(*map(self.digest, names), "", *(part.digest for part in below))
        return Component(
            members,
            below,
            key,
            cycles,
            functions,
            abstract,
            data_types,
            has_uninterpreted,
            observes_types,
        )

    def _cycles(self, own: Mapping[str, Function]) -> dict[str, tuple[str, ...]]:
        calls = {name: [it for it in self.callees(name) if it in own] for name in own}
        cycles: dict[str, tuple[str, ...]] = {}
        for names in strong_components(own, calls.__getitem__):
            if len(names) > 1 or names[0] in calls[names[0]]:
                cycles.update(dict.fromkeys(names, tuple(sorted(names))))
        return cycles


@record(eq=False, slots=False)
class _Tracked(Mapping[str, Any]):
    """The functions or the data types of a program, read through a source."""

    look_up: Callable[[Name], object]
    is_type: bool
    names: Callable[[], Mapping[str, object]]

    def __getitem__(self, name: str) -> Any:
        definition = self.look_up(Name(name, self.is_type))
        if definition is None:
            raise KeyError(name)
        return definition

    def __iter__(self) -> Iterator[str]:
        return iter(self.names())

    def __len__(self) -> int:
        return len(self.names())


def closure(roots: tuple[Component, ...]) -> Program:
    """The program of these components and all below. It is listed only when it is first read."""
    return Program(_Definitions(roots, Function), _Definitions(roots, DataType))


class _Definitions(Mapping[str, Definition], Generic[Definition]):
    def __init__(self, roots: tuple[Component, ...], kind: type[Definition]) -> None:
        self._roots = roots
        self._kind: type[Definition] = kind

    @cached_property
    def _listed(self) -> dict[str, Definition]:
        return self._list()

    def _list(self) -> dict[str, Definition]:
        components = reachable(self._roots, lambda component: component.below)
        return {m.name: m for part in components for m in part.members if isinstance(m, self._kind)}

    def __getitem__(self, name: str) -> Definition:
        return self._listed[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._listed)

    def __len__(self) -> int:
        return len(self._listed)

    def __reduce__(self) -> tuple[object, ...]:
        # Not kept: for a long chain of calls, all the listings together are quadratic in size.
        return dict, (self._list(),)
