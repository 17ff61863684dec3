// Which definition runs, and on which cases, is as on the JVM.
import stainless.lang._

object Dispatch {
  sealed abstract class Secretive {
    private def secret: BigInt = 1
    def told: BigInt = secret
  }
  case class Child() extends Secretive { def secret: BigInt = 2 }

  // expect: proved
  def privateIsNotOverridden = { Child().told == 1 && Child().secret == 2 }.holds

  sealed abstract class Shared {
    private[Dispatch] def secret: BigInt = 1
    def told: BigInt = secret
  }
  case class Heir() extends Shared { override def secret: BigInt = 2 }

  // expect: proved
  def qualifiedPrivateIs = { Heir().told == 2 }.holds

  sealed abstract class Shape {
    // expect: proved
    def corners: BigInt = this match { case Square() => 4 }

    // expect: proved
    def sides: BigInt = error[BigInt]("every case overrides this")
  }
  case class Square() extends Shape { override def sides: BigInt = 4 }
  case class Circle() extends Shape {
    override def corners: BigInt = 0
    override def sides: BigInt = 1
  }

  sealed abstract class Figure {
    // expect: refuted
    def corners: BigInt = this match { case Box() => 4 }
  }
  case class Box() extends Figure
  case class Ring() extends Figure { override def corners: BigInt = super.corners - 4 }

  sealed trait Base { def value: BigInt = 0 }
  sealed trait Next extends Base { override def value: BigInt = 1 }
  sealed trait Last extends Base { override def value: BigInt = 10 }
  case class Both() extends Base with Next with Last

  // expect: proved
  def theLastTraitWins = { Both().value == 10 }.holds

  sealed abstract class Polygon { def corners: BigInt = 3 }
  case class Rectangle() extends Polygon {
    // expect: error
    override def corner: BigInt = 4
  }

  case class Contrary(x: BigInt) { def`==`(other: Contrary): Boolean = false }

  // expect: refuted
  def ownOperatorInAnySpelling(value: Contrary) = { value == value }.holds

  case class Aloof(x: BigInt) { override def canEqual(other: Any) = false }

  // expect: unsupported
  def equalToItsTwin = { Aloof(1) == Aloof(1) }.holds
}
