"""Writing out an induction for a lemma that is `unknown`, so that each case can get hints."""

from __future__ import annotations

from collections.abc import Iterator

from consequent.ide.fixes.fix import Failure, Fix, parameter_names
from consequent.ide.fixes.style import Style
from consequent.ide.scala import Printer, fresh_name
from consequent.ide.vocabulary import Vocabulary, variables_of
from consequent.ir.expressions import (
    Block,
    Call,
    CheckKind,
    Cond,
    Expr,
    Literal,
    Op,
    Primitive,
    Var,
)
from consequent.ir.formulas import NOWHERE, apply, calls, number, spellings
from consequent.ir.inlining import parameters
from consequent.ir.program import Function, Program, Role
from consequent.ir.sorts import BIG_INT, Kind, Sort, erase, type_variable
from consequent.vcgen.obligation import Obligation

_Arm = tuple[str, list[Expr]]  # a pattern, and the smaller values that it binds


def subjects(obligation: Obligation) -> list[Var]:
    """The parameters that an induction could be on. None if the lemma has cases already."""
    program, target = obligation.program, obligation.target
    function = program.functions[target.function]
    is_lemma = function.role in (Role.LEMMA, Role.FACT) and function.parent is None
    if not is_lemma or target.kind is not CheckKind.POSTCONDITION or function.body is None:
        return []
    if calls(function.body, function) or isinstance(_result(function.body), Cond):
        return []
    trees = [it for it in function.params if _is_recursive(program, it.sort)]
    numbers = [it for it in function.params if it.sort == BIG_INT]
    return trees or numbers[::-1]  # the number that a function recurses on tends to come last


def fixes(failure: Failure) -> Iterator[Fix]:
    function = failure.program.functions[failure.target.function]
    layout, names = failure.layout(function.name), parameter_names(failure, function)
    if layout is None or function.body is None:
        return
    span = failure.analysis.sources[function.name].site_span(_result(function.body).site)
    style = Style(span.path, failure.project.text(span.path))
    claim = " ".join(line.strip() for line in style.lines_of(span))
    if not layout.has_braces or "//" in claim:
        return  # the cases need a block around them, and the claim must fit on one line
    for subject in subjects(failure.obligation):
        writer = _Writer(failure.vocabulary, function, subject, names, claim)
        if (name := names.get(writer.subject)) is not None:
            edit = style.replacement(span, writer.lines(name, style.unit))
            yield Fix(f"Write out an induction on `{name}`", (edit,), allows=1 << subject.index)


class _Writer:
    def __init__(
        self,
        vocabulary: Vocabulary,
        lemma: Function,
        subject: Var,
        names: dict[Expr, str],
        claim: str,
    ) -> None:
        self._vocabulary = vocabulary
        self._lemma = lemma
        self.subject = Var(subject.index, subject.sort, NOWHERE)
        self._names = dict(names)
        self._taken = {name for it in variables_of(lemma) if (name := vocabulary.name(lemma, it))}
        self._claim = claim

    def lines(self, name: str, indent: str) -> list[str]:
        if self.subject.sort == BIG_INT:
            smaller = apply(Op.SUBTRACT, BIG_INT, self.subject, number(1))
            return [
                f"if ({name} <= {self._least()}) {self._claim}",
                f"else {self._step([smaller])}",
            ]
        arms = (f"{indent}case {it} => {self._step(parts)}" for it, parts in self._arms())
        return [f"{name} match {{", *arms, "}"]

    def _least(self) -> int:
        """The base case of a number: the lower bound that the lemma requires, or else 0."""
        conditions = (it for part in self._lemma.preconditions for it in spellings(part))
        for condition in conditions:
            match condition:
                case Primitive(
                    op=Op.AT_LEAST | Op.GREATER, args=(Var(index=index), Literal(value=int(bound)))
                ) if index == self.subject.index:
                    return bound + (condition.op is Op.GREATER)
        return 0

    def _arms(self) -> Iterator[_Arm]:
        sort = self.subject.sort
        if sort.kind is Kind.LIST:
            head, (tail, rest) = self._bind("head", sort.args[0])[0], self._bind("tail", sort)
            yield "Nil()", []
            yield f"Cons({head}, {tail})", [rest]
            return
        for case in self._vocabulary.program.constructors(sort):
            fields = zip(self._vocabulary.fields(case.name), case.fields, strict=True)
            bound = [self._bind(*field) for field in fields]
            listed = "" if case.is_object else f"({', '.join(name for name, _ in bound)})"
            yield case.written + listed, [it for _, it in bound if erase(it.sort) == erase(sort)]

    def _bind(self, wanted: str, sort: Sort) -> tuple[str, Expr]:
        variable = Var(-len(self._names) - 1, sort, NOWHERE)
        self._names[variable] = fresh_name(wanted, self._taken)
        return self._names[variable], variable

    def _step(self, smaller: list[Expr]) -> str:
        """The claim, after a call of the lemma for each smaller value."""
        lemma, printer = self._lemma, Printer(self._vocabulary, self._names)
        types = tuple(map(type_variable, lemma.type_params))
        hypotheses = []
        for value in smaller:
            args = tuple(value if it == self.subject else it for it in parameters(lemma))
            call = Call(lemma.name, types, args, lemma.result.sort, NOWHERE)
            hypotheses.append(printer.source(call) or "true")
        is_loose = hypotheses and any(sign in self._claim for sign in ("||", "because"))
        return " && ".join([*hypotheses, f"({self._claim})" if is_loose else self._claim])


def _result(body: Expr) -> Expr:
    while isinstance(body, Block):
        body = body.result
    return body


def _is_recursive(program: Program, sort: Sort) -> bool:
    if sort.kind is not Kind.DATA:
        return sort.kind is Kind.LIST
    return any(
        erase(it) == erase(sort) for case in program.constructors(sort) for it in case.fields
    )
