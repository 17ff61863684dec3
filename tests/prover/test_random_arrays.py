"""Random formulas about short arrays, against brute force. `RANDOM_ARRAY_SEEDS` asks for more."""

import os
import random
from itertools import product

import pytest

from consequent.ir.budget import Budget
from consequent.ir.program import Program
from consequent.ir.sorts import BOOLEAN, INT, array_of
from consequent.ir.values import ArrayValue
from consequent.smt.backend import Unsatisfiable
from consequent.smt.query import Query

SEEDS = int(os.environ.get("RANDOM_ARRAY_SEEDS", "1"))
LONGEST = 2
SORT = array_of(BOOLEAN)
ARRAYS = [it for size in range(LONGEST + 1) for it in product((False, True), repeat=size)]
NUMBERS = range(-1, LONGEST + 2)
INPUTS = list(product(ARRAYS, ARRAYS, NUMBERS, NUMBERS))

# Each has its operands' kinds, its term and its meaning. All are total.
FORMS = {
    "array": [
        (
            ("array", "int", "claim"),
            lambda t, a, i, v: t.updated(a, i, v),
            lambda a, i, v: (*a[:i], v, *a[i + 1 :]) if 0 <= i < len(a) else a,
        ),
        (("int", "claim"), lambda t, n, v: t.fill(n, v, SORT), lambda n, v: (v,) * n),
        (("claim", "claim"), lambda t, *vs: t.array(vs, SORT), lambda *vs: vs),
        (("claim", "array", "array"), lambda t, *it: t.ite(*it), lambda c, a, b: a if c else b),
    ],
    "int": [
        (("array",), lambda t, a: t.array_length(a), len),
        (("int",), lambda t, n: t.offset(n, -1), lambda n: n - 1),
    ],
    "claim": [
        (("array", "array"), lambda t, a, b: t.equal(a, b), lambda a, b: a == b),
        (("array", "array"), lambda t, a, b: t.equal(a, b), lambda a, b: a == b),
        (
            ("array", "int"),
            lambda t, a, i: t.and_(t.is_index(a, i), t.element(a, i)),
            lambda a, i: 0 <= i < len(a) and a[i],
        ),
        (("int", "int"), lambda t, a, b: t.less(a, b), lambda a, b: a < b),
        (("claim",), lambda t, c: t.not_(c), lambda c: not c),
    ],
}
LEAVES = {"array": (0, 1), "int": (2, 3)}


def expression(rng, terms, variables, kind, depth):
    if kind in LEAVES and (depth <= 0 or rng.random() < 0.3):
        position = rng.choice(LEAVES[kind])
        return variables[position], lambda given: given[position]
    if depth <= 0:
        truth = rng.random() < 0.5
        return terms.boolean(truth), lambda _: truth
    kinds, make, meaning = rng.choice(FORMS[kind])
    parts = [expression(rng, terms, variables, it, depth - 1) for it in kinds]
    term = make(terms, *(term for term, _ in parts))
    return term, lambda given: meaning(*(value(given) for _, value in parts))


def is_satisfiable(rng):
    with Query(Program({}, {}), Budget()) as query:
        terms, assume = query.terms, query.context.assume
        variables = [*map(terms.fresh, (SORT, SORT, INT, INT))]
        for variable in variables:
            query.want(variable)
            if variable.sort == SORT:
                assume(terms.between(0, terms.array_length(variable), LONGEST))
            else:
                assume(terms.between(NUMBERS[0], variable, NUMBERS[-1]))
        claims = [expression(rng, terms, variables, "claim", 3) for _ in range(rng.randint(2, 4))]
        for term, _ in claims:
            assume(term)
        result = query.settle()
        if isinstance(result, Unsatisfiable):
            assert not any(all(holds(given) for _, holds in claims) for given in INPUTS)
            return False
        assert result.values is not None, claims
        values = map(result.values.of, variables)
        given = [tuple(it) if isinstance(it, ArrayValue) else it for it in values]
        assert all(holds(given) for _, holds in claims), (claims, given)
        return True


@pytest.mark.parametrize("seed", range(SEEDS))
def test_a_formula_has_a_model_that_satisfies_it_or_brute_force_finds_none(seed):
    rng = random.Random(seed)
    answers = [is_satisfiable(rng) for _ in range(100)]
    assert 15 < sum(answers) < 85


def test_runs_of_equal_elements_behave_like_a_list():
    rng = random.Random(0)
    for _ in range(200):
        listed = [rng.randrange(2) for _ in range(rng.randint(1, 8))]
        array = ArrayValue.of(listed)
        for _ in range(6):
            index, value = rng.randrange(len(listed)), rng.randrange(3)
            listed[index], array = value, array.updated(index, value)
            start, end = sorted(rng.randint(0, len(listed)) for _ in range(2))
            assert [array[at] for at in range(len(array))] == list(array) == listed
            assert list(array.slice(start, end)) == listed[start:end]
            assert array == ArrayValue.of(listed) and hash(array) == hash(ArrayValue.of(listed))
            assert array != array.updated(index, value + 1)
