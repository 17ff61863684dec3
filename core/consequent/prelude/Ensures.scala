package stainless.lang

import stainless.annotation._

/** Postconditions of function values, instantiated by calling a lemma. */
object Ensures {

  /** Whether `post` holds of all arguments and the result of `f` for them. */
  @opaque def ensures[A, B](f: A => B, post: (A, B) => Boolean): Boolean =
    forall((a: A) => post(a, f(a)))

  /** What `f` ensures for all arguments, it does for these. */
  def ensuresOf[A, B](f: A => B, post: (A, B) => Boolean)(a: A): Unit = {
    require(ensures(f, post))
    unfold(ensures(f, post))
  }.ensuring(_ => post(a, f(a)))

  /** Whether `post` holds of all arguments and the result of `f` for them. */
  @opaque def ensures2[A1, A2, B](f: (A1, A2) => B, post: (A1, A2, B) => Boolean): Boolean =
    forall((a1: A1, a2: A2) => post(a1, a2, f(a1, a2)))

  /** What `f` ensures for all arguments, it does for these. */
  def ensures2of[A1, A2, B](f: (A1, A2) => B, post: (A1, A2, B) => Boolean)(a1: A1, a2: A2): Unit = {
    require(ensures2(f, post))
    unfold(ensures2(f, post))
  }.ensuring(_ => post(a1, a2, f(a1, a2)))

  /** Whether `post` holds of all arguments and the result of `f` for them. */
  @opaque def ensures3[A1, A2, A3, B](
    f: (A1, A2, A3) => B,
    post: (A1, A2, A3, B) => Boolean
  ): Boolean =
    forall((a1: A1, a2: A2, a3: A3) => post(a1, a2, a3, f(a1, a2, a3)))

  /** What `f` ensures for all arguments, it does for these. */
  def ensures3of[A1, A2, A3, B](
    f: (A1, A2, A3) => B,
    post: (A1, A2, A3, B) => Boolean
  )(a1: A1, a2: A2, a3: A3): Unit = {
    require(ensures3(f, post))
    unfold(ensures3(f, post))
  }.ensuring(_ => post(a1, a2, a3, f(a1, a2, a3)))

  /** Whether `post` holds of all arguments and the result of `f` for them. */
  @opaque def ensures4[A1, A2, A3, A4, B](
    f: (A1, A2, A3, A4) => B,
    post: (A1, A2, A3, A4, B) => Boolean
  ): Boolean =
    forall((a1: A1, a2: A2, a3: A3, a4: A4) => post(a1, a2, a3, a4, f(a1, a2, a3, a4)))

  /** What `f` ensures for all arguments, it does for these. */
  def ensures4of[A1, A2, A3, A4, B](
    f: (A1, A2, A3, A4) => B,
    post: (A1, A2, A3, A4, B) => Boolean
  )(a1: A1, a2: A2, a3: A3, a4: A4): Unit = {
    require(ensures4(f, post))
    unfold(ensures4(f, post))
  }.ensuring(_ => post(a1, a2, a3, a4, f(a1, a2, a3, a4)))
}
