"""The core data type of each hierarchy, and whether the logic can take it."""

from __future__ import annotations

from collections.abc import Callable

from consequent.ir import sorts
from consequent.ir.graphs import strong_components
from consequent.ir.program import Constructor, DataType
from consequent.ir.references import sorts_within
from consequent.ir.sorts import CLASS_TAG, Kind, Sort
from consequent.lowering.erasure import erase, own_arguments, with_outputs
from consequent.lowering.families import UNSEEN, Families, Family
from consequent.lowering.shapes import (
    Shape,
    check_recursion,
    find_parameter_uses,
    inhabited_constructors,
)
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
FUNCTIONS_BY_REFERENCE = "comparing functions, or values that hold them,"


class DataTypes:
    """Builds the data type of each family of classes, and remembers it."""

    def __init__(self, families: Families) -> None:
        self.families = families
        self.types = families.hierarchy.types
        self._shapes: dict[Family, Shape] = {}

    def check_class(self, symbol: ClassSymbol, notes: Notes) -> bool:
        """Reports why the logic cannot take the class, and tells whether it can build instances."""
        if symbol.is_implicit_class:
            self.types.read_fields(symbol, notes)
        if symbol.is_implicit_class or not symbol.has_instances:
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
        """What is wrong with the way the family is recursive, located in its root."""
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
        return self._holds(sort, Kind.FUNCTION, lambda it: it.holds_functions, notes)

    def holds_references(self, sort: Sort, notes: Notes) -> bool:
        return self._holds(
            sort, Kind.ARRAY, lambda it: it.holds_arrays or it.holds_instances, notes
        )

    def holds_instances(self, sort: Sort, notes: Notes) -> bool:
        """Whether it holds references other than arrays."""
        return self._holds(sort, None, lambda it: it.holds_instances, notes)

    def _holds(
        self, sort: Sort, kind: Kind | None, in_fields: Callable[[Shape], bool], notes: Notes
    ) -> bool:
        family = self.families.family_of(sort, notes) if sort.kind is Kind.DATA else None
        if sort.kind is kind or (family is not None and in_fields(self._judged(family))):
            return True
        return any(self._holds(arg, kind, in_fields, notes) for arg in sort.args)

    def _judged(self, family: Family) -> Shape:
        shape = self._shape(family)
        if not shape.is_judged:

            def successors(user: Family) -> list[Family]:
                return [f for f in self._shape(user).uses.values() if not self._shape(f).is_judged]

            for component in strong_components([family], successors):
                self._judge(component)
        return shape

    def _shape(self, family: Family) -> Shape:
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
        shape = Shape(DataType(root.key, params, tuple(constructors)), {}, notes, fault)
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
        # `==` ignores the later lists. That is harmless for a `ClassTag`, which has one value.
        has_ignored_fields = any(
            it.name != CLASS_TAG for it in fields[len(symbol.pattern_fields) :]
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
            else symbol.is_plain or has_ignored_fields or is_made_anew,
            has_guessed_fields=symbol.site is not None and not symbol.site.is_exact,
            has_open_parents=all(it.is_open for it in self.types.names.parents(symbol, notes)),
            lists=_parameter_lists(symbol),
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
        kinds = {sort.kind for shape in shapes.values() for sort in sorts_within(shape.fields)}
        holds_functions = Kind.FUNCTION in kinds or any(it.holds_functions for it in known.values())
        holds_arrays = Kind.ARRAY in kinds or any(it.holds_arrays for it in known.values())
        holds_instances = any(it.holds_instances for it in known.values()) or any(
            it.has_identity for shape in shapes.values() for it in shape.data.constructors
        )
        if fault is None:
            find_parameter_uses(shapes, known)
            inhabited = inhabited_constructors(shapes, known)
            for family in component:
                shape = shapes[family.root.key]
                try:
                    check_recursion(family, shape, shapes, known, inhabited)
                except Rejected as rejection:
                    shape.fault, shape.is_cause = rejection.fault, True
                    fault = fault or rejection.fault
        for shape in shapes.values():
            shape.notes, shape.is_judged = notes, True
            shape.fault, shape.holds_functions = shape.fault or fault, holds_functions
            shape.holds_arrays, shape.holds_instances = holds_arrays, holds_instances


def _parameter_lists(symbol: ClassSymbol) -> tuple[tuple[int, bool], ...]:
    """The last list of a local class is what it captures, which no call spells out."""
    if symbol.site is not None or len(symbol.pattern_fields) == len(symbol.fields):
        return ()
    return tuple((len(it.params), it.implicit) for it in symbol.node.param_lists)
