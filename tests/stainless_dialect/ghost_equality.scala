// Under `StaticChecks`, contracts and ghost code are never run, and `==` compares contents there.
import stainless.annotation.ghost
import stainless.collection._
import stainless.proof.check
import stainless.lang.{ghost => ghostExpr, _}
import stainless.lang.StaticChecks._

object GhostArrays {
  case class Buffer(bytes: Array[Int], var at: Int)
  final class Plain(val n: Int)

  // expect: proved
  def zeroAt(a: Array[Int], i: Int): Int = {
    require(0 <= i && i < a.length && a == Array.fill(a.length)(0))
    a(i)
  }.ensuring(_ == 0)

  // expect: refuted
  def oneAt(a: Array[Int], i: Int): Int = {
    require(0 <= i && i < a.length && a == Array.fill(a.length)(0))
    a(i)
  }.ensuring(_ == 1)

  // expect: proved
  def fresh: Int = zeroAt(new Array[Int](3), 1)

  // expect: refuted
  def notAllZero: Int = zeroAt(Array(0, 0, 7), 1)

  // expect: proved
  def copied(b: Buffer): Buffer = { Buffer(b.bytes.clone, b.at) }.ensuring(_ == b)

  // expect: refuted
  def rewound(b: Buffer): Buffer = { Buffer(b.bytes.clone, 0) }.ensuring(_ == b)

  @ghost def same(a: Array[Int], b: Array[Int]): Boolean = a == b
  @ghost def differ(a: Array[Int], b: Array[Int]): Boolean = !same(a, b)

  // expect: proved
  def inGhostCode(a: Array[Int]): Unit = {
    assert(same(a, a.clone))
    ghostExpr { check(!differ(a, a.clone)) }
  }

  // expect: unsupported
  def inTheBody(a: Array[Int]): Boolean = { a == a.clone }.ensuring(r => r)

  // expect: unsupported
  def inALemma(a: Array[Int]): Boolean = { a == a.clone }.holds

  // expect: unsupported
  def checkedAtRunTime(a: Array[Int]): Unit = Predef.assert(a == a.clone)

  // expect: unsupported
  def throughAGhost(a: Array[Int]): Boolean = !differ(a, a.clone)

  // expect: not-proved
  def throughTwoCalls(a: Array[Int]): Boolean = { throughAGhost(a) }.holds

  // expect: unsupported
  case class Twins(a: Array[Int], b: Array[Int]) { Predef.require(same(a, b)) }

  sealed trait Test {
    // expect: unsupported
    def passes(a: Array[Int]): Boolean
  }
  case class Cloning() extends Test {
    @ghost def passes(a: Array[Int]): Boolean = a == a.clone
  }

  // expect: unsupported
  def ofAPlainClass(): Unit = assert(new Plain(1) == new Plain(1))

  // expect: unsupported
  def inASet(): Unit = assert(Set(Array(1), Array(1)).size == 1)
}

object PredefAgain {
  import Predef.assert

  // expect: unsupported
  def runs(a: Array[Int]): Unit = assert(a == a.clone)
}

object GhostFunctions {
  case class Rule(name: String, action: BigInt => BigInt)

  // expect: proved
  def sameResults(r: Rule, s: Rule, n: BigInt): Unit = {
    require(r == s)
    assert(r.action(n) == s.action(n))
  }

  // expect: refuted
  def sameName(r: Rule, s: Rule): Unit = {
    require(r.name == s.name)
    assert(r == s)
  }

  // expect: proved
  def first(rules: List[Rule]): Rule = {
    require(rules.nonEmpty)
    rules.head
  }.ensuring(rules.contains(_))

  // expect: unsupported
  def lookedUp(rules: List[Rule], r: Rule): Boolean = rules.contains(r)
}

object GhostValue {
  // expect: unsupported
  @ghost val runsAtTheStart: Unit = Predef.assert(Array(1) == Array(1))
}
