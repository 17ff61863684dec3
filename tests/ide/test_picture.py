from textwrap import dedent

from consequent.ide.picture import draw
from consequent.ir.program import Program
from consequent.ir.sorts import BIG_INT, list_of
from consequent.ir.values import ListValue


def picture(**lists):
    named = [(name, ListValue(elements), list_of(BIG_INT)) for name, elements in lists.items()]
    return draw(named, Program({}, {}))


def lines(text):
    return dedent(text).strip("\n")


def test_a_fork():
    drawn = picture(xs=[1, 2, 7], ys=[5, 7], zs=[7])
    assert drawn.text == lines("""
        xs: 1 → 2 ─┐
            ys: 5 ─┴→ zs: 7 → Nil""")
    assert drawn.ascii == lines("""
        xs: 1 -> 2 -+
             ys: 5 -+-> zs: 7 -> Nil""")


def test_suffixes_and_equal_lists_share_a_line():
    assert picture(a=[1, 2], b=[2], c=[2], d=[]).text == "a: 1 → b = c: 2 → d: Nil"


def test_forks_within_forks():
    assert picture(a=[0], b=[1, 3], c=[2, 3], d=[4]).text == lines("""
              a: 0 ─┐
        b: 1 ─┐     │
        c: 2 ─┴→ 3 ─┤
              d: 4 ─┴→ Nil""")


def test_long_runs_are_abbreviated():
    tail = list(range(1000))
    drawn = picture(a=[7] * 100_000 + tail, b=tail, c=[n * n for n in range(2, 52)] + tail)
    assert drawn.text == lines("""
                              a: 7 ×100000 ─┐
        c: 4 → 9 → (46 more) → 2500 → 2601 ─┴→ b: 0 → … → 999 → Nil""")


def test_one_list_makes_no_picture():
    assert picture(xs=[1]) is None
