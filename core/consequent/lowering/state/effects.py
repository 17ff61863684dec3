"""Makes a call by its summary: passes the objects' values, and takes the new ones back."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import field, replace

from consequent.lowering.state import wording
from consequent.lowering.state.contracts import packed_type
from consequent.lowering.state.frames import Writes, may_replace, writes_inside
from consequent.lowering.state.places import (
    Argument,
    Constant,
    Element,
    Link,
    Path,
    Place,
    Pointer,
    Root,
    Step,
    Target,
    Write,
)
from consequent.lowering.state.sharing import Region, Share
from consequent.lowering.state.store import Capture, Value
from consequent.lowering.state.summary import CONSTANTS, RESULT, Summary
from consequent.lowering.state.translator import Translator
from consequent.records import record
from consequent.semantics.notes import Located, Range, unsupported
from consequent.semantics.typed import Expr, FieldAccess, Lambda, Literal, Local
from consequent.semantics.types import Type
from consequent.semantics.variables import Variable


def element(t: Translator, key: Value, type_: Type, at: Located) -> Element:
    """The step to the element with this index or key."""
    if isinstance(key, Pointer):  # the map would hold the object, and lose the entry if it changed
        raise unsupported(at, "a key of a `MutableMap` that is mutable itself")
    value = t.settle(t.read(key, type_, at))
    if isinstance(value, Literal):
        return Element(Constant(value.value))
    return Element(value.variable if isinstance(value, Local) else t.define(value))


@record
class _Changed:
    """A place whose object the call changes. `path` leads to it from the argument at `position`."""

    position: int
    path: Path
    target: Target
    writes: Writes


@record(frozen=False)
class Invocation:
    """One call, after its arguments have been evaluated."""

    t: Translator
    node: Expr
    args: Sequence[Expr]  # as they are written
    values: list[Value]
    summary: Summary
    may_keep_functions: bool = False  # whether its result or an output can hold a function value
    changed: list[_Changed] = field(default_factory=list)
    outsiders: list[Region[Root]] = field(default_factory=list)  # they hold what it may move

    def run(self, build: Callable[[tuple[Expr, ...], Type], Expr]) -> Value:
        """`build` makes the pure call of the given arguments, with the given result type."""
        t, at, outputs, type_ = self.t, self.node.origin, self.summary.outputs, self.node.type
        if not outputs and not t.is_mutable(type_) and not self.summary.captures:
            return build(self._read(), type_)
        self.values = [
            it if isinstance(it, Pointer | Lambda) else t.settle(it) for it in self.values
        ]
        self._prepare()
        types = [arg.type for arg in self.args]
        packed = t.settle(build(self._read(), packed_type(type_, types, outputs)))
        result = FieldAccess(at, type_, packed, None, 0) if outputs else packed
        for change in self.changed:
            column = outputs.index(change.position) + 1
            new: Expr = FieldAccess(at, types[change.position], packed, None, column)
            for step in change.path:
                new = t.parts.read(new, step, at)
            t.put(change.target, new, at)
        t.is_needed |= bool(outputs)
        return self._finish(result)

    def _read(self) -> tuple[Expr, ...]:
        pairs = zip(self.values, self.args, strict=True)
        return tuple(self.t.read(value, arg.type, arg.origin) for value, arg in pairs)

    def _prepare(self) -> None:
        """Notes the writes first, so that an argument which they put out of date is refused."""
        t = self.t
        for position in self.summary.outputs:
            if isinstance(pointer := self.values[position], Pointer):
                writes = [it for it in self.summary.writes if it.place.root == position]
                self._find_changed(position, (), pointer, writes)
        self._require_separate()
        made: list[Write[Root]] = [
            Write(change.target.place.then(*it.place.path), it.is_deep)
            for change in self.changed
            for it in change.writes
        ]
        self.outsiders = release_aliases(t, made, self.node.origin, t.is_mutable(self.node.type))
        for write in made:
            t.note_write(write, self.node.origin)

    def _find_changed(self, position: int, path: Path, pointer: Pointer, writes: Writes) -> None:
        t = self.t
        for target in pointer.targets:
            root, own = target.place.root, list(writes)
            for step, linked in () if target.place.path else t.links(root).items():
                if may_replace(t, writes, step):
                    t.stop_following(Link(root, step), self.node.origin)
                elif inner := writes_inside(writes, step):
                    moved = Pointer(linked.under(target.guards))
                    self._find_changed(position, (*path, step), moved, inner)
                    own = [it for it in own if it.place.path[:1] != (step,)]
            self.changed.append(_Changed(position, path, target, own))

    def _require_separate(self) -> None:
        """A function takes it that no two of its arguments share an object that it changes."""
        t = self.t
        reached = [
            (position, target)
            for position, value in enumerate(self.values)
            if isinstance(value, Pointer)
            for target in t.footprint(value)
        ]
        for change in self.changed:
            others = list(reached)
            others.remove((change.position, change.target))
            for position, other in others:
                places = (change.target.place.then(*it.place.path) for it in change.writes)
                if not other.excludes(change.target) and any(map(other.place.overlaps, places)):
                    first, second = sorted((position, change.position))
                    origins = self.args[first].origin, self.args[second].origin
                    raise wording.passed_twice(t.context, *origins, self.node.origin)

    def _finish(self, result: Expr) -> Value:
        t, summary, at = self.t, self.summary, self.node.origin
        roots = {it: value for it, value in enumerate(self.values) if isinstance(value, Pointer)}
        value: Value = result
        is_alias = summary.alias is not None and summary.alias.root in roots
        if t.is_mutable(result.type) and summary.alias is not None and is_alias:
            value = t.select(roots[summary.alias.root], *map(self._step, summary.alias.path))
            t.remember(value, t.define(result))
        elif t.is_mutable(result.type):
            value = roots[RESULT] = Pointer.to(own := t.allocate(result))
            t.add_shares(Share(it, Region(Place(own)), _range(at)) for it in self.outsiders)
        if summary.captures and self.may_keep_functions:
            t.has_captured, unnamed = True, Variable(None, result.type, at)
            places = (it.place for pointer in roots.values() for it in t.footprint(pointer))
            kept = tuple(Capture(place.root, unnamed, None, at) for place in places)
            t.set_hazards(replace(t.state.hazards, captures=(*t.state.hazards.captures, *kept)))
        roots[CONSTANTS] = Pointer.to(t.constants)
        t.add_shares(
            Share(copy, source, _range(at))
            for share in summary.shares
            for copy in self._regions(roots, share.copy)
            for source in self._regions(roots, share.source)
        )
        return value

    def _step(self, step: Step) -> Step:
        if isinstance(step, Element) and isinstance(step.key, Argument):
            arg = self.args[step.key.position]
            return element(self.t, self.values[step.key.position], arg.type, arg.origin)
        return step

    def _regions(self, roots: dict[int, Pointer], region: Region[int]) -> list[Region[Root]]:
        if region.place.root not in roots:
            return []
        pointer = self.t.select(roots[region.place.root], *region.place.path)
        return [
            Region(it.place, region.only_inside and it in pointer.targets)
            for it in self.t.footprint(pointer)
        ]


def _range(at: Located) -> Range:
    return Range(at.start, at.end)


def release_aliases(
    t: Translator, writes: Sequence[Write[Root]], at: Located, may_return: bool = False
) -> list[Region[Root]]:
    """Stops following the aliases of objects that the writes may replace, or move among them.

    Gives the regions that may hold such an object, wherever it is afterwards. `may_return` says
    whether such an object can also end up in a result.
    """
    moving = [it for it in writes if _may_move(t, it, at)]

    def is_moved(place: Place[Root]) -> bool:
        return any(
            it.place.may_hold(place)
            and (
                not it.is_deep or any(map(t.parts.is_assignable, place.path[len(it.place.path) :]))
            )
            for it in moving
        )

    def is_touched(region: Region[Root]) -> bool:
        return any(region.place.overlaps(it.place) for it in moving)

    if not moving:
        return []
    if may_return or len({it.place.root for it in moving}) > 1:
        for write in moving:
            t.note_escape(write.place, at)
    for holder, pointer in t.state.pointers.items():
        if any(is_moved(target.place) for target in pointer.targets):
            t.stop_following(holder, at)
    shares = t.state.hazards.shares
    outsiders = [it.copy for it in shares if is_touched(it.source)]
    sources = [it.source for it in shares if is_touched(it.copy)]
    regions = [Region(it.place, it.is_deep) for it in moving]
    if len(regions) > 1 or moving[0].is_deep or Element() in moving[0].place.path:
        known = {(it.copy, it.source) for it in shares}
        pairs = [(it, region) for it in outsiders for region in regions]
        pairs += ((region, it) for it in sources for region in regions)
        t.add_shares(Share(*pair, _range(at)) for pair in dict.fromkeys(pairs) if pair not in known)
    return [*outsiders, *sources]


def _may_move(t: Translator, write: Write[Root], at: Located) -> bool:
    """Whether it may put one mutable object in the place of another."""
    type_ = write.place.root.type
    for step in write.place.path:
        type_ = t.parts.type_of(type_, step, at)
    return t.parts.holds_mutable(type_) if write.is_deep else t.is_mutable(type_)
