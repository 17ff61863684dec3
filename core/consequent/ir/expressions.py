"""The expressions of the core language.

They hold no source positions and no names of variables, so a comment, a move or a rename leaves
them equal. Each node has a `site`, a number that is unique within its function; the type checker
keeps the table from sites to spans. Evaluation is strict, and from left to right.

Patterns, methods, `for`, named arguments and the like are gone by this stage. Sequences (`Block`,
`Cond`, `&&`, list literals) are flat, so that long programs do not make deep trees.
"""

from __future__ import annotations

from collections.abc import Iterator
from enum import StrEnum
from typing import assert_never

from consequent.ir.sorts import Sort
from consequent.records import record


class CheckKind(StrEnum):
    """What an obligation is about. The values appear in JSON."""

    POSTCONDITION = "postcondition"
    PRECONDITION = "precondition"
    ASSERTION = "assertion"
    EXHAUSTIVENESS = "exhaustiveness"
    INVARIANT = "invariant"
    OVERFLOW = "overflow"
    DIVISION = "division"
    CAST = "cast"
    CHOICE = "choice"
    DEFINEDNESS = "definedness"
    TERMINATION = "termination"
    CONSISTENCY = "consistency"
    SOLVE = "solve"


class Op(StrEnum):
    """The primitives. A method's receiver is the first argument."""

    AND = "&&"  # two or more operands; short-circuits, as do OR and IMPLIES
    OR = "||"
    IMPLIES = "==>"
    NOT = "!"
    EQUALS = "=="
    # The same value at the node's sort. Whenever a run gets here, the two sorts stand for one type.
    RETYPE = "retype"

    # Both operands have one sort. Machine integers wrap; ADD to DIVIDE and NEGATE can overflow.
    ADD = "+"
    SUBTRACT = "-"
    MULTIPLY = "*"
    DIVIDE = "/"  # truncates
    REMAINDER = "%"  # has the sign of the dividend
    MODULO = "mod"  # needs a positive divisor d, and is in [0, d)
    NEGATE = "unary_-"
    LESS = "<"
    AT_MOST = "<="
    GREATER = ">"
    AT_LEAST = ">="
    CONVERT = "convert"  # between integer sorts and Char, to the node's sort; wraps silently
    BIT_AND = "bitAnd"  # the bit operations take machine integers only
    BIT_OR = "bitOr"
    BIT_XOR = "bitXor"
    SHIFT_LEFT = "<<"  # the distance is taken modulo the width, as on the JVM
    SHIFT_RIGHT = ">>"
    SHIFT_RIGHT_UNSIGNED = ">>>"

    LIST = "List"  # List(a, b, …); Nil() has no arguments
    CONS = "::"  # (head, tail)
    HEAD = "head"  # needs a non-empty list, as does TAIL
    TAIL = "tail"
    LENGTH = "length"
    APPEND = "++"  # `xs :+ x` is `xs ++ List(x)`
    REVERSE = "reverse"
    CONTENT = "content"
    IS_SUFFIX = "isSuffixOf"
    COMMON_SUFFIX = "commonSuffix"
    SUFFIXES = "suffixes"

    IS_EMPTY = "isEmpty"  # of a list, set, bag or map
    CONTAINS = "contains"  # (list or set, element), or (map, key)
    SET = "Set"  # Set(a, b, …); `s + a` is the union with Set(a)
    BAG = "Bag"  # (element, count, element, count, …): needs positive counts; the last wins
    MAP = "Map"  # (key, value, key, value, …): the last value wins
    UNION = "union"  # of sets; of bags, the sum; of maps, the right one wins
    INTERSECTION = "intersection"  # of sets; of bags, the minimum
    DIFFERENCE = "difference"  # of sets; of bags, not below 0; (map, set of keys)
    SUBSET = "subsetOf"
    SIZE = "size"  # of a set
    HEADS = "heads"
    FILTER = "filter"  # (set, function); `forall` and `exists` on a set are built from it
    LOOKUP = "lookup"  # (bag, element) is its count; (map, key) needs a present key
    KEYS = "keySet"

    # An array is a value here. EQUALS compares elements, so it is not Scala's `==` on arrays.
    ARRAY = "Array"  # Array(a, b, …)
    FILL = "fill"  # (length, element): needs a length that is not negative
    ARRAY_LENGTH = "arrayLength"  # an `Int`
    ELEMENT = "element"  # (array, index): needs an index in range, as does UPDATED
    UPDATED = "updated"  # (array, index, element)

    UNITS = "units"  # the UTF-16 code units of a string, as a list of `Char`
    STRING = "mkString"  # the string with these units
    SHOW = "toString"  # of the one part of a tuple: a string that is not known, and cannot be run


@record
class Var:
    """A parameter or local. `index` identifies it within its function."""

    index: int
    sort: Sort
    site: int


@record
class Literal:
    """`true`, `3`, `'a'` (as its UTF-16 code unit) or `"text"`."""

    value: bool | int | str
    sort: Sort
    site: int


@record
class Primitive:
    """`a + b`, `xs.head`, `s.subsetOf(t)`, …

    One that `is_safe` has no checks: it reads a part of a list that a pattern has matched. Or it
    is an `==` that no run of the source makes, and so may compare arrays by their elements.
    """

    op: Op
    args: tuple[Expr, ...]
    sort: Sort
    site: int
    is_safe: bool = False


@record
class Call:
    """`f[T](a, b)`, a method with its receiver first, or a `val` of an object."""

    function: str
    type_args: tuple[Sort, ...]
    args: tuple[Expr, ...]
    sort: Sort
    site: int


@record
class Construct:
    """`Node(l, v, r)`; with the constructor `sorts.TUPLE`, `(a, b)` or `()`. Never a list."""

    constructor: str
    args: tuple[Expr, ...]
    sort: Sort
    site: int


@record
class Select:
    """`node.left` or `pair._1`. The target is known to be built by `constructor`."""

    constructor: str
    field: int
    target: Expr
    sort: Sort
    site: int


@record
class Is:
    """`tree.isInstanceOf[Node]`, for one constructor of a data type."""

    constructor: str
    target: Expr
    sort: Sort
    site: int


@record
class Branch:
    """`if (test) body`, or one `case`. A guard and a body may both bind a pattern's variables."""

    test: Expr
    body: Expr


@record
class Cond:
    """An `if` chain or a `match`: the body of the first branch whose test is true."""

    branches: tuple[Branch, ...]
    otherwise: Expr
    sort: Sort
    site: int


@record
class Fail:
    """A place that no run may reach: past the last `case`, or `error(…)`.

    `subject` is the variable that holds the value that no case matched.
    """

    kind: CheckKind
    subject: Var | None
    sort: Sort
    site: int


@record
class Let:
    """`val x = value`. A statement whose value is dropped binds an unnamed variable."""

    variable: Var
    value: Expr


@record
class Check:
    """`assert(condition)`, `check(condition)`, a cast, or a local `ensuring`.

    Later code in the block may rely on it; code after the block only if it `outlives`.
    Its site is that of its condition. A step in a chain of equations is `isolated`: it is checked
    without the other steps, and the lemmas that it calls are known in it alone.
    """

    kind: CheckKind
    condition: Expr
    outlives: bool
    isolated: bool = False


@record
class Unfold:
    """`unfold(f(x))`: evaluates the call, and shows its body even if it is `@opaque`."""

    call: Call


@record
class Define:
    """Where a local `def` comes into scope, which is before every use of it.

    The function is lifted out, with `captured` as its first parameters. It is checked under all
    that is known here, for every value of its other parameters.
    """

    function: str
    captured: tuple[Var, ...]


Step = Let | Check | Unfold | Define


@record
class Block:
    """`{ steps; result }`."""

    steps: tuple[Step, ...]
    result: Expr
    sort: Sort
    site: int


@record
class Lambda:
    """`(x, y) => body`. Its body is checked for the arguments that it can receive."""

    params: tuple[Var, ...]
    body: Expr
    sort: Sort
    site: int


@record
class Apply:
    """`f(a, b)` for a function value `f`."""

    function: Expr
    args: tuple[Expr, ...]
    sort: Sort
    site: int


@record
class Forall:
    """`forall((x: A, y: B) => body)`."""

    params: tuple[Var, ...]
    body: Expr
    sort: Sort
    site: int


Expr = (
    Var
    | Literal
    | Primitive
    | Call
    | Construct
    | Select
    | Is
    | Cond
    | Fail
    | Block
    | Lambda
    | Apply
    | Forall
)


# The primitives that compare values of the first type argument of their operand or result.
_COMPARING = (Op.CONTAINS, Op.IS_SUFFIX, Op.COMMON_SUFFIX, Op.CONTENT, Op.SUFFIXES, Op.LOOKUP)
_COLLECTING = (Op.SET, Op.BAG, Op.MAP)


def compared_sort(node: Primitive) -> Sort | None:
    """The sort of the values that the primitive tests for equality, if it does."""
    if node.op is Op.EQUALS:
        return node.args[0].sort
    if node.op in _COLLECTING and node.args:
        return node.sort.args[0]
    return node.args[0].sort.args[0] if node.op in _COMPARING else None


def step_children(step: Step) -> tuple[Expr, ...]:
    match step:
        case Let():
            return (step.value,)
        case Check():
            return (step.condition,)
        case Unfold():
            return (step.call,)
        case Define():
            return step.captured
        case _:
            assert_never(step)


def children(expr: Expr) -> tuple[Expr, ...]:
    """The direct subexpressions, in the order of the source."""
    match expr:
        case Var() | Literal() | Fail():
            return ()
        case Primitive() | Call() | Construct():
            return expr.args
        case Select() | Is():
            return (expr.target,)
        case Cond():
            return (*(part for b in expr.branches for part in (b.test, b.body)), expr.otherwise)
        case Block():
            return (*(part for step in expr.steps for part in step_children(step)), expr.result)
        case Lambda() | Forall():
            return (expr.body,)
        case Apply():
            return (expr.function, *expr.args)
        case _:
            assert_never(expr)


def is_variable(expr: Expr, variable: Var) -> bool:
    """Whether the expression is a use of the variable, at whatever site."""
    return isinstance(expr, Var) and expr.index == variable.index


def without_retyping(expr: Expr) -> Expr:
    while isinstance(expr, Primitive) and expr.op is Op.RETYPE:
        expr = expr.args[0]
    return expr


def walk(*roots: Expr) -> Iterator[Expr]:
    """The roots and all below them, parents first."""
    stack = list(reversed(roots))
    while stack:
        expr = stack.pop()
        yield expr
        # Most nodes are of these kinds, for which a call of `children` would double the cost.
        if type(expr) is Primitive or type(expr) is Call:
            stack += expr.args[::-1]
        elif type(expr) is not Var:
            stack += children(expr)[::-1]
