import scala.reflect.ClassTag
import stainless.collection._
import stainless.lang._

object LaterLists {
  case class Tagged[T: ClassTag](value: T)
  case class Weighted(value: BigInt)(val weight: BigInt)

  // expect: proved
  def ignoresTheTag(n: Int): Boolean = { Tagged(n) == Tagged(n) }.holds

  // expect: refuted
  def allEqual(a: Tagged[Int], b: Tagged[Int]): Boolean = { a == b }.holds

  // expect: proved
  def ignoresTheWeight: Boolean = { Weighted(1)(2) == Weighted(1)(3) }.holds

  // expect: refuted
  def differsInWeight: Boolean = { Weighted(1)(2) != Weighted(1)(3) }.holds

  // expect: refuted
  def weighsNothing(a: Weighted): Boolean = { a.weight == 0 }.holds

  case class Scale(factor: BigInt)
  case class Scaled[T: ClassTag](value: T)(using val scale: Scale)

  // expect: refuted
  def isUnscaled(a: Scaled[Int]): Boolean = { a.scale.factor == 1 }.holds

  // expect: unsupported
  def equalWeights(a: Weighted, b: Weighted): Boolean = { a != b || a.weight == b.weight }.holds
}

object UnrelatedClasses {
  case class Word(letters: List[Char])
  sealed trait Shape
  sealed trait Round
  case class Circle() extends Shape with Round
  trait Open

  // expect: proved
  def neverEqual(letters: List[Char]): Boolean = { letters != Word(letters) }.holds

  // expect: refuted
  def equalToItsField(w: Word): Boolean = { w == w.letters }.holds

  // expect: refuted
  def bothSidesRun(letters: List[Char]): Boolean = Word(letters) == letters.tail

  // expect: not-proved
  def withACommonCase(s: Shape, r: Round): Boolean = { s != r }.holds

  // expect: unsupported
  def withAnOpenTrait(w: Word, o: Open): Boolean = { w != o }.holds
}

object OwnEquality {
  case class Other()

  // expect: unsupported
  case class Agreeable() { override def equals(that: Any): Boolean = true }

  // expect: not-proved
  def disagrees: Boolean = { Agreeable() != Other() }.holds
}
