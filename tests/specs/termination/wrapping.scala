// flags: --no-overflow-checks
import stainless.lang._

object Wrapping {
  // expect: proved
  def upTo(i: Int, n: Int): Int = if (i < n) upTo(i + 1, n) else i

  // With n = 2147483647, i wraps around and never passes it.
  // expect: not-proved
  def through(i: Int, n: Int): Int = if (i <= n) through(i + 1, n) else i

  // expect: not-proved
  def always(i: Int): Int = always(i - 1)
}
