"""`@solve`: whether some arguments make a function true, and which.

The verdict comes from the solver loop, as any other does. The families come from the word
equations in the function's body. Every instance that is shown has been run.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import islice

from consequent import tuning
from consequent.interpreter import Returned
from consequent.interpreter.domains import Row
from consequent.interpreter.search import InputSearch
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.printing import show
from consequent.ir.runs import Input, Variable
from consequent.ir.sorts import erase
from consequent.prover.answers import Answer, Open, Proved, Refuted
from consequent.prover.goals.base import Formula
from consequent.prover.goals.runs import RunGoal
from consequent.prover.prove import Limited, Session, Shallow
from consequent.smt.backend import Unsatisfiable
from consequent.smt.query import Query, Satisfiable
from consequent.smt.terms import Term
from consequent.smt.terms.constants import NoTerm, constant_term
from consequent.smt.theories.model_values import ModelValues, Unbuildable
from consequent.smt.theories.programs.calls import Policy
from consequent.smt.theories.words.families.conditions import simplified
from consequent.smt.theories.words.families.members import Members
from consequent.smt.theories.words.families.pattern import Pattern
from consequent.smt.theories.words.families.primitives import NotWords
from consequent.smt.theories.words.families.reading import Problem, read_problem
from consequent.smt.theories.words.families.search import Search
from consequent.smt.theories.words.families.subsumption import add_pattern
from consequent.smt.theories.words.families.wording import Wording
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Binding, Family, Outcome, Solutions, Verdict
from consequent.vcgen.refutation import describe, interpreter_for


def solve(obligation: Obligation, budget: Budget) -> Outcome:
    goal = NoSolution(obligation)
    with Session(goal, (), budget) as session:
        answer = session.prove(Limited(budget.work_left // 2))
        outside = session.query.context.classification.outside
        if isinstance(answer, Proved):
            none = Solutions((), complete=True)
            return Outcome(Verdict.UNSOLVABLE, outside, premises=answer.premises, solutions=none)
        if isinstance(answer, Open):
            return Outcome(Verdict.UNKNOWN, outside, answer.reason, repeatable=not answer.by_clock)
        solutions = _Families(goal).solutions() or goal.one_by_one(session, answer)
    is_repeatable = budget.seconds_left > 0
    return Outcome(Verdict.SOLVABLE, outside, solutions=solutions, repeatable=is_repeatable)


class NoSolution(RunGoal[Input]):
    """The function is never true. The evidence against that is a solution not found before."""

    is_testable = True

    def __init__(self, obligation: Obligation) -> None:
        super().__init__("that there is no solution", obligation)
        self._interpreter = interpreter_for(obligation)
        self._found: list[Input] = []

    @property
    def budget(self) -> Budget:
        return self.query.context.budget

    def conclusion(self) -> Term:
        return self.query.terms.not_(self.result_of_body())

    def is_solution(self, given: Input, work: int) -> bool:
        background = self.background
        with _at_most(self.budget, work) as share:
            is_true = self._interpreter.run(given, share) == Returned(True)
            return is_true and (background is None or background.admits_solution(given))
        return False

    def bindings(self, given: Input) -> tuple[Binding, ...]:
        return describe(self.obligation, given).inputs

    def one_by_one(self, session: Session[Input], answer: Answer[Input]) -> Solutions:
        """The solution in the first answer, and as many others as the session then gives."""
        with suppress(NoTerm, OutOfBudget):
            while isinstance(answer, Refuted) and len(self._found) < tuning.MOST_LONE_SOLUTIONS:
                self._found.append(answer.evidence)
                self._exclude(answer.evidence)
                answer = session.prove(Limited(tuning.WORK_PER_LONE_SOLUTION))
        families = []
        for bindings in map(self.bindings, self._found):
            values = (b.value.replace("{", "{{").replace("}", "}}") for b in bindings)
            text = ", ".join(f"{{{index}}} = {value}" for index, value in enumerate(values))
            families.append(Family(text or "true", (bindings,)))
        return Solutions(tuple(families), complete=isinstance(answer, Proved))

    def _exclude(self, solution: Input) -> None:
        terms = self.query.terms
        differences = [
            terms.differ(term, constant_term(terms, solution.values[variable], term.sort))
            for variable, term in self.run.inputs.items()
        ]
        self.query.context.assume(terms.or_(*differences))

    def validate(self, values: ModelValues) -> Input | None:
        try:
            given = self.run.input(values)
        except Unbuildable:
            return None
        return given if self._is_new(given, self.budget.work_left // 2) else None

    def test(self, work: int) -> Input | None:
        variables = self._interpreter.variables

        def solution(row: Row, share: Budget) -> Input | None:
            given = Input(dict(zip(variables, row, strict=True)))
            return given if self._is_new(given, share.work_left) else None

        search = InputSearch(self._interpreter.domains, list(variables.values()), solution)
        return search.find(self.budget, min(work, self.budget.work_left // 16))

    def _is_new(self, given: Input, work: int) -> bool:
        is_known = any(given.values == old.values for old in self._found)
        return not is_known and self.is_solution(given, work)


class _Families:
    def __init__(self, finder: NoSolution) -> None:
        self._finder = finder
        self._program = finder.obligation.program
        self._function = self._program.functions[finder.obligation.target.function]
        # Only for spelling values: `read_problem` refuses a parameter of a narrowed type.
        self._sorts = [erase(param.sort) for param in self._function.params]

    def solutions(self) -> Solutions | None:
        """None if the problem is not one of word equations, or no family was found."""
        if not self._sorts:
            return None
        budget = self._finder.budget
        patterns: list[Pattern] = []
        families: list[Family] = []
        has_all_patterns = False
        with suppress(NotWords, OutOfBudget):
            problem = read_problem(
                self._function, self._program, budget.portion(budget.work_left // 8)
            )
            with _at_most(budget, budget.work_left // 3) as share:
                has_all_patterns = self._collect(problem, patterns, share)
            patterns.sort(key=lambda p: (len(p.symbols()), sum(map(len, p.values))))
            for pattern in patterns:
                # Different cases of the search can end in patterns that read the same.
                known = {family.text for family in families}
                families += (it for it in self._family(pattern, problem) if it.text not in known)
            return Solutions(tuple(families), has_all_patterns) if families else None
        return Solutions(tuple(families), complete=False) if families else None

    def _collect(self, problem: Problem, patterns: list[Pattern], budget: Budget) -> bool:
        """Returns whether the patterns hold every solution."""
        search = Search(problem.parameters, problem.alphabet, budget)
        for case in problem.cases:
            for found in search.patterns(case):
                for pattern in simplified(found, problem.alphabet, budget):
                    if len(patterns) == tuning.MOST_FAMILIES:
                        return False
                    add_pattern(patterns, pattern, problem.alphabet, budget)
        return search.exhaustive

    def _family(self, pattern: Pattern, problem: Problem) -> list[Family]:
        """No family, if the pattern's conditions contradict each other."""
        budget = self._finder.budget
        members = Members(pattern, self._sorts, problem.alphabet, self._program)
        rows = list(islice(members.small(budget), tuning.INSTANCES_PER_FAMILY))
        if not rows:

            def state(query: Query) -> None:
                values, is_member = members.formula(query.terms)
                query.context.assume(is_member)
                for value in values:
                    query.want(value)

            goal = Formula[None]("that a family is empty", self._program, Policy(), state)
            with Session(goal, (), budget) as session:
                answer = session.check((), Shallow(None))
                if isinstance(answer, Unsatisfiable):
                    return []
                if isinstance(answer, Satisfiable) and answer.values is not None:
                    rows.append(tuple(map(answer.values.of, session.query.wanted)))
        variables = [Variable(self._function.name, param.index) for param in self._function.params]
        inputs = (Input(dict(zip(variables, row, strict=True))) for row in rows)
        checked = (each for each in inputs if self._finder.is_solution(each, budget.work_left // 2))
        source = partial(show, program=self._program)
        plain, guarded = (
            Wording(pattern, self._sorts, problem.alphabet, source, guarded=guarded)
            for guarded in (False, True)
        )
        instances = tuple(map(self._finder.bindings, checked))
        return [Family(plain.text(), instances, plain.names, guarded.text())]


@contextmanager
def _at_most(budget: Budget, work: int) -> Iterator[Budget]:
    """The block ends early if it uses up this share of the budget."""
    try:
        yield budget.portion(work)
    except OutOfBudget:
        budget.spend(0)  # raises if the whole budget is gone
