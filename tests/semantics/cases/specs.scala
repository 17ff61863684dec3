import stainless.annotation._
import stainless.collection._
import stainless.equations._
import stainless.lang.{ghost => erased, _}

object Specs {
  def afterVals(xs: List[Int]): Int = {
    require(xs.nonEmpty)
    val first = xs.head
    require(first > 0 && first < 9, "a digit")
    first
  } ensuring (_ != 5)
  def meets = afterVals(List(1)) // gives: 1
  def breaksTheSecond = afterVals(List(9)) // fails: precondition
  def breaksThePostcondition = afterVals(List(5)) // fails: postcondition

  def indented(n: Int): (Int, Int) =
    require(n > 0)
    val twice = n + n
    (n, twice).ensuring { case (a, b) => a < b && b == twice && a != 3 }
  def patternResult = indented(3) // fails: postcondition

  def falseLemma = { 1 > 2 }.holds // fails: postcondition
  def reasonFirst = (1 / 0 == 0) because false // gives: false
  def lemmaWithReason(n: Int) = { require(n > 0); n >= 0 }.holds because { 1 / n >= 0 }
  def requiresFirst = lemmaWithReason(0) // fails: precondition
  def asserts = { assert(true); erased { assert(false) }; 1 } // fails: assertion
  def unreachable: Int = error[Nothing]("no") // fails: assertion
  def steps = { 1 + 1 ==:| trivial |: 2 ==:| trivial |: 3 }.qed // fails: assertion
  def booleanSteps = { 1 + 1 ==| trivial | 2 }.qed // gives: true
  def inALambda = ((n: Int) => { require(n > 0); n })(0) // fails: assertion

  @extern def outside(n: Int): Int = {
    require(n > 0)
    var any = scala.util.Random.nextInt()
    any
  }.ensuring(_ > n)
  @extern def unreadContract(n: Int): Int = { n }.ensuring(_ > LazyList(1)(0)) // unsupported: `LazyList`
  @ignore def skipped = { var x = 1; x }
  def usesSkipped = skipped // unsupported: `@ignore`

  def arrow(a: Boolean, b: Boolean) = a && b ==> a // warning: `==>` binds tighter than `&&`
  def onlyElse(a: Boolean) = if (a) { false } else { true }.holds // warning: the `else` branch alone
  def onlyLast(a: Boolean) = a && true.holds // warning: the last operand alone
  def parenthesized(a: Boolean, b: Boolean) = (a && b) ==> a
  def late(n: Int) = { assert(n > 0); require(n > 1); n } // unsupported: not at the start
  def inABranch(n: Int) = if (n > 0) { require(n > 1); n } else 0 // unsupported: not at the start
  @axiom def notBoolean = 1 // error: expected `Boolean`, found `Int`
  @fact def unproved = true // error: expected `.holds`
  @axoim def misspelt = true // warning: `@axoim` is unknown
}
