"""The mutable objects at one point of a function, and the pure code that reads them."""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import field, replace

from consequent.ir.expressions import Op
from consequent.lowering.context import Context
from consequent.lowering.nodes import connect, predicate
from consequent.lowering.state.parts import Parts
from consequent.lowering.state.places import (
    Guard,
    Link,
    Place,
    Pointer,
    Root,
    Step,
    Target,
    Write,
)
from consequent.lowering.state.sharing import Region, Share
from consequent.lowering.state.wording import Conflict, out_of_date
from consequent.records import record
from consequent.semantics.notes import Located, Range
from consequent.semantics.typed import (
    Branch,
    Expr,
    If,
    Lambda,
    Literal,
    Local,
    LocalDef,
    New,
    Node,
    ValDef,
    shared,
    unit,
    use,
)
from consequent.semantics.types import ERROR, UNIT, Type, peek
from consequent.semantics.variables import Variable

Holder = Variable | Link  # what can hold a pointer
Value = Expr | Pointer  # an expression of the pure code, or if its type is mutable, a pointer


@record
class Capture:
    """A function that reads `variable`, and was given a copy of its value when it was made."""

    root: Root
    variable: Variable
    function: Lambda | LocalDef | None  # None for one that a call has made
    origin: Located = field(compare=False)


@record
class Hazards:
    """What makes a read or a write unsafe. It needs no variable, so it outlives every scope."""

    shares: tuple[Share[Root], ...] = ()
    outdated: Mapping[Root, Conflict] = field(default_factory=dict)
    captures: tuple[Capture, ...] = ()

    def join(self, other: Hazards) -> Hazards:
        if other is self:
            return self
        known = set(map(id, self.shares))
        return Hazards(
            (*self.shares, *(it for it in other.shares if id(it) not in known)),
            {**other.outdated, **self.outdated},
            tuple(dict.fromkeys((*self.captures, *other.captures))),
        )


@record
class State:
    """Nothing changes a state once it is made, so that a branch can start from an earlier one."""

    values: Mapping[Root, Variable] = field(default_factory=dict)
    pointers: Mapping[Holder, Pointer] = field(default_factory=dict)
    known: Mapping[Hashable, Variable] = field(default_factory=dict)  # what has been read already
    hazards: Hazards = Hazards()

    def changed_roots(self, later: State) -> list[Root]:
        if later.values is self.values:
            return []
        return [root for root, value in self.values.items() if later.values[root] is not value]

    def changed_holders(self, later: State) -> list[Holder]:
        if later.pointers is self.pointers:
            return []
        return [key for key, it in self.pointers.items() if later.pointers.get(key) != it]


class Store:
    """The current state, and the statements of the pure code that have led to it."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.parts = Parts(context)
        self.state = State()
        self.statements: list[Node] = []
        self.writes: list[Write[Root]] = []  # all so far, on any branch
        self._serials = itertools.count()
        self.constants = self.root(None, ERROR, context.body.symbol.name)

    def is_mutable(self, type_: Type) -> bool:
        return self.context.is_mutable(type_)

    def next_serial(self) -> int:
        """A number above that of every root so far, and below those of the later ones."""
        return next(self._serials)

    def root(
        self, name: str | None, type_: Type, at: Located, came_from: Iterable[Place[Root]] = ()
    ) -> Root:
        return Root(name, type_, at, self.next_serial(), tuple(came_from))

    def define(self, value: Expr, name: str | None = None, type_: Type | None = None) -> Variable:
        variable = Variable(name, type_ or value.type, value.origin)
        self.statements.append(ValDef(value.origin, variable, value))
        return variable

    def settle(self, value: Expr) -> Expr:
        """Evaluates the value here, and gives something that can stand for it from now on."""
        if peek(value.type) != UNIT:
            return shared(value, self.statements)
        if not isinstance(value, New | Local):
            self.statements.append(value)
        return unit(value.origin)

    def set_value(self, root: Root, variable: Variable) -> None:
        self.state = replace(self.state, values={**self.state.values, root: variable})

    def point(self, holder: Holder, pointer: Pointer) -> None:
        self.state = replace(self.state, pointers={**self.state.pointers, holder: pointer})

    def forget(self, holders: Sequence[Holder]) -> None:
        if any(holder in self.state.pointers for holder in holders):
            kept = {key: it for key, it in self.state.pointers.items() if key not in holders}
            self.state = replace(self.state, pointers=kept)

    def set_hazards(self, hazards: Hazards) -> None:
        self.state = replace(self.state, hazards=hazards)

    def add_shares(self, shares: Iterable[Share[Root]]) -> None:
        hazards = self.state.hazards
        self.set_hazards(replace(hazards, shares=(*hazards.shares, *shares)))

    def share(self, copy: Region[Root], source: Pointer, at: Located) -> None:
        """Notes that the region holds a copy of the object that the pointer points to."""
        if self.is_nameless(source) and not self._is_involved(source.targets[0].place.root):
            return  # it has moved there
        origin = Range(at.start, at.end)
        self.add_shares(Share(copy, Region(it.place), origin) for it in self.footprint(source))

    def is_nameless(self, pointer: Pointer) -> bool:
        """Whether it points into an object that has no links, and that nothing else points into."""
        if (place := pointer.only) is None or self.links(place.root):
            return False
        others = (it for other in self.state.pointers.values() for it in other.targets)
        return place.root in self.state.values and all(
            it.place.root is not place.root for it in others
        )

    def _is_involved(self, root: Root) -> bool:
        hazards = self.state.hazards
        regions = (it for share in hazards.shares for it in (share.copy, share.source))
        return (
            bool(root.came_from)
            or any(it.place.root is root for it in regions)
            or any(it.root is root for it in hazards.captures)
        )

    def allocate(self, value: Expr, name: str | None = None, type_: Type | None = None) -> Root:
        """A root for a new object."""
        root = self.root(name, type_ or value.type, value.origin)
        is_named = isinstance(value, Local) and name is None
        self.set_value(
            root,
            value.variable
            if isinstance(value, Local) and is_named
            else self.define(value, name, type_),
        )
        return root

    def adopt(self, variable: Variable) -> Root:
        """A root for the object that a parameter holds."""
        root = self.root(variable.name, variable.type, variable.origin)
        self.set_value(root, variable)
        return root

    @contextmanager
    def aside(self, state: State | None = None) -> Iterator[list[Node]]:
        """Collects the statements in a list of their own, and afterwards restores the state."""
        saved = self.state, self.statements
        self.state, self.statements = state or self.state, []
        try:
            yield self.statements
        finally:
            self.state, self.statements = saved

    def links(self, root: Root) -> dict[Step, Pointer]:
        pointers = self.state.pointers.items()
        return {key.step: it for key, it in pointers if isinstance(key, Link) and key.root is root}

    def select(self, pointer: Pointer, *steps: Step) -> Pointer:
        """The pointer to a part of the object."""
        for step in steps:
            targets: list[Target] = []
            for target in pointer.targets:
                place = target.place
                linked = None if place.path else self.state.pointers.get(Link(place.root, step))
                own = (Target(place.then(step), target.guards),)
                targets += own if linked is None else linked.under(target.guards)
            pointer = Pointer(tuple(targets))
        return pointer

    def footprint(self, pointer: Pointer) -> list[Target]:
        """All the places that the object's value is read from."""
        found = list(pointer.targets)
        for target in found:
            for linked in () if target.place.path else self.links(target.place.root).values():
                found += linked.under(target.guards)
        return found

    def test(self, guards: Sequence[Guard], at: Located) -> Expr:
        def one(guard: Guard) -> Expr:
            variable = use(guard.variable, at)
            if isinstance(guard.value, bool):
                return variable if guard.value else predicate(at, Op.NOT, variable)
            return predicate(at, Op.EQUALS, variable, Literal(at, variable.type, guard.value))

        return connect(at, Op.AND, [one(guard) for guard in guards])

    def require_current(self, root: Root, at: Located) -> None:
        if (conflict := self.state.hazards.outdated.get(root)) is not None:
            raise out_of_date(self.context, root, conflict, at)

    def read(self, value: Value, type_: Type, at: Located) -> Expr:
        """The value as it is now. This adds no statement."""
        if isinstance(value, Expr):
            return value
        *others, last = value.targets
        branches = [
            Branch(at, self.test(it.guards, at), self.read_place(it.place, at)) for it in others
        ]
        otherwise = self.read_place(last.place, at)
        return If(at, type_, tuple(branches), otherwise) if branches else otherwise

    def read_place(self, place: Place[Root], at: Located) -> Expr:
        root, path = place.root, place.path
        for target in self.footprint(Pointer.at(place)):
            self.require_current(target.place.root, at)
        if (known := self.state.known.get(self._version(place))) is not None:
            return use(known, at)
        whole: Expr = use(self.state.values[root], at)
        if path:
            outer = self.read_place(Place(root, path[:-1]), at) if path[1:] else whole
            return self.parts.read(outer, path[-1], at)
        changes = {
            step: self.read(linked, self.parts.type_of(root.type, step, at), at)
            for step, linked in self.links(root).items()
        }
        return self.parts.updated(whole, changes, at) if changes else whole

    def remember(self, pointer: Pointer, variable: Variable) -> None:
        """Notes that the variable holds the object's value, until that changes."""
        if (place := pointer.only) is not None:
            known = {**self.state.known, self._version(place): variable}
            self.state = replace(self.state, known=known)

    def _version(self, place: Place[Root]) -> Hashable:
        """Something that is equal for two places only if they have the same value."""
        targets = self.footprint(Pointer.at(place))
        return tuple((it, self.state.values[it.place.root]) for it in targets)
