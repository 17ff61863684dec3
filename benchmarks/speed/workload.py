"""A spec file of any length, ten lines to a function, and edits that each put a bug in it."""

from __future__ import annotations

from typing import NamedTuple

_HEADER = """\
import stainless.lang._
import stainless.collection._
import consequent._

object Workload {
"""

# `#` is the function's number. It makes every obligation differ, so none shares an answer.
# Any number from 2 up in place of the `1` before `/*!*/` breaks the postcondition.
_FUNCTIONS = (
    """\
  def drop#(n: BigInt, xs: List[BigInt]): List[BigInt] = {
    if (n <= #) xs
    else xs match {
      case Nil() => xs
      case Cons(_, ys) => drop#(n - 1/*!*/, ys)
    }
  }.ensuring { zs =>
    zs.isSuffixOf(xs) && ((n >= # && xs.length >= n) ==> (zs.length == xs.length - n + #))
  }

""",
    """\
  def count#(xs: List[BigInt]): BigInt = {
    xs match {
      case Nil() => BigInt(0)
      case Cons(x, ys) if x < # => count#(ys)
      case Cons(_, ys) => count#(ys) + 1/*!*/
    }
  }.ensuring { n =>
    n >= 0 && n <= xs.length
  }

""",
    """\
  def insert#(e: BigInt, xs: List[BigInt]): List[BigInt] = {
    xs match {
      case Cons(x, ys) if x < e + # => x :: insert#(e, ys)
      case _ => (e * 1/*!*/) :: xs
    }
  }.ensuring { zs =>
    zs.content == xs.content + e &&
    zs.length == xs.length + 1
  }

""",
    """\
  def clamp#(x: BigInt, low: BigInt, high: BigInt): BigInt = {
    require(low + # < high)
    if (x <= low) low
    else if (x > high) high
    else x - 1/*!*/
  }.ensuring { y =>
    low <= y &&
    y <= high
  }

""",
)
_MARK = "/*!*/"


class Spot(NamedTuple):
    """Where a `1` stands that no larger number can replace."""

    line: int
    column: int


def _marked(functions: int) -> str:
    bodies = (_FUNCTIONS[n % len(_FUNCTIONS)].replace("#", str(n)) for n in range(functions))
    return f"{_HEADER}{''.join(bodies)}}}\n"


def source(functions: int) -> str:
    return _marked(functions).replace(_MARK, "")


def spots(functions: int) -> list[Spot]:
    lines = enumerate(_marked(functions).splitlines())
    return [Spot(number, line.index(_MARK) - 1) for number, line in lines if _MARK in line]


_LONG_FUNCTION = """\
  def next(x: BigInt): BigInt = { require(x >= 0); x + 1 }

  def long(x0: BigInt, xs: List[BigInt]): Unit = {
    require(x0 >= 0)
    #
  }
}
"""
_STEPS = (
    "val x{n} = next(x{m}); assert(x{n} > x{m})",
    "val x{n} = if (x{m} % 2 == 0) x{m} + {n} else x{m}; assert(x{n} >= 0); assert(x{n} >= x{m})",
    "val xs{n} = x{m} :: xs; val x{n} = xs{n}.head; assert(xs{n}.length > xs.length)",
)


def long_function(checks: int) -> str:
    """One function with an even number of checks, all true: of calls, assertions and `head`."""
    steps = (_STEPS[m % len(_STEPS)].format(m=m, n=m + 1) for m in range(checks // 2))
    return _HEADER + _LONG_FUNCTION.replace("#", "\n    ".join(steps))
