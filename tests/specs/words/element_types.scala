import stainless.lang._
import stainless.collection._
import stainless.annotation._
import consequent._

object ElementTypes {
  // expect: proved
  def unitListsArePalindromes(x: List[Unit]): Boolean = { x.reverse == x }.holds

  // expect: refuted
  def booleanListsAreNot(x: List[Boolean]): Boolean = { x.length != 1000 || x.reverse == x }.holds

  // There are two palindromes of length 2, and four of length 3.
  // expect: proved
  def twoPalindromes(x: List[Boolean], y: List[Boolean], z: List[Boolean]): Boolean = {
    require(x == x.reverse && y == y.reverse && z == z.reverse)
    require(x.length == 2 && y.length == 2 && z.length == 2)
    x == y || y == z || x == z
  }.holds

  // expect: refuted
  def threePalindromes(x: List[Boolean], y: List[Boolean], z: List[Boolean]): Boolean = {
    require(x == x.reverse && y == y.reverse && z == z.reverse)
    require(x.length == 3 && y.length == 3 && z.length == 3)
    x == y || y == z || x == z
  }.holds

  // expect: proved
  def twoWaysNotToBeOne(x: List[Boolean], y: List[Boolean]): Boolean = {
    require(x.length == 2 && y.length == 2 && x != x.reverse && y != y.reverse)
    x == y || x == y.reverse
  }.holds

  sealed abstract class Base
  case object A extends Base
  case object C extends Base
  case object G extends Base

  // expect: refuted
  def moreWaysWithThreeLetters(x: List[Base], y: List[Base]): Boolean = {
    require(x.length == 2 && y.length == 2 && x != x.reverse && y != y.reverse)
    x == y || x == y.reverse
  }.holds

  // expect: proved
  def pairsRotate(p: (BigInt, Boolean), q: (BigInt, Boolean), x: List[(BigInt, Boolean)]): Boolean = {
    require(p :: x == (x :+ q))
    p._1 == q._1
  }.holds

  // expect: proved
  def rowsRotate(row: List[Char], rows: List[List[Char]]): Boolean = {
    require(('a' :: row) :: rows == (rows :+ (row :+ 'a')))
    row == row.reverse
  }.holds

  // expect: refuted
  def rowsAreShort(row: List[Char], rows: List[List[Char]]): Boolean = {
    require(('a' :: row) :: rows == (rows :+ (row :+ 'a')))
    row.length < 3 || rows.length < 3
  }.holds

  // expect: refuted
  def stringsArePalindromes(x: List[String]): Boolean = { ("a" :: x).reverse == "a" :: x }.holds

  case class Rose(children: List[Rose])

  // expect: proved
  def noRoseIsItsOwnLastChild(rose: Rose, others: List[Rose]): Boolean = {
    rose.children != (others :+ rose)
  }.holds

  case class Positive(value: BigInt) { require(value > 0) }

  // expect: refuted
  def elementsKeepTheirInvariant(x: List[Positive]): Boolean = { x.reverse == x }.holds
}
