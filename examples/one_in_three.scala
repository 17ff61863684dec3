// Why equations with `:+` are NP-hard: the reduction from 1-in-3-SAT in Anantharaman, Hibbs,
// Narendran and Rusinowitch, "Unification modulo Lists with Reverse as Solving Simple Sets of
// Word Equations".
import stainless.lang._
import stainless.collection._
import consequent._

object OneInThree {
  // 001 l = l xyz makes xyz a rotation of 001.
  def clause(l: List[BigInt], x: BigInt, y: BigInt, z: BigInt): Boolean =
    BigInt(0) :: BigInt(0) :: BigInt(1) :: l == (l :+ x :+ y :+ z)

  // expect: proved
  def exactlyOneIsSet(l: List[BigInt], x: BigInt, y: BigInt, z: BigInt): Boolean = {
    require(clause(l, x, y, z))
    x >= 0 && y >= 0 && z >= 0 && x + y + z == 1
  }.holds

  // One family for each assignment that sets exactly one variable of every clause.
  // expect: solvable
  @solve def threeClauses(
      a: BigInt, b: BigInt, c: BigInt, d: BigInt, e: BigInt,
      l1: List[BigInt], l2: List[BigInt], l3: List[BigInt]
  ): Boolean =
    clause(l1, a, b, c) && clause(l2, a, d, e) && clause(l3, b, c, d)

  // Each variable is in three of the four clauses, and 3 does not divide 4.
  // expect: unsolvable
  @solve def everyTriple(
      a: BigInt, b: BigInt, c: BigInt, d: BigInt,
      l1: List[BigInt], l2: List[BigInt], l3: List[BigInt], l4: List[BigInt]
  ): Boolean =
    clause(l1, a, b, c) && clause(l2, a, b, d) && clause(l3, a, c, d) && clause(l4, b, c, d)
}
