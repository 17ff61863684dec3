package stainless.lang

/** Members of `String`, as functions. */
object StrOps {

  /** `a`, then `b`. */
  def concat(a: String, b: String): String = a.concat(b)

  /** The number of UTF-16 code units. */
  def bigLength(s: String): BigInt = s.bigLength()

  /** The units from the index `start` up to, but not including, `end`. Both must be in range. */
  def bigSubstring(s: String, start: BigInt, end: BigInt): String = {
    require(0 <= start && start <= end && end <= s.bigLength())
    s.bigSubstring(start, end)
  }
}

/** The texts of the two parts, with `mid` between them. */
def tupleToString[A, B](t: (A, B), mid: String, f: A => String, g: B => String): String =
  f(t._1).concat(mid).concat(g(t._2))
