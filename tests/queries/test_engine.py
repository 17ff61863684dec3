import random
from collections import Counter

import pytest

from consequent.ir.graphs import reachable
from consequent.queries import Components, Cycle, Memos, Table, query, source


class Sheet:
    """Each cell is a number and the names of other cells. Its total is their sum, modulo 3."""

    def __init__(self, cells):
        self.cells, self.memos, self.runs, self.released = dict(cells), Memos(self), Counter(), []
        self.reach = Components(
            self.memos,
            lambda name: self.cell(name)[1],
            lambda names, below: frozenset(names).union(*below),
        )

    def set(self, name, cell):
        self.cells[name] = cell
        self.memos.reread(self.cell, name)

    @source(release=lambda self, name: self.released.append(name))
    def cell(self, name):
        return self.cells[name]

    @query()
    def total(self, name):
        self.runs[name] += 1
        number, others = self.cell(name)
        return (number + sum(map(self.total, others))) % 3


def plain_total(cells, name):
    number, others = cells[name]
    return (number + sum(plain_total(cells, it) for it in others)) % 3


def test_a_change_stops_where_a_result_is_the_same():
    sheet = Sheet({"a": (1, ()), "b": (1, ("a",)), "c": (1, ("b",)), "apart": (0, ())})
    assert (sheet.total("c"), sheet.total("apart")) == (0, 0)
    sheet.runs.clear()
    sheet.set("a", (4, ()))
    assert (sheet.total("c"), sheet.total("apart"), sheet.runs) == (0, 0, {"a": 1})


def test_a_long_chain_needs_no_deep_stack():
    sheet = Sheet({n: (1, (n - 1,) if n else ()) for n in range(3000)})
    table = Table(sheet.total)
    table.set_keys(range(3000))
    sheet.set(0, (2, ()))
    assert sheet.total(2999) == 3001 % 3
    depth = Components(sheet.memos, lambda n: sheet.cell(n)[1], lambda _, below: sum(below) + 1)
    assert depth.of(2999) == 3000


def test_a_cycle_is_raised_and_can_be_mended():
    sheet = Sheet({"a": (1, ()), "b": (1, ("a",))})
    assert sheet.total("b") == 2
    sheet.set("a", (1, ("b",)))
    with pytest.raises(Cycle):
        sheet.total("b")
    sheet.set("a", (0, ()))
    assert sheet.total("b") == 1


def test_what_nothing_reads_is_released():
    sheet = Sheet({"a": (1, ()), "b": (1, ("a",))})
    table = Table(sheet.total)
    table.set_keys(["b"])
    sheet.memos.sweep()
    assert sheet.released == []
    sheet.set("b", (1, ()))
    assert table.update() == ["b"]
    sheet.memos.sweep()
    assert sheet.released == ["a"]


def test_a_fork_borrows_what_still_holds():
    cells = {"a": (1, ()), "b": (1, ("a",)), "c": (2, ())}
    sheet, other = Sheet(cells), Sheet(cells | {"a": (0, ())})
    assert [sheet.total(it) for it in "abc"] == [1, 2, 2]
    other.memos = sheet.memos.fork(other)
    assert [other.total(it) for it in "abc"] == [0, 1, 2]
    assert set(other.runs) == {"a", "b"}


@pytest.mark.parametrize("has_cycles", [False, True])
def test_random_changes_end_where_a_plain_computation_does(has_cycles):
    for seed in range(60):
        rng = random.Random(seed)

        def cell(name, rng=rng):
            others = range(8 if has_cycles else name)
            return rng.randrange(3), tuple(it for it in others if rng.random() < 0.18)

        sheet = Sheet({name: cell(name) for name in range(8)})
        table = Table(sheet.reach.of if has_cycles else sheet.total)
        table.set_keys(rng.sample(range(8), 4))
        for _ in range(20):
            for name in rng.sample(range(8), rng.randint(1, 2)):
                sheet.set(name, cell(name))
            before, changed = table.values, table.update()
            for name, value in table.values.items():
                if has_cycles:
                    assert value == set(reachable([name], lambda it, s=sheet: s.cells[it][1]))
                else:
                    assert value == plain_total(sheet.cells, name)
                assert (name in changed) >= (value != before[name])
            if rng.random() < 0.5:
                sheet.memos.sweep()
