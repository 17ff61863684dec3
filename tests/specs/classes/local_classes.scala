// Anonymous and local classes, and what they take from around them.
import stainless.lang._

object LocalClasses {
  trait Op { self =>
    def apply(x: BigInt): BigInt
    final def andThen(next: Op): Op = new Op { def apply(x: BigInt): BigInt = next(self(x)) }
  }

  def adding(k: BigInt): Op = {
    val twice = k + k
    def shifted(x: BigInt): BigInt = x + twice
    new Op { def apply(x: BigInt): BigInt = shifted(x) - k }
  }

  // expect: proved
  def composes(x: BigInt): Boolean = { adding(1).andThen(adding(2))(x) == x + 3 }.holds

  // expect: refuted
  def composesWrongly(x: BigInt): Boolean = { adding(1).andThen(adding(2))(x) == x + 2 }.holds

  def dividing(k: BigInt): Op = {
    require(k != 0)
    new Op {
      // expect: proved
      def apply(x: BigInt): BigInt = x / k
    }
  }

  // expect: proved
  def withALocalClass[T](item: T, n: BigInt): Boolean = {
    case class Tagged(tag: BigInt) { def both: (T, BigInt) = (item, tag + n) }
    Tagged(1).both == (item, n + 1)
  }.holds

  trait Positive {
    def get(x: BigInt): BigInt = { require(x > 0); (??? : BigInt) }.ensuring(_ > 0)
  }

  // expect: proved
  def keepsTheContract: Positive = new Positive { override def get(x: BigInt): BigInt = x }

  // expect: refuted
  def breaksTheContract: Positive = new Positive { override def get(x: BigInt): BigInt = x - 1 }

  // expect: refuted
  def asksForMore: Positive = new Positive {
    override def get(x: BigInt): BigInt = { require(x > 1); x }
  }

  // expect: conditional
  def restsOnABrokenOne: Boolean = { breaksTheContract.get(1) > 0 }.holds

  sealed trait Coin { def worth: BigInt }
  case object Penny extends Coin { def worth: BigInt = 1 }
  def forged: Coin = new Coin { def worth: BigInt = 0 }

  // expect: refuted
  def anonymousCasesCount(c: Coin): Boolean = { c.worth == 1 }.holds
}
