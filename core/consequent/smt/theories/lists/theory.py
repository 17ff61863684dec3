"""The parts of the theory of lists, put together."""

from __future__ import annotations

from consequent.smt.theories.context import Context
from consequent.smt.theories.lists.cells import Cells
from consequent.smt.theories.lists.contents import Contents
from consequent.smt.theories.lists.heads import Heads
from consequent.smt.theories.lists.shapes import Shapes
from consequent.smt.theories.lists.suffix_sets import SuffixSets
from consequent.smt.theories.sets.algebra import Sets
from consequent.smt.theories.theory import Theory


def list_theories(context: Context, sets: Sets) -> list[Theory]:
    """In the order in which they realise a model."""
    shapes = Shapes(context)
    cells = Cells(context, shapes)
    contents = Contents(context, shapes, cells, sets)
    suffix_sets = SuffixSets(context, shapes, cells, sets)
    heads = Heads(context, sets, cells, contents, suffix_sets)
    return [shapes, suffix_sets, heads, contents, cells]
