"""Terms as Z3's expressions: free functions, integer arithmetic and bit vectors."""

from __future__ import annotations

from collections.abc import Hashable
from decimal import Decimal

from consequent.ir.sorts import Kind, Sort, bounds
from consequent.smt import z3_api as z3
from consequent.smt.bit_vectors import Vectors, width_for
from consequent.smt.terms import INTEGER_KINDS, Operator, Term
from consequent.smt.z3_api import Handle

_FIXED_ARITY = {
    Operator.NOT: z3.mk_not,
    Operator.ITE: z3.mk_ite,
    Operator.EQUAL: z3.mk_eq,
    Operator.DIV: z3.mk_div,
    Operator.MOD: z3.mk_mod,
}
_ANY_ARITY = {Operator.AND: z3.mk_and, Operator.OR: z3.mk_or, Operator.PRODUCT: z3.mk_mul}
_WITH_CONSTANTS = frozenset({Operator.BOOLEAN, Operator.INTEGER, Operator.AT_MOST, Operator.SUM})
_NAMES = {head: head.name.lower() for head in Operator}


class NeedsVectors(Exception):
    """A term has a bit operation, and this translation has no bit vectors."""


class Translation:
    """The expressions of one Z3 context, each made once."""

    def __init__(self, context: Handle, *, has_vectors: bool) -> None:
        self._z3 = context
        self._vectors = Vectors(context) if has_vectors else None
        self._integers = z3.mk_int_sort(context)
        self._sorts: dict[Sort, Handle] = {}
        self._symbols: dict[Hashable, Handle] = {}
        self._numbers: dict[int, Handle] = {}
        self._asts: dict[Term, Handle] = {}
        self.has_vectors = has_vectors

    def of(self, root: Term) -> Handle:
        """Raises `NeedsVectors`."""
        asts = self._asts
        if root in asts:
            return asts[root]
        # Each term waits here with the arguments that are still to be looked at.
        pending = [(root, iter(root.args))]
        while pending:
            term, args = pending[-1]
            for arg in args:
                if arg not in asts:
                    pending.append((arg, iter(arg.args)))
                    break
            else:
                pending.pop()
                if (ast := self._translate(term, [*map(asts.__getitem__, term.args)])) is None:
                    raise z3.last_error(self._z3)
                asts[term] = ast
        return asts[root]

    def _translate(self, term: Term, args: list[Handle]) -> Handle | None:
        context, head, vectors = self._z3, term.head, self._vectors
        if vectors is not None and (ast := vectors.translate(term, args)) is not None:
            return ast
        if head in _FIXED_ARITY:
            return _FIXED_ARITY[head](context, *args)
        if head in _ANY_ARITY:
            return _ANY_ARITY[head](context, len(args), z3.handles(args))
        if head in _WITH_CONSTANTS:
            return self._with_constants(term, args)
        if head is Operator.BITS:
            raise NeedsVectors
        if vectors is None or (limits := bounds(term.sort)) is None:
            return self._application(term, args)
        width = width_for(*limits)
        vector = self._application(term, args, z3.mk_bv_sort(context, width))
        return None if vector is None else vectors.declare(term, vector, width)

    def _with_constants(self, term: Term, args: list[Handle]) -> Handle | None:
        context, head = self._z3, term.head
        if head is Operator.AT_MOST:
            return z3.mk_le(context, args[0], self._number(term.data))
        if head is Operator.INTEGER:
            return self._number(term.data)
        if head is Operator.BOOLEAN:
            return z3.mk_true(context) if term.data else z3.mk_false(context)
        constant, factors = term.data
        parts = []
        for factor, arg in zip(factors, args, strict=True):
            if factor == 1:
                parts.append(arg)
            elif product := z3.mk_mul(context, 2, z3.handles([self._number(factor), arg])):
                parts.append(product)
            else:
                return None
        if constant:
            parts.append(self._number(constant))
        return parts[0] if len(parts) == 1 else z3.mk_add(context, len(parts), z3.handles(parts))

    def _application(
        self, term: Term, args: list[Handle], result: Handle | None = None
    ) -> Handle | None:
        # Integers of all sorts are one sort to Z3, so they give one symbol.
        domain = z3.handles([self._sort(arg.sort) for arg in term.args])
        key = (term.head, term.data, term.sort, domain)
        if (symbol := self._symbols.get(key)) is None:
            # Numbered, so that none of the user's text reaches SMT-LIB.
            name = self._name(f"{_NAMES[term.head]}_{len(self._symbols)}")
            result = result or self._sort(term.sort)
            symbol = self._symbols[key] = z3.mk_func_decl(self._z3, name, len(args), domain, result)
        return z3.mk_app(self._z3, symbol, len(args), z3.handles(args))

    def _name(self, text: str) -> Handle:
        return z3.mk_string_symbol(self._z3, text.encode())

    def _number(self, value: int) -> Handle:
        if (ast := self._numbers.get(value)) is None:
            # Through `Decimal`, since `str` refuses more than 4,300 digits.
            digits = str(Decimal(value)).encode()
            ast = self._numbers[value] = z3.mk_numeral(self._z3, digits, self._integers)
        return ast

    def _sort(self, sort: Sort) -> Handle:
        if (known := self._sorts.get(sort)) is None:
            if sort.kind is Kind.BOOLEAN:
                known = z3.mk_bool_sort(self._z3)
            elif sort.kind in INTEGER_KINDS:
                known = self._integers
            else:
                name = self._name(f"{sort.kind}_{len(self._sorts)}")
                known = z3.mk_uninterpreted_sort(self._z3, name)
            self._sorts[sort] = known
        return known
