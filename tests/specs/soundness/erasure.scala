import stainless.lang._
import stainless.annotation._
import stainless.collection._
import consequent._

// What holds at a narrowed type must not be used at a wider one.
object Erasure {
  sealed abstract class Light
  case class Red() extends Light
  case class Green() extends Light
  def isRed(l: Light): Boolean = l == Red()

  // expect: refuted
  def insideAList: Boolean = {
    forall((p: (Red, BigInt)) => { val q: (Light, BigInt) = p; isRed(q._1) }) &&
    forall((p: (Light, BigInt)) => { val q: (Light, BigInt) = p; isRed(q._1) })
  }.holds

  // expect: refuted
  def unusedCase: Boolean = {
    forall((l: Cons[BigInt]) => l.size > 0) && forall((l: List[BigInt]) => l.size > 0)
  }.holds

  def allAre[T](value: T): Boolean = forall((x: T) => x == value)

  // expect: refuted
  def throughATypeArgument: Boolean = { allAre[Red](Red()) && allAre[Light](Red()) }.holds

  // expect: proved
  def atTheNarrowType: Boolean = { allAre[Red](Red()) }.holds

  // The invariant holds at Red, and a generic function must not assume it at Light.
  case class Only[T](value: T) { require(forall((x: T) => x == value)) }
  def first[T](pair: (Only[T], Light)): Only[T] = pair._1

  // expect: not-proved
  def invariantInAGenericCallee(o: Only[Red]): Boolean = {
    first[Red]((o, Green())).value == Red() && isRed(Green())
  }.holds

  // A `Red => Red` is no `Light => Red`.
  case class Picker[T](pick: T => Red)
  def picker[T](pair: (Picker[T], BigInt)): Picker[T] = pair._1
  @opaque def call(f: Light => Light, l: Light): Light = f(l)

  // expect: not-proved
  def functionInAGenericCallee(p: Picker[Red], f: Light => Light): Boolean = {
    picker[Red]((p, BigInt(0))).pick(Red()) == Red() && isRed(f(Green()))
  }.holds

  // A function that cannot observe its type argument is one function at both types.
  sealed abstract class Chain[+T]
  case class End[+T]() extends Chain[T]
  case class Link[+T](value: T, rest: Chain[T]) extends Chain[T]

  def count[T](l: Chain[T]): BigInt = l match {
    case End() => BigInt(0)
    case Link(_, rest) => count(rest) * 2 + 1
  }

  // expect: proved
  def sameAtBothTypes(l: Chain[Red]): Boolean = { count[Red](l) == count[Light](l) }.holds

  sealed abstract class Box[+T]
  case class One[+T](value: T) extends Box[T]
  case class Same[+T](inner: Box[T]) extends Box[T]
  case class Wide[+T](inner: Box[Light]) extends Box[T]
  def red(b: Box[Light]): Boolean = b match {
    case One(v) => isRed(v)
    case Same(inner) => red(inner)
    case Wide(inner) => red(inner)
  }
  def redOrWide(b: Box[Light]): Boolean = b match {
    case One(v) => isRed(v)
    case Same(inner) => redOrWide(inner)
    case Wide(_) => true
  }

  // expect: refuted
  def inductionUnasked(b: Box[Red]): Boolean = { red(b) }.holds

  // expect: proved
  def inductionWithinTheType(@induct b: Box[Red]): Boolean = { redOrWide(b) }.holds
}
