"""Guesses that are made from the contracts and assertions around a loop.

A variable stands in for the result, and a counter for a bound. See Furia and Meyer, "Inferring Loop
Invariants Using Postconditions". For `result == f(n)` there is also what is done so far, combined
with `f` of what is left.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, product, takewhile

from consequent import tuning
from consequent.ir.expressions import Call, Expr, Forall, Literal, Op, Primitive, Select, Var, walk
from consequent.ir.formulas import apply, negation, operands, test
from consequent.ir.inlining import Substitution
from consequent.ir.rewriting import replaced, with_children
from consequent.ir.sorts import BOOLEAN, Kind, erase
from consequent.prover.loops.nest import is_unseen
from consequent.prover.loops.vocabulary import COMPARISONS, Vocabulary, is_number, plus

_COMBINERS = {
    Kind.BIG_INT: (Op.ADD, Op.MULTIPLY),
    Kind.MACHINE_INT: (Op.ADD, Op.MULTIPLY),
    Kind.BOOLEAN: (Op.AND, Op.OR),
    Kind.LIST: (Op.APPEND,),
    Kind.SET: (Op.UNION,),
    Kind.BAG: (Op.UNION,),
}


def contract_guesses(words: Vocabulary, *, with_quantifiers: bool) -> Iterator[Expr]:
    """From the parts of the claims that have a `forall`, or else from those that have none."""
    parts = dict.fromkeys(it for claim in words.loop.claims for it in _parts(words, claim))
    chosen = (
        it for it in parts if with_quantifiers == any(isinstance(n, Forall) for n in walk(it))
    )
    families = (family for part in chosen for family in _families(words, part))
    budget = words.samples.budget
    for_proofs = budget.work_left * 2 // 3
    for family in takewhile(lambda _: budget.work_left > for_proofs, families):
        # Each family goes from the strongest to the weakest.
        found = (words.plausible(it) for it in family if words.varies(it))
        yield from next(filter(None, found), ())


def _parts(words: Vocabulary, claim: Expr, depth: int = 0) -> Iterator[Expr]:
    """Its conjuncts, and the quantifiers and predicates in them."""
    for conjunct in operands(Op.AND, claim):
        yield conjunct
        for node in _outside_binders(conjunct):
            if isinstance(node, Forall) and node is not conjunct:
                yield from (node, negation(node))
            elif isinstance(node, Call) and node.sort == BOOLEAN:
                yield node
                callee = words.program.functions[node.function]
                calls = (it.function for it in walk(*callee.expressions()) if isinstance(it, Call))
                if callee.body and not (depth or callee.opaque or callee.name in calls):
                    scope = Substitution.of_call(callee, node.type_args, node.args)
                    if (body := scope.inline(callee.body)) and not _has_binders(*node.args):
                        yield from _parts(words, body, depth + 1)


def _outside_binders(expr: Expr) -> Iterator[Expr]:
    yield expr
    if isinstance(expr, Primitive):
        for arg in expr.args:
            yield from _outside_binders(arg)


def _has_binders(*exprs: Expr) -> bool:
    """Their variables could be taken for those of another quantifier."""
    return any(isinstance(it, Var) and it.index < 0 for it in walk(*exprs))


def _families(words: Vocabulary, part: Expr) -> Iterator[list[Expr]]:
    is_plain_bound = _is_plain_bound(part)
    for filled in _filled(words, part):
        yield [filled]
        if is_plain_bound:
            continue
        yield from ([it] for it in _advanced(words, filled))
        for bound in _bounds_in(words, filled):
            for variable in words.varying:
                if erase(variable.sort) == erase(bound.sort):
                    yield [replaced(filled, {bound: it}) for it in _near(words, variable, bound)]
    if isinstance(part, Primitive) and part.op is Op.EQUALS:
        for result, wanted in (part.args, part.args[::-1]):
            if _unseen_in(words, result) and not _unseen_in(words, wanted):
                yield from ([it] for it in _done_and_left(words, result, wanted))


def _is_plain_bound(claim: Expr) -> bool:
    """Whether it only orders two numbers. The guesses about numbers have its variants."""
    if not isinstance(claim, Primitive) or claim.op is Op.EQUALS or claim.op not in COMPARISONS:
        return False
    return all(isinstance(it, Var | Literal | Select) or _is_length(it) for it in claim.args)


def _is_length(node: Expr) -> bool:
    return isinstance(node, Primitive) and node.op is Op.ARRAY_LENGTH


def _filled(words: Vocabulary, claim: Expr) -> Iterator[Expr]:
    """With a part of the state for each thing that the loop cannot see."""
    holes = _unseen_in(words, claim)
    options = [[it for it in words.varying if erase(it.sort) == erase(h.sort)] for h in holes]
    for choice in islice(product(*options), tuning.MOST_RESULT_CHOICES):
        yield replaced(claim, dict(zip(holes, choice, strict=True)))


def _unseen_in(words: Vocabulary, claim: Expr) -> list[Expr]:
    """The unseen variables, each with the fields that are selected from it without a test."""
    found: dict[Expr, None] = {}

    def visit(node: Expr) -> Expr:
        root = node
        while (
            isinstance(root, Select)
            and len(words.program.constructors(erase(root.target.sort))) == 1
        ):
            root = root.target
        if is_unseen(root):
            found[node] = None
            return node
        return with_children(node, visit)

    visit(claim)
    return list(found)


def _advanced(words: Vocabulary, expr: Expr) -> list[Expr]:
    """With the variables in place of their first values: all at once, and each by itself."""
    each = [{words.start(it): it} for it in words.varying]
    together = {start: it for pair in reversed(each) for start, it in pair.items()}
    named: dict[Expr, Expr] = {
        start: it for start, it in together.items() if not isinstance(start, Literal)
    }
    changed = dict.fromkeys(replaced(expr, it) for it in (named, together, *each))
    return [it for it in changed if it != expr]


def _bounds_in(words: Vocabulary, claim: Expr) -> list[Expr]:
    """What may say how far the claim reaches. Only a quantifier or a call begins at a literal."""
    reaches = any(isinstance(it, Forall | Call) for it in walk(claim))
    found = (
        node
        for node in walk(claim)
        if (node in words.fixed and (is_number(node) or node.sort.kind is Kind.LIST))
        or (_is_length(node) and not _has_binders(node))
        or (reaches and isinstance(node, Literal) and is_number(node) and node.value == 0)
    )
    return list(dict.fromkeys(found))


def _near(words: Vocabulary, variable: Expr, bound: Expr) -> list[Expr]:
    if not is_number(variable):
        return [variable]
    outward = -1 if isinstance(bound, Literal) else 1
    near = [plus(variable, outward), variable, plus(variable, -outward)]
    is_countdown = words.start(variable) == bound and outward > 0
    return [*near, apply(Op.SUBTRACT, bound.sort, bound, variable)] if is_countdown else near


def _done_and_left(words: Vocabulary, result: Expr, wanted: Expr) -> Iterator[Expr]:
    for left in _advanced(words, wanted):
        yield test(Op.EQUALS, left, wanted)
        for done, op in product(_filled(words, result), _COMBINERS.get(wanted.sort.kind, ())):
            orders = [(done, left), (left, done)] if op is Op.APPEND else [(done, left)]
            yield from (test(Op.EQUALS, apply(op, wanted.sort, *it), wanted) for it in orders)
