package consequent.predef

/** Scala's immutable `Vector`. */
final case class Vector[+T] private (toSeq: Seq[T]) {

  /** The number of elements, or `Int.MaxValue` if that is less. */
  def length: Int = toSeq.length

  /** The number of elements, or `Int.MaxValue` if that is less. */
  def size: Int = length

  /** Whether there are no elements. */
  def isEmpty: Boolean = toSeq.isEmpty

  /** The element at `i`, which counts from 0 and must be in range. */
  def apply(i: Int): T = {
    require(0 <= i && i < length)
    toSeq(i)
  }

  /** This vector with `elem` at the end. */
  def :+(elem: T): Vector[T] = new Vector(toSeq :+ elem)

  /** This vector, then `suffix`. */
  def ++(suffix: Vector[T]): Vector[T] = new Vector(toSeq ++ suffix.toSeq)

  /** The result of `f` for each element. */
  def map[R](f: T => R): Vector[R] = new Vector(toSeq.map(f))
}

object Vector {

  /** The vector of the arguments. */
  def apply[T](elems: T*): Vector[T] = new Vector(elems)

  /** The empty vector. */
  def empty[T]: Vector[T] = new Vector(Seq.empty[T])
}
