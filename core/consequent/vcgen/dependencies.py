"""Which definitions each function depends on, kept up to date across edits.

Definitions that refer to each other form a component. Its digest covers the digests of the
components below it, so an edit costs time only for what is above it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from consequent.ir.expressions import Block, Call, Define, Forall, walk
from consequent.ir.graphs import reachable, strong_components
from consequent.ir.program import DataType, Function, Program, Role
from consequent.ir.references import callees, sorts_within
from consequent.ir.sorts import Kind, Sort
from consequent.vcgen.digest import definition_digest, digest

Definition = TypeVar("Definition", Function, DataType)


class _Name(NamedTuple):
    text: str
    is_type: bool = False


@dataclass(frozen=True, slots=True)
class _Entry:
    definition: Function | DataType | None
    digest: str
    mentions: tuple[_Name, ...]


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Component:
    """Sets of functions are bit masks, by `Dependencies.bit`, and include all that is below."""

    members: tuple[Function | DataType, ...]
    below: tuple[Component, ...]
    digest: str
    cycles: Mapping[str, tuple[str, ...]]  # for each recursive member, its cycle of calls
    functions: int
    abstract: int  # those without a body, opaque or recursive: what an axiom can add facts about
    needs_invention: bool  # some function has no body


class Dependencies:
    def __init__(self) -> None:
        self.program = Program({}, {})
        self._entries: dict[_Name, _Entry] = {}
        self._users: defaultdict[_Name, set[_Name]] = defaultdict(set)
        self._components: dict[_Name, Component] = {}
        self._positions: dict[str, int] = {}

    def update(self, program: Program) -> list[str]:
        """Moves to a new version, and returns the functions whose components are dropped."""
        self.program = program
        changed = [n for n, e in self._entries.items() if self._look_up(n) is not e.definition]
        stale = reachable(changed, lambda name: self._users.get(name, ()))
        for name in stale:
            self._components.pop(name, None)
        for name in changed:
            for mentioned in self._entries.pop(name).mentions:
                self._users[mentioned].discard(name)
        return [name.text for name in stale if not name.is_type]

    def bit(self, function: str) -> int:
        return 1 << self._positions.setdefault(function, len(self._positions))

    def component(self, function: str) -> Component:
        name = _Name(function)
        if name not in self._components:
            for names in strong_components([name], self._unfinished_mentions):
                self._components.update(dict.fromkeys(names, self._build(sorted(names))))
        return self._components[name]

    def _look_up(self, name: _Name) -> Function | DataType | None:
        if name.is_type:
            return self.program.data_types.get(name.text)
        return self.program.functions.get(name.text)

    def _unfinished_mentions(self, name: _Name) -> list[_Name]:
        if name not in self._entries:
            definition = self._look_up(name)
            entry = _Entry(None, digest(name.text), ())
            if definition is not None:
                entry = _Entry(definition, definition_digest(definition), _mentions(definition))
            self._entries[name] = entry
            for mentioned in entry.mentions:
                self._users[mentioned].add(name)
        return [m for m in self._entries[name].mentions if m not in self._components]

    def _build(self, names: list[_Name]) -> Component:
        entries = [self._entries[name] for name in names]
        finished = (self._components.get(m) for entry in entries for m in entry.mentions)
        below = tuple(dict.fromkeys(part for part in finished if part is not None))
        members = tuple(e.definition for e in entries if e.definition is not None)
        own = {member.name: member for member in members if isinstance(member, Function)}
        cycles = self._cycles(own) if len(names) > 1 or names[0] in entries[0].mentions else {}
        functions = abstract = 0
        needs_invention = any(part.needs_invention for part in below)
        for part in below:
            functions |= part.functions
            abstract |= part.abstract
        for name, function in own.items():
            functions |= self.bit(name)
            needs_invention |= function.body is None and not function.broken
            hidden = function.body is None or function.opaque or name in cycles
            if hidden and function.role not in (Role.AXIOM, Role.FACT):
                abstract |= self.bit(name)
        key = digest(*(entry.digest for entry in entries), "", *(part.digest for part in below))
        return Component(members, below, key, cycles, functions, abstract, needs_invention)

    def _cycles(self, own: Mapping[str, Function]) -> dict[str, tuple[str, ...]]:
        calls = {
            name: [callee for callee in callees(self.program, function) if callee in own]
            for name, function in own.items()
        }
        cycles: dict[str, tuple[str, ...]] = {}
        for names in strong_components(own, calls.__getitem__):
            if len(names) > 1 or names[0] in calls[names[0]]:
                cycles.update(dict.fromkeys(names, tuple(sorted(names))))
        return cycles


def _mentions(definition: Function | DataType) -> tuple[_Name, ...]:
    functions: list[str | None]
    sorts: list[Sort]
    if isinstance(definition, DataType):
        functions = [case.invariant for case in definition.constructors]
        sorts = [field for case in definition.constructors for field in case.fields]
    else:
        functions = [definition.parent]
        sorts = [variable.sort for variable in (*definition.params, definition.result)]
        for node in walk(*definition.expressions()):
            sorts.append(node.sort)
            if isinstance(node, Call):
                functions.append(node.function)
                sorts.extend(node.type_args)
            elif isinstance(node, Block):
                functions.extend(step.function for step in node.steps if isinstance(step, Define))
            elif isinstance(node, Forall):
                sorts.extend(param.sort for param in node.params)
    names = {_Name(name) for name in functions if name is not None}
    names.update(_Name(s.name, is_type=True) for s in sorts_within(sorts) if s.kind is Kind.DATA)
    return tuple(sorted(names))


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
