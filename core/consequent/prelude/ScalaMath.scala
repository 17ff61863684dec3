package consequent.predef

// The functions on integers of `scala.math` and `java.lang.Math`.

/** The lesser of the two. */
def min(x: Int, y: Int): Int = x.min(y)

/** The greater of the two. */
def max(x: Int, y: Int): Int = x.max(y)

/** The distance from zero. As on the JVM, that of `Int.MinValue` is `Int.MinValue`. */
def abs(x: Int): Int = stainless.math.wrapping(x.abs)

/** The quotient, rounded down. `y` must not be zero. */
def floorDiv(x: Int, y: Int): Int = {
  require(y != 0)
  if (y == -1) stainless.math.wrapping(-x) else stainless.math.floorDiv(x, y)
}

/** The remainder that has the sign of `y`, which must not be zero. */
def floorMod(x: Int, y: Int): Int = {
  require(y != 0)
  stainless.math.floorMod(x, y)
}

/** The lesser of the two. */
def min(x: Long, y: Long): Long = x.min(y)

/** The greater of the two. */
def max(x: Long, y: Long): Long = x.max(y)

/** The distance from zero. As on the JVM, that of `Long.MinValue` is `Long.MinValue`. */
def abs(x: Long): Long = stainless.math.wrapping(x.abs)

/** The quotient, rounded down. `y` must not be zero. */
def floorDiv(x: Long, y: Long): Long = {
  require(y != 0)
  if (y == -1) stainless.math.wrapping(-x) else stainless.math.floorDiv(x, y)
}

/** The remainder that has the sign of `y`, which must not be zero. */
def floorMod(x: Long, y: Long): Long = {
  require(y != 0)
  stainless.math.floorMod(x, y)
}
