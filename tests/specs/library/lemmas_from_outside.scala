import stainless.collection._
import stainless.collection.ListSpecs._
import stainless.lang._

// A lemma of the library must reach a caller who writes its lambdas anew.
object LibraryLemmas {
  // expect: proved
  def pigeonhole(all: List[BigInt], some: List[BigInt]): Unit = {
    require(ListOps.noDuplicate(some) && some.forall(x => all.contains(x)))
    noDuplicateSubsetSizeBound(all, some)
  }.ensuring(_ => some.size <= all.size)

  // expect: refuted
  def pigeonholeWithDuplicates(all: List[BigInt], some: List[BigInt]): Unit = {
    require(some.forall(x => all.contains(x)))
    noDuplicateSubsetSizeBound(all, some)
  }

  // expect: proved
  def removedKey(entries: List[(BigInt, Char)], key: BigInt): Unit = {
    filterMapNotIn(entries, key)
  }.ensuring(_ => !entries.filter(_._1 != key).map(_._1).contains(key))

  // expect: proved
  def reached(nodes: Set[BigInt], next: BigInt => Set[BigInt], a: BigInt, b: BigInt): Unit = {
    require(nodes.contains(a) && next(a).contains(b))
    nodes.flatMapPost(next)(b)
  }.ensuring(_ => nodes.flatMap(next).contains(b))

  // expect: proved
  def inOnePiece: Boolean = {
    consecutiveSubseq(List(2, 3), List(1, 2, 3)) && !consecutiveSubseq(List(1, 3), List(1, 2, 3))
  }.holds
}
