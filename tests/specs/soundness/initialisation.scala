// A `val` that is read before its own line has run is 0 or null, not its definition.
import stainless.lang._

object Initialisation {
  // expect: unsupported
  val early: Int = late + 1

  // expect: unsupported
  val throughACall: Int = readLate

  // expect: unsupported
  val throughTheLibrary: Option[Int] = Some(0).map(_ => late)

  // expect: proved
  lazy val patient: Int = late + 1

  // expect: proved
  val later: () => Int = () => late

  def readLate: Int = late
  val late: Int = 1

  // expect: not-proved
  def isTwo = { early == 2 }.holds

  case class Pair(x: BigInt) {
    // expect: unsupported
    val first: BigInt = second
    val second: BigInt = x
  }

  case class Chain(next: Option[Chain]) {
    // expect: proved
    val following: BigInt = next match { case Some(other) => other.own; case None() => 0 }
    val own: BigInt = 1
  }
}
