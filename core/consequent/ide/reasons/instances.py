"""The instances of axioms and facts that close a proof."""

from __future__ import annotations

from contextlib import suppress

from consequent import tuning
from consequent.ide.goals.result import Fact
from consequent.ide.reasons.result import Reason
from consequent.ide.reasons.terms import TermPrinter, run_names
from consequent.ide.vocabulary import Vocabulary
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.expressions import Call, CheckKind, Var
from consequent.ir.formulas import NOWHERE, conjunction
from consequent.ir.inlining import Substitution
from consequent.ir.program import Role
from consequent.prover.answers import Proved
from consequent.prover.axioms.groups import clauses_in
from consequent.prover.goals.checks import CheckGoal
from consequent.prover.prove import Session
from consequent.smt.theories.axioms.instances import Assumed
from consequent.vcgen.obligation import Obligation


class _Itemized(CheckGoal):
    itemizes_axioms = True

    def test(self, work: int) -> None:
        return None  # it is known to hold


def instances_used(obligation: Obligation, vocabulary: Vocabulary, budget: Budget) -> Reason | None:
    """Proves the obligation again, with a label for each instance, and reads a minimal core."""
    if obligation.target.kind is CheckKind.TERMINATION:
        return None
    goal = _Itemized(obligation)
    with suppress(OutOfBudget), Session(goal, (), budget.portion(tuning.REASON_WORK)) as session:
        if not isinstance(session.prove(), Proved):
            return None
        query = session.query
        labels = {it: key for key, it in query.context.labels.items() if isinstance(key, Assumed)}
        core = query.without_spare_labels(session.core, [*reversed(labels)])
        printer = TermPrinter(query.terms, run_names(goal.run, vocabulary), vocabulary)
        used = (key for label, key in labels.items() if label in core)
        facts = tuple(dict.fromkeys(_instance(it, printer, vocabulary) for it in used))
        these = "this instance" if len(facts) == 1 else "these instances together"
        return Reason(facts, f"it follows from {these}") if facts else None
    return None


def _instance(label: Assumed, printer: TermPrinter, vocabulary: Vocabulary) -> Fact:
    program, name = vocabulary.program, vocabulary.function(label.name).name
    axiom, values = program.functions[label.name], dict(label.arguments)
    scope = Substitution({index: printer.expression(term) for index, term in values.items()})
    own = [it for it in clauses_in(program, label.name) if _indices(it.params) == values.keys()]
    formulas = [scope.inline(clause.formula) for clause in own]
    if axiom.role is Role.AXIOM and axiom.body and _indices(axiom.params) == values.keys():
        formulas = formulas if axiom.preconditions else [scope.inline(axiom.body)]  # as written
    if formulas and None not in formulas:
        return Fact(printer.source(conjunction(filter(None, formulas))), name)
    args = tuple(filter(None, map(scope.inline, axiom.params)))
    if len(args) < len(axiom.params):
        return Fact(f"{name}(…)", "as it is called here")
    return Fact(printer.source(Call(label.name, (), args, axiom.result.sort, NOWHERE)))


def _indices(variables: tuple[Var, ...]) -> set[int]:
    return {it.index for it in variables}
