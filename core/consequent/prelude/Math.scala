package stainless.math

import stainless.lang._

/** The lesser of the two. */
def min(i1: BigInt, i2: BigInt): BigInt = if (i2 < i1) i2 else i1

/** The lesser of the two. */
def min(i1: Int, i2: Int): Int = if (i2 < i1) i2 else i1

/** The lesser of the two. */
def min(i1: Long, i2: Long): Long = if (i2 < i1) i2 else i1

/** The greater of the two. */
def max(i1: BigInt, i2: BigInt): BigInt = if (i1 < i2) i2 else i1

/** The greater of the two. */
def max(i1: Int, i2: Int): Int = if (i1 < i2) i2 else i1

/** The greater of the two. */
def max(i1: Long, i2: Long): Long = if (i1 < i2) i2 else i1

/** As in Stainless, `i1` unless `i2` is greater, and then the greater of `i2` and `i3`. */
def max(i1: BigInt, i2: BigInt, i3: BigInt): BigInt = if (i1 < i2) max(i2, i3) else i1

/** The distance from zero. */
def abs(n: BigInt): BigInt = max(n, -n)

/** The distance from zero, which must fit the type. */
def abs(a: Int): Int = {
  require(a > Int.MinValue)
  max(a, -a)
}

/** The distance from zero, which must fit the type. */
def abs(a: Long): Long = {
  require(a > Long.MinValue)
  max(a, -a)
}

/** -1, 0 or 1, as `x` is negative, zero or positive. */
def signum(x: Int): Int = max(-1, min(x, 1))

/** -1, 0 or 1, as `x` is negative, zero or positive. */
def signum(x: Long): Long = max(-1L, min(x, 1L))

/** The quotient, rounded down. */
def floorDiv(x: Int, y: Int): Int = {
  require(y != 0 && (x > Int.MinValue || y != -1))
  if (floorMod(x, y) == x % y) x / y else x / y - 1
}

/** The quotient, rounded down. */
def floorDiv(x: Long, y: Long): Long = {
  require(y != 0 && (x > Long.MinValue || y != -1))
  if (floorMod(x, y) == x % y) x / y else x / y - 1
}

/** The remainder that has the sign of `y`. */
def floorMod(x: Int, y: Int): Int = {
  require(y != 0)
  val rest = x % y
  if ((rest < 0 && y > 0) || (rest > 0 && y < 0)) rest + y else rest
}

/** The remainder that has the sign of `y`. */
def floorMod(x: Long, y: Long): Long = {
  require(y != 0)
  val rest = x % y
  if ((rest < 0 && y > 0) || (rest > 0 && y < 0)) rest + y else rest
}

/** The value of `body`, in which arithmetic wraps around, with no obligation about overflow. */
def wrapping[A](body: A): A = body

/** The lesser of the two. */
def min(i1: Nat, i2: Nat): Nat = if (i2 < i1) i2 else i1

/** The greater of the two. */
def max(i1: Nat, i2: Nat): Nat = if (i1 < i2) i2 else i1

/** `b`, which must not be negative, as a `Nat`. */
implicit def bigIntToNat(b: BigInt): Nat = {
  require(0 <= b)
  Nat(b)
}
