"""Class invariants, and types that allow only some cases.

A sort holds every value of its shape. `VALID` picks out those that a program can have built: each
input and each value that a run computes is one. It is never assumed of a value being constructed.

What it says of a recursive type is stated on demand. A proof mostly needs the invariant of a case
whose fields are read, and each field that a run reads is valid by itself. The rest is for values.
"""

from __future__ import annotations

from functools import partial

from consequent.ir.graphs import reachable
from consequent.ir.program import Constructor, bare_name
from consequent.ir.runs import Place
from consequent.ir.sorts import BOOLEAN, NIL, Kind, Sort, erase
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.model import Model
from consequent.smt.theories.programs.calls import Calls
from consequent.smt.theories.programs.closures import Closures
from consequent.smt.theories.programs.frames import Frame, Origin
from consequent.smt.theories.programs.unfoldings import Need, Unfoldings
from consequent.smt.theories.theory import Theory, sees

# These read a part of their first argument.
_READS = (
    Operator.LOOKUP,
    Operator.ELEMENT,
    Operator.APPLY,
    Operator.CONTENT,
    Operator.KEYS,
    Operator.SUFFIXES,
    Operator.HEADS,
)


class Validity(Theory):
    """The theory of `VALID`. Unless it `is_assumed`, it only answers questions about sorts."""

    def __init__(
        self, calls: Calls, closures: Closures, unfoldings: Unfoldings, *, is_assumed: bool
    ) -> None:
        super().__init__(closures.context)
        self._calls = calls
        self._closures = closures
        self._unfoldings = unfoldings
        self._is_assumed = is_assumed
        self._constrains: dict[Sort, bool] = {}
        self._stated: set[Term] = set()
        self._collections: dict[Term, tuple[Origin, Place]] = {}
        self._recursive: dict[Sort, bool] = {}
        # The claims about values of recursive types that wait, by the value.
        self._waiting: dict[Term, list[tuple[Term, Origin, Place]]] = {}
        self._cases_read: dict[Term, dict[str, None]] = {}
        self._parts: dict[Sort, list[tuple[Term, Term]]] = {}  # (container, part)

    def parts_of(self, sort: Sort) -> tuple[Sort, ...]:
        """The sorts of what a value holds directly."""
        if sort.kind is Kind.DATA:
            cases = self.context.program.constructors(sort)
            return tuple(field for case in cases for field in case.fields)
        return sort.args[-1:] if sort.kind is Kind.FUNCTION else sort.args

    def constrains(self, sort: Sort) -> bool:
        """Whether some value of its shape is not valid."""
        known = self._constrains.get(sort)
        if known is None:
            found = reachable([sort], self._parts_in_doubt)
            known = any(self._constrains.get(it) or self._is_constrained(it) for it in found)
            self._constrains.update(dict.fromkeys([sort] if known else found, known))
        return known

    def _parts_in_doubt(self, sort: Sort) -> tuple[Sort, ...]:
        is_settled = sort in self._constrains or self._is_constrained(sort)
        return () if is_settled else self.parts_of(sort)

    def holds(self, term: Term, sort: Sort) -> Term:
        terms, whole = self.terms, sort._replace(cases=())
        valid = terms.true
        if self.constrains(whole):
            valid = terms.make(Operator.VALID, (term,), BOOLEAN, whole)
        if sort.kind is Kind.LIST and len(sort.cases) == 1:
            is_nil = terms.is_nil(term)
            return terms.and_(valid, is_nil if NIL in sort.cases else terms.not_(is_nil))
        if sort.kind is Kind.DATA and sort.cases:
            return terms.and_(valid, terms.or_(*(terms.is_(name, term) for name in sort.cases)))
        return valid

    def assume(self, term: Term, sort: Sort, guard: Term, origin: Origin, place: Place) -> None:
        if not (self._is_assumed and self.constrains(sort)):
            return
        self.context.assume_if(guard, self.holds(term, sort))
        sort = sort._replace(cases=())
        valid = self.holds(term, sort)
        if valid is self.terms.true or valid in self._stated:
            return
        self._stated.add(valid)
        if self._can_wait(term, sort, origin):
            self._postpone(valid, origin, place)
            return
        if sort.kind in (Kind.DATA, Kind.TUPLE):
            self._state_cases(valid, origin, place)
            return
        self._collections[valid] = (origin, place)
        for part in filter(self.constrains, self.parts_of(sort)):
            # This only guides the choice of values, which the interpreter then validates.
            self.context.narrowed.setdefault(erase(part), part)

    def _is_constrained(self, sort: Sort) -> bool:
        if sort.kind is not Kind.DATA or sort.cases:
            return bool(sort.cases)
        return any(
            case.invariant for case in self.context.program.data_types[sort.name].constructors
        )

    def _can_wait(self, term: Term, sort: Sort, origin: Origin) -> bool:
        """Inside a recursive value it is stated with that, until the type comes round again."""
        if sort.kind is Kind.DATA and self._calls.is_lazy(origin):
            return True
        is_inside = any(isinstance(it, Sort) and self._recurses(it) for it in origin.callers)
        is_built = term.head is Operator.CONSTRUCT
        return sort.kind is Kind.DATA and not (is_inside or is_built) and self._recurses(sort)

    def _recurses(self, sort: Sort) -> bool:
        """Whether it holds values of its own sort, other than inside collections."""
        if sort not in self._recursive:

            def fields(whole: Sort) -> list[Sort]:
                parts = self.parts_of(whole) if whole.kind in (Kind.DATA, Kind.TUPLE) else ()
                return [part._replace(cases=()) for part in parts]

            self._recursive[sort] = sort in reachable(fields(sort), fields)
        return self._recursive[sort]

    def _postpone(self, valid: Term, origin: Origin, place: Place) -> None:
        (term,) = valid.args
        if origin.essential:
            self._leave_fragment(valid.data, place)
        origin = Origin(origin.depth, origin.callers, essential=False)
        self._waiting.setdefault(term, []).append((valid, origin, place))
        for name in self._cases_read.get(term, ()):
            self._state_invariant(valid, name, origin, place)

    def _leave_fragment(self, sort: Sort, place: Place) -> None:
        reason = f"an invariant inside the recursive type `{bare_name(sort.name)}`"
        self.context.leave_fragment(place, reason)

    def _state_cases(self, valid: Term, origin: Origin, place: Place) -> None:
        terms, (term,), sort = self.terms, valid.args, valid.data
        cases = self.context.program.constructors(sort)
        name = erase(sort)  # only decides which lemmas wait; each is stated at `sort` itself
        for case in cases:
            if not (case.invariant or any(map(self.constrains, case.fields))):
                continue
            guard = terms.and_(valid, terms.is_(case.name, term))
            if guard is terms.false:
                continue
            if name not in origin.callers:
                inner = Origin(origin.depth, (*origin.callers, name), origin.essential)
                self._state_fields(valid, case, guard, inner, place)
                continue
            if origin.essential:
                self._leave_fragment(sort, place)
            later = Origin(origin.depth + 1, (name,), essential=False)
            expand = partial(self._state_fields, valid, case, guard, later, place)
            self._unfoldings.defer(guard, origin.depth, Need.FURTHER, expand)

    def _state_fields(
        self, valid: Term, case: Constructor, guard: Term, origin: Origin, place: Place
    ) -> None:
        (term,) = valid.args
        fields = self.terms.fields(case.name, term)
        for field, sort in zip(fields, case.fields, strict=True):
            self.assume(field, sort, guard, origin, place)
        self._state_invariant(valid, case.name, origin, place)

    def _state_invariant(self, valid: Term, name: str, origin: Origin, place: Place) -> None:
        terms, (term,) = self.terms, valid.args
        invariant = terms.constructors(term.sort)[name][1].invariant
        if invariant is not None:
            guard, fields = terms.and_(valid, terms.is_(name, term)), terms.fields(name, term)
            frame = Frame(place.function, origin=origin)
            holds = self._calls.invoke(invariant, valid.data.args, fields, frame, place.site, guard)
            self.context.assume_if(guard, holds)

    def _note_read(self, term: Term, name: str) -> None:
        if name not in (read := self._cases_read.setdefault(term, {})):
            read[name] = None
            for valid, origin, place in list(self._waiting.get(term, ())):
                self._state_invariant(valid, name, origin, place)

    @sees(Operator.SELECT, Operator.CONS, Operator.MEMBER, *_READS)
    def notice(self, term: Term) -> None:
        if term.head is Operator.SELECT:
            self._note_read(term.args[0], term.data[0])
            return
        container = term
        if term.head is not Operator.CONS:
            container = term.args[1 if term.head is Operator.MEMBER else 0]
        self._parts.setdefault(container.sort, []).append((container, term))

    def examine(self, model: Model) -> None:
        """States the claims that values need, and that valid collections hold valid parts."""
        if self.context.wants_exact_values:
            waiting, self._waiting = self._waiting, {}
            for valid, origin, place in (it for claims in waiting.values() for it in claims):
                self._state_cases(valid, origin, place)
        for valid, (origin, place) in list(self._collections.items()):
            (collection,) = valid.args
            if not model.holds(valid):
                continue
            inner = Origin(origin.depth, origin.callers, essential=False)
            for container, part in self._parts.get(collection.sort, ()):
                if model.key(container) == model.key(collection):
                    guard = self.terms.and_(valid, self.terms.equal(container, collection))
                    for term, sort, condition in self._held(part, valid.data):
                        self.assume(term, sort, self.terms.and_(guard, condition), inner, place)

    def _held(self, part: Term, sort: Sort) -> list[tuple[Term, Sort, Term]]:
        terms, always, whole = self.terms, self.terms.true, sort._replace(cases=())
        match part.head:
            case Operator.CONS:
                return [(part.args[0], sort.args[0], always), (part.args[1], whole, always)]
            case Operator.MEMBER:
                return [(part.args[0], sort.args[0], part)]
            case Operator.APPLY:
                # A `Leaf => Leaf` may be the same term as a `Tree => Tree`, and get other trees.
                reached = self._closures.evaluations[part].reached
                pairs = zip(part.args[1:], sort.args, strict=False)
                given = (self.holds(arg, own) for arg, own in pairs if erase(own) != own)
                return [(part, sort.args[-1], terms.and_(reached, *given))]
            case Operator.LOOKUP if sort.kind is Kind.BAG:
                return [(part.args[1], sort.args[0], terms.less(terms.zero, part))]
            case Operator.LOOKUP:
                present = terms.member(part.args[1], terms.keys(part.args[0]))
                return [(part, sort.args[1], present)]
            case Operator.ELEMENT:
                return [(part, sort.args[0], terms.is_index(*part.args))]
            case Operator.SUFFIXES:
                return [(part, Sort(Kind.SET, args=(whole,)), always)]
            case Operator.HEADS:
                return [(part, Sort(Kind.SET, args=sort.args[0].args), always)]
            case _:
                return [(part, Sort(Kind.SET, args=sort.args[:1]), always)]
