"""What is said of an axiom or a fact: its class, and whether its instances are enough."""

from __future__ import annotations

from consequent import tuning
from consequent.ir.budget import Budget
from consequent.ir.program import Role, bare_name
from consequent.prover.axioms.background import culprits
from consequent.prover.axioms.groups import Group, Grouping, clauses_in, is_uninterpreted
from consequent.prover.axioms.locality import locality_of, shape_of
from consequent.prover.goals.base import Formula
from consequent.prover.prove import Session
from consequent.smt.query import Query
from consequent.smt.theories.axioms.templates import TemplateBuilder
from consequent.smt.theories.programs.calls import Policy
from consequent.smt.theories.programs.frames import Frame, Origin
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import AxiomReport


def report_on(obligation: Obligation) -> AxiomReport:
    program, name = obligation.program, obligation.target.function
    grouping = Grouping(obligation, (*obligation.axioms, name))
    uninterpreted = grouping.uninterpreted_in(name)
    groups = [group for group in grouping.groups() if set(group.functions) & set(uninterpreted)]
    if program.functions[name].role is Role.AXIOM and groups:
        axiom_class = locality_of(groups[0]).classes[name]
        reason = ""
    else:
        subjects = _subjects(obligation)
        axiom_class = shape_of(grouping.group(subjects, [name]))
        defined = [it for it in subjects if not is_uninterpreted(program.functions[it])]
        reason = "" if uninterpreted else "it is about operations alone, and is matched on those"
        if defined:
            reason = f"`{bare_name(defined[0])}` has a body, of which it tells only a part"
    for group in groups:
        reason = reason or _incompleteness(group, name, grouping)
    return AxiomReport(axiom_class, not reason, reason)


def _subjects(obligation: Obligation) -> list[str]:
    """The functions that it is about: those whose bodies a query does not simply write out."""
    program = obligation.program
    builder = TemplateBuilder(
        program, Budget(tuning.AXIOM_REPORT_SECONDS), overflow_checks=obligation.overflow_checks
    )
    clauses = clauses_in(program, obligation.target.function)
    calls = (call for clause in clauses for call in builder.template(clause, {}).calls())
    return sorted({call.data[0] for call in calls})


def _incompleteness(group: Group, name: str, grouping: Grouping) -> str:
    if grouping.unreadable:
        return f"the axiom `{bare_name(grouping.unreadable[0])}` could not be read"
    flaw = locality_of(group).flaw
    if flaw is not None and flaw.sources == (name,):
        return flaw.reason
    if flaw is not None:
        return f"{flaw.reason} ({culprits(group.program, flaw)})"
    return _undecided_construct(group)


def _undecided_construct(group: Group) -> str:
    def state(query: Query) -> None:
        terms, evaluator = query.terms, query.evaluator
        for clause in (it for name in group.sources for it in clauses_in(group.program, name)):
            frame = Frame(clause.source.name, origin=Origin())
            frame.variables = {p.index: terms.fresh(frame.sort(p.sort)) for p in clause.params}
            query.context.assume(evaluator.evaluate(clause.formula, frame, terms.true))
        query.classify()

    goal = Formula[None]("the axioms", group.program, Policy("", group.overflow_checks), state)
    with Session(goal, (), Budget(tuning.AXIOM_REPORT_SECONDS)) as session:
        outside = session.query.context.classification.outside
    return "" if outside is None else f"{outside.reason} is outside the decidable fragment"
