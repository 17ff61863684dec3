"""The guesses that are proved: the most that hold on entry, and that every iteration keeps.

It is Houdini, over all the loops of a function at once. Each call of a loop is checked with the
guesses that are left assumed of every earlier state. So none of them can be the first to fail.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import field, replace
from functools import lru_cache, partial

from consequent import tuning
from consequent.interpreter.domains import Row
from consequent.interpreter.search import within
from consequent.interpreter.testing import Tester
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.expressions import Call, CheckKind, Expr
from consequent.ir.graphs import reachable
from consequent.ir.program import DataType, Function
from consequent.ir.runs import Target
from consequent.prover.goals.runs import RunGoal
from consequent.prover.houdini import houdini
from consequent.prover.loops.guesses import Guesses, Stage, guesses_for
from consequent.prover.loops.nest import Loop, Nest
from consequent.prover.loops.samples import Samples, loop_states
from consequent.prover.loops.shapes import calls_of
from consequent.prover.loops.summaries import SUMMARY, Invariants, original_name, summarised
from consequent.prover.prove import Session, Shallow
from consequent.prover.quick_proof import short_proof
from consequent.records import record
from consequent.smt.terms import Term
from consequent.smt.theories.programs.frames import Definedness, Frame
from consequent.smt.z3_contexts import sharing_z3
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Premise


@record
class Inferred:
    """Proved invariants, and what their proofs rest on."""

    invariants: Invariants = field(default_factory=dict)
    premises: frozenset[Premise] = frozenset()

    @property
    def count(self) -> int:
        return sum(map(len, self.invariants.values()))


def infer(obligation: Obligation, nest: Nest, stage: Stage, work: int, budget: Budget) -> Inferred:
    """Spends at most `work` on this stage. It costs the same whether or not it is remembered."""
    if stage is Stage.WRITTEN:
        return Inferred()
    program = obligation.program
    definitions = (frozenset(program.functions.values()), frozenset(program.data_types.values()))
    settings = (obligation.axioms, obligation.overflow_checks)
    question = _Question(nest.root, *definitions, *settings, work, obligation, nest, budget)
    with budget.working_on(budget.log(f"infer loop invariants ({stage.name.lower()})")) as step:
        answer = _answer(question, stage)
        budget.spend(answer.work)
        step.note = f"proved: {answer.inferred.count}"
    return answer.inferred


def proved_among(
    obligation: Obligation, nest: Nest, conjuncts: Invariants, budget: Budget
) -> Inferred:
    """The most of these that hold together."""
    guesses = {it.name: Guesses.of(conjuncts.get(it.name, ())) for it in nest.loops}
    return _Houdini(obligation, nest, Inferred(), guesses, budget).run()


@record
class _Question:
    """All that the invariants depend on. It is the same for each obligation of a function."""

    root: str
    functions: frozenset[Function]
    data_types: frozenset[DataType]
    axioms: tuple[str, ...]
    overflow_checks: bool
    work: int
    obligation: Obligation = field(compare=False)
    nest: Nest = field(compare=False)
    clock: Budget = field(compare=False)


@record
class _Answer:
    inferred: Inferred
    states: Mapping[str, Sequence[Row]]  # of each loop. The first stage samples them for all.
    work: int  # of this stage alone


@lru_cache(maxsize=tuning.REMEMBERED_INFERENCES)
def _answer(question: _Question, stage: Stage) -> _Answer:
    nest, checks_overflow = question.nest, question.overflow_checks
    before = _answer(question, Stage(stage - 1)) if stage > Stage.SIMPLE else None
    known, states = (before.inferred, before.states) if before else (Inferred(), {})
    budget = Budget(question.clock.seconds_left)
    budget.work_left = question.work
    try:
        states = states or loop_states(nest, checks_overflow, budget)
        tester, guesses = Tester(nest.program, overflow_checks=checks_overflow), {}
        for loop in nest.loops:
            samples = Samples(tester, loop.params, states[loop.name], budget)
            guesses[loop.name] = guesses_for(nest, loop, samples, stage)
        with sharing_z3(budget):
            known = _Houdini(question.obligation, nest, known, guesses, budget).run()
    except OutOfBudget as end:
        if end.by_clock:
            raise
    return _Answer(known, states, question.work - max(budget.work_left, 0))


@record
class _Site:
    """A call of a loop: its entry, or the end of an iteration."""

    loop: Loop
    caller: str
    site: int


@record
class _Proof:
    loops: frozenset[str]  # whose guesses it has assumed
    premises: frozenset[Premise]


class _Houdini:
    def __init__(
        self,
        obligation: Obligation,
        nest: Nest,
        known: Inferred,
        guesses: dict[str, Guesses],
        budget: Budget,
    ) -> None:
        self._obligation = obligation
        self._nest = nest
        self._known = known
        self._budget = budget
        self._hard = {guess for it in guesses.values() for guess in it.hard}
        # After the first stage, simple guesses may need what quantifiers and calls say.
        self._is_deep = bool(self._hard or known.invariants)
        self._left = {
            name: [g for g in (*it.simple, *it.hard) if g not in known.invariants.get(name, ())]
            for name, it in guesses.items()
        }
        self._proofs: dict[tuple[_Site, Expr], _Proof] = {}

    def run(self) -> Inferred:
        sites = list(self._sites())
        while due := next(filter(None, map(self._due, sites)), None):
            self._check(*due)
        premises = (proof.premises for proof in self._proofs.values())
        return Inferred(self._invariants(), self._known.premises.union(*premises))

    def _sites(self) -> Iterator[_Site]:
        for loop in self._nest.loops:
            for caller in (loop.parent, loop.name):
                for path in calls_of(loop.name, self._nest.program.functions[caller]):
                    yield _Site(loop, caller, path[-1].site)

    def _invariants(self) -> Invariants:
        return {
            name: (*self._known.invariants.get(name, ()), *left)
            for name, left in self._left.items()
        }

    def _due(self, site: _Site) -> tuple[_Site, list[Expr]] | None:
        """All the simple guesses that have no proof there, or else one hard one."""
        unproved = [it for it in self._left[site.loop.name] if (site, it) not in self._proofs]
        chosen = [it for it in unproved if it not in self._hard] or unproved[:1]
        return (site, chosen) if chosen else None

    def _check(self, site: _Site, guesses: list[Expr]) -> None:
        goal = _Arrival(self._obligation, self._nest, self._invariants(), site, guesses)
        is_hard = guesses[0] in self._hard
        attempt = goal.prove_one if is_hard else partial(goal.prove_most, self._is_deep)
        work = tuning.WORK_PER_HARD_GUESS if is_hard else tuning.WORK_FOR_SIMPLE_GUESSES
        held, name = within(self._budget, work, attempt) or [], site.loop.name
        if held:
            proof = goal.proof()
            self._proofs.update({(site, guess): proof for guess in held})
        if dropped := set(guesses) - set(held):
            self._left[name] = [it for it in self._left[name] if it not in dropped]
            self._proofs = {
                (at, guess): proof
                for (at, guess), proof in self._proofs.items()
                if name not in proof.loops and not (at.loop.name == name and guess in dropped)
            }


class _Arrival(RunGoal[None]):
    """A run is about to call a loop. The claims say that guesses hold of its arguments."""

    def __init__(
        self,
        obligation: Obligation,
        nest: Nest,
        invariants: Invariants,
        site: _Site,
        guesses: Sequence[Expr],
    ) -> None:
        target = Target(site.caller, site.site, CheckKind.PRECONDITION)
        moved = replace(obligation, target=target, program=summarised(nest, invariants), cycle=())
        super().__init__("that guesses hold at the head of a loop", moved)
        self._site = site
        self._guesses = guesses
        self._claims: dict[Expr, Term] = {}

    def conclusion(self) -> Term:
        site, evaluator, always = self._site, self.query.evaluator, self.query.terms.true
        caller, summary = self.program.functions[site.caller], site.loop.name + SUMMARY
        (path,) = (it for it in calls_of(summary, caller) if it[-1].site == site.site)
        arrival = self.run.follow(caller, self.run.enter(caller.name), path)
        assert isinstance(arrival.node, Call)
        args = evaluator.evaluate_all(arrival.node.args, arrival.frame, always)
        for guess in self._guesses:
            definedness = Definedness(always)
            values = {param.index: arg for param, arg in zip(site.loop.params, args, strict=True)}
            origin = replace(arrival.frame.origin, definedness=definedness)
            holds = evaluator.evaluate(
                guess, Frame(site.loop.name, arrival.frame.types, values, origin), always
            )
            self._claims[guess] = self.query.terms.and_(definedness.defined, holds)
        return self.query.terms.false

    def prove_most(self, is_deep: bool, budget: Budget) -> list[Expr]:
        effort = Shallow(tuning.ROUNDS_PER_GUESS, depth=int(is_deep))
        with Session(self, (), budget) as session:
            session.require_stated()
            self.query.context.wants_exact_values = False
            return houdini(session, self._guesses, self._claims.__getitem__, effort)

    def prove_one(self, budget: Budget) -> list[Expr]:
        with suppress(OutOfBudget), Session(self, (), budget) as session:
            session.require_stated()
            (claim,) = self._claims.values()
            if short_proof(self.query, claim, budget.work_left) is not None:
                return list(self._guesses)
        return []

    def proof(self) -> _Proof:
        """For what was just proved. It lists all that the query could have used."""
        functions, query = self.program.functions, self.query
        around = reachable([self._site.caller], lambda it: filter(None, [functions[it].parent]))
        loops = {*around, *map(original_name, query.evaluator.calls.touched)}
        premises = self.premises(query, list(query.context.labels.values()))
        return _Proof(frozenset(loops), frozenset(premises))
