"""`@solve`: whether some arguments make a function true, and which.

The verdict comes from the solver loop, as any other does. The families come from the word
equations in the function's body. Every instance that is shown has been run.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import islice
from random import Random

from consequent import tuning
from consequent.interpreter import Returned
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.printing import show
from consequent.ir.runs import Input, Variable
from consequent.ir.sorts import erase
from consequent.prover.attempt import Attempt
from consequent.prover.loop import Loop, Open, Proof
from consequent.smt.backend import Unsatisfiable
from consequent.smt.query import Query, Satisfiable
from consequent.smt.terms.constants import NoTerm, constant_term
from consequent.smt.theories.model_values import ModelValues, Unbuildable
from consequent.smt.theories.words.families.conditions import simplified
from consequent.smt.theories.words.families.members import Members
from consequent.smt.theories.words.families.pattern import Pattern
from consequent.smt.theories.words.families.primitives import NotWords
from consequent.smt.theories.words.families.reading import Problem, read_problem
from consequent.smt.theories.words.families.search import Search
from consequent.smt.theories.words.families.subsumption import add_pattern
from consequent.smt.theories.words.families.wording import Wording
from consequent.vcgen.guessing import guesses
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Binding, Family, Outcome, Solutions, Verdict
from consequent.vcgen.refutation import describe, interpreter_for


def solve(obligation: Obligation, budget: Budget) -> Outcome:
    with Attempt(obligation, budget) as attempt:
        finder = _Finder(attempt)
        result = finder.next_solution(budget.work_left // 2)
        outside = attempt.query.context.outside
        if isinstance(result, Proof):
            none = Solutions((), complete=True)
            return Outcome(
                Verdict.UNSOLVABLE, outside, premises=attempt.premises(result), solutions=none
            )
        if isinstance(result, Open):
            return Outcome(Verdict.UNKNOWN, outside, result.reason, repeatable=not result.by_clock)
        solutions = _Families(finder).solutions() or finder.one_by_one(result)
    is_repeatable = budget.seconds_left > 0
    return Outcome(Verdict.SOLVABLE, outside, solutions=solutions, repeatable=is_repeatable)


class _Finder:
    """Finds solutions one at a time, whatever the problem is about."""

    def __init__(self, attempt: Attempt) -> None:
        self.obligation = attempt.obligation
        self.budget = attempt.budget
        self._attempt = attempt
        self._interpreter = interpreter_for(attempt.obligation)
        self._found: list[Input] = []
        attempt.state_solution()

    def is_solution(self, given: Input, work: int) -> bool:
        background = self._attempt.background
        with _at_most(self.budget, work) as share:
            is_true = self._interpreter.run(given, share) == Returned(True)
            return is_true and (background is None or background.admits_solution(given))
        return False

    def bindings(self, given: Input) -> tuple[Binding, ...]:
        return describe(self.obligation, given).inputs

    def next_solution(self, patience: int) -> Proof | Input | Open:
        return Loop(self._attempt.query, self._replay, self._guess).run(patience)

    def one_by_one(self, first: Input) -> Solutions:
        result: Proof | Input | Open = first
        with suppress(NoTerm, OutOfBudget):
            while isinstance(result, Input) and len(self._found) < tuning.MOST_LONE_SOLUTIONS:
                self._found.append(result)
                self._exclude(result)
                result = self.next_solution(tuning.WORK_PER_LONE_SOLUTION)
        families = []
        for bindings in map(self.bindings, self._found):
            values = (b.value.replace("{", "{{").replace("}", "}}") for b in bindings)
            text = ", ".join(f"{{{index}}} = {value}" for index, value in enumerate(values))
            families.append(Family(text or "true", (bindings,)))
        return Solutions(tuple(families), complete=isinstance(result, Proof))

    def _exclude(self, solution: Input) -> None:
        terms = self._attempt.query.terms
        differences = [
            terms.differ(term, constant_term(terms, solution.values[variable], term.sort))
            for variable, term in self._attempt.run.inputs.items()
        ]
        self._attempt.query.context.assume(terms.or_(*differences))

    def _replay(self, values: ModelValues) -> Input | None:
        try:
            given = self._attempt.run.input(values)
        except Unbuildable:
            return None
        return given if self._is_new(given, self.budget.work_left // 2) else None

    def _guess(self, work: int) -> Input | None:
        variables = self._interpreter.variables
        rows = guesses(self.obligation.program, list(variables.values()), Random(0))
        stop_at = self.budget.work_left - min(work, self.budget.work_left // 16)
        for row in islice(rows, tuning.SOLUTION_SAMPLES):
            given = Input(dict(zip(variables, row, strict=True)))
            if self._is_new(given, tuning.WORK_PER_SOLUTION_SAMPLE):
                return given
            if self.budget.work_left < stop_at:
                break
        return None

    def _is_new(self, given: Input, work: int) -> bool:
        is_known = any(given.values == old.values for old in self._found)
        return not is_known and self.is_solution(given, work)


class _Families:
    def __init__(self, finder: _Finder) -> None:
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
                families += self._family(pattern, problem)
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
            with Query(self._program, budget) as query:
                values, is_member = members.formula(query.terms)
                query.context.assume(is_member)
                for value in values:
                    query.want(value)
                answer = query.settle()
                if isinstance(answer, Unsatisfiable):
                    return []
                if isinstance(answer, Satisfiable) and answer.values is not None:
                    rows.append(tuple(map(answer.values.of, values)))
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
