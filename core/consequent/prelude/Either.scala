package stainless.lang

import stainless.collection._

/** A value of one of two types. Most methods work on the right one. */
sealed abstract class Either[A, B] {

  /** Whether this is a `Left`. */
  def isLeft: Boolean = this.isInstanceOf[Left[A, B]]

  /** Whether this is a `Right`. */
  def isRight: Boolean = !isLeft

  /** The right value. There must be one. */
  def get: B = {
    require(isRight)
    this.asInstanceOf[Right[A, B]].content
  }

  /** The result of `fa` for a left value, or of `fb` for a right one. */
  def fold[C](fa: A => C, fb: B => C): C = if (isRight) fb(get) else fa(leftValue)

  /** The same value, on the other side. */
  def swap: Either[B, A] = if (isRight) Left[B, A](get) else Right[B, A](leftValue)

  /** Applies `f` to a right value. */
  def map[C](f: B => C): Either[A, C] = if (isRight) Right[A, C](f(get)) else Left[A, C](leftValue)

  /** What `f` gives for a right value; a left one stays. */
  def flatMap[C](f: B => Either[A, C]): Either[A, C] =
    if (isRight) f(get) else Left[A, C](leftValue)

  /** The left value (as in Stainless, and unlike in Scala), or else `or`. */
  def getOrElse(or: => A): A = if (isLeft) leftValue else or

  /** This if it is a `Right`, or else `or`. */
  def orElse(or: => Either[A, B]): Either[A, B] = if (isRight) this else or

  /** Whether this is `Right(elem)`. */
  def contains(elem: B): Boolean = isRight && get == elem

  /** Whether this is a `Left`, or its value satisfies `f`. */
  def forall(f: B => Boolean): Boolean = isLeft || f(get)

  /** Whether this is a `Right` whose value satisfies `p`. */
  def exists(p: B => Boolean): Boolean = isRight && p(get)

  /** `Left(zero)` in the place of a right value that does not satisfy `p`. */
  def filterOrElse(p: B => Boolean, zero: => A): Either[A, B] =
    if (forall(p)) this else Left[A, B](zero)

  /** The right value, if there is one. */
  def toOption: Option[B] = if (isRight) Some(get) else None[B]()

  /** The list of the right value, or the empty one. */
  def toList: List[B] = toOption.toList

  /** A view whose methods work on the left value. */
  def left: Either.LeftProjection[A, B] = Either.LeftProjection(this)

  private def leftValue: A = {
    require(isLeft)
    this.asInstanceOf[Left[A, B]].content
  }
}

/** A value of the first type. */
case class Left[A, B](content: A) extends Either[A, B]

/** A value of the second type. */
case class Right[A, B](content: B) extends Either[A, B]

object Either {

  /** An `Either` whose methods work on the left value. */
  case class LeftProjection[A, B](e: Either[A, B]) {

    /** The left value, or else `or`. */
    def getOrElse(or: => A): A = e.getOrElse(or)

    /** Whether there is no left value, or it satisfies `p`. */
    def forall(p: A => Boolean): Boolean = e.swap.forall(p)

    /** Whether there is a left value, and it satisfies `p`. */
    def exists(p: A => Boolean): Boolean = e.swap.exists(p)

    /** Applies `f` to a left value. */
    def map[A1](f: A => A1): Either[A1, B] = e.swap.map(f).swap

    /** What `f` gives for a left value; a right one stays. */
    def flatMap[A1](f: A => Either[A1, B]): Either[A1, B] =
      if (e.isLeft) f(e.swap.get) else Right[A1, B](e.get)

    /** The left value, if there is one and it satisfies `p`. */
    def filterToOption[B1](p: A => Boolean): Option[Either[A, B1]] =
      if (exists(p)) Some[Either[A, B1]](Left[A, B1](e.swap.get)) else None[Either[A, B1]]()

    /** The left value, if there is one. */
    def toOption: Option[A] = e.swap.toOption

    /** The list of the left value, or the empty one. */
    def toList: List[A] = e.swap.toList
  }

  implicit class MergeableEither[A](e: Either[A, A]) {

    /** The value, on whichever side. */
    def merge: A = if (e.isRight) e.get else e.swap.get
  }

  implicit class FlattenableEither[A, B](e: Either[Either[A, B], B]) {

    /** The `Either` on the left, or the right value. */
    def flatten: Either[A, B] = if (e.isRight) Right[A, B](e.get) else e.swap.get
  }
}
