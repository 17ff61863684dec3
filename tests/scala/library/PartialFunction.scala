package stainless.lang

/** The precondition holds where neither a `require` nor the match fails. */
case class ~>[A, B](f: A => B) {
  def pre: A => Boolean = a =>
    try { f(a); true }
    catch { case _: IllegalArgumentException | _: MatchError => false }
  def apply(a: A): B = f(a)
}

case class ~>>[A, B](f: A ~> B, post: B => Boolean) {
  def pre: A => Boolean = f.pre
  def apply(a: A): B = f(a)
}

object PartialFunction {
  def apply[A, B](f: A => B): A ~> B = ~>(f)
}
