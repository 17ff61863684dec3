"""`while` with its invariants, `for` loops and `foreach` as `while` loops, and `return`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from consequent.records import record
from consequent.semantics.bodies import denotations, selections
from consequent.semantics.bodies.adaptations import convert
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.callees import Argument, Arguments
from consequent.semantics.bodies.operands import Operand, typed, unwrapped
from consequent.semantics.bodies.patterns import check_match
from consequent.semantics.notes import Located, Range, error, unsupported
from consequent.semantics.specs import Assertion
from consequent.semantics.state import Assign, LoopInvariant, Return, While
from consequent.semantics.typed import (
    Block,
    Expr,
    Literal,
    Node,
    Operation,
    ValDef,
    block,
    named,
    shared,
    unit,
    use,
)
from consequent.semantics.types import (
    BIG_INT,
    BOOLEAN,
    ERROR,
    INT,
    LONG,
    UNIT,
    ClassType,
    InferenceVariable,
    Type,
    holds_number,
    is_list,
    peek,
    show,
)
from consequent.semantics.variables import Variable
from consequent.syntax import tree

_INVARIANTS = ("invariant", "noReturnInvariant")
_CALLS = frozenset((*_INVARIANTS, "inline", "opaque", "foreach"))


def check_return(body: Body, node: tree.Return, hint: Type | None) -> Expr:
    if body.returns is None:
        raise error(node, "`return` needs a `def` with a written result type around it")
    if node.value is None:
        return Return(
            node, hint or InferenceVariable(), body.coerce(unit(node), body.returns, node)
        )
    return Return(node, hint or InferenceVariable(), body.check(node.value, body.returns))


def check_while(body: Body, node: tree.While) -> Expr:
    keyword = Range(node.start, node.start + len("while"))
    test = body.check(node.test, BOOLEAN)
    return While(node, UNIT, "while", keyword, test, body.check(node.body, UNIT))


def check_call(body: Body, node: tree.Expr) -> Expr | None:
    """`loop.invariant(…)`, `loop.opaque`, `loop.inline` or `source.foreach(…)`, if it is one."""
    call = _as_call(node)
    if call is None or call.name.text not in _CALLS:
        return None
    if call.name.text == "foreach":
        return _foreach(body, node, call)
    if not _is_loop(call.receiver) or (call.operand is None) == (call.name.text in _INVARIANTS):
        return None
    checked = body.infer(call.receiver)
    loop = checked.result if isinstance(checked, Block) else checked
    if not isinstance(loop, While):
        return checked
    if call.operand is None:
        loop = replace(loop, is_opaque=loop.is_opaque or call.name.text == "opaque")
    else:
        denotations.note_builtin(body, call.name)
        condition = body.check(call.operand, BOOLEAN)
        added = LoopInvariant(call.operand, condition, call.name.text == "invariant")
        loop = replace(loop, invariants=(*loop.invariants, added))
    return replace(checked, result=loop) if isinstance(checked, Block) else loop


@record
class _MethodCall:
    """`receiver.name`, `receiver.name(operand)` or `receiver name operand`."""

    receiver: tree.Expr
    name: tree.Name
    operand: tree.Expr | None = None


def _as_call(node: Operand) -> _MethodCall | None:
    match node:
        case tree.Select():
            return _MethodCall(node.target, node.name)
        case tree.Apply(function=tree.Select() as method, args=[argument]):
            return _MethodCall(method.target, method.name, argument.value)
        case tree.Infix(operands=[left, right]):
            return _MethodCall(left, node.operators[0], right)
        case tree.Infix(operands=[*others, right]) if node.operators[-1].text.isalpha():
            left = tree.Infix(node.start, others[-1].end, tuple(others), node.operators[:-1])
            return _MethodCall(left, node.operators[-1], right)
    return None


def _is_loop(node: Operand) -> bool:
    while (call := _as_call(node := unwrapped(node))) and call.name.text in _CALLS:
        if call.name.text == "foreach":
            return True
        node = call.receiver
    return isinstance(node, tree.While) or (isinstance(node, tree.For) and not node.yields)


def _foreach(body: Body, node: tree.Expr, call: _MethodCall) -> Expr | None:
    """A `foreach` with a function literal, as the loop that a `for` would be."""
    literal = None if call.operand is None else unwrapped(call.operand)
    match literal:
        case tree.Lambda(params=[param]):
            pattern: tree.Pattern = tree.BindPattern(param.name.start, param.name.end, param.name)
            if param.type is not None:
                pattern = tree.TypedPattern(param.start, param.end, pattern, param.type)
            cases: tuple[tree.Case, ...] = (_case(pattern, literal.body),)
        case tree.CaseLambda():
            cases = literal.cases
        case _:
            return None
    return _loop(body, node, call.name, call.receiver, cases, typed_as=literal)


def check_for(body: Body, node: tree.For) -> Expr:
    first, *rest = node.clauses
    assert isinstance(first, tree.Generator)
    count = next((i for i, it in enumerate(rest) if isinstance(it, tree.Generator)), len(rest))
    inner = node.body
    if later := rest[count:]:
        inner = tree.For(later[0].start, node.end, tuple(later), inner, yields=False)
    for clause in reversed(rest[:count]):
        if isinstance(clause, tree.ValDef):
            # Scala computes it for all elements before the first iteration.
            raise unsupported(clause, "a definition among the generators of a `for` loop")
        assert isinstance(clause, tree.Guard)
        place = clause.start, node.end
        inner = tree.If(*place, (tree.Branch(*place, clause.test, inner),), None)
    cases = [_case(first.pattern, inner)]
    if first.filters:
        place = first.start, first.start
        cases.append(_case(tree.WildcardPattern(*place), tree.Tuple(*place, ())))
    is_outermost = body.symbol.member.text.startswith("for", node.start)
    keyword = Range(node.start, node.start + len("for")) if is_outermost else first.pattern
    return _loop(body, node, keyword, first.source, tuple(cases))


def _case(pattern: tree.Pattern, code: tree.Expr) -> tree.Case:
    statements = tree.Block(code.start, code.end, (code,))
    return tree.Case(pattern.start, code.end, pattern, None, statements)


@record
class _Iteration:
    """How a loop goes through its source: `cursor` moves on to `following` while `test` holds."""

    cursor: Variable
    test: Expr
    element: Expr
    following: Expr
    facts: tuple[Expr, ...] = ()


def _loop(
    body: Body,
    node: tree.Expr,
    keyword: Located,
    source: tree.Expr,
    cases: tuple[tree.Case, ...],
    typed_as: tree.Expr | None = None,
) -> Expr:
    """`typed_as` is the function to give to the source's own `foreach`, if it has one."""
    statements: list[Node] = []
    pattern = cases[0].pattern
    name = pattern.name.text if isinstance(pattern, tree.BindPattern) else "index"
    start = _Start(body, statements, keyword, name)
    iteration = start.of_range(source)
    if iteration is None:
        value = body.infer(source)
        iteration = start.of_collection(value, source)
        if iteration is None:
            function = typed_as or tree.CaseLambda(cases[0].start, node.end, cases)
            return _member(body, value, "foreach", node, function)
    step = check_match(body, iteration.element, cases, UNIT, node, keyword)
    move = Assign(keyword, UNIT, use(iteration.cursor, keyword), iteration.following)
    facts = tuple(LoopInvariant(keyword, fact, False) for fact in iteration.facts)
    loop = While(node, UNIT, "for", keyword, iteration.test, block([step], move, node), facts)
    return block(statements, loop, node)


def _member(body: Body, receiver: Expr, name: str, at: Located, *args: Operand) -> Expr:
    suffixes = [Arguments(at.start, at.end, tuple(map(Argument, args)))] if args else []
    return selections.call_member(
        body, receiver, tree.Name(at.end, at.end, name), suffixes, None, at
    )


@record
class _Start:
    """Writes the statements that come before a `for` loop."""

    body: Body
    statements: list[Node]
    at: Located
    name: str  # of the loop's variable

    def of_range(self, source: tree.Expr) -> _Iteration | None:
        body, call, step = self.body, _as_call(unwrapped(source)), None
        if call is not None and call.name.text == "by" and call.operand is not None:
            step, call = call.operand, _as_call(unwrapped(call.receiver))
        if call is None or call.name.text not in ("until", "to", "indices"):
            return None
        with body.speculate():
            type_ = peek(body.infer(call.receiver).type)
        if call.operand is None and _is_array(type_) and call.name.text == "indices":
            first: Expr = Literal(self.at, INT, 0)
            last, type_ = _member(body, body.infer(call.receiver), "length", self.at), INT
        elif call.operand is not None and type_ in (INT, LONG, BIG_INT):
            first, last = body.infer(call.receiver), body.check(call.operand, type_)
        else:
            return None
        first, last = shared(first, self.statements), shared(last, self.statements)
        stride = Literal(self.at, type_, 1) if step is None else body.check(step, type_)
        return self._counting(first, last, shared(stride, self.statements), call.name.text == "to")

    def _counting(self, first: Expr, last: Expr, step: Expr, is_closed: bool) -> _Iteration:
        at, type_ = self.at, peek(first.type)
        size = int(step.value) if isinstance(step, Literal) else None
        if not size:
            claim = self._not(self._compare("==", step, Literal(at, type_, 0)))
            self.statements.append(Assertion(step.origin, UNIT, "assert", claim))
        stays_in_type = (size in (1, -1) and not is_closed) or (
            size and isinstance(last, Literal) and holds_number(type_, int(last.value) + size)
        )
        if not stays_in_type:  # a range does not overflow when it steps past its end
            first, last, step = (convert(it, BIG_INT) for it in (first, last, step))
        cursor = self._cursor(first, self.name)
        now = use(cursor, at)

        def by_direction(claim: Callable[[str, str], Expr]) -> Expr:
            """`claim` gets the operators for "before" and "not after"."""
            if size is not None:
                return claim("<", "<=") if size > 0 else claim(">", ">=")
            rises = self._compare(">", step, Literal(at, BIG_INT, 0))
            up = self._compare("&&", rises, claim("<", "<="))
            return self._compare("||", up, self._compare("&&", self._not(rises), claim(">", ">=")))

        test = by_direction(
            lambda less, most: self._compare(most if is_closed else less, now, last)
        )
        begun = by_direction(lambda _, most: self._compare(most, first, now))
        following = Operation(at, cursor.type, "+", (now, step))
        return _Iteration(cursor, test, convert(now, type_), following, (begun,))

    def of_collection(self, value: Expr, source: Located) -> _Iteration | None:
        body, at = self.body, self.at
        if value.type is ERROR:
            return None
        type_ = body.head(value, source)
        if _is_array(type_):
            array = named(value, self.statements)
            length = named(_member(body, array, "length", at), self.statements)
            zero, one = Literal(at, INT, 0), Literal(at, INT, 1)
            index = replace(self, name=f"index of {self.name}")._counting(zero, length, one, False)
            return replace(
                index, element=_member(body, array, "apply", at, typed(index.element, at))
            )
        if is_list(type_):
            whole = body.signatures.library_type("List", type_.args, body.notes)
            cursor = self._cursor(value, f"rest from {self.name}", whole)
            empty, head, tail = (
                _member(body, use(cursor, at), name, at) for name in ("isEmpty", "head", "tail")
            )
            return _Iteration(cursor, self._not(empty), head, tail)
        classes = body.classes_of(type_)
        if classes and body.is_library(classes[0]):
            raise unsupported(source, f"a loop over a `{show(type_)}`")
        return None

    def _cursor(self, first: Expr, name: str, type_: Type | None = None) -> Variable:
        shown = "index" if name.startswith("_") else name
        cursor = Variable(shown, type_ or first.type, self.at, is_var=True)
        self.statements.append(ValDef(self.at, cursor, first))
        return cursor

    def _compare(self, operator: str, left: Expr, right: Expr) -> Expr:
        return Operation(self.at, BOOLEAN, operator, (left, right))

    def _not(self, claim: Expr) -> Expr:
        return Operation(self.at, BOOLEAN, "unary_!", (claim,))


def _is_array(type_: Type) -> bool:
    return isinstance(type_, ClassType) and type_.reference.key == "stainless.lang.Array"
