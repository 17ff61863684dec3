package stainless

package proof {
  def check(claim: Boolean): Unit = assert(claim)

  implicit class Because(claim: Boolean) {
    def because(reason: Boolean): Boolean = reason && claim
  }

  /** The start or the end of `a ==| reason | b`. A step is checked where its two sides meet. */
  implicit class Chain[A](val last: A) {
    def ==|(reason: Boolean): Step[A] = { assert(reason); Step(last) }
    def qed: Boolean = true
  }

  class Step[A](val from: A) {
    def |(next: Step[A]): Step[A] = { assert(from == next.from); next }
    def |(next: Chain[A]): Chain[A] = { assert(from == next.last); next }
  }
}

package equations {
  implicit class Because(claim: Boolean) {
    def because(reason: Boolean): Boolean = reason && claim
  }

  /** A term in `a ==:| reason |: b`, whose steps are joined from the right. */
  implicit class Term[A](val value: A) {
    def ==:|[R](reason: R): Term[A] = this
    def |:(previous: Term[A]): Term[A] = { assert(previous.value == value); previous }
    def qed: Unit = ()
  }
}
