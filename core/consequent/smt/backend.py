"""Z3, through its C interface: its Python objects would cost more than most queries do.

It is given only free functions, integer arithmetic and bit vectors, and never a quantifier.
"""

from __future__ import annotations

import ctypes
from collections.abc import Hashable, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Any

from z3 import z3core as z3
from z3.z3types import Ast, Z3Exception
from z3.z3types import Sort as Z3Sort

from consequent import tuning
from consequent.ir.budget import Budget
from consequent.ir.sorts import Kind, Sort, bounds
from consequent.records import record
from consequent.smt.bit_vectors import Vectors, width_for
from consequent.smt.terms import INTEGER_KINDS, Operator, Term
from consequent.smt.theories.model import Key, Model
from consequent.smt.watchdog import Watchdog

_FIXED_ARITY = {
    Operator.NOT: z3.Z3_mk_not,
    Operator.ITE: z3.Z3_mk_ite,
    Operator.EQUAL: z3.Z3_mk_eq,
    Operator.DIV: z3.Z3_mk_div,
    Operator.MOD: z3.Z3_mk_mod,
}
_ANY_ARITY = {Operator.AND: z3.Z3_mk_and, Operator.OR: z3.Z3_mk_or, Operator.PRODUCT: z3.Z3_mk_mul}


@record
class Unsatisfiable:
    core: tuple[Term, ...]  # of the assumptions


@record
class GaveUp:
    reason: str


class Backend:
    """Each has a Z3 context of its own, so that no answer depends on earlier queries."""

    def __init__(self) -> None:
        config = z3.Z3_mk_config()
        self._z3 = z3.Z3_mk_context(config)
        z3.Z3_del_config(config)
        self._error_handler = z3.Z3_set_error_handler(self._z3, lambda *_: None)
        self._integers = z3.Z3_mk_int_sort(self._z3)
        self._sorts: dict[Sort, Any] = {}
        self._symbols: dict[Hashable, Any] = {}
        self._asts: dict[Term, Any] = {}
        self._vectors: Vectors | None = None  # from the first bit operation on
        self._added: list[Term] = []
        self._solver: Any = None
        self._models: list[Any] = []
        self._resources_used = 0
        self._work_limit = 0
        self._watchdog = Watchdog(lambda: z3.Z3_solver_interrupt(self._z3, self._solver))
        self.restart()

    def close(self) -> None:
        self._watchdog.close()
        for model in self._models:
            z3.Z3_model_dec_ref(self._z3, model)
        z3.Z3_solver_dec_ref(self._z3, self._solver)
        z3.Z3_del_context(self._z3)
        self._z3 = None

    def restart(self) -> None:
        """Forgets all that was added."""
        if self._solver is not None:
            z3.Z3_solver_dec_ref(self._z3, self._solver)
        self._solver = z3.Z3_mk_simple_solver(self._z3)
        z3.Z3_solver_inc_ref(self._z3, self._solver)
        self._work_limit = 0
        self._added = []

    def add(self, formula: Term) -> None:
        ast = self._ast(formula)
        z3.Z3_solver_assert(self._z3, self._solver, ast)
        self._added.append(formula)

    def text(self) -> str:
        return str(z3.Z3_solver_to_string(self._z3, self._solver))

    def check(
        self, assumptions: Sequence[Term], budget: Budget, work: int
    ) -> Model | Unsatisfiable | GaveUp:
        """Gives up after `work`, or a little more."""
        budget.spend(tuning.WORK_PER_CHECK)
        for term in assumptions:
            self._ast(term)  # which may start afresh
        context, solver, asts = self._z3, self._solver, [self._ast(term) for term in assumptions]
        self._limit(max(min(work, budget.work_left), 0))
        try:
            with self._watchdog.watching(budget):
                answer = z3.Z3_solver_check_assumptions(context, solver, len(asts), _array(asts))
        except Z3Exception as error:  # out of memory or resources, in some of its procedures
            self._charge(budget)
            return GaveUp(str(error))
        self._charge(budget)
        if answer > 0:
            return self._model(budget)
        if answer == 0:
            return GaveUp(str(z3.Z3_solver_get_reason_unknown(context, solver)))
        core = z3.Z3_solver_get_unsat_core(context, solver)
        z3.Z3_ast_vector_inc_ref(context, core)
        size = z3.Z3_ast_vector_size(context, core)
        used = {z3.Z3_ast_vector_get(context, core, i).value for i in range(size)}
        z3.Z3_ast_vector_dec_ref(context, core)
        pairs = zip(assumptions, asts, strict=True)
        return Unsatisfiable(tuple(term for term, ast in pairs if ast.value in used))

    def _limit(self, work: int) -> None:
        # Setting parameters is slow, so the limit is allowed to be a little generous.
        if work < self._work_limit <= 1.5 * work:
            return
        self._work_limit = work + 1
        settings = {
            "rlimit": min(self._work_limit * tuning.Z3_RESOURCES_PER_WORK, 2**32 - 1),
            "relevancy": 0,  # the theories read the values of all terms
        }
        parameters = z3.Z3_mk_params(self._z3)
        z3.Z3_params_inc_ref(self._z3, parameters)
        for name, value in settings.items():
            z3.Z3_params_set_uint(self._z3, parameters, self._name(name), value)
        # Ctrl-C is Python's to handle.
        z3.Z3_params_set_bool(self._z3, parameters, self._name("ctrl_c"), False)
        z3.Z3_solver_set_params(self._z3, self._solver, parameters)
        z3.Z3_params_dec_ref(self._z3, parameters)

    def _charge(self, budget: Budget) -> None:
        context = self._z3
        statistics = z3.Z3_solver_get_statistics(context, self._solver)
        z3.Z3_stats_inc_ref(context, statistics)
        before = self._resources_used
        for index in reversed(range(z3.Z3_stats_size(context, statistics))):
            if z3.Z3_stats_get_key(context, statistics, index) == "rlimit count":
                is_small = z3.Z3_stats_is_uint(context, statistics, index)
                read = z3.Z3_stats_get_uint_value if is_small else z3.Z3_stats_get_double_value
                self._resources_used = int(read(context, statistics, index))
                break
        z3.Z3_stats_dec_ref(context, statistics)
        budget.spend((self._resources_used - before) // tuning.Z3_RESOURCES_PER_WORK)

    def _model(self, budget: Budget) -> Model:
        model = z3.Z3_solver_get_model(self._z3, self._solver)
        z3.Z3_model_inc_ref(self._z3, model)
        self._models.append(model)
        result = (Ast * 1)()
        classes: dict[int, Key] = {}
        conses: dict[Term, Any] = {}  # their values, or Z3 would walk a long list for each cell

        def evaluate(term: Term) -> Key:
            assert self._z3 is not None, "a model is read after its query has ended"
            budget.spend(tuning.WORK_PER_EVALUATION)
            ast = self._ast(term)
            if self._vectors is None and not conses.keys().isdisjoint(term.args):
                args = [conses.get(arg, self._asts[arg]) for arg in term.args]
                ast = z3.Z3_update_term(self._z3, ast, len(args), _array(args))
            z3.Z3_model_eval(self._z3, model, ast, True, result)
            if term.head is Operator.CONS:
                conses[term] = Ast.from_buffer_copy(result)
            kind = term.sort.kind
            if kind is Kind.BOOLEAN:
                return int(z3.Z3_get_bool_value(self._z3, result[0]) > 0)
            if kind in INTEGER_KINDS:
                return int(Decimal(z3.Z3_get_numeral_string(self._z3, result[0])))
            # Numbered in order of asking, since addresses differ from run to run.
            return classes.setdefault(result[0].value, len(classes))

        return Model(evaluate)

    def _name(self, text: str) -> Any:
        return z3.Z3_mk_string_symbol(self._z3, text)

    def _number(self, value: int) -> Any:
        # Through `Decimal`, since `str` and `int` refuse more than 4,300 digits.
        return z3.Z3_mk_numeral(self._z3, str(Decimal(value)), self._integers)

    def _sort(self, sort: Sort) -> Any:
        if sort not in self._sorts:
            if sort.kind is Kind.BOOLEAN:
                self._sorts[sort] = z3.Z3_mk_bool_sort(self._z3)
            elif sort.kind in INTEGER_KINDS:
                self._sorts[sort] = self._integers
            else:
                name = self._name(f"{sort.kind}_{len(self._sorts)}")
                self._sorts[sort] = z3.Z3_mk_uninterpreted_sort(self._z3, name)
        return self._sorts[sort]

    def _ast(self, root: Term) -> Any:
        asts = self._asts
        if (ast := asts.get(root)) is not None:
            return ast
        # Each term waits here with the translations of its first arguments.
        pending: list[tuple[Term, list[Any]]] = [(root, [])]
        while pending:
            term, done = pending[-1]
            for arg in term.args[len(done) :]:
                if (ast := asts.get(arg)) is None:
                    pending.append((arg, []))
                    break
                done.append(ast)
            else:
                if term.head is Operator.BITS and self._vectors is None:
                    self._start_afresh_with_vectors()
                    return self._ast(root)
                pending.pop()
                ast = asts[term] = self._translate(term, done)
        return ast

    def _start_afresh_with_vectors(self) -> None:
        added, self._vectors = self._added, Vectors(self._z3)
        self._asts, self._symbols = {}, {}
        self.restart()
        for formula in added:
            self.add(formula)

    def _translate(self, term: Term, args: list[Any]) -> Any:
        context, head = self._z3, term.head
        if self._vectors is not None and (ast := self._vectors.translate(term, args)) is not None:
            return ast
        if head in _FIXED_ARITY:
            return _FIXED_ARITY[head](context, *args)
        if head in _ANY_ARITY:
            return _ANY_ARITY[head](context, len(args), _array(args))
        match head:
            case Operator.BOOLEAN:
                return z3.Z3_mk_true(context) if term.data else z3.Z3_mk_false(context)
            case Operator.INTEGER:
                return self._number(term.data)
            case Operator.AT_MOST:
                return z3.Z3_mk_le(context, args[0], self._number(term.data))
            case Operator.SUM:
                constant, factors = term.data
                parts = [
                    arg if k == 1 else z3.Z3_mk_mul(context, 2, _array([self._number(k), arg]))
                    for k, arg in zip(factors, args, strict=True)
                ]
                parts += [self._number(constant)] if constant else []
                if len(parts) == 1:
                    return parts[0]
                return z3.Z3_mk_add(context, len(parts), _array(parts))
        limits = None if self._vectors is None else bounds(term.sort)
        if self._vectors is None or limits is None:
            return self._application(term, args, self._sort(term.sort))
        width = width_for(*limits)
        vector = self._application(term, args, z3.Z3_mk_bv_sort(context, width))
        return self._vectors.declare(term, vector, width)

    def _application(self, term: Term, args: list[Any], result: Any) -> Any:
        # Integers of all sorts are one sort to Z3, so they must give one symbol.
        sorts = [None if arg.sort.kind in INTEGER_KINDS else arg.sort for arg in term.args]
        key = (term.head, term.data, term.sort, *sorts)
        if (symbol := self._symbols.get(key)) is None:
            domain = [self._sort(arg.sort) for arg in term.args]
            # Numbered, so that none of the user's text reaches SMT-LIB.
            name = self._name(f"{term.head.name.lower()}_{len(self._symbols)}")
            symbol = self._symbols[key] = z3.Z3_mk_func_decl(
                self._z3, name, len(domain), (Z3Sort * len(domain))(*domain), result
            )
        return z3.Z3_mk_app(self._z3, symbol, len(args), _array(args))


def _array(asts: list[Any]) -> ctypes.Array[Any]:
    array: ctypes.Array[Any] = _array_type(len(asts))(*asts)
    return array


@lru_cache(maxsize=64)
def _array_type(length: int) -> Any:
    """ctypes holds these types weakly, and making one again costs more than the call."""
    return Ast * length
