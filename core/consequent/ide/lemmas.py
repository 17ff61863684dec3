"""The statements of a proof that the prover has found, as Scala."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, count
from typing import assert_never

from consequent.ide.lemma_text import LemmaText
from consequent.ide.scala import Printer
from consequent.ide.vocabulary import Vocabulary
from consequent.ir import expressions as ir
from consequent.ir.references import sorts_within
from consequent.ir.sorts import BOOLEAN, Kind, Sort
from consequent.ir.type_names import show_sort
from consequent.vcgen.proofs import Phrase, PhraseKind, Statement

_NOWHERE = -1

# The names that a Scala programmer would give to variables of each kind.
_NAMES = {
    Kind.LIST: ("xs", "ys", "zs"),
    Kind.SET: ("s", "t"),
    Kind.FUNCTION: ("f", "g", "h"),
    Kind.DATA: ("a", "b", "c", "d"),
}
_OTHER_NAMES = ("x", "y", "z")


def lemma_text(statement: Statement, vocabulary: Vocabulary) -> LemmaText:
    phrases = (statement.conclusion, *statement.hypotheses, *statement.induction)
    names = variable_names(statement, vocabulary)
    printer = Printer(vocabulary, names)
    conclusion, *rest = (printer.source(expression(it)) or "?" for it in phrases)
    hypotheses, subjects = rest[: len(statement.hypotheses)], rest[len(statement.hypotheses) :]
    sorts = sorts_within(it.sort for it in _parts(phrases))
    is_recursion = any(it.kind is PhraseKind.CALL for it in statement.induction)
    listed = " and ".join(f"`{subject}`" for subject in subjects)
    return LemmaText(
        tuple(sorted({show_sort(sort) for sort in sorts if sort.kind is Kind.VARIABLE})),
        tuple(f"{name}: {show_sort(variable.sort)}" for variable, name in names.items()),
        tuple(hypotheses),
        conclusion,
        listed and f"induction on {'the recursion of ' if is_recursion else ''}{listed}",
    )


def variable_names(statement: Statement, vocabulary: Vocabulary) -> dict[ir.Expr, str]:
    """A variable of the source keeps its name. No other name hides a function that is called."""
    parts = _parts((statement.conclusion, *statement.hypotheses))
    own = {at: it and vocabulary.variable(it) for at, it in enumerate(statement.origins)}
    called = (vocabulary.function(it.name).name for it in parts if it.kind is PhraseKind.CALL)
    taken = {*called, *own.values()}
    names: dict[ir.Expr, str] = {}
    for number, variable in free_variables(statement).items():
        name = own.get(number) or next(it for it in _names_for(variable.sort) if it not in taken)
        names[expression(variable)] = name
        taken.add(name)
    return names


def expression(phrase: Phrase) -> ir.Expr:
    """The phrase in the core language, without sites. A variable's index is its number."""
    name, sort, args = phrase.name, phrase.sort, tuple(map(expression, phrase.args))
    match phrase.kind:
        case PhraseKind.VARIABLE:
            return ir.Var(phrase.field, sort, _NOWHERE)
        case PhraseKind.NUMBER:
            return ir.Literal(
                bool(int(name, 16)) if sort == BOOLEAN else int(name, 16), sort, _NOWHERE
            )
        case PhraseKind.TEXT:
            return ir.Literal(name, sort, _NOWHERE)
        case PhraseKind.PRIMITIVE:
            return ir.Primitive(ir.Op(name), args, sort, _NOWHERE)
        case PhraseKind.CALL:
            return ir.Call(name, phrase.type_args, args, sort, _NOWHERE)
        case PhraseKind.CONSTRUCT:
            return ir.Construct(name, args, sort, _NOWHERE)
        case PhraseKind.SELECT:
            return ir.Select(name, phrase.field, args[0], sort, _NOWHERE)
        case PhraseKind.IS:
            return ir.Is(name, args[0], sort, _NOWHERE)
        case PhraseKind.IF:
            return ir.Cond((ir.Branch(args[0], args[1]),), args[2], sort, _NOWHERE)
        case PhraseKind.LAMBDA:
            params = tuple(it for it in args[:-1] if isinstance(it, ir.Var))
            return ir.Lambda(params, args[-1], sort, _NOWHERE)
        case PhraseKind.APPLY:
            return ir.Apply(args[0], args[1:], sort, _NOWHERE)
        case PhraseKind.ANYTHING:
            return ir.Fail(ir.CheckKind.ASSERTION, None, sort, _NOWHERE)
        case _:
            assert_never(phrase.kind)


def free_variables(statement: Statement) -> dict[int, Phrase]:
    """By their numbers, in order."""
    parts = list(_parts((statement.conclusion, *statement.hypotheses)))
    bound = {it for part in parts if part.kind is PhraseKind.LAMBDA for it in part.args[:-1]}
    free = {it.field: it for it in parts if it.kind is PhraseKind.VARIABLE and it not in bound}
    return dict(sorted(free.items()))


def _parts(phrases: Sequence[Phrase]) -> Iterator[Phrase]:
    for phrase in phrases:
        yield phrase
        yield from _parts(phrase.args)


def _names_for(sort: Sort) -> Iterator[str]:
    names = _NAMES.get(sort.kind, _OTHER_NAMES)
    return chain(names, (f"{names[0]}{number}" for number in count(2)))
