"""Patterns, as tests and bindings; and `match`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from consequent.ir import sorts
from consequent.ir.expressions import (
    Block,
    Branch,
    CheckKind,
    Cond,
    Construct,
    Expr,
    Fail,
    Let,
    Op,
    Select,
    Step,
    Var,
)
from consequent.ir.sorts import BOOLEAN, Kind, Sort
from consequent.semantics.bodies import denotations, references
from consequent.semantics.bodies.body import Body, typed
from consequent.semantics.bodies.branches import join_branches
from consequent.semantics.bodies.callees import field_of
from consequent.semantics.bodies.denotations import Static
from consequent.semantics.bodies.primitives import equality
from consequent.semantics.display import count_of
from consequent.semantics.drafts import (
    block,
    connect,
    failed,
    is_case,
    select,
    site_of,
    tuple_from,
)
from consequent.semantics.inference import ERROR
from consequent.semantics.notes import Located, Rejected, error, unsupported
from consequent.semantics.symbols import ClassSymbol, Inherited, Scope, Space, bound_names
from consequent.syntax import tree


@dataclass(slots=True)
class Matcher:
    """Declares the pattern's names in the current scope. The subject is used many times."""

    body: Body
    tests: list[Expr] = field(default_factory=list)
    bindings: list[Step] = field(default_factory=list)

    def match(self, pattern: tree.Pattern, subject: Expr) -> Sort:
        """The type of the subject once it has matched."""
        try:
            return self._match(pattern, subject)
        except Rejected as rejection:
            self.body.notes.report(rejection)
            self.tests.append(failed(pattern))
            for name in bound_names(pattern):
                self.body.scope.table.terms.pop(name.text, None)
                self.body.declare(name, ERROR)
            return ERROR

    def _match(self, pattern: tree.Pattern, subject: Expr) -> Sort:
        body = self.body
        match pattern:
            case tree.WildcardPattern():
                return subject.sort
            case tree.BindPattern(name=name, pattern=inner):
                sort = subject.sort if inner is None else self.match(inner, subject)
                self.bindings.append(Let(body.declare(name, sort), subject))
                return sort
            case tree.TypedPattern():
                sort, test = type_test(body, subject, pattern.type, pattern)
                self.tests += [test] if test else []
                self.match(pattern.pattern, _narrowed(subject, sort))
                return sort
            case tree.TuplePattern():
                return self._tuple(pattern, pattern.parts, subject)
            case tree.Literal():
                return self._equals(subject, body.infer(pattern), pattern)
            case tree.StablePattern():
                return self._stable(pattern, subject)
            case tree.ExtractorPattern():
                return self._extractor(pattern, subject)
            case tree.AlternativePattern():
                return self._alternatives(pattern, subject)
            case tree.Unsupported():
                raise unsupported(pattern, pattern.what)
        raise Rejected

    def _equals(self, subject: Expr, value: Expr, at: Located) -> Sort:
        self.tests.append(equality(self.body, subject, value, at))
        return subject.sort

    def _tuple(self, at: Located, parts: Sequence[tree.Pattern], subject: Expr) -> Sort:
        unknowns = self.body.unknowns
        sort = unknowns.head(subject.sort)
        if sort.kind is not Kind.TUPLE or len(sort.args) != len(parts):
            shape = sorts.tuple_of(*(unknowns.fresh() for _ in parts))
            if not unknowns.fits(sort, shape):
                found = count_of(len(parts), "part")
                raise error(
                    at, f"expected a pattern for `{self.body.show(sort)}`, found a tuple of {found}"
                )
            sort = shape
        for position, part in enumerate(parts):
            if isinstance(subject, Construct):
                self.match(part, subject.args[position])
            else:
                self.match(
                    part, Select(sorts.TUPLE, position, subject, sort.args[position], site_of(part))
                )
        return sort

    def _alternatives(self, pattern: tree.AlternativePattern, subject: Expr) -> Sort:
        options = []
        joined: Sort | None = None
        for option in pattern.options:
            if names := bound_names(option):
                raise error(names[0], "an alternative of a pattern cannot bind a name")
            matcher = Matcher(self.body)
            sort = matcher.match(option, subject)
            joined = sort if joined is None else self.body.unknowns.join(joined, sort) or ERROR
            options.append(connect(Op.AND, matcher.tests, site_of(option)))
        self.tests.append(connect(Op.OR, options, site_of(pattern)))
        return joined or subject.sort

    def _stable(self, pattern: tree.StablePattern, subject: Expr) -> Sort:
        body = self.body
        denotation = references.denote_path(body, pattern.path)
        case = denotation.case if isinstance(denotation, Static) else None
        if case is not None and (case.is_singleton or (body.is_library(case) and not case.fields)):
            return self._constructor(pattern, case, (), subject)
        return self._equals(
            subject, references.finish(body, denotation, (), None, pattern), pattern
        )

    def _extractor(self, pattern: tree.ExtractorPattern, subject: Expr) -> Sort:
        body, name = self.body, pattern.path[-1]
        is_list = body.unknowns.peek(subject.sort).kind is Kind.LIST
        scope = self._extractor_scope(pattern.path)
        if name.text == "::" and len(pattern.path) == 1 and self._is_library_name(name, scope):
            cons = body.names.library_class("stainless.collection", sorts.CONS, body.notes)
            return self._constructor(pattern, cons, pattern.args, subject)
        with body.inside(scope):
            static = references.denote_path(body, pattern.path)
        if not isinstance(static, Static):
            raise unsupported(name, "a value as an extractor")
        if static.builtin == "BigInt":
            if len(pattern.args) != 1 or not isinstance(pattern.args[0], tree.Literal):
                raise unsupported(pattern, "`BigInt(…)` as a pattern without a literal")
            return self.match(pattern.args[0], subject)
        if body.names.select(static.meanings, Space.TERM, "unapply", body.notes):
            return self._unapply(pattern, static, subject)
        if static.case is not None and not static.case.is_singleton:
            return self._constructor(pattern, static.case, pattern.args, subject)
        if is_list and name.text == "List" and self._is_library_name(name, scope):
            return self._elements(pattern, subject)
        raise error(name, f"expected a case class or an object with `unapply`, found `{name.text}`")

    def _extractor_scope(self, path: Sequence[tree.Name]) -> Scope:
        """A method, such as a list's `::`, does not hide the extractor of that name."""
        body = self.body
        for scope in body.scope.outwards() if len(path) == 1 else ():
            found = body.names.lookup(scope, Space.TERM, path[0].text, body.notes)
            if not found or not isinstance(found[0], Inherited):
                return scope
        return body.scope

    def _is_library_name(self, name: tree.Name, scope: Scope) -> bool:
        found = self.body.names.lookup(scope, Space.TERM, name.text, self.body.notes)
        return all(isinstance(m, ClassSymbol) and self.body.is_library(m) for m in found)

    def _elements(self, pattern: tree.ExtractorPattern, subject: Expr) -> Sort:
        if len(pattern.args) > 100:
            raise unsupported(pattern, "a list pattern with more than 100 elements")
        element = self.body.unknowns.head(subject.sort).args[0]
        rest, site = subject, site_of(pattern)
        for part in pattern.args:
            self.tests.append(is_case(rest, Kind.LIST, [sorts.CONS], site))
            self.match(part, select(rest, Kind.LIST, sorts.CONS, 0, element, site))
            rest = select(rest, Kind.LIST, sorts.CONS, 1, sorts.list_of(element), site)
        self.tests.append(is_case(rest, Kind.LIST, [sorts.NIL], site))
        return subject.sort

    def _constructor(
        self, at: Located, symbol: ClassSymbol, args: Sequence[tree.Pattern], subject: Expr
    ) -> Sort:
        body, name = self.body, symbol.name.text
        sort, test = class_test(body, subject, symbol, at)
        if len(args) != len(symbol.fields):
            raise error(
                at, f"`{name}` has {count_of(len(symbol.fields), 'field')}, not {len(args)}"
            )
        self.tests += [test] if test else []
        for position, part in enumerate(args):
            if not isinstance(part, tree.WildcardPattern):
                self.match(part, field_of(body, subject, symbol, position, site_of(part), at))
        return sort

    def _unapply(self, pattern: tree.ExtractorPattern, static: Static, subject: Expr) -> Sort:
        body, site = self.body, site_of(pattern)
        name = tree.Name(pattern.start, pattern.start, "unapply")
        method = denotations.static_member(body, static, name, pattern)
        if not isinstance(method, list) or len(method) != 1 or not method[0].signature.params:
            raise unsupported(pattern, "this kind of `unapply`")
        wanted, sort = method[0].signature.params[0].sort, body.head(subject, pattern)
        if wanted.cases and (wanted.kind, wanted.name) == (sort.kind, sort.name):
            self.tests.append(is_case(subject, sort.kind, wanted.cases, site))
            subject = _narrowed(subject, sort._replace(cases=wanted.cases))
        call = references.call_with(body, method, [typed(subject, pattern)], pattern)
        result = body.head(call, pattern)
        if result == BOOLEAN and not pattern.args:
            self.tests.append(call)
            return subject.sort
        family = body.family_of(result)
        cases = family.constructors.values() if family else ()
        some = next((c for c in cases if c.name.text == "Some" and len(c.fields) == 1), None)
        if some is None:
            raise unsupported(pattern, "an `unapply` that returns neither `Option` nor `Boolean`")
        self.tests.append(is_case(call, Kind.DATA, [some.key], site))
        content = field_of(body, call, some, 0, site, pattern)
        if len(pattern.args) == 1:
            self.match(pattern.args[0], content)
        else:
            self._tuple(pattern, pattern.args, content)
        return subject.sort


def _narrowed(subject: Expr, sort: Sort) -> Expr:
    match subject:
        case Var():
            return Var(subject.index, sort, subject.site)
        case Construct():
            return subject
    return Block((), subject, sort, subject.site)


def class_test(
    body: Body, subject: Expr, symbol: ClassSymbol, at: Located
) -> tuple[Sort, Expr | None]:
    """The subject's type as an instance of the class, and the test, if one is needed."""
    family = body.signatures.usable_family(symbol, at, body.notes)
    fresh = tuple(body.unknowns.fresh() for _ in family.root.node.type_params)
    if body.unknowns.is_unknown(subject.sort):
        body.unknowns.fits(subject.sort, family.sort(family.root, fresh))
    sort, wanted = body.head(subject, at), family.sort(symbol, fresh)
    if sort.kind is Kind.VARIABLE:
        raise unsupported(at, "testing the class of a value of a type parameter")
    if (sort.kind, sort.name) != (wanted.kind, wanted.name):
        raise error(at, f"expected a case of `{body.show(sort)}`, found `{symbol.name.text}`")
    if not wanted.cases or (sort.cases and set(sort.cases).issubset(wanted.cases)):
        return sort, None
    return sort._replace(cases=wanted.cases), is_case(subject, sort.kind, wanted.cases, site_of(at))


def type_test(body: Body, subject: Expr, node: tree.Type, at: Located) -> tuple[Sort, Expr | None]:
    unknowns = body.unknowns
    if isinstance(node, tree.NamedType) and any(
        isinstance(a, tree.WildcardType) for a in node.args
    ):
        symbol = body.names.resolve(body.scope, Space.TYPE, node.path, body.notes)[0]
        if isinstance(symbol, ClassSymbol):
            return class_test(body, subject, symbol, at)
    if isinstance(node, tree.NamedType) and node.singleton:
        symbol = body.names.resolve(body.scope, Space.TERM, node.path, body.notes)[0]
        if isinstance(symbol, ClassSymbol) and symbol.is_case:
            return class_test(body, subject, symbol, at)
    wanted = body.sort(node)
    if wanted is ERROR or unknowns.peek(subject.sort) is ERROR:
        raise Rejected
    if unknowns.fits(subject.sort, wanted):
        return wanted, None
    sort = unknowns.head(subject.sort)
    if wanted.cases and unknowns.fits(sort._replace(cases=wanted.cases), wanted):
        return wanted, is_case(subject, sort.kind, wanted.cases, site_of(at))
    raise unsupported(at, f"treating a `{body.show(sort)}` as a `{body.show(wanted)}`")


def as_subject(body: Body, value: Expr, steps: list[Step]) -> Expr:
    """A variable, or a tuple of such, so that the parts of `(a, b) match` stay apart."""
    if isinstance(value, Construct) and value.constructor == sorts.TUPLE and value.args:
        return tuple_from([as_subject(body, part, steps) for part in value.args], value.site)
    return body.named(value, steps)


def match_cases(
    body: Body,
    subject: Expr,
    cases: Sequence[tree.Case],
    hint: Sort | None,
    at: Located,
    blame: Located,
) -> Expr:
    def no_match(sort: Sort) -> Expr:
        steps: list[Step] = []
        variable = body.named(subject, steps)
        return block(steps, Fail(CheckKind.EXHAUSTIVENESS, variable, sort, site_of(blame)))

    return lower_cases(body, subject, cases, lambda c: body.infer(c.body, hint), no_match, hint, at)


def lower_cases(
    body: Body,
    subject: Expr,
    cases: Sequence[tree.Case],
    outcome: Callable[[tree.Case], Expr],
    no_match: Callable[[Sort], Expr],
    hint: Sort | None,
    at: Located,
) -> Expr:
    tests: list[list[Expr]] = []
    outcomes: list[Expr] = []
    for case in cases:
        with body.inside():
            matcher = Matcher(body)
            matcher.match(case.pattern, subject)
            if case.guard is not None:
                matcher.tests.append(block(matcher.bindings, body.check(case.guard, BOOLEAN)))
            outcomes.append(block(matcher.bindings, outcome(case)))
            tests.append(matcher.tests)
    sort, outcomes = join_branches(body, outcomes, [case.body for case in cases], hint)
    branches = []
    for case, parts, value in zip(cases, tests, outcomes, strict=True):
        if not parts:  # later cases are never reached
            otherwise = value
            break
        branches.append(Branch(connect(Op.AND, parts, site_of(case.pattern)), value))
    else:
        otherwise = no_match(sort)
    return Cond(tuple(branches), otherwise, sort, site_of(at)) if branches else otherwise
