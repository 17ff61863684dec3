package stainless.covcollection

import stainless.lang.Set

/** A value, or none. It is covariant, like Scala's. */
sealed abstract class Option[+T] {

  /** Whether there is a value. */
  def isDefined: Boolean =
    this match {
      case Some(_) => true
      case _ => false
    }

  /** Whether there is a value. */
  def nonEmpty: Boolean = isDefined

  /** Whether there is no value. */
  def isEmpty: Boolean = !isDefined

  /** The value. There must be one. */
  def get: T = {
    require(isDefined)
    this.asInstanceOf[Some[T]].v
  }

  /** The value, or else `default`. */
  def getOrElse[TT >: T](default: => TT): TT = if (isDefined) get else default

  /** This option if it has a value, or else `or`. */
  def orElse[TT >: T](or: => Option[TT]): Option[TT] = if (isDefined) this else or

  /** The result of `f` for the value, if there is one. */
  def map[R](f: T => R): Option[R] = if (isDefined) Some(f(get)) else None

  /** The option that `f` gives for the value, if there is one. */
  def flatMap[R](f: T => Option[R]): Option[R] = if (isDefined) f(get) else None

  /** The value, if there is one and it satisfies `p`. */
  def filter(p: T => Boolean): Option[T] = if (exists(p)) this else None

  /** `filter`, as a guard in a `for` calls it. */
  def withFilter(p: T => Boolean): Option[T] = filter(p)

  /** Whether there is no value, or it satisfies `p`. */
  def forall(p: T => Boolean): Boolean = isEmpty || p(get)

  /** Whether there is a value, and it satisfies `p`. */
  def exists(p: T => Boolean): Boolean = isDefined && p(get)

  /** The set of the value, or the empty one. */
  def toSet[TT >: T]: Set[TT] = if (isDefined) Set[TT](get) else Set[TT]()
}

/** The option with the value `v`. */
case class Some[+T](v: T) extends Option[T]

/** The option without a value. */
case object None extends Option[Nothing]

object Option {

  /** `Some(x)`, as nothing in a spec is `null`. */
  def apply[A](x: A): Option[A] = Some(x)
}
