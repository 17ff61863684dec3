package stainless.collection

/** A total map: every key has the value that `f` gives it. */
case class CMap[A, B](f: A => B) {

  /** The value of `k`. */
  def apply(k: A): B = f(k)

  /** This map with the value `v` for `k`. */
  def updated(k: A, v: B): CMap[A, B] = CMap((key: A) => if (key != k) apply(key) else v)

  /** The value of `k`, since every key has one. */
  def getOrElse(k: A, v: B): B = apply(k)

  /** Always true. */
  def contains(k: A): Boolean = true
}
