package stainless.lang

/** A result, or the reason why there is none. It catches nothing. */
sealed abstract class Try[T] {

  /** The result of `f` for the result, or the same failure. */
  def map[U](f: T => U): Try[U] = flatMap((result: T) => Success(f(result)))

  /** The attempt that `f` makes with the result, or the same failure. */
  def flatMap[U](f: T => Try[U]): Try[U] = this match {
    case failure: Failure[T] => Failure[U](failure.exc)
    case success: Success[T] => f(success.t)
  }
}

/** The result `t`. */
case class Success[T](t: T) extends Try[T]

/** No result, because of `exc`. */
case class Failure[T](exc: Exception) extends Try[T]
