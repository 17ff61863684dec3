"""The prover's best attempt at an induction that it could not finish, as Scala."""

from __future__ import annotations

from consequent.ide.goals.result import Attempt, CaseStatus, Fact, GoalCase
from consequent.ide.lemmas import expression, lemma_text, variable_names
from consequent.ide.scala import Printer, fresh_name
from consequent.ide.vocabulary import Vocabulary
from consequent.ir.expressions import Expr, Var, walk
from consequent.ir.runs import Place
from consequent.vcgen.proofs import Statement, StuckProof


def attempt_of(stuck: StuckProof, place: Place, vocabulary: Vocabulary) -> Attempt:
    outer = variable_names(stuck.goal, vocabulary)
    names = _case_names(stuck, outer, vocabulary)
    printer = Printer(vocabulary, names)
    values = {number: printer.source(expression(it)) for number, it in enumerate(stuck.values)}
    splits = (
        f"{name} == {value}"
        for variable, name in outer.items()
        if isinstance(variable, Var) and (value := values.get(variable.index)) not in (None, name)
    )
    known = tuple(Fact(printer.source(expression(it))) for it in stuck.case.hypotheses)
    claim = Fact(printer.source(expression(stuck.case.conclusion)))
    return Attempt(
        lemma_text(stuck.goal, vocabulary).induction,
        GoalCase(" && ".join(splits), place, known, claim, CaseStatus.OPEN),
        tuple(on_one_line(it, vocabulary) for it in stuck.proved),
        tuple(on_one_line(it, vocabulary) for it in stuck.unproved),
    )


def on_one_line(statement: Statement, vocabulary: Vocabulary) -> str:
    text = lemma_text(statement, vocabulary)
    if not text.hypotheses:
        return text.conclusion
    premises = (f"({it})" if "||" in it and text.hypotheses[1:] else it for it in text.hypotheses)
    return f"({' && '.join(premises)}) ==> ({text.conclusion})"


def _case_names(
    stuck: StuckProof, outer: dict[Expr, str], vocabulary: Vocabulary
) -> dict[Expr, str]:
    """A part of a variable that was split must not take the name of a variable of the goal."""
    names: dict[Expr, str] = {}
    wanted, origins = variable_names(stuck.case, vocabulary), stuck.case.origins
    parts = (it for value in stuck.values for it in walk(expression(value)))
    for variable in (*wanted, *parts):
        if isinstance(variable, Var) and variable not in names:
            origin = origins[variable.index] if variable.index < len(origins) else None
            own = origin and vocabulary.variable(origin)
            taken = [*outer.values(), *names.values()]
            names[variable] = own or (
                fresh_name(wanted[variable], taken) if variable in wanted else "_"
            )
    return names
