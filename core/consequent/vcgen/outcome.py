"""What the solver says about one obligation.

An outcome is plain data without positions or names of variables, so that it stays right in the
cache when the source moves. Values are Scala source.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import field
from enum import StrEnum

from consequent.ir.runs import Place, Variable
from consequent.records import record
from consequent.vcgen.proofs import FoundProof, StuckProof


class Verdict(StrEnum):
    """From the worst to the best. The values appear in JSON."""

    ERROR = "error"
    UNSUPPORTED = "unsupported"
    REFUTED = "refuted"
    WEAK = "weak"
    UNKNOWN = "unknown"
    CONDITIONAL = "conditional"
    UNSOLVABLE = "unsolvable"
    SOLVABLE = "solvable"
    TRUSTED = "trusted"
    PROVED = "proved"


@record
class Outside:
    """A construct that takes an obligation out of the decidable fragment."""

    place: Place
    reason: str  # a noun phrase: "a product of two variables"


class Aspect(StrEnum):
    WHOLE = "whole"  # every obligation of the function
    TERMINATION = "termination"  # its termination obligations
    CLAIM = "claim"  # its postcondition at one site


@record(order=True)
class Premise:
    """What a proof rests on. The workspace makes it `conditional` unless they all hold."""

    function: str
    aspect: Aspect
    site: int = 0


@record
class Binding:
    variable: Variable
    value: str


@record
class CallValue:
    function: str
    args: tuple[str, ...]
    value: str


@record
class Operand:
    site: int
    value: str


@record
class FalsePart:
    """A part of a failed condition, or of a predicate that it calls, that is false in the run."""

    place: Place
    variables: tuple[Binding, ...]  # those that it mentions
    operands: tuple[Operand, ...]  # those that it computes from them


@record
class Counterexample:
    """The input of a failing run; for `weak`, the state at the step that does not follow."""

    inputs: tuple[Binding, ...]
    # Of functions without a body; for `weak`, what contracts allow.
    calls: tuple[CallValue, ...] = ()
    locals: tuple[Binding, ...] = ()  # of the failing function, its result too; long ones are cut
    path: tuple[Place, ...] = ()  # the bodies of the branches that the failing function took
    applied: tuple[Variable, ...] = ()  # the inputs that are arguments of a lambda that escapes
    escapes: bool = False  # the failure is in such a lambda, which may take no arguments
    changed: tuple[Binding, ...] = ()  # the arguments that it has changed by the time it returns
    iteration: int = 0  # of the loop in which a run fails, counted from 1
    false_parts: tuple[FalsePart, ...] = ()  # each is inside the call that the one before makes


@record
class Family:
    """Solutions of a `@solve`. In `text`, `{0}`, `{1}`, … stand for the parameters' names."""

    text: str
    instances: tuple[tuple[Binding, ...], ...]
    own_names: tuple[str, ...] = ()  # that `text` uses for characters and variables of its own
    guarded_text: str = ""  # says the same, for parameters that have one of those names

    def written(self, names: Sequence[str]) -> str:
        return (self.text if set(names).isdisjoint(self.own_names) else self.guarded_text).format(
            *names
        )


@record
class Solutions:
    families: tuple[Family, ...]
    complete: bool


@record
class AxiomReport:
    """How an axiom or fact is reasoned with."""

    axiom_class: str
    complete: bool
    reason: str = ""  # why it is not complete


@record
class Outcome:
    """The solver never says `conditional`, `unsupported` or `error`: the workspace does."""

    verdict: Verdict
    outside: Outside | None = None  # None when the obligation is decidable
    detail: str = ""  # a clause to add to the message: "the budget ran out"
    counterexample: Counterexample | None = None
    premises: tuple[Premise, ...] = ()
    axioms_used: tuple[str, ...] = ()
    too_weak: tuple[str, ...] = ()  # for `weak`, the functions whose contracts say too little
    infers_loops: bool = False  # a proof was given loop invariants that were inferred
    vacuous: bool = False  # nothing meets the precondition; for consistency, the trusted contract
    lacks_precondition: bool = False  # for `weak`: a local function fails, but in no run
    solutions: Solutions | None = None
    axiom: AxiomReport | None = None
    found: FoundProof | None = None  # the induction, lemmas and contracts that a proof found
    stuck: StuckProof | None = None  # for `unknown`, how far the search for them came
    repeatable: bool = True  # False after the clock or a crash ended the work: never cached
    # For a stored proof, a digest of the `axioms_used`, which tells whether they have changed.
    assumptions_digest: str = field(default="", compare=False)
    work: int = field(default=0, compare=False)  # that deciding took, in the units of `Budget`
