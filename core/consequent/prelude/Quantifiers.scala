package stainless.lang

import stainless.annotation._

/** Quantifiers that are instantiated by calling a lemma, and not by the solver. */
object Quantifiers {

  /** Whether `p` holds for all arguments. */
  @opaque def Forall[A](p: A => Boolean): Boolean =
    forall((a: A) => p(a))

  /** What holds for all arguments holds for these. */
  def ForallOf[A](p: A => Boolean)(a: A): Unit = {
    require(Forall(p))
    unfold(Forall(p))
  }.ensuring(_ => p(a))

  /** Whether `p` holds for all arguments. */
  @opaque def Forall2[A, B](p: (A, B) => Boolean): Boolean =
    forall((a: A, b: B) => p(a, b))

  /** What holds for all arguments holds for these. */
  def Forall2of[A, B](p: (A, B) => Boolean)(a: A, b: B): Unit = {
    require(Forall2(p))
    unfold(Forall2(p))
  }.ensuring(_ => p(a, b))

  /** Whether `p` holds for all arguments. */
  @opaque def Forall3[A, B, C](p: (A, B, C) => Boolean): Boolean =
    forall((a: A, b: B, c: C) => p(a, b, c))

  /** What holds for all arguments holds for these. */
  def Forall3of[A, B, C](p: (A, B, C) => Boolean)(a: A, b: B, c: C): Unit = {
    require(Forall3(p))
    unfold(Forall3(p))
  }.ensuring(_ => p(a, b, c))

  /** Whether `p` holds for all arguments. */
  @opaque def Forall4[A, B, C, D](p: (A, B, C, D) => Boolean): Boolean =
    forall((a: A, b: B, c: C, d: D) => p(a, b, c, d))

  /** What holds for all arguments holds for these. */
  def Forall4of[A, B, C, D](p: (A, B, C, D) => Boolean)(a: A, b: B, c: C, d: D): Unit = {
    require(Forall4(p))
    unfold(Forall4(p))
  }.ensuring(_ => p(a, b, c, d))

  /** Whether `p` holds for all arguments. */
  @opaque def Forall5[A, B, C, D, E](p: (A, B, C, D, E) => Boolean): Boolean =
    forall((a: A, b: B, c: C, d: D, e: E) => p(a, b, c, d, e))

  /** What holds for all arguments holds for these. */
  def Forall5of[A, B, C, D, E](p: (A, B, C, D, E) => Boolean)(a: A, b: B, c: C, d: D, e: E): Unit = {
    require(Forall5(p))
    unfold(Forall5(p))
  }.ensuring(_ => p(a, b, c, d, e))

  /** Whether `p` holds for some argument. */
  @opaque def Exists[T](p: T => Boolean): Boolean = !forall((x: T) => !p(x))

  /** What holds for `w` holds for some argument. */
  def ExistsThe[T](w: T)(p: T => Boolean): Unit = {
    require(p(w))
    unfold(Exists(p))
  }.ensuring(_ => Exists(p))

  /** Some argument for which `p` holds. */
  def pickWitness[T](p: T => Boolean): T = {
    require(Exists(p))
    ??? : T
  }.ensuring(res => p(res))

  /** What holds for no argument fails for all. */
  def notExists[T](p: T => Boolean): Unit = {
    require(!Exists(p))
    unfold(Exists(p))
    unfold(Forall((x: T) => !p(x)))
  }.ensuring(_ => Forall((x: T) => !p(x)))

  /** What fails for no argument holds for all. */
  def notExistsNot[T](p: T => Boolean): Unit = {
    require(!Exists((x: T) => !p(x)))
    unfold(Exists((x: T) => !p(x)))
    unfold(Forall(p))
  }.ensuring(_ => Forall(p))

  /** What does not hold for all arguments fails for some. */
  def notForall[T](p: T => Boolean): Unit = {
    require(!Forall(p))
    unfold(Forall(p))
    unfold(Exists((x: T) => !p(x)))
  }.ensuring(_ => Exists((x: T) => !p(x)))

  /** Whether `f` undoes `g`. */
  def semiInverse[X, Y](f: X => Y, g: Y => X): Boolean = semiInverseBody(f, g)

  /** Whether `f` undoes `g`. Unlike `semiInverse`, it can be unfolded in one step. */
  def semiInverseBody[X, Y](f: X => Y, g: Y => X): Boolean = Forall((y: Y) => f(g(y)) == y)

  /** Two functions that undo each other. */
  case class Bijection[A, B](f: A => B, g: B => A) {
    require(semiInverse(f, g) && semiInverse(g, f))

    /** A lemma: the invariant. */
    def lemmaInv(): Unit = {
      ()
    }.ensuring(_ => semiInverse(f, g) && semiInverse(g, f))
  }

  /** A function, with a `witness` that undoes it. */
  case class Injection[A, B](f: A => B, witness: B => A) {
    require(semiInverse(witness, f))

    /** The result of `f`. */
    def apply(a: A): B = f(a)

    /** A lemma: the invariant. */
    def lemmaInv(): Unit = {
      ()
    }.ensuring(_ => semiInverse(witness, f))
  }
}
