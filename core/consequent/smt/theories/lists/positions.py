"""The library's `apply`, `drop`, `take` and `updated`: lists as they are read by index.

`xs.drop(n)` is the suffix of a known length, and `xs(i)` is the head of one, so the theory of
suffixes decides both. A read of `take` or `updated` is a read of the list that it was made from, as
in the theory of arrays. So these two are decided where they are only measured and read. For other
uses there are lemmas: extensionality, contents, and the split of a list at a length.
"""

from __future__ import annotations

from collections.abc import Iterator

from consequent import tuning
from consequent.ir.graphs import reachable
from consequent.ir.sorts import BIG_INT, TUPLE, Kind, Sort, set_of
from consequent.smt.terms import Operator, Term, subterms
from consequent.smt.theories.model import Model
from consequent.smt.theories.programs.calls import Instance
from consequent.smt.theories.programs.evaluator import Evaluator
from consequent.smt.theories.programs.frames import Frame, Origin
from consequent.smt.theories.programs.recursions import BY_POSITION, list_member
from consequent.smt.theories.programs.unfoldings import Need
from consequent.smt.theories.theory import Theory, sees

_READ = "element at"
_COPIES = frozenset({"take", "updated"})
_READ_THROUGH = frozenset({*_COPIES, "drop", "map", "zip", "fill", "range"})
_WORDS = frozenset({Operator.APPEND, Operator.REVERSE})
_BUILT = frozenset({*_WORDS, Operator.CONS})


class Positions(Theory):
    def __init__(self, evaluator: Evaluator) -> None:
        super().__init__(evaluator.context)
        self._evaluator = evaluator
        self._seen = 0
        self._calls: dict[Term, Instance] = {}
        self._reads: list[Term] = []
        self._with_words: set[Sort] = set()
        self._with_suffixes: set[Sort] = set()
        self._stated: set[tuple[object, ...]] = set()
        self._instances_left = tuning.MOST_READ_INSTANCES
        self._compares: bool | None = None  # None until it has a place among the unfoldings

    @sees(Operator.CALL, *_WORDS, Operator.IS_SUFFIX, Operator.AUXILIARY)
    def notice(self, term: Term) -> None:
        if term.head is Operator.CALL:
            self._find_calls()
        elif term.head in _WORDS:
            self._with_words.add(term.sort)
        elif term.head is Operator.IS_SUFFIX:
            self._with_suffixes.add(term.args[0].sort)
        elif term.head is Operator.AUXILIARY and term.data == _READ:
            self._find_calls()
            self._reads.append(term)
            self._read_through(term, term.args[0])

    def classify(self) -> None:
        self._find_calls()
        calls = [it for it in self._calls.values() if list_member(it.function) in BY_POSITION]
        for call in calls:
            if call.args[0].sort in self._with_words:
                reason = f"`{list_member(call.function)}` together with `++`, `:+` or `reverse`"
                self.context.leave_fragment(call.place, reason)
        for user in (
            subterms(*self.context.classification.places)
            if calls and self.context.is_decidable
            else ()
        ):
            for position, arg in enumerate(user.args):
                if (copy := self._copy_in(arg)) and not self._only_reads(user, position):
                    name = list_member(copy.function)
                    reason = f"a result of `{name}` of which more is used than its size and indexes"
                    self.context.leave_fragment(copy.place, reason)

    def examine(self, model: Model) -> None:
        self._find_calls()
        is_open = not self.context.is_decidable or self._evaluator.unfoldings.has_begun
        for read in list(self._reads):
            whole = read.args[0]
            is_needed = not is_open or whole.sort in self._with_suffixes
            if is_needed and not self._is_transparent(whole) and self._is_new("suffix", read):
                self._state_suffix(read)
        if is_open and self._calls:
            self._state_contents_and_splits()
            self._read_through_equals(model)
            self._compare_elements(model)

    def _find_calls(self) -> None:
        calls = self._evaluator.calls.instances
        fresh, self._seen = calls[self._seen :], len(calls)
        for call in fresh:
            member = list_member(call.function)
            if member == "apply":
                self.context.assume_if(
                    call.reached, self.terms.equal(call.result, self._at(*call.args))
                )
            if member == "apply" or member in _READ_THROUGH:
                self._calls[call.result] = call

    def _member(self, term: Term) -> str:
        return list_member(self._calls[term].function) if term in self._calls else ""

    def _copy_in(self, whole: Term) -> Instance | None:
        """The `take` or `updated` whose result this list is, or may be a suffix of."""

        def sources(term: Term) -> list[Term]:
            is_passed_on = term.head is Operator.ITE or self._member(term) == "drop"
            return [arg for arg in term.args if arg.sort.kind is Kind.LIST] if is_passed_on else []

        found = (it for it in reachable([whole], sources) if self._member(it) in _COPIES)
        return next((self._calls[it] for it in found), None)

    def _only_reads(self, user: Term, position: int) -> bool:
        if user.head is Operator.EQUAL:
            return any(side.head is Operator.NIL for side in user.args)
        if user.head is Operator.IS_SUFFIX:  # the contract of `drop`
            part, whole = user.args
            return self._member(part) == "drop" and part.args[0] is whole
        is_read = position == 0 and self._member(user) in BY_POSITION
        return is_read or user.head in (Operator.LENGTH, Operator.ITE)

    def _is_transparent(self, whole: Term) -> bool:
        return whole.head in (Operator.ITE, *_BUILT) or self._member(whole) in _READ_THROUGH

    def _at(self, whole: Term, index: Term) -> Term:
        """Out of range, it is some value of which nothing is known."""
        return self.terms.auxiliary(_READ, (whole, index), whole.sort.args[0])

    def _in_range(self, whole: Term, index: Term) -> Term:
        terms = self.terms
        return terms.and_(terms.at_most(terms.zero, index), terms.less(index, terms.length(whole)))

    def _is_new(self, *key: object) -> bool:
        is_new = key not in self._stated
        self._stated.add(key)
        return is_new

    def _state_suffix(self, read: Term) -> None:
        terms, (whole, index) = self.terms, read.args
        suffix = terms.suffix_at(whole, terms.subtract(terms.length(whole), index))
        self.context.assume_if(self._in_range(whole, index), terms.equal(read, terms.head(suffix)))

    def _read_through(self, read: Term, source: Term) -> None:
        """Says what is read, where the list equals `source`."""
        terms, (whole, index) = self.terms, read.args
        if not (self._is_transparent(source) and self._is_new("read", read, source)):
            return
        guard = terms.and_(terms.equal(whole, source), self._in_range(source, index))
        if self._member(source) in _READ_THROUGH:
            guard = terms.and_(guard, self._calls[source].reached)
        if guard is not terms.false:
            self.context.assume_if(guard, terms.equal(read, self._element(source, index, guard)))

    def _element(self, source: Term, index: Term, guard: Term) -> Term:
        terms, at, args = self.terms, self._at, source.args
        match self._member(source) or source.head:
            case Operator.ITE:
                return terms.ite(args[0], at(args[1], index), at(args[2], index))
            case Operator.CONS:
                later = at(args[1], terms.offset(index, -1))
                return terms.ite(terms.equal(index, terms.zero), args[0], later)
            case Operator.APPEND:
                beyond = terms.subtract(index, terms.length(args[0]))
                is_in_front = terms.less(beyond, terms.zero)
                return terms.ite(is_in_front, at(args[0], index), at(args[1], beyond))
            case Operator.REVERSE:
                return at(args[0], terms.subtract(terms.length(source), terms.offset(index, 1)))
            case "take":
                return at(args[0], index)
            case "drop":
                return at(args[0], terms.add(index, terms.maximum(args[1], terms.zero)))
            case "updated":
                return terms.ite(terms.equal(index, args[1]), args[2], at(args[0], index))
            case "zip":
                pair = (at(args[0], index), at(args[1], index))
                return terms.construct(TUPLE, pair, source.sort.args[0])
            case "fill":
                return args[1]
            case "range":
                return terms.add(args[0], index)
        frame = Frame("", origin=Origin(depth=1, essential=False))
        return self._evaluator.closures.apply(args[1], (at(args[0], index),), frame, guard)

    def _read_through_equals(self, model: Model) -> None:
        """A list can equal one that is built from it, so there is a limit to these."""
        sorts = dict.fromkeys(read.args[0].sort for read in self._reads)
        classes = {
            sort: model.classes(filter(self._is_transparent, self.context.index.by_sort[sort]))
            for sort in sorts
        }
        for read in self._reads:
            whole, index = read.args
            is_in_range = model.holds(self._in_range(whole, index))
            for source in classes[whole.sort].get(model.key(whole), ()) if is_in_range else ():
                if self._instances_left and ("read", read, source) not in self._stated:
                    self._instances_left -= 1
                    self._read_through(read, source)

    def _state_contents_and_splits(self) -> None:
        for read in self._reads:
            whole, index = read.args
            if self._has_sets(whole) and self._is_new("content", read):
                is_element = self.terms.member(read, self.terms.content(whole))
                self.context.assume_if(self._in_range(whole, index), is_element)
        dropped = {it.args[0] for it in self._calls if self._member(it) == "drop"}
        for result, call in self._calls.items():
            if self._member(result) not in BY_POSITION - {"apply"}:
                continue
            if self._has_sets(result) and self._is_new("content", result):
                self.context.assume_if(call.reached, self.terms.and_(*self._contents(result)))
            if self._member(result) != "updated" and self._is_new("all", result):
                terms, whole = self.terms, result.args[0]
                is_all = terms.and_(
                    call.reached, terms.at_most(terms.length(whole), terms.length(result))
                )
                self.context.assume_if(is_all, terms.equal(result, whole))
            is_split = result.sort in self._with_words or result.args[0] in dropped
            if self._member(result) == "take" and is_split:
                self._state_split(call)

    def _has_sets(self, whole: Term) -> bool:
        return bool(self.context.index.by_sort.get(set_of(whole.sort.args[0])))

    def _contents(self, result: Term) -> Iterator[Term]:
        terms = self.terms
        new, old = terms.content(result), terms.content(result.args[0])
        if self._member(result) != "updated":
            yield terms.subset(new, old)
            return
        whole, index, value = result.args
        yield terms.member(value, new)
        yield terms.subset(new, terms.union(old, terms.elements([value], old.sort)))
        yield terms.subset(
            old, terms.union(new, terms.elements([self._at(whole, index)], old.sort))
        )

    def _state_split(self, take: Instance) -> None:
        terms, front, whole = self.terms, take.result, take.args[0]
        drop = next(
            (it for it in self._calls if self._member(it) == "drop" and it.args == take.args), None
        )
        back = drop or terms.suffix_at(
            whole, terms.subtract(terms.length(whole), terms.length(front))
        )
        guard = terms.and_(take.reached, self._calls[drop].reached if drop else terms.true)
        self.context.assume_if(guard, terms.equal(terms.append(front, back), whole))

    def _compare_elements(self, model: Model) -> None:
        """Lists that differ and have one length differ at some index."""
        terms = self.terms
        made = [it for it in self._calls if self._member(it) != "apply"]
        for sort in dict.fromkeys(it.sort for it in made):
            for equation in self.context.index.equations[sort]:
                left, right = equation.args
                is_asked = (
                    equation in self.context.classification.places
                    and equation in self.context.index.denied
                )
                if not is_asked or model.holds(equation) or Operator.NIL in (left.head, right.head):
                    continue
                if not self._may_compare() or not self._is_new("differ", equation):
                    continue
                index = terms.fresh(BIG_INT)
                apart = terms.differ(self._at(left, index), self._at(right, index))
                lengths_differ = terms.differ(terms.length(left), terms.length(right))
                somewhere = terms.and_(self._in_range(left, index), apart)
                self.context.assume(terms.or_(equation, lengths_differ, somewhere))

    def _may_compare(self) -> bool:
        """Most proofs about `map` need only a step of unfolding, so that comes first."""
        if self._compares is None:
            self._compares = any(self._member(it) in BY_POSITION for it in self._calls)
            depth = tuning.ELEMENT_CLAIMS_DEPTH
            self._evaluator.unfoldings.defer(
                self.terms.true, depth, Need.HINT, self._allow_comparing
            )
        return self._compares

    def _allow_comparing(self) -> None:
        self._compares = True
