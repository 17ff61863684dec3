// Laws and dispatch must not prove anything in a circle.
import stainless.lang._
import stainless.annotation._

object Circles {
  trait Positive[A] {
    def value: BigInt
    @law def isPositive: Boolean = value > 0
  }

  // expect: proved
  def usesTheLaw[A](p: Positive[A]): Boolean = { p.value > 0 }.holds

  // expect: not-proved
  case class ByALemma() extends Positive[BigInt] {
    def value: BigInt = 0
    override def isPositive: Boolean = super.isPositive because usesTheLaw(this)
  }

  // expect: refuted
  case class Zero() extends Positive[Boolean] { def value: BigInt = 0 }

  // expect: not-proved
  def ofABrokenInstance: Boolean = { usesTheLaw(Zero()) && Zero().value > 0 }.holds

  trait Impossible {
    def value: BigInt
    @law def absurd: Boolean = false && value > 0
  }

  // No instance is at hand in the empty case.
  // expect: not-proved
  def withoutAnInstance(o: Option[Impossible]): Boolean = { o.isDefined && o.get.value > 0 }.holds

  trait Mutual {
    def value: BigInt
    @law def othersArePositive(other: Mutual): Boolean = other.value > value - value
  }

  // expect: not-proved
  def leansOnOthers: Mutual = new Mutual { def value: BigInt = 0 }

  trait Task[A] { def run: BigInt }
  def start[A](task: Task[A]): BigInt = task.run
  case class Loop() extends Task[BigInt] {
    // expect: not-proved
    def run: BigInt = start(this) + 1
  }

  // expect: not-proved
  def fromTheLoop: Boolean = { Loop().run == Loop().run + 1 }.holds

  sealed trait Container {
    // expect: not-proved
    def isEmpty: Boolean = !nonEmpty
    def nonEmpty: Boolean = !isEmpty
  }
  case class Full() extends Container { override def nonEmpty: Boolean = true }
  case class Forgetful() extends Container

  sealed trait Player {
    // expect: not-proved
    def serve(other: Player): BigInt
  }
  case class Ping() extends Player { def serve(other: Player): BigInt = other.serve(this) }
  case class Pong() extends Player { def serve(other: Player): BigInt = Ping().serve(Pong()) }

  def everyOne[T](p: T => Boolean): Boolean = forall((x: T) => p(x))

  // It is false where `P` is `Ping`.
  // expect: unsupported
  def neverAllPings[P <: Player]: Boolean = { !everyOne[P](_.isInstanceOf[Ping]) }.holds

  trait Knot { def tie(other: Knot): BigInt }
  def knot: Knot = new Knot {
    // expect: not-proved
    def tie(other: Knot): BigInt = other.tie(other) + 1
  }
}

object FixedByATrait {
  trait Source[T] { def size(x: T): BigInt = { (??? : BigInt) }.ensuring(_ >= 0) }

  // No subclass can mend it, though none is written.
  // expect: refuted
  trait Negative extends Source[Int] { final override def size(x: Int): BigInt = -1 }

  // expect: proved
  trait Empty extends Source[Int] { final override def size(x: Int): BigInt = 0 }
}
