// Scala compares arrays by reference, so `Array(1) == Array(1)` is false.
import stainless.lang._
import stainless.collection._

object ArrayEquality {
  case class Box(items: Array[Int])

  def same[T](x: T, y: T): Boolean = x == y
  def alike[T](x: T, y: T): Boolean = same(List(x), List(y))
  def first[T](x: T, y: T): T = x

  // expect: unsupported
  def directly: Boolean = { Array(1) == Array(1) }.holds

  // expect: unsupported
  def inAField: Boolean = { Box(Array(1)) == Box(Array(1)) }.holds

  // expect: unsupported
  def inASet: Boolean = { Set(Array(1), Array(1)).size == 1 }.holds

  // expect: unsupported
  def inGenericCode: Boolean = { alike(Box(Array(1)), Box(Array(1))) }.holds

  // expect: unsupported
  def inTheLibrary: Boolean = { List(Array(1)).indexOf(Array(1)) == 0 }.holds

  // expect: proved
  def withoutComparing: Boolean = { first(Array(1), Array(2, 3)).length == 1 }.holds

  // expect: proved
  def withACaseWithoutFields: Boolean = { (Some(Array(1)): Option[Array[Int]]) != None[Array[Int]]() }.holds
}

object OwnExtension {
  extension (a: Array[Int]) def isEmpty: Boolean = true

  // expect: proved
  def hidesScalas: Boolean = { Array(1).isEmpty }.holds
}
