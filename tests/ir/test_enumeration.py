from itertools import islice, product

import pytest

from consequent.interpreter.enumeration import CARDINALITY_CAP, cardinality, values_of
from consequent.ir.program import Constructor, DataType, Program
from consequent.ir.sorts import (
    BIG_INT,
    BOOLEAN,
    BYTE,
    CHAR,
    CONS,
    INT,
    NIL,
    STRING,
    UNIT,
    bag_of,
    data_of,
    function_of,
    list_of,
    map_of,
    set_of,
    tuple_of,
    type_variable,
)
from consequent.ir.values import Data, ListValue, MapValue

T = type_variable("T")
COLOR, NAT, TREE, WRAP = (data_of(name) for name in ("Color", "Nat", "Tree", "Wrap"))
TYPES = [
    DataType("Color", (), tuple(Constructor(name, ()) for name in ("Red", "Green", "Blue"))),
    DataType("Nat", (), (Constructor("Succ", (NAT,)), Constructor("Zero", ()))),
    DataType("Tree", (), (Constructor("Node", (TREE, BIG_INT, TREE)), Constructor("Leaf", ()))),
    DataType("Option", ("T",), (Constructor("None", ()), Constructor("Some", (T,)))),
    DataType(
        "Nest", ("T",), (Constructor("End", ()), Constructor("In", (data_of("Nest", list_of(T)),)))
    ),
    DataType(
        "Wrap",
        (),
        (Constructor("Core", ()), Constructor("Once", (WRAP._replace(cases=("Core",)),))),
    ),
]
PROGRAM = Program({}, {data.name: data for data in TYPES})


def option(sort):
    return data_of("Option", sort)


@pytest.mark.parametrize(
    ("sort", "count"),
    [
        (UNIT, 1),
        (BYTE, 256),
        (CHAR, 65536),
        (WRAP, 2),
        (tuple_of(BOOLEAN, COLOR, UNIT), 6),
        (option(option(COLOR)), 5),
        (TREE._replace(cases=("Leaf",)), 1),
        (list_of(BIG_INT)._replace(cases=(NIL,)), 1),
        (set_of(set_of(COLOR)), 256),
        (map_of(COLOR, BOOLEAN), 27),
        (function_of((COLOR, BOOLEAN), BOOLEAN), 64),
        (function_of((), COLOR), 3),
        (function_of((BIG_INT,), UNIT), 1),
        (function_of((function_of((BOOLEAN,), BOOLEAN),), BOOLEAN), 16),
    ],
)
def test_a_finite_sort_is_listed_exactly(sort, count):
    values = list(values_of(PROGRAM, sort))
    assert len(values) == len(set(values)) == cardinality(PROGRAM, sort) == count


@pytest.mark.parametrize(
    "sort",
    [
        BIG_INT,
        STRING,
        T,
        NAT,
        TREE,
        list_of(UNIT),
        list_of(list_of(BOOLEAN)),
        tuple_of(BOOLEAN, BIG_INT, COLOR),
        set_of(T),
        bag_of(BOOLEAN),
        map_of(BOOLEAN, BIG_INT),
        function_of((BIG_INT,), BOOLEAN),
        function_of((BOOLEAN,), T),
    ],
)
def test_an_infinite_sort_goes_on_without_repeating(sort):
    assert cardinality(PROGRAM, sort) is None
    assert len(set(islice(values_of(PROGRAM, sort), 1200))) == 1200


def test_tables_differ_as_functions():
    points = list(product(values_of(PROGRAM, COLOR), (False, True)))
    tables = values_of(PROGRAM, function_of((COLOR, BOOLEAN), BOOLEAN))
    graphs = {tuple(dict(t.points).get(point, t.default) for point in points) for t in tables}
    assert len(graphs) == 64


def test_small_values_come_first():
    def first(sort, count):
        return list(islice(values_of(PROGRAM, sort), count))

    assert first(BIG_INT, 5) == [0, 1, -1, 2, -2]
    assert first(T, 3) == [0, 1, 2]
    assert first(NAT, 2) == [Data("Zero"), Data("Succ", (Data("Zero"),))]
    assert first(list_of(T)._replace(cases=(CONS,)), 1) == [ListValue([0])]
    assert first(bag_of(UNIT), 2)[0] == MapValue({})
    lists = first(list_of(BOOLEAN), 100)
    assert all(ListValue(row) in lists for row in product((False, True), repeat=3))


def test_the_first_value_comes_though_it_is_large():
    """Trying every start of each smaller size would never end."""
    node = TREE._replace(cases=("Node",))
    first = next(values_of(PROGRAM, tuple_of(TREE, *[node] * 40)))
    assert [field.constructor for field in first.fields] == ["Leaf", *["Node"] * 40]


def test_huge_cardinalities_are_capped():
    assert cardinality(PROGRAM, set_of(set_of(INT))) == CARDINALITY_CAP


def test_a_type_whose_arguments_grow_is_infinite():
    nest = data_of("Nest", BOOLEAN)
    assert cardinality(PROGRAM, nest) is None
    assert len(set(islice(values_of(PROGRAM, nest), 20))) == 20
