"""Z3 as an incremental solver of terms. It is never given a quantifier."""

from __future__ import annotations

import ctypes
from collections.abc import Sequence
from decimal import Decimal

from consequent import tuning
from consequent.ir.budget import Budget
from consequent.ir.sorts import Kind
from consequent.records import record
from consequent.smt import z3_api as z3
from consequent.smt.terms import INTEGER_KINDS, Operator, Term
from consequent.smt.theories.model import Key, Model
from consequent.smt.translation import NeedsVectors, Translation
from consequent.smt.watchdog import watchdog
from consequent.smt.z3_api import Handle
from consequent.smt.z3_contexts import Z3Context, context_for

_SETTINGS: dict[bytes, bool | int] = {
    b"relevancy": 0,  # the theories read the values of all terms
    b"ctrl_c": False,  # that is Python's to handle
}


@record
class Unsatisfiable:
    core: tuple[Term, ...]  # of the assumptions


@record
class GaveUp:
    reason: str


class Backend:
    """Formulas, and questions about them. Z3 is started by the first question that needs it."""

    def __init__(self, budget: Budget | None = None) -> None:
        """With a `budget`, it takes that budget's Z3 context, if there is one."""
        self._budget = budget
        self._solver: _Solver | None = None
        self._unsent: list[Term] = []
        self._has_false = False
        self._is_closed = False

    def close(self) -> None:
        # Z3 does not check its handles, so none may be kept once it has been given back.
        solver, self._solver, self._is_closed = self._solver, None, True
        if solver is not None:
            solver.close()

    def restart(self) -> None:
        """Forgets all that was added."""
        self._unsent, self._has_false = [], False
        if self._solver is not None:
            self._solver.restart()

    def add(self, formula: Term) -> None:
        self._unsent.append(formula)
        if formula.head is Operator.BOOLEAN and not formula.data:
            self._has_false = True

    def text(self) -> str:
        return self._up_to_date().text()

    def check(
        self, assumptions: Sequence[Term], budget: Budget, work: int
    ) -> Model | Unsatisfiable | GaveUp:
        """Gives up after `work`."""
        budget.spend(tuning.WORK_PER_CHECK)
        if self._has_false:
            return Unsatisfiable(())
        return self._up_to_date().check(assumptions, budget, max(min(work, budget.work_left), 0))

    def _up_to_date(self) -> _Solver:
        assert not self._is_closed, "a query is asked after it has ended"
        if self._solver is None:
            self._solver = _Solver(context_for(self._budget))
        unsent, self._unsent = self._unsent, []
        for formula in unsent:
            self._solver.add(formula)
        return self._solver


class _Solver:
    """One of Z3's solvers, and its models. Closing it releases the context."""

    def __init__(self, context: Z3Context) -> None:
        self._context = context
        self._z3 = context.handle
        self._is_closed = False
        self._translation = Translation(self._z3, has_vectors=False)
        self._solver = self._new_solver()
        self._added: list[Term] = []
        self._models: list[Handle] = []

    def close(self) -> None:
        self._is_closed = True
        for model in self._models:
            z3.model_dec_ref(self._z3, model)
        z3.solver_dec_ref(self._z3, self._solver)
        self._context.release()

    def restart(self) -> None:
        earlier, self._solver, self._added = self._solver, self._new_solver(), []
        z3.solver_dec_ref(self._z3, earlier)

    def add(self, formula: Term) -> None:
        ast = self._ast(formula)  # which may replace the solver
        z3.solver_assert(self._z3, self._solver, ast)
        if z3.get_error_code(self._z3):
            raise z3.last_error(self._z3)
        self._added.append(formula)

    def text(self) -> str:
        return str(z3.solver_to_string(self._z3, self._solver).decode())

    def check(
        self, assumptions: Sequence[Term], budget: Budget, work: int
    ) -> Model | Unsatisfiable | GaveUp:
        for term in assumptions:
            self._ast(term)  # which may replace the solver, and the translations before it
        context, solver, asts = self._z3, self._solver, [*map(self._ast, assumptions)]
        limit = min((work + 1) * tuning.Z3_RESOURCES_PER_WORK, 2**32 - 1)
        z3.update_param_value(context, b"rlimit", b"%d" % limit)
        with watchdog().watching(budget, lambda: z3.solver_interrupt(context, solver)):
            answer = z3.solver_check_assumptions(context, solver, len(asts), z3.handles(asts))
        # Some of its procedures raise an error when they are out of memory or resources.
        error = z3.last_error(context) if z3.get_error_code(context) else None
        self._charge(budget)
        if error is not None:
            return GaveUp(str(error))
        if answer > 0:
            return self._model(budget)
        if answer == 0:
            return GaveUp(z3.solver_get_reason_unknown(context, solver).decode())
        used = self._core() if asts else set()
        pairs = zip(assumptions, asts, strict=True)
        return Unsatisfiable(tuple(term for term, ast in pairs if ast in used))

    def _new_solver(self) -> Handle:
        context = self._z3
        solver = z3.mk_simple_solver(context)
        z3.solver_inc_ref(context, solver)
        parameters = z3.mk_params(context)
        z3.params_inc_ref(context, parameters)
        for name, value in _SETTINGS.items():
            put = z3.params_set_bool if isinstance(value, bool) else z3.params_set_uint
            put(context, parameters, z3.mk_string_symbol(context, name), value)
        z3.solver_set_params(context, solver, parameters)
        z3.params_dec_ref(context, parameters)
        return solver

    def _ast(self, term: Term) -> Handle:
        try:
            return self._translation.of(term)
        except NeedsVectors:
            added, self._translation = self._added, Translation(self._z3, has_vectors=True)
        self.restart()
        for formula in added:
            self.add(formula)
        return self._translation.of(term)

    def _core(self) -> set[Handle]:
        context = self._z3
        core = z3.solver_get_unsat_core(context, self._solver)
        z3.ast_vector_inc_ref(context, core)
        size = z3.ast_vector_size(context, core)
        used = {z3.ast_vector_get(context, core, index) for index in range(size)}
        z3.ast_vector_dec_ref(context, core)
        return used

    def _charge(self, budget: Budget) -> None:
        context = self._z3
        statistics = z3.solver_get_statistics(context, self._solver)
        z3.stats_inc_ref(context, statistics)
        before = self._context.resources_used
        for index in reversed(range(z3.stats_size(context, statistics))):
            if z3.stats_get_key(context, statistics, index) == b"rlimit count":
                is_small = z3.stats_is_uint(context, statistics, index)
                read = z3.stats_get_uint_value if is_small else z3.stats_get_double_value
                self._context.resources_used = int(read(context, statistics, index))
                break
        z3.stats_dec_ref(context, statistics)
        budget.spend((self._context.resources_used - before) // tuning.Z3_RESOURCES_PER_WORK)

    def _model(self, budget: Budget) -> Model:
        context = self._z3
        model = z3.solver_get_model(context, self._solver)
        z3.model_inc_ref(context, model)
        self._models.append(model)
        result = (ctypes.c_void_p * 1)()
        keys: dict[Handle, Key] = {}  # of the values seen so far
        conses: dict[Term, Handle] = {}  # their values, or Z3 would walk a long list for each cell

        def evaluate(term: Term) -> Key:
            assert not self._is_closed, "a model is read after its query has ended"
            budget.spend(tuning.WORK_PER_EVALUATION)
            ast = self._ast(term)
            if not (conses.keys().isdisjoint(term.args) or self._translation.has_vectors):
                args = [conses.get(arg) or self._ast(arg) for arg in term.args]
                ast = z3.update_term(context, ast, len(args), z3.handles(args))
            is_read = z3.model_eval(context, model, ast, True, result)
            if not is_read or (value := result[0]) is None:
                raise z3.last_error(context)
            if term.head is Operator.CONS:
                conses[term] = value
            if (key := keys.get(value)) is None:
                key = keys[value] = key_of(value, term.sort.kind)
            return key

        def key_of(value: Handle, kind: Kind) -> Key:
            if kind is Kind.BOOLEAN:
                return int(z3.get_bool_value(context, value) > 0)
            if kind in INTEGER_KINDS:
                # Through `Decimal`, since `int` refuses more than 4,300 digits.
                return int(Decimal(z3.get_numeral_string(context, value).decode()))
            return len(keys)  # in order of asking, since addresses differ from run to run

        return Model(evaluate)
