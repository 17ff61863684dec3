import stainless.collection._
import stainless.lang._

object RepeatedParameters {
  def sum(xs: BigInt*): BigInt = xs.foldLeft(BigInt(0))(_ + _)
  def listOf[T](first: T, rest: T*): List[T] = first :: List(rest*)

  // expect: proved
  def adds(a: BigInt): Boolean = { sum() == 0 && sum(a, 2, a) == 2 * a + 2 }.holds

  // expect: proved
  def spreads(xs: Int*): Boolean = { listOf(1, xs*).tail == List(xs*) && listOf(1, Seq(2, 3): _*).size == 3 }.holds

  // expect: refuted
  def first(xs: Int*): Int = xs.head

  // expect: refuted
  def pairs(xs: Int*): Int = xs match {
    case Seq() => 0
    case Seq(a, _) => a
  }

  // expect: unsupported
  def grouped(xs: Int*) = xs.grouped(2)

  // expect: error
  def spreadTooLate(xs: BigInt*): BigInt = sum(1, xs*)
}

object PartialFunctions {
  val inverse: BigInt ~> BigInt = PartialFunction { (x: BigInt) => require(x != 0); 100 / x }
  val positive: PartialFunction[Option[Int], Int] = { case Some(n) if n > 0 => n }

  // expect: proved
  def domain(x: BigInt): Boolean = { inverse.pre(x) == (x != 0) && inverse(4) == 25 }.holds

  // expect: refuted
  def outside(x: BigInt): BigInt = inverse(x)

  // expect: refuted
  def weakDomain: BigInt ~> BigInt = PartialFunction { (x: BigInt) => require(x >= 0); 100 / x }

  // expect: proved
  def cases(o: Option[Int]): Boolean = { !positive.isDefinedAt(o) || positive(o) > 0 }.holds
}

object ContextFunctions {
  case class Env(offset: BigInt)
  type Reader[A] = Env ?=> A

  def shifted(n: BigInt): Reader[BigInt] = n + summon[Env].offset
  def both[T](using scala.reflect.ClassTag[T]): List[BigInt] = List(1, 2)

  // expect: proved
  def passesItOn(using env: Env): Boolean = { shifted(1) - shifted(0)(using Env(0)) == 1 + env.offset }.holds

  // expect: proved
  def indexesTheResult: Boolean = { both[Int](1) == 2 }.holds

  // expect: unsupported
  def takesOne(reader: Reader[Int]): Int = 1
}

object ScalaMath {
  import scala.math._

  // expect: refuted
  def absIsNatural(n: Int): Boolean = { Math.abs(n) >= 0 }.holds

  // expect: proved
  def ordered(a: Int, b: Long): Boolean = { min(a, b) <= scala.math.max(a, b) && floorMod(a, 3) >= 0 }.holds
}
