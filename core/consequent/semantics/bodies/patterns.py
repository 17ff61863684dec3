"""Patterns and `match`."""

from __future__ import annotations

from collections.abc import Sequence

from consequent.semantics import builtins
from consequent.semantics.bodies import denotations, references
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.boxing import box_of
from consequent.semantics.bodies.branches import join_branches
from consequent.semantics.bodies.callees import Callee, field_types
from consequent.semantics.bodies.class_tests import as_instance, common_class, with_equations
from consequent.semantics.bodies.denotations import StaticPath
from consequent.semantics.bodies.operands import typed
from consequent.semantics.bodies.overloads import takes_all
from consequent.semantics.bodies.primitives import equality
from consequent.semantics.notes import Located, Rejected, count_of, error, unsupported
from consequent.semantics.symbols import (
    ClassSymbol,
    Foreign,
    FunctionSymbol,
    Inherited,
    Namespace,
    Scope,
)
from consequent.semantics.typed import (
    Alternatives,
    Apply,
    Bind,
    Case,
    CasePattern,
    Expr,
    Extractor,
    Local,
    Match,
    Pattern,
    TypePattern,
    ValuePattern,
    Wildcard,
    boolean,
    invalid,
    tuple_of,
    use,
)
from consequent.semantics.types import (
    BOOLEAN,
    ERROR,
    ClassType,
    InferenceVariable,
    TupleType,
    Type,
    TypeParam,
    is_any,
    is_list,
    is_unsolved,
    peek,
    show,
)
from consequent.semantics.variables import LocalFunction, Variable
from consequent.syntax import tree
from consequent.syntax.inspection import bound_names, last_name

_MAX_LIST_PATTERN = 100


def check_pattern(body: Body, node: tree.Pattern, subject: Type) -> Pattern:
    """The pattern, for a value of the type `subject`. Its names go into the current scope."""
    try:
        return _pattern(body, node, subject)
    except Rejected as rejection:
        body.notes.report(rejection)
        for name in bound_names(node):
            body.scope.table.terms.pop(name.text, None)
            body.declare(name, ERROR)
        return ValuePattern(node, ERROR, Variable(None, ERROR, node), invalid(node))


def _pattern(body: Body, node: tree.Pattern, subject: Type) -> Pattern:
    match node:
        case tree.WildcardPattern():
            return Wildcard(node, subject)
        case tree.BindPattern(name=name, pattern=written):
            inner = check_pattern(body, written, subject) if written else Wildcard(node, subject)
            type_ = subject if isinstance(written, tree.StablePattern) else inner.type
            return Bind(node, type_, body.declare(name, type_), inner)
        case tree.TypedPattern() if is_any(peek(subject)):
            return _unboxing(body, node, subject)
        case tree.TypedPattern():
            type_ = tested_type(body, subject, node.type, node)
            if not set(body.classes_of(subject)).issubset(body.classes_of(type_)):
                body.inexact.note_intersection(type_)  # the name has the subject's type too
            body.equations = with_equations(body, subject, type_)
            return TypePattern(node, type_, check_pattern(body, node.pattern, type_))
        case tree.TuplePattern():
            return _tuple(body, node, node.parts, subject)
        case tree.Literal():
            return _value(body, node, subject, body.infer(node))
        case tree.StablePattern():
            return _stable(body, node, subject)
        case tree.ExtractorPattern():
            return _extractor(body, node, subject)
        case tree.AlternativePattern():
            return _alternatives(body, node, subject)
        case tree.Unsupported():
            raise unsupported(node, node.what)
    raise Rejected


def _unboxing(body: Body, node: tree.TypedPattern, subject: Type) -> Pattern:
    held = body.read_type(node.type)
    if is_any(held):
        return check_pattern(body, node.pattern, subject)
    box = box_of(body.names, held, node, body.notes)
    inner = check_pattern(body, node.pattern, held)
    return CasePattern(node, ClassType(box.reference), box, (held,), (inner,))


def _value(body: Body, at: Located, subject: Type, value: Expr) -> Pattern:
    variable = Variable(None, subject, at)
    return ValuePattern(at, subject, variable, equality(body, use(variable), value, at))


def _tuple(body: Body, at: Located, nodes: Sequence[tree.Pattern], subject: Type) -> Pattern:
    type_ = body.inference.head(subject)
    if not isinstance(type_, TupleType) or len(type_.args) != len(nodes):
        shape = TupleType(tuple(InferenceVariable() for _ in nodes))
        if is_any(type_):
            raise unsupported(at, "testing an `Any` for a tuple")
        if not body.inference.fits(type_, shape):
            found = f"a tuple of {count_of(len(nodes), 'part')}"
            raise error(at, f"expected a pattern for `{show(type_)}`, found {found}")
        type_ = shape
    inner = (check_pattern(body, *pair) for pair in zip(nodes, type_.args, strict=True))
    return CasePattern(at, type_, None, type_.args, tuple(inner))


def _alternatives(body: Body, node: tree.AlternativePattern, subject: Type) -> Pattern:
    for option in node.options:
        if names := bound_names(option):
            raise error(names[0], "an alternative of a pattern cannot bind a name")
    options = tuple(check_pattern(body, option, subject) for option in node.options)
    joined = options[0].type
    for checked in options[1:]:
        joined = body.inference.join(joined, checked.type) or subject
    return Alternatives(node, joined, options)


def _stable(body: Body, node: tree.StablePattern, subject: Type) -> Pattern:
    if node.path[0].text == "this":
        raise unsupported(node, "a pattern that starts with `this`")
    denotation = references.denote_path(body, node.path)
    if (
        isinstance(denotation, StaticPath)
        and (case := denotation.case) is not None
        and (case.is_singleton or denotations.is_scala_object(body, denotation))
    ):
        return _constructor(body, node, case, (), subject)
    target = denotation[0].target if isinstance(denotation, list) else None
    name, is_def = node.path[-1].text, isinstance(target, LocalFunction) and not target.is_value
    if isinstance(target, FunctionSymbol) and "given" not in target.modifiers.words:
        is_def = isinstance(target.member.node, tree.FunctionDef)
    if is_def:
        raise error(node, f"`{name}` is a `def`, and a pattern can only name a `val`")
    value = references.finish(body, denotation, (), None, node)
    if isinstance(value, Apply) or (isinstance(value, Local) and value.variable.is_var):
        raise error(node, f"`{name}` can change, and a pattern can only name a `val`")
    return _value(body, node, subject, value)


def _extractor(body: Body, node: tree.ExtractorPattern, subject: Type) -> Pattern:
    name, scope = node.path[-1], _extractor_scope(body, node.path)
    if name.text == "::" and len(node.path) == 1 and _is_library_name(body, name, scope):
        return _constructor(body, node, _list_case(body, "Cons"), node.args, subject)
    with body.inside(scope):
        static = references.denote_path(body, node.path)
    if not isinstance(static, StaticPath):
        raise unsupported(name, "a value as an extractor")
    if static.builtin == "BigInt":
        if len(node.args) != 1 or not isinstance(node.args[0], tree.Literal):
            raise unsupported(node, "`BigInt(…)` as a pattern without a literal")
        return check_pattern(body, node.args[0], subject)
    if body.names.select(static.meanings, Namespace.TERM, "unapply", body.notes):
        return _unapply(body, node, static, subject)
    if static.case is not None and static.case.key == builtins.SEQ:
        return _sequence(body, node, static.case, subject)
    if static.case is not None and not static.case.is_singleton:
        return _constructor(body, node, static.case, node.args, subject)
    if is_list(peek(subject)) and name.text == "List" and _is_library_name(body, name, scope):
        return _elements(body, node, subject)
    is_covariant_list = name.text == "List" and any(map(body.is_library, body.classes_of(subject)))
    if is_covariant_list or body.names.select(
        static.meanings, Namespace.TERM, "unapplySeq", body.notes
    ):
        raise unsupported(name, "an `unapplySeq`")
    if isinstance(foreign := static.meanings[0], Foreign):
        raise unsupported(name, f"`{foreign.name}`")
    raise error(name, f"expected a case class or an object with `unapply`, found `{name.text}`")


def _extractor_scope(body: Body, path: Sequence[tree.Name]) -> Scope:
    """A method, such as a list's `::`, does not hide the extractor of that name."""
    for scope in body.scope.outwards() if len(path) == 1 else ():
        found = body.names.lookup(scope, Namespace.TERM, path[0].text, body.notes)
        if not found or not isinstance(found[0], Inherited):
            return scope
    return body.scope


def _is_library_name(body: Body, name: tree.Name, scope: Scope) -> bool:
    found = body.names.lookup(scope, Namespace.TERM, name.text, body.notes)
    return all(
        (isinstance(it, ClassSymbol) and it.key.startswith("stainless.collection."))
        or (isinstance(it, Foreign) and not it.is_certain)
        for it in found
    )


def _list_case(body: Body, name: str) -> ClassSymbol:
    return body.names.library_class("stainless.collection", name, body.notes)


def _elements(body: Body, node: tree.ExtractorPattern, subject: Type) -> Pattern:
    """`List(a, b)` is `Cons(a, Cons(b, Nil()))`."""
    if len(node.args) > _MAX_LIST_PATTERN:
        raise unsupported(node, f"a list pattern with more than {_MAX_LIST_PATTERN} elements")
    args, cons, nil = peek(subject).args, _list_case(body, "Cons"), _list_case(body, "Nil")
    fields = args[0], body.signatures.library_type("List", args, body.notes)
    rest = CasePattern(node, ClassType(nil.reference, args), nil, (), ())
    for head in reversed([check_pattern(body, part, args[0]) for part in node.args]):
        rest = CasePattern(node, ClassType(cons.reference, args), cons, fields, (head, rest))
    return rest


def _sequence(body: Body, node: tree.ExtractorPattern, seq: ClassSymbol, subject: Type) -> Pattern:
    """`Seq(a, b)` matches the list that a `Seq` holds."""
    if is_list(peek(subject)):
        return _elements(body, node, subject)
    if any(it.is_modelled_in_part and it is not seq for it in body.classes_of(subject)):
        raise unsupported(node, f"matching a `{show(subject)}` against `Seq`")
    type_ = as_instance(body, subject, seq, node)
    fields = field_types(body, type_, seq, node)
    return CasePattern(node, type_, seq, fields, (_elements(body, node, fields[0]),))


def _constructor(
    body: Body, at: Located, symbol: ClassSymbol, args: Sequence[tree.Pattern], subject: Type
) -> CasePattern:
    if any(it.is_modelled_in_part for it in body.classes_of(subject)):
        raise unsupported(at, f"matching a `{show(subject)}` against `{symbol.name.text}`")
    type_ = as_instance(body, subject, symbol, at)
    body.equations = with_equations(body, subject, type_)
    if len(args) != len(symbol.pattern_fields):
        count = count_of(len(symbol.pattern_fields), "field")
        raise error(at, f"`{symbol.name.text}` has {count}, not {len(args)}")
    known = body.classes_of(subject)[0]
    if known.is_case and known is not symbol and not (known.is_singleton or symbol.is_singleton):
        raise unsupported(at, f"matching a `{show(subject)}` against `{symbol.name.text}`")
    fields = field_types(body, type_, symbol, at)[: len(args)]
    inner = (check_pattern(body, *pair) for pair in zip(args, fields, strict=True))
    return CasePattern(at, type_, symbol, fields, tuple(inner))


def _unapply(body: Body, node: tree.ExtractorPattern, static: StaticPath, subject: Type) -> Pattern:
    name = tree.Name(node.start, node.start, "unapply")
    method = denotations.static_member(body, static, name, node)
    if not isinstance(method, list) or len(method) != 1 or not method[0].signature.params:
        raise unsupported(node, "this kind of `unapply`")
    taken = body.classes_of(method[0].signature.params[0].type)
    if taken and taken[-1] in body.classes_of(subject):
        subject = as_instance(body, subject, taken[0], node)
    elif not is_unsolved(subject) and not _takes(body, method[0], subject):
        raise unsupported(node, f"an `unapply` that takes no `{show(subject)}`")
    variable = Variable(None, subject, node)
    call = references.call_with(body, method, [typed(use(variable), node)], node)
    result = body.head(call, node)
    if result is BOOLEAN and not node.args:
        answer = Variable(None, BOOLEAN, node)
        inner: Pattern = ValuePattern(node, BOOLEAN, answer, use(answer))
    else:
        root = body.classes_of(result)[-1:]
        cases = body.hierarchy.descendants(root[0], body.notes) if root else ()
        some = next((c for c in cases if c.name.text == "Some" and len(c.fields) == 1), None)
        if some is None:
            raise unsupported(node, "an `unapply` that returns neither `Option` nor `Boolean`")
        content = (
            node.args[0]
            if len(node.args) == 1
            else tree.TuplePattern(node.start, node.end, node.args)
        )
        if body.is_library(some):
            inner = _constructor(body, node, some, [content], result)
        else:
            inner = _by_members(body, node, result, content)
    return TypePattern(node, subject, Extractor(node, subject, variable, call, inner))


def _takes(body: Body, unapply: Callee, subject: Type) -> bool:
    """Scala converts no subject. It tests its class instead."""
    taken = unapply.signature.params[0].type
    return peek(subject) is ERROR or takes_all(body, unapply.signature, taken, subject)


def _by_members(body: Body, at: Located, result: Type, content: tree.Pattern) -> Pattern:
    """Scala asks the result of an `unapply` whether it `isEmpty`, and if not, to `get` the rest."""
    option, answer = Variable(None, result, at), Variable(None, BOOLEAN, at)

    def member(text: str) -> Expr:
        name = tree.Name(at.start, at.start, text)
        found = references.value_member(body, use(option), name, at)
        return references.finish(body, found, (), None, at)

    is_empty, value = body.coerce(member("isEmpty"), BOOLEAN, at), member("get")
    is_false = ValuePattern(
        at, BOOLEAN, answer, equality(body, use(answer), boolean(at, False), at)
    )
    both = tuple_of(at, [is_empty, value])
    parts = is_false, check_pattern(body, content, value.type)
    return Extractor(
        at, result, option, both, CasePattern(at, both.type, None, both.type.args, parts)
    )


def tested_type(body: Body, subject: Type, node: tree.Type, at: Located) -> Type:
    """The type in `x: Type`, `isInstanceOf` or `asInstanceOf`, if a run can test for it."""
    for arg in node.args if isinstance(node, tree.NamedType) else ():
        is_named = isinstance(arg, tree.NamedType) and len(arg.path) == 1
        if is_named and last_name(arg)[:1].islower() and isinstance(at, tree.TypedPattern):
            raise unsupported(arg, "a type variable in a pattern")
    if isinstance(node, tree.NamedType) and not (node.args or node.singleton):
        found = body.names.resolve(body.scope, Namespace.TYPE, node.path, body.notes)[0]
        params = (
            body.types.class_params(found, body.notes) if isinstance(found, ClassSymbol) else None
        )
        if isinstance(found, ClassSymbol) and params and params.hidden and not params.written:
            return as_instance(body, subject, found, at)  # the subject says what `Nothing` is here
    if isinstance(node, tree.NamedType) and (
        node.singleton or any(isinstance(arg, tree.WildcardType) for arg in node.args)
    ):
        space = Namespace.TERM if node.singleton else Namespace.TYPE
        symbol = body.names.resolve(body.scope, space, node.path, body.notes)[0]
        if isinstance(symbol, ClassSymbol) and symbol.has_instances:
            return as_instance(body, subject, symbol, at)
    wanted = body.read_type(node)
    if wanted is ERROR or peek(subject) is ERROR:
        raise Rejected
    if body.inference.fits(subject, wanted):
        return wanted
    classes = body.classes_of(wanted)
    if (
        classes
        and not isinstance(wanted, TypeParam)
        and common_class(body, subject, classes[0])
        and (body.inference.fits(as_instance(body, subject, classes[0], at), wanted))
    ):
        return wanted
    raise unsupported(at, f"treating a `{show(subject)}` as a `{show(wanted)}`")


def check_case(body: Body, node: tree.Case, subject: Type, hint: Type | None) -> Case:
    outer = body.equations
    with body.inside():
        pattern = check_pattern(body, node.pattern, subject)
        guard = None if node.guard is None else body.check(node.guard, BOOLEAN)
        if body.equations is outer or hint is None:
            value = body.infer(node.body, hint)
        else:
            value = body.coerce(body.infer(node.body, body.refined(hint)), hint, node.body)
    body.equations = outer
    return Case(node.pattern, pattern, guard, value)


def check_match(
    body: Body,
    subject: Expr,
    nodes: Sequence[tree.Case],
    hint: Type | None,
    at: Located,
    keyword: Located,
) -> Expr:
    cases = [check_case(body, node, subject.type, hint) for node in nodes]
    type_, values = join_branches(body, [c.body for c in cases], [n.body for n in nodes], hint)
    joined = (Case(c.origin, c.pattern, c.guard, v) for c, v in zip(cases, values, strict=True))
    return Match(at, type_, subject, tuple(joined), keyword)


def may_fail(body: Body, pattern: Pattern, subject: Type) -> bool:
    """Whether the pattern is refutable: by its type, a `subject` need not match it."""
    match pattern:
        case Wildcard():
            return False
        case Bind():
            return may_fail(body, pattern.pattern, subject)
        case TypePattern() | CasePattern() if not set(body.classes_of(pattern.type)).issubset(
            body.classes_of(subject)
        ):
            return True
        case TypePattern():
            return may_fail(body, pattern.pattern, pattern.type)
        case CasePattern():
            pairs = zip(pattern.parts, pattern.field_types, strict=True)
            return any(may_fail(body, *pair) for pair in pairs)
    return True
