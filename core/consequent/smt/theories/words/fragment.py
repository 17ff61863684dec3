"""When `++` and `reverse` leave the decidable fragment."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from consequent.ir.sorts import Sort
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.words.normal_forms import OPERATORS, NormalForms, is_echo
from consequent.smt.theories.words.symbols import is_simple

_MIXED_WITH = {
    Operator.CONTENT: "the contents of lists",
    Operator.SHARED: "the suffixes of lists",
    Operator.IS_SUFFIX: "the suffixes of lists",
    Operator.SUFFIXES: "the suffixes of lists",
}


def classify(context: Context, forms: NormalForms, sorts: Collection[Sort]) -> None:
    for user in sorted(context.index.noticed, key=lambda term: term.id):
        for term in _compared_lists(user, forms, sorts):
            is_cut_short = term.head is Operator.APPEND and forms.is_atom(term)
            if is_cut_short or not is_simple(forms.word(term)):
                reason = "a general word equation (`++` of two lists of unknown length)"
                context.leave_fragment(term, reason)
        if user.head in _MIXED_WITH and user.args[0].sort in sorts:
            for term in context.index.by_sort[user.args[0].sort]:
                if term.head in OPERATORS:
                    name = "`reverse`" if term.head is Operator.REVERSE else "`++` or `:+`"
                    reason = f"{name} together with {_MIXED_WITH[user.head]}"
                    context.leave_fragment(_placed(context, term), reason)
        if not context.is_decidable:
            return


def blame_calls(context: Context, sort: Sort) -> None:
    """For a general equation that no source states: it comes from unfolding a fold into a list."""
    for term in context.index.by_sort[sort]:
        if term.head is Operator.CALL:
            context.leave_fragment(term, "a general word equation between the results of a fold")


def _compared_lists(user: Term, forms: NormalForms, sorts: Collection[Sort]) -> Iterator[Term]:
    """The arguments of which more matters than their lengths and their normal forms."""
    args = user.args[:1] if user.head is Operator.CONS else user.args
    lists = [arg for arg in args if arg.sort in sorts]
    if user.head in (Operator.LENGTH, *OPERATORS) or not lists:
        return
    if user.head in (Operator.HEAD, Operator.TAIL) and lists[0].head is Operator.CONS:
        return
    if user.head is Operator.EQUAL:
        if any(side.head is Operator.NIL or is_echo(side) for side in lists):
            return
        if forms.word(lists[0]) == forms.word(lists[1]):
            return
    yield from lists


def _placed(context: Context, term: Term) -> Term:
    """`(x :: xs) ++ ys` is computed as `x :: (xs ++ ys)`, so only the whole has a place."""
    for outer in context.index.by_sort[term.sort]:
        if (
            term not in context.classification.places
            and outer.head is Operator.CONS
            and outer.args[1] is term
        ):
            term = outer
    return term
