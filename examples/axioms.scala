import stainless.lang._
import stainless.collection._
import stainless.annotation._
import stainless.proof._
import consequent._

// Figure 1 of Jacobs and Kuncak, "On Complete Reasoning about Axiomatic Specifications".
// The functions have no bodies: all that is known of them is in the axioms.

object Pipeline {
  def merge(a: List[BigInt], b: List[BigInt]): List[BigInt] = ???

  // A contract, written as an axiom.
  // expect: trusted
  @axiom def mergeUnites(a: List[BigInt], b: List[BigInt]): Boolean =
    merge(a, b).content == a.content ++ b.content

  def even(l: List[BigInt]): List[BigInt] = ???

  @axiom def evenAddsNothing(l: List[BigInt]): Boolean = even(l).content.subsetOf(l.content)

  // No contract can say this, since it compares two calls.
  @axiom def evenIsCongruent(a: List[BigInt], b: List[BigInt]): Boolean =
    (a.content == b.content) ==> (even(a).content == even(b).content)

  def insert(c: BigInt, l: List[BigInt]): List[BigInt] = ???

  @axiom def insertIsMonotone(c: BigInt, a: List[BigInt], b: List[BigInt]): Boolean =
    a.content.subsetOf(b.content) ==> insert(c, a).content.subsetOf(insert(c, b).content)

  def fill(l: List[BigInt]): List[BigInt] = ???

  @axiom def fillTopsUp(l: List[BigInt]): Boolean =
    if (l.content.size < 3) fill(l).content.size == 3 else fill(l).content == l.content

  def main(c: BigInt, a: List[BigInt], b: List[BigInt]): List[BigInt] =
    merge(even(a), fill(insert(c, b)))

  // expect: proved
  def atLeastThree(c: BigInt, a: List[BigInt], b: List[BigInt]): Boolean = {
    main(c, a, b).content.size >= 3
  }.holds

  // expect: proved
  def congruentInFirst(c: BigInt, a: List[BigInt], same: List[BigInt], b: List[BigInt]): Boolean = {
    require(a.content == same.content)
    main(c, a, b).content == main(c, same, b).content
  }.holds

  // The counterexample shows the gap in the axioms: `fill` may drop what it was given.
  // expect: refuted
  def monotoneInSecond(c: BigInt, a: List[BigInt], b: List[BigInt], more: List[BigInt]): Boolean = {
    require(b.content.subsetOf(more.content))
    main(c, a, b).content.subsetOf(main(c, a, more).content)
  }.holds
}

object InformationFlow {
  case class Employee(name: String, age: BigInt, account: BigInt)

  // The checker shows by itself that this is an equivalence.
  def samePublic(a: List[Employee], b: List[Employee]): Boolean = (a, b) match {
    case (Nil(), Nil()) => true
    case (Cons(x, xs), Cons(y, ys)) => x.name == y.name && x.age == y.age && samePublic(xs, ys)
    case _ => false
  }

  def averageAge(staff: List[Employee]): BigInt = ???

  @axiom def seesOnlyPublicData(a: List[Employee], b: List[Employee]): Boolean =
    samePublic(a, b) ==> (averageAge(a) == averageAge(b))

  // expect: proved
  def accountDoesNotLeak(e: Employee, n: BigInt, a: List[Employee], b: List[Employee]): Boolean = {
    require(samePublic(a, b))
    averageAge(e :: a) == averageAge(e.copy(account = n) :: b)
  }.holds

  // expect: refuted
  def ageDoesNotLeak(e: Employee, n: BigInt, rest: List[Employee]): Boolean = {
    averageAge(e :: rest) == averageAge(e.copy(age = n) :: rest)
  }.holds
}
