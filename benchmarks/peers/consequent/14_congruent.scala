import stainless.lang._
import stainless.collection._
import consequent._

object Task14 {
  def merge(a: List[BigInt], b: List[BigInt]): List[BigInt] = ???
  def even(l: List[BigInt]): List[BigInt] = ???
  def insert(c: BigInt, l: List[BigInt]): List[BigInt] = ???
  def fill(l: List[BigInt]): List[BigInt] = ???

  @axiom def mergeUnites(a: List[BigInt], b: List[BigInt]): Boolean =
    merge(a, b).content == a.content ++ b.content

  @axiom def evenAddsNothing(l: List[BigInt]): Boolean = even(l).content.subsetOf(l.content)

  @axiom def evenIsCongruent(a: List[BigInt], b: List[BigInt]): Boolean =
    (a.content == b.content) ==> (even(a).content == even(b).content)

  @axiom def insertIsMonotone(c: BigInt, a: List[BigInt], b: List[BigInt]): Boolean =
    a.content.subsetOf(b.content) ==> insert(c, a).content.subsetOf(insert(c, b).content)

  @axiom def fillTopsUp(l: List[BigInt]): Boolean =
    if (l.content.size < 3) fill(l).content.size == 3 else fill(l).content == l.content

  def run(c: BigInt, a: List[BigInt], b: List[BigInt]): List[BigInt] = merge(even(a), fill(insert(c, b)))

  // expect: proved
  def task(c: BigInt, a1: List[BigInt], a2: List[BigInt], b: List[BigInt]): Boolean = {
    require(a1.content == a2.content)
    run(c, a1, b).content == run(c, a2, b).content
  }.holds
}
