"""The core data type of each hierarchy, and whether the logic can take it."""

from __future__ import annotations

from collections.abc import Iterator

from consequent.ir import sorts
from consequent.ir.graphs import strong_components
from consequent.ir.program import Constructor, DataType
from consequent.ir.references import sorts_within
from consequent.ir.sorts import Kind, Sort
from consequent.lowering.erasure import erase, own_arguments, with_outputs
from consequent.lowering.families import UNSEEN, Families, Family
from consequent.records import record
from consequent.semantics.notes import (
    Fault,
    Located,
    Notes,
    Rejected,
    cannot_use,
    unsupported,
)
from consequent.semantics.symbols import ClassSymbol
from consequent.semantics.types import ClassType, Type, TypeParam, parts, show, substitute
from consequent.syntax import tree

INVARIANT = "#invariant"
BY_REFERENCE = "comparing arrays or instances of a plain class, which Scala does by reference,"


@record(frozen=False)
class _Shape:
    """A hierarchy's fields, in terms of its root's type parameters."""

    data: DataType
    uses: dict[str, Family]
    notes: Notes
    fault: Fault | None  # its own, or that of a type that it holds
    is_judged: bool = False
    is_cause: bool = False  # the fault is in how it is recursive
    holds_functions: bool = False
    holds_references: bool = False
    # The positions of the type parameters that stand left of an arrow, or in a set or a key.
    consumed: frozenset[int] = frozenset()
    required: frozenset[int] = frozenset()  # those of which every value holds a value

    @property
    def fields(self) -> list[Sort]:
        return [field for case in self.data.constructors for field in case.fields]


class DataTypes:
    def __init__(self, families: Families) -> None:
        self.families = families
        self.types = families.hierarchy.types
        self._shapes: dict[Family, _Shape] = {}

    def check_class(self, symbol: ClassSymbol, notes: Notes) -> bool:
        """Reports why the logic cannot take the class, and tells whether it can build instances."""
        if symbol.is_wrapper:
            self.types.read_fields(symbol, notes)
        if symbol.is_wrapper or not symbol.has_instances:
            return False
        family = self.families.family(symbol, notes)
        if symbol in family.faults:
            notes.faults += [] if symbol.member.errors else [family.faults[symbol]]
            return False
        if family.faults:
            raise cannot_use(symbol.name, symbol, next(iter(family.faults.values())))
        for field, type_ in zip(symbol.fields, self.types.read_fields(symbol, notes), strict=False):
            classes = self.families.hierarchy.classes_of(type_, notes)
            if notes.first_fault() is None and family.root not in classes:
                try:
                    self.require_usable(type_, field, notes)
                except Rejected as rejection:
                    if self.recursion_fault(family, notes) is None:
                        notes.report(rejection)
        if symbol is family.root and (fault := self.recursion_fault(family, notes)):
            notes.faults.append(fault)
        return self.fault(family, notes) is None

    def data_type(self, family: Family) -> DataType | None:
        shape = self._judged(family)
        return None if shape.fault else shape.data

    def fault(self, family: Family, notes: Notes) -> Fault | None:
        shape = self._judged(family)
        notes.depend_on(shape.notes)
        return shape.fault

    def recursion_fault(self, family: Family, notes: Notes) -> Fault | None:
        """It is located in the root."""
        return self.fault(family, notes) if self._judged(family).is_cause else None

    def require_usable(self, type_: Type, at: Located, notes: Notes) -> None:
        """Raises `Rejected` unless the logic can take values of the type."""
        for sort in sorts_within([erase(self.families, type_, at, notes)]):
            family = self.families.family_of(sort, notes) if sort.kind is Kind.DATA else None
            if family is not None and (fault := self.fault(family, notes)) is not None:
                raise cannot_use(at, family.root, fault)
        for part in parts(type_):
            if isinstance(part, ClassType) and part.args:
                self._require_kept_arguments(part, at, notes)

    def _require_kept_arguments(self, type_: ClassType, at: Located, notes: Notes) -> None:
        """A sort forgets the arguments that a class does not pass on, so inputs could be wrong."""
        symbol = self.families.hierarchy.symbol_of(type_)
        family = self.families.family(symbol, notes)
        if symbol in family.positions:
            return
        passed = {part for it in family.passed[symbol] for part in parts(it)}
        for param, arg in self.families.hierarchy.arguments(type_, notes).items():
            if param not in passed and not isinstance(arg, TypeParam):
                what = f"`{show(type_)}` as a type, whose `{show(param)}` its parent does not have,"
                raise unsupported(at, what)

    def holds_functions(self, sort: Sort, notes: Notes) -> bool:
        if sort.kind is Kind.DATA:
            family = self.families.family_of(sort, notes)
            if family is not None and self._judged(family).holds_functions:
                return True
        return sort.kind is Kind.FUNCTION or any(self.holds_functions(a, notes) for a in sort.args)

    def holds_references(self, sort: Sort, notes: Notes) -> bool:
        family = self.families.family_of(sort, notes) if sort.kind is Kind.DATA else None
        if sort.kind is Kind.ARRAY or (
            family is not None and self._judged(family).holds_references
        ):
            return True
        return any(self.holds_references(arg, notes) for arg in sort.args)

    def _judged(self, family: Family) -> _Shape:
        shape = self._shape(family)
        if not shape.is_judged:

            def successors(user: Family) -> list[Family]:
                return [f for f in self._shape(user).uses.values() if not self._shape(f).is_judged]

            for component in strong_components([family], successors):
                self._judge(component)
        return shape

    def _shape(self, family: Family) -> _Shape:
        if family in self._shapes:
            return self._shapes[family]
        root = family.root
        notes = Notes(root.scope.path)
        self.families.family(root, notes)
        params = tuple(param.name.text for param in root.node.type_params)
        fault = next(iter(family.faults.values()), None)
        constructors = []
        try:
            for name in () if fault else family.constructors:
                constructors.append(self._constructor(family, name, params, notes))
        except Rejected as rejection:
            fault = rejection.fault
        shape = _Shape(DataType(root.key, params, tuple(constructors)), {}, notes, fault)
        for sort in sorts_within(shape.fields):
            if sort.kind is Kind.DATA and (used := self.families.family_of(sort, notes)):
                shape.uses[sort.name] = used
        self._shapes[family] = shape
        return shape

    def _constructor(
        self, family: Family, name: str, params: tuple[str, ...], notes: Notes
    ) -> Constructor:
        symbol, families, is_unseen = (
            family.constructors[name],
            self.families,
            name.endswith(UNSEEN),
        )
        own = own_arguments(
            families, symbol, tuple(map(sorts.type_variable, params)), symbol.name, notes
        )

        def sorts_of(types: tuple[Type, ...]) -> tuple[Sort, ...]:
            declared = (with_outputs(families, it, notes) for it in types)
            return tuple(
                erase(families, substitute(it, own), symbol.name, notes) for it in declared
            )

        fields = sorts_of(self.types.fields(symbol, symbol.name, notes))
        written = symbol.shown_name
        if symbol.owner is not None and (
            symbol.node.kind is tree.ClassKind.ENUM_CASE
            or (
                symbol.owner.name.text == family.root.name.text
                and symbol.owner is not family.root.owner
            )
        ):
            written = f"{symbol.owner.name.text}.{written}"
        ancestors = self.types.names.ancestors(symbol, notes)
        notes.names.add("apply")
        companions = (it for it in symbol.with_companions if it is not symbol)
        has_invariant = not is_unseen and any(a.invariants for a in ancestors)
        # Each run of its block builds a local object, and a parent outside lets two of them meet.
        is_made_anew = bool(symbol.is_singleton and symbol.site) and any(
            it.site is None for it in ancestors
        )
        if is_unseen:  # the number tells unseen instances apart
            fields = (*(fields if family.stores_fields(symbol) else ()), sorts.BIG_INT)
        return Constructor(
            name,
            fields,
            written,
            symbol.is_singleton,
            symbol.key + INVARIANT if has_invariant else None,
            symbol.is_plain or any("apply" in it.table.terms for it in companions),
            () if symbol in family.positions else sorts_of(family.passed[symbol]),
            is_unseen,
            symbol.is_anonymous,
            has_identity=self._may_be_mixed(family, symbol, notes)
            if is_unseen
            else symbol.is_plain or len(symbol.pattern_fields) < len(fields) or is_made_anew,
            has_guessed_fields=symbol.site is not None and not symbol.site.is_exact,
            has_open_parents=all(it.is_open for it in self.types.names.parents(symbol, notes)),
        )

    def _may_be_mixed(self, family: Family, symbol: ClassSymbol, notes: Notes) -> bool:
        """Whether one unseen class could extend this open trait and another open class beside it.

        Its instances would have two constructors here, and so would seem to differ from themselves.
        """
        ancestors = self.types.names.ancestors
        return symbol.node.kind is tree.ClassKind.TRAIT and any(
            it.is_open and it not in ancestors(symbol, notes) and symbol not in ancestors(it, notes)
            for it in family.classes
        )

    def _judge(self, component: list[Family]) -> None:
        """Mutually recursive types stand or fall together."""
        shapes = {family.root.key: self._shapes[family] for family in component}
        known = {name: self._shapes[f] for s in shapes.values() for name, f in s.uses.items()}
        known |= shapes
        notes = Notes(component[0].root.scope.path)
        for shape in known.values():
            notes.depend_on(shape.notes)
        fault = next((shape.fault for shape in known.values() if shape.fault), None)
        holds_functions = any(shape.holds_functions for shape in known.values()) or any(
            sort.kind is Kind.FUNCTION for s in shapes.values() for sort in sorts_within(s.fields)
        )
        is_plain = any(it.has_identity for s in shapes.values() for it in s.data.constructors)
        holds_references = (
            is_plain
            or any(shape.holds_references for shape in known.values())
            or any(
                sort.kind is Kind.ARRAY for s in shapes.values() for sort in sorts_within(s.fields)
            )
        )
        if fault is None:
            _find_parameter_uses(shapes, known)
            inhabited = _inhabited(shapes, known)
            for family in component:
                shape = shapes[family.root.key]
                try:
                    _check_recursion(family, shape, shapes, known, inhabited)
                except Rejected as rejection:
                    shape.fault, shape.is_cause = rejection.fault, True
                    fault = fault or rejection.fault
        for shape in shapes.values():
            shape.notes, shape.is_judged = notes, True
            shape.fault, shape.holds_functions = shape.fault or fault, holds_functions
            shape.holds_references = holds_references


def _consumed(sort: Sort, known: dict[str, _Shape], keys: bool = True) -> Iterator[Sort]:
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


def _find_parameter_uses(shapes: dict[str, _Shape], known: dict[str, _Shape]) -> None:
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


def _required(sort: Sort, known: dict[str, _Shape]) -> Iterator[Sort]:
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


def _inhabited(shapes: dict[str, _Shape], known: dict[str, _Shape]) -> set[str]:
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


def _check_recursion(
    family: Family,
    shape: _Shape,
    shapes: dict[str, _Shape],
    known: dict[str, _Shape],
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


def _delays_recursion(fields: tuple[Sort, ...], shapes: dict[str, _Shape]) -> bool:
    """Scala can build such a value, since a function's result is made only when it is called."""
    results = [part.args[-1] for part in sorts_within(fields) if part.kind is Kind.FUNCTION]
    return any(part.kind is Kind.DATA and part.name in shapes for part in sorts_within(results))


def _has_variable(sort: Sort) -> bool:
    return any(part.kind is Kind.VARIABLE for part in sorts_within([sort]))
