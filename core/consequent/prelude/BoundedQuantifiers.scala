package stainless.proof

import stainless.lang._

/** Quantifiers over the integers from 0 up to, but not including, a bound. */
object BoundedQuantifiers {

  /** Whether `p` holds of every integer below `n`. */
  def intForall(n: BigInt, p: BigInt => Boolean): Boolean = {
    require(n >= 0)
    n == 0 || (p(n - 1) && intForall(n - 1, p))
  }

  /** Whether `p` holds of some integer below `n`. */
  def intExists(n: BigInt, p: BigInt => Boolean): Boolean = {
    require(n >= 0)
    n > 0 && (p(n - 1) || intExists(n - 1, p))
  }

  /** Whether `p` holds of every integer below `n` with every one below `m`. */
  def intForall2(n: BigInt, m: BigInt, p: (BigInt, BigInt) => Boolean): Boolean = {
    require(n >= 0 && m >= 0)
    decreases(n + m)
    n == 0 || m == 0 || (p(n - 1, m - 1) && intForall2(n - 1, m, p) && intForall2(n, m - 1, p))
  }

  /** What holds of all holds of `i`. */
  def elimForall(n: BigInt, p: BigInt => Boolean, i: BigInt): Unit = {
    require(0 <= i && i < n && intForall(n, p))
    if (i + 1 != n) elimForall(n - 1, p, i)
  }.ensuring(_ => p(i))

  /** What holds of all pairs holds of `i` and `j`. */
  def elimForall2(n: BigInt, m: BigInt, p: (BigInt, BigInt) => Boolean, i: BigInt, j: BigInt): Boolean = {
    require(0 <= i && i < n && 0 <= j && j < m && intForall2(n, m, p))
    decreases(n + m)
    p(i, j) because {
      if (j + 1 != m) elimForall2(n, m - 1, p, i, j) else i + 1 == n || elimForall2(n - 1, m, p, i, j)
    }
  }.holds

  /** The greatest integer below `n` of which `p` holds. */
  def elimExists(n: BigInt, p: BigInt => Boolean): BigInt = {
    require(n >= 0 && intExists(n, p))
    val greatest = n - 1
    if (p(greatest)) greatest else elimExists(greatest, p)
  }.ensuring(res => 0 <= res && res < n && p(res))

  /** What holds of none fails of all. */
  def notExistsImpliesForall(n: BigInt, p: BigInt => Boolean): Boolean = {
    require(n >= 0 && !intExists(n, p))
    intForall(n, i => !p(i)) because (n == 0 || notExistsImpliesForall(n - 1, p))
  }.holds

  /** What does not hold of all fails of some. */
  def notForallImpliesExists(n: BigInt, p: BigInt => Boolean): Boolean = {
    require(n >= 0 && !intForall(n, p))
    intExists(n, i => !p(i)) because (!p(n - 1) || notForallImpliesExists(n - 1, p))
  }.holds

  /** What holds of `i` holds of some. */
  def witnessImpliesExists(n: BigInt, p: BigInt => Boolean, i: BigInt): Boolean = {
    require(0 <= i && i < n && p(i))
    intExists(n, p) because (i + 1 == n || witnessImpliesExists(n - 1, p, i))
  }.holds

  /** The integer after `i`, going round at `n`. */
  def increment(i: BigInt, n: BigInt): BigInt = {
    require(0 <= i && i < n)
    if (i + 1 == n) BigInt(0) else i + 1
  }

  /** The integer before `i`, going round at `n`. */
  def decrement(i: BigInt, n: BigInt): BigInt = {
    require(0 <= i && i < n)
    (if (i > 0) i else n) - 1
  }
}
