"""Claims that no source file states, and their use as lemmas once they are proved."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from consequent.ir.expressions import Expr, Op, Primitive, Var, walk
from consequent.ir.graphs import reachable
from consequent.ir.program import Function, Program, Role
from consequent.ir.references import callees
from consequent.ir.sorts import BOOLEAN
from consequent.records import record
from consequent.smt.theories.axioms.clauses import Clause, index_bound
from consequent.smt.theories.programs.calls import Policy
from consequent.vcgen.outcome import Premise


@record(slots=False)
class Claim:
    """For all `params` that meet the hypotheses, the conclusion is true.

    It says nothing of values at which evaluating it fails a check, as `xs.head` does on an empty
    list. So its nodes need sites of zero or more: a primitive at a negative site has no check.
    """

    name: str  # that of no function
    params: tuple[Var, ...]
    hypotheses: tuple[Expr, ...]
    conclusion: Expr
    type_params: tuple[str, ...] = ()
    overflow_checks: bool = True  # whether an overflow counts as a failed check

    @cached_property
    def formula(self) -> Expr:
        formula = self.conclusion
        for hypothesis in reversed(self.hypotheses):
            formula = Primitive(Op.IMPLIES, (hypothesis, formula), BOOLEAN, hypothesis.site)
        return formula

    @cached_property
    def function(self) -> Function:
        """The claim as a function that must return true, which the interpreter can run."""
        site = 1 + max(node.site for node in walk(self.formula, *self.params))
        draft = Function(self.name, (), self.params, Var(0, BOOLEAN, site), self.formula)
        result = Var(index_bound(draft), BOOLEAN, site)
        return Function(
            self.name,
            self.type_params,
            self.params,
            result,
            self.conclusion,
            preconditions=self.hypotheses,
            postconditions=(Var(result.index, BOOLEAN, site + 1),),
            role=Role.FACT,
        )


@record
class Lemma:
    """A proved claim, with the premises of its proof. It is instantiated by triggers."""

    claim: Claim
    premises: tuple[Premise, ...]

    @property
    def clause(self) -> Clause:
        return Clause(self.claim.function, 0, self.claim.params, self.claim.formula)

    def is_usable(self, program: Program, policy: Policy) -> bool:
        """Whether it is about this program, and cannot rest on the function being verified."""
        if self.claim.overflow_checks != policy.overflow_checks:
            return False
        roots = [*callees(program, self.claim.function), *(it.function for it in self.premises)]
        if not all(name in program.functions for name in roots):
            return False
        below = reachable(roots, lambda name: callees(program, program.functions[name]))
        return policy.subject not in below


def with_claims(program: Program, claims: Sequence[Claim]) -> Program:
    """The program, with a function for each claim."""
    added = {claim.name: claim.function for claim in claims}
    assert len(added) == len(claims), "two claims have one name"
    assert added.keys().isdisjoint(program.functions), "a claim has the name of a function"
    return Program({**program.functions, **added}, program.data_types) if added else program
