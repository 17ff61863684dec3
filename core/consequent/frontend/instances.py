"""What ties the instances of a class to its parents' laws and contracts.

A law is an axiom about unseen subclasses, and a fact to be proved of each class that is written.
These functions are put together from several members, so the linker makes them.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from consequent.frontend.revision import Revision
from consequent.ir import sorts
from consequent.ir.expressions import Call, Expr, Op, Primitive, Var
from consequent.ir.program import INSTANCE_CHECK, Function, Role
from consequent.ir.sorts import BOOLEAN, Sort
from consequent.lowering.erasure import erase, own_arguments
from consequent.lowering.families import UNSEEN, Families
from consequent.lowering.invariants import Definition
from consequent.lowering.sources import InvariantSource
from consequent.lowering.specialising import Copy, HasLocalFunction, Specialised
from consequent.records import record
from consequent.semantics.laws import is_law, laws_of
from consequent.semantics.notes import Notes, Rejected
from consequent.semantics.symbols import ClassSymbol, FunctionSymbol, Symbol
from consequent.syntax.inspection import annotated
from consequent.syntax.span import Span

_AXIOM = "#law"


def class_arguments(
    families: Families, symbol: ClassSymbol, given: tuple[Sort, ...]
) -> tuple[Sort, ...]:
    """The class's type arguments in core order, if the root of its family has these."""
    notes = Notes(symbol.scope.path)
    own = own_arguments(families, symbol, given, symbol.name, notes).values()
    found = tuple(erase(families, it, symbol.name, notes) for it in own)
    return families.family(symbol, notes).in_root_order(symbol, found)


@record
class Instances:
    """Makes these functions for one revision."""

    revision: Revision
    lookup: Callable[[str], Definition]
    spans: Callable[[Symbol], tuple[Span, Span]]  # of a member's name, and of all of it

    def assumptions(self, symbol: Symbol) -> list[str]:
        """The member's axiom or facts. They depend on no function's body."""
        if isinstance(symbol, ClassSymbol):
            return [_check_name(symbol, n) for n in range(len(self._laws(symbol)))]
        return [symbol.key + _AXIOM] if self._unseen_cases(symbol) else []

    def functions(self, symbol: Symbol) -> dict[str, Callable[[], Definition]]:
        """The member's functions by name, each with a way to make it."""
        if not isinstance(symbol, ClassSymbol):
            return {name: partial(self._axiom, symbol) for name in self.assumptions(symbol)}
        makers = [partial(self._law_check, symbol, it) for it in self._laws(symbol)]
        makers += [partial(self._override_check, symbol, it) for it in self._contracts(symbol)]
        names = (_check_name(symbol, n) for n in range(len(makers)))
        return {name: partial(make, name) for name, make in zip(names, makers, strict=True)}

    def _receiver(self, symbol: ClassSymbol) -> Sort | None:
        """The sort of the class's instances. None if the logic cannot take them."""
        notes = Notes(symbol.scope.path)
        try:
            this = self.revision.signatures.usable_class(symbol, symbol.name, notes)
            return erase(self.revision.families, this, symbol.name, notes)
        except Rejected:
            return None

    def _unseen_cases(self, symbol: Symbol) -> list[str]:
        """Those of which the member is an axiom. The invariant of an open class is a law too."""
        if not isinstance(symbol, FunctionSymbol) or (owner := symbol.receiver) is None:
            return []
        notes = Notes(symbol.scope.path)
        if owner.is_final or owner.is_implicit_class or symbol.is_abstract:
            return []
        is_invariant = symbol.is_statement or annotated(symbol.modifiers, "invariant")
        if not (is_invariant or is_law(self.revision.inheritance, symbol, notes)):
            return []
        cases = self.revision.families.family(owner, notes).cases[owner]
        return [it for it in cases if it.endswith(UNSEEN) and self._receiver(owner)]

    def _laws(self, symbol: ClassSymbol) -> list[list[FunctionSymbol]]:
        if not symbol.is_concrete or (symbol.is_final and not symbol.parents):
            return []
        laws = laws_of(self.revision.inheritance, symbol, Notes(symbol.scope.path))
        laws = [it for it in laws if not (symbol.is_final and it[-1].owner is symbol)]
        return laws if laws and self._receiver(symbol) else []

    def _contracts(self, symbol: ClassSymbol) -> list[FunctionSymbol]:
        """The inherited methods whose dispatchers may take this class for an unseen one."""
        notes, names = Notes(symbol.scope.path), self.revision.names
        has_case = symbol.is_concrete or symbol.is_open
        if not (has_case and symbol.parents and self._receiver(symbol)):
            return []
        family = self.revision.families.family(symbol, notes)
        if symbol in family.positions and not symbol.is_anonymous:
            return []
        if not all(parent.is_open for parent in names.parents(symbol, notes)):
            return []
        members = (it for owner in names.ancestors(symbol, notes)[1:] for it in owner.members)
        methods = [it for it in members if isinstance(it, FunctionSymbol)]
        return [it for it in methods if self._binds_overrides(it, symbol)]

    def _binds_overrides(self, method: FunctionSymbol, symbol: ClassSymbol) -> bool:
        """Whether it has a contract, or the class's implementation has a precondition."""
        function = self.revision.checked(method).functions.get(method.key)
        if function is None or not function.dispatches:
            return False
        notes = Notes(symbol.scope.path)
        others = self.revision.inheritance.matching(symbol, method, method.name, notes)
        if not symbol.is_concrete and not (others and "final" in others[0].modifiers.words):
            return False  # an unseen subclass may replace it, and is trusted to keep the contract
        overrides = (it for it in others if isinstance(it, FunctionSymbol) and it is not method)
        is_overridden = any(self.lookup(it.key)[0].preconditions for it in overrides)
        return is_overridden or bool(function.postconditions and others[:1] != [method])

    def _start(self, symbol: Symbol, owner: ClassSymbol, cases: Sequence[str]) -> _Start:
        name = symbol.shown_name if isinstance(symbol, ClassSymbol) else symbol.name.text
        source = InvariantSource(name, *self.spans(symbol), [], [])
        target = Specialised(source, frozenset(cases), self.lookup, symbol is not owner)
        sort, notes = self._receiver(owner), Notes(owner.scope.path)
        assert sort is not None
        every = self.revision.families.family(owner, notes)
        this = target.variable("this", every.sort(cases, sort.args))
        params = self.revision.hierarchy.types.class_params(owner, notes).all
        return _Start(self.revision.families, target, this, tuple(it.name for it in params))

    def _axiom(self, law: Symbol) -> Definition:
        assert isinstance(law, FunctionSymbol) and law.owner is not None
        start = self._start(law, law.owner, self._unseen_cases(law))
        function = start.like(law, law.key + _AXIOM, BOOLEAN)
        body = None if function.broken else start.statement(law, function)
        made = replace(function, body=body, role=Role.AXIOM, law=law.name.text, broken=body is None)
        return made, start.target.source

    def _law_check(
        self, symbol: ClassSymbol, definitions: list[FunctionSymbol], name: str
    ) -> Definition:
        start, law = self._start(symbol, symbol, [symbol.key]), definitions[-1]
        function = replace(start.like(law, name, BOOLEAN), role=Role.FACT, law=law.name.text)
        parts = [None] if function.broken else [start.statement(it, function) for it in definitions]
        stated = tuple(it for it in parts if it is not None)
        if len(stated) < len(parts):
            return replace(function, broken=True), start.target.source
        body = stated[0] if len(stated) == 1 else start.connect(Op.AND, stated)
        result = start.target.fresh(function.result)
        return replace(function, body=body, postconditions=(result,)), start.target.source

    def _override_check(self, symbol: ClassSymbol, method: FunctionSymbol, name: str) -> Definition:
        start = self._start(symbol, symbol, [symbol.key + ("" if symbol.is_concrete else UNSEEN)])
        function = replace(start.like(method, name), overrides=method.name.text)
        copy = start.copy(method, function)
        try:
            preconditions, body = copy.all(copy.function.preconditions), copy.implementation()
            claims = copy.all(copy.function.postconditions)
        except HasLocalFunction:
            return replace(function, broken=True), start.target.source
        made = replace(function, preconditions=preconditions, body=body, postconditions=claims)
        return made, start.target.source


def _check_name(symbol: ClassSymbol, position: int) -> str:
    return f"{symbol.key}{INSTANCE_CHECK}{position + 1}"


@record
class _Start:
    """A function of which only the receiver is known yet."""

    families: Families
    target: Specialised
    this: Var
    class_params: tuple[str, ...]

    def _types(self, method: FunctionSymbol) -> tuple[tuple[Sort, ...], tuple[str, ...]]:
        """The method's type arguments for this receiver, and new names for its own parameters."""
        assert method.owner is not None
        given = class_arguments(self.families, method.owner, self.this.sort.args)
        count = len(self.target.lookup(method.key)[0].type_params) - len(given)
        own = tuple(f"T{position}''" for position in range(count))
        return (*given, *map(sorts.type_variable, own)), own

    def like(self, method: FunctionSymbol, name: str, result: Sort | None = None) -> Function:
        """A function with the method's parameters, and as yet no code."""
        original, source = self.target.lookup(method.key)
        given, own = self._types(method)
        types = dict(zip(original.type_params, given, strict=False))
        params = (
            self.target.variable(source.variable_name(it.index), sorts.substitute(it.sort, types))
            for it in original.params[1:]
        )
        header = name, (*self.class_params, *own), (self.this, *params)
        sort = result or sorts.substitute(original.result.sort, types)
        returned = self.target.variable(source.variable_name(original.result.index), sort)
        return Function(*header, returned, None, broken=original.broken)

    def copy(self, method: FunctionSymbol, function: Function) -> Copy:
        given = (*function.params, function.result)
        return Copy(self.target, method.key, self._types(method)[0], given)

    def connect(self, op: Op, operands: Sequence[Expr]) -> Expr:
        return Primitive(op, tuple(operands), BOOLEAN, self.target.site())

    def statement(self, law: FunctionSymbol, function: Function) -> Expr | None:
        """What the law says of the function's parameters. None if it cannot be read."""
        original = self.target.lookup(law.key)[0]
        if original.broken or len(original.params) != len(function.params):
            return None
        copy = self.copy(law, function)
        try:
            premises = copy.all(original.preconditions)
        except HasLocalFunction:
            return None
        if law.is_statement:
            return premises[0] if len(premises) == 1 else self.connect(Op.AND, premises)
        claim: Expr | None = None
        if original.body is not None and original.role is not Role.LEMMA:
            with suppress(HasLocalFunction):
                claim = copy.expr(original.body)
        if claim is None:
            args = tuple(map(self.target.fresh, function.params))
            claim = Call(law.key, self._types(law)[0], args, BOOLEAN, self.target.site())
        for premise in reversed(premises):
            claim = self.connect(Op.IMPLIES, (premise, claim))
        return claim
