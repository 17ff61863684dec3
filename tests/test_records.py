"""A record must behave as the dataclass with the same declaration does."""

import copy
import inspect
import itertools
import operator
import pickle
from dataclasses import astuple, dataclass, field, replace

import pytest

from consequent.records import record


def declared(decorate):
    @decorate
    class Sample:
        first: int
        second: str = "b"
        items: tuple = field(default_factory=tuple)
        note: str = field(default="", compare=False, repr=False)
        flag: bool = field(default=False, kw_only=True)
        derived: int = field(init=False)

        def __post_init__(self):
            object.__setattr__(self, "derived", self.first + 1)

    return Sample


def samples(cls):
    return [cls(1), cls(1, note="n"), cls(2), cls(1, "a"), cls(1, items=(3,)), cls(1, flag=True)]


@record
class Point:
    x: int
    y: int = 0


@record
class Labelled(Point):
    label: str = ""


def test_a_record_agrees_with_a_dataclass():
    ours = samples(declared(record(order=True)))
    theirs = samples(declared(dataclass(frozen=True, slots=True, order=True)))
    for show in (astuple, hash, repr, lambda it: astuple(replace(it, first=7))):
        assert list(map(show, ours)) == list(map(show, theirs))
    for compare in (operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge):
        answers = [
            list(itertools.starmap(compare, itertools.product(it, it))) for it in (ours, theirs)
        ]
        assert answers[0] == answers[1]


def test_a_subclass_has_its_own_methods():
    assert Labelled(1, 2, "a") != Labelled(1, 2, "b")
    assert Labelled(1, 2) != Point(1, 2)
    assert list(inspect.signature(Point).parameters) == ["x", "y"]


def test_a_record_can_be_copied_and_pickled():
    original = Labelled(1, 2, "a")
    assert pickle.loads(pickle.dumps(original)) == copy.deepcopy(original) == original


def test_a_mutable_record_is_hashable_only_by_identity():
    with pytest.raises(TypeError, match="unhashable"):
        hash(declared(record(frozen=False))(1))
    unique = declared(record(frozen=False, eq=False))
    assert len({unique(1), unique(1)}) == 2


def test_a_method_of_its_own_is_kept():
    @record
    class Word:
        text: str

        def __hash__(self):
            return len(self.text)

    assert hash(Word("abc")) == 3
