"""Unknown types, subtyping and joins.

An unknown that has only been given values stays *open*: a later value may widen it, as from `Leaf`
to `Tree`. Anything that relies on how narrow it is closes it.
"""

from __future__ import annotations

from collections.abc import Callable

from consequent.ir import sorts
from consequent.ir.sorts import Kind, Sort
from consequent.semantics.hierarchy import Family
from consequent.semantics.types import MAX_TYPE_SIZE

# The type of what could not be checked. It fits everywhere, so that one fault is reported once.
ERROR = sorts.type_variable("?")

_VARIABLE = Kind.VARIABLE
_COVARIANT = ("stainless.lang.Option", "stainless.lang.Either")  # as the collections are


class TooLarge(Exception):
    pass


class Inference:
    def __init__(self, family_of: Callable[[Sort], Family | None]) -> None:
        self._family_of = family_of
        self._solutions: dict[str, Sort | None] = {}
        self._open: set[str] = set()
        self._trail: list[tuple[str, Sort | None, bool]] = []

    def fresh(self) -> Sort:
        name = f"?{len(self._solutions)}"
        self._solutions[name] = None
        return Sort(_VARIABLE, name)

    def mark(self) -> int:
        return len(self._trail)

    def undo(self, mark: int) -> None:
        while len(self._trail) > mark:
            name, self._solutions[name], was_open = self._trail.pop()
            (self._open.add if was_open else self._open.discard)(name)

    def _set(self, name: str, solution: Sort, is_open: bool) -> None:
        self._trail.append((name, self._solutions[name], name in self._open))
        self._solutions[name] = solution
        (self._open.add if is_open else self._open.discard)(name)

    def _follow(self, sort: Sort) -> Sort:
        """As far as an unknown that is open or unsolved."""
        while sort.kind is _VARIABLE and sort.name not in self._open:
            solution = self._solutions.get(sort.name)
            if solution is None:
                break
            sort = solution
        return sort

    def peek(self, sort: Sort) -> Sort:
        """What it is so far. Do not rely on its `cases`."""
        while sort.kind is _VARIABLE and (solution := self._solutions.get(sort.name)) is not None:
            sort = solution
        return sort

    def head(self, sort: Sort) -> Sort:
        """What it is, for good. Its arguments may still be unknowns."""
        while sort.kind is _VARIABLE and (solution := self._solutions.get(sort.name)) is not None:
            if sort.name in self._open:
                self._set(sort.name, solution, is_open=False)
            sort = solution
        return sort

    def is_unknown(self, sort: Sort) -> bool:
        sort = self.peek(sort)
        return sort.kind is _VARIABLE and sort.name in self._solutions

    def is_open(self, sort: Sort) -> bool:
        sort = self._follow(sort)
        return sort.kind is _VARIABLE and sort.name in self._open

    def expand(self, sort: Sort, default: Sort | None = None) -> Sort:
        """With its solutions put in, and `default` for the unknowns that have none."""
        if sort.kind is _VARIABLE:
            sort = self.peek(sort)
            if default is not None and sort.kind is _VARIABLE and sort.name in self._solutions:
                return default
        if not sort.args:
            return sort
        args = tuple([self.expand(arg, default) for arg in sort.args])
        return Sort(sort.kind, sort.name, args, sort.cases)

    def parts(self, sort: Sort) -> list[Sort]:
        pending = [sort]
        for part in pending:
            solution = self._solutions.get(part.name) if part.kind is _VARIABLE else None
            pending += part.args if solution is None else (solution,)
            if len(pending) > MAX_TYPE_SIZE:
                raise TooLarge
        return pending

    def widened(self, sort: Sort) -> Sort:
        """A supertype that says nothing about cases, to guide the check of a sibling."""
        sort = self.peek(sort)
        if sort.kind in (Kind.DATA, Kind.FUNCTION) or not sort.args:
            return sort._replace(cases=()) if sort.cases else sort
        return Sort(sort.kind, sort.name, tuple(self.widened(arg) for arg in sort.args))

    def fits(self, sub: Sort, sup: Sort, as_hint: bool = False) -> bool:
        """Makes `sub` a subtype of `sup`, or changes nothing. A hint closes no unknown."""
        mark = len(self._trail)
        if self._subtype(sub, sup, as_hint):
            return True
        self.undo(mark)
        return False

    def _subtype(self, sub: Sort, sup: Sort, as_hint: bool) -> bool:
        if sub is sup:
            return True
        sub, sup = self._follow(sub), self._follow(sup)
        if sub == sup:
            return True
        if sub.kind is _VARIABLE and sub.name in self._solutions:
            if sub.name not in self._open:
                return self._solve(sub, sup, is_open=False)
            return self._subtype(self.peek(sub) if as_hint else self.head(sub), sup, as_hint)
        if sup.kind is _VARIABLE and sup.name in self._solutions:
            if sup.name not in self._open:
                return self._solve(sup, self.without_enum_case(sub), is_open=True)
            if sub.kind is not _VARIABLE and sup in self.parts(sub):
                return False
            joined = self.join(self.peek(sup), sub)
            if joined is not None and sup.name not in self._open:
                return self._subtype(sub, sup, as_hint)
            return joined is not None and self._solve(sup, joined, is_open=True)
        if sub is ERROR or sup is ERROR:
            for part in self.parts(sup if sub is ERROR else sub):
                if self.is_unknown(part):
                    self._set(self.peek(part).name, ERROR, is_open=False)
            return True
        if not _same_head(sub, sup):
            return False
        if sup.cases and not (sub.cases and set(sub.cases).issubset(sup.cases)):
            return False
        for variance, a, b in zip(self._variances(sub), sub.args, sup.args, strict=True):
            if not (
                self._subtype(a, b, as_hint)
                if variance == "+"
                else self._subtype(b, a, as_hint)
                if variance == "-"
                else self._equate(a, b)
            ):
                return False
        return True

    def _equate(self, left: Sort, right: Sort) -> bool:
        left, right = self._follow(left), self._follow(right)
        if left == right:
            return True
        for unknown, other in ((left, right), (right, left)):
            if self.is_unknown(unknown):
                return self._solve(unknown, other, is_open=False)
        for unknown, other in ((left, right), (right, left)):
            if self.is_open(unknown):  # it may still grow to meet the other
                if not self._subtype(self.head(other), unknown, as_hint=False):
                    return False
                return self._equate(self.head(unknown), self.head(other))
        if left is ERROR or right is ERROR:
            return True
        return (
            _same_head(left, right)
            and left.cases == right.cases
            and all(self._equate(a, b) for a, b in zip(left.args, right.args, strict=True))
        )

    def _solve(self, unknown: Sort, solution: Sort, is_open: bool) -> bool:
        if solution.args and unknown in self.parts(solution):
            return False
        self._set(unknown.name, solution, is_open and solution is not ERROR)
        return True

    def _variances(self, sort: Sort) -> str:
        if sort.kind is Kind.FUNCTION:
            return "-" * (len(sort.args) - 1) + "+"
        if sort.kind is not Kind.DATA or not sort.args or sort.name in _COVARIANT:
            return "+" * len(sort.args)
        family = self._family_of(sort)
        assert family is not None
        return "".join("+" if p.variance == "+" else "=" for p in family.root.node.type_params)

    def without_enum_case(self, sort: Sort) -> Sort:
        """Scala infers an enum's type for its cases."""
        if sort.kind is Kind.DATA and sort.cases:
            family = self._family_of(sort)
            if family is not None and family.root.node.kind == "enum":
                return sort._replace(cases=())
        return sort

    def join(self, left: Sort, right: Sort) -> Sort | None:
        """The least class, or tuple or collection of such, that holds both."""
        if self.is_unknown(left) or self.is_unknown(right):
            return left if self._equate(left, right) else None
        left, right = self.head(left), self.head(right)
        if left == right or right is ERROR:
            return left
        if left is ERROR:
            return right
        if not _same_head(left, right):
            return None
        args = []
        for variance, a, b in zip(self._variances(left), left.args, right.args, strict=True):
            arg = self.join(a, b) if variance == "+" else a if self._equate(a, b) else None
            if arg is None:
                return None
            args.append(arg)
        if left.cases == right.cases or not (left.cases and right.cases):
            return Sort(left.kind, left.name, tuple(args), right.cases and left.cases)
        family = self._family_of(left)
        assert family is not None
        return family.sort(family.classes_around(left.cases + right.cases)[0], tuple(args))

    def comparable(self, left: Sort, right: Sort) -> bool:
        """Makes them equal but for their cases."""
        if self.is_unknown(left):
            return self.fits(right, left)
        if self.is_unknown(right):
            return self.fits(left, right)
        left, right = self.peek(left), self.peek(right)
        if left is ERROR or right is ERROR:
            return True
        return _same_head(left, right) and all(
            self.comparable(a, b) for a, b in zip(left.args, right.args, strict=True)
        )


def _same_head(left: Sort, right: Sort) -> bool:
    return left.kind is right.kind and left.name == right.name and len(left.args) == len(right.args)
