package consequent.predef

import stainless.lang._

/** Scala's `{ case … }` that need not cover every argument. */
final case class PartialFunction[A, B] private (private val partial: A => Option[B]) {

  /** Whether one of the cases matches `x`. */
  def isDefinedAt(x: A): Boolean = partial(x).isDefined

  /** The result for `x`, which one of the cases must match. */
  def apply(x: A): B = {
    require(isDefinedAt(x))
    partial(x).get
  }

  /** The result for `x`, or else that of `default`. */
  def applyOrElse(x: A, default: A => B): B = if (isDefinedAt(x)) apply(x) else default(x)

  /** The cases of this function, then those of `that`. */
  def orElse(that: PartialFunction[A, B]): PartialFunction[A, B] =
    new PartialFunction((x: A) => if (isDefinedAt(x)) partial(x) else that.partial(x))
}

/** What the JVM needs to make an array of `T`. It says nothing about values. */
final case class ClassTag[T] private ()

object ClassTag {
  val Boolean: ClassTag[Boolean] = new ClassTag[Boolean]()
  val Byte: ClassTag[Byte] = new ClassTag[Byte]()
  val Char: ClassTag[Char] = new ClassTag[Char]()
  val Short: ClassTag[Short] = new ClassTag[Short]()
  val Int: ClassTag[Int] = new ClassTag[Int]()
  val Long: ClassTag[Long] = new ClassTag[Long]()

  /** The compiler supplies one. */
  implicit def supplied[T]: ClassTag[T] = new ClassTag[T]()
}
