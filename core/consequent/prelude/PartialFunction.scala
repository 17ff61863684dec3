package stainless.lang

/** A function with a precondition. `PartialFunction` makes one from a function literal. */
case class ~>[A, B] private (private val partial: A => Option[B]) {

  /** The precondition. */
  def pre: A => Boolean = (a: A) => partial(a).isDefined

  /** The result for `a`, which must meet the precondition. */
  def apply(a: A): B = {
    require(pre(a))
    partial(a).get
  }
}

/** A function with a precondition and a postcondition. */
case class ~>>[A, B](private val f: A ~> B, post: B => Boolean) {
  require(forall((a: A) => !f.pre(a) || post(f(a))))

  /** The precondition. */
  def pre: A => Boolean = f.pre

  /** The result for `a`, which must meet the precondition. */
  def apply(a: A): B = {
    require(pre(a))
    f(a)
  }.ensuring(res => post(res))
}

object PartialFunction {

  /** The function literal, with its `require`s, or its cases, as the precondition. */
  def apply[A, B](f: A ~> B): A ~> B = f
}
