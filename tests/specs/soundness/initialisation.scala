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

  val postponed: () => Int = () => last
  // expect: unsupported
  val applied: Int = postponed()
  def run(f: () => Int): Int = f()
  // expect: unsupported
  val handedOver: Int = run(() => last)
  val lookUp: Int => Int = _ => last
  // expect: unsupported
  val mapped: Option[Int] = Some(0).map(lookUp)
  val last: Int = 1

  def secondOf(it: Passed): Int = it.second
  case class Passed() {
    // expect: unsupported
    val asAnArgument: Int = secondOf(this)
    // expect: unsupported
    val byAnotherName: Int = { val self = this; self.second }
    // expect: unsupported
    val inATuple: Int = (this, 1)._1.second
    def itself: Passed = this
    // expect: unsupported
    val asAResult: Int = itself.second
    // expect: unsupported
    val inALocalFunction: Int = { def inner = second; inner }
    val second: Int = 5
    // expect: proved
    val inGoodTime: Int = secondOf(this)
  }

  sealed abstract class Parent {
    val inBody: BigInt
    val asParameter: BigInt
    // expect: unsupported
    val beforeTheChild: BigInt = inBody
    // expect: proved
    val afterTheParameter: BigInt = asParameter
    // expect: proved
    val replaced: BigInt = 1
    // expect: unsupported
    val beforeTheOverride: BigInt = replaced
    def twice: BigInt = inBody * 2
  }
  case class First(asParameter: BigInt) extends Parent {
    val inBody: BigInt = 1
    override val replaced: BigInt = 2
    // expect: proved
    val notBeforeItsSibling: BigInt = twice
  }
  case class Second(asParameter: BigInt) extends Parent {
    val inBody: BigInt = 2
  }

  // expect: not-proved
  def agree(p: Parent) = { p.beforeTheChild == p.inBody }.holds

  sealed trait Lone
  case object Only extends Lone {
    // expect: unsupported
    val byItsName: Int = Only.one
    val one: Int = 1
  }

  // expect: unsupported
  case class Guarded(x: Int) {
    require(copied == x)
    val copied: Int = x
  }

  // expect: not-proved
  def guarded = Guarded(1)

  // expect: proved
  case class GuardedLater(x: Int) {
    val copied: Int = x
    require(copied == x)
  }

  case class Chain(next: Option[Chain]) {
    // expect: proved
    val following: BigInt = next match { case Some(other) => other.own; case None() => 0 }
    val own: BigInt = 1
  }
}
