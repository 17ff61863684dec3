// Everyday claims about the library's lists, with no hints.
import stainless.lang._
import stainless.collection._

object EverydayLists {
  // Reads, which are decided

  // expect: proved
  // expect-fragment: inside
  def updatedThere(xs: List[BigInt], i: BigInt, x: BigInt): Boolean = {
    require(0 <= i && i < xs.size)
    xs.updated(i, x)(i) == x
  }.holds

  // expect: proved
  // expect-fragment: inside
  def updatedElsewhere(xs: List[BigInt], i: BigInt, j: BigInt, x: BigInt): Boolean = {
    require(0 <= i && i < xs.size && 0 <= j && j < xs.size && i != j)
    xs.updated(i, x)(j) == xs(j)
  }.holds

  // expect: refuted
  // expect-fragment: inside
  def updatedAnywhere(xs: List[BigInt], i: BigInt, j: BigInt, x: BigInt): Boolean = {
    require(0 <= i && i < xs.size && 0 <= j && j < xs.size)
    xs.updated(i, x)(j) == xs(j)
  }.holds

  // expect: proved
  // expect-fragment: inside
  def swapped(xs: List[BigInt], i: BigInt, j: BigInt): Boolean = {
    require(0 <= i && i < xs.size && 0 <= j && j < xs.size)
    xs.updated(i, xs(j)).updated(j, xs(i))(i) == xs(j)
  }.holds

  // expect: proved
  // expect-fragment: inside
  def sliced(xs: List[BigInt], i: BigInt, j: BigInt): Boolean = {
    require(0 <= i && i < j && j <= xs.size)
    xs.slice(i, j).size == j - i && xs.slice(i, j)(j - i - 1) == xs(j - 1)
  }.holds

  // expect: proved
  // expect-fragment: inside
  def sizes(xs: List[BigInt], i: BigInt): Boolean = {
    xs.take(i).size + xs.drop(i).size == xs.size
  }.holds

  // expect: proved
  // expect-fragment: inside
  def droppedTwice(xs: List[BigInt], i: BigInt, j: BigInt): Boolean = {
    require(i >= 0 && j >= 0)
    xs.drop(i).drop(j) == xs.drop(i + j)
  }.holds

  // expect: refuted
  // expect-fragment: inside
  def droppedBackwards(xs: List[BigInt], i: BigInt, j: BigInt): Boolean = {
    xs.drop(i).drop(j) == xs.drop(i + j)
  }.holds

  // expect: proved
  // expect-fragment: inside
  def headOfDrop(xs: List[BigInt], i: BigInt): Boolean = {
    require(0 <= i && i < xs.size)
    xs.drop(i) == xs(i) :: xs.drop(i + 1)
  }.holds

  // expect: proved
  // expect-fragment: inside
  def isElement(xs: List[BigInt], i: BigInt): Boolean = {
    require(0 <= i && i < xs.size)
    xs.contains(xs(i))
  }.holds

  // expect: refuted
  // expect-fragment: inside
  def farApart(xs: List[BigInt]): Boolean = {
    require(xs.size > 500)
    xs(3) == xs(500)
  }.holds

  // Whole lists, by lemmas

  // expect: proved
  // expect-fragment: outside
  def split(xs: List[BigInt], i: BigInt): Boolean = {
    xs.take(i) ++ xs.drop(i) == xs
  }.holds

  // expect: proved
  // expect-fragment: outside
  def splitContent(xs: List[BigInt], i: BigInt): Boolean = {
    xs.take(i).content ++ xs.drop(i).content == xs.content
  }.holds

  // expect: proved
  // expect-fragment: outside
  def takenContent(xs: List[BigInt], i: BigInt): Boolean = {
    xs.take(i).content.subsetOf(xs.content)
  }.holds

  // expect: proved
  // expect-fragment: outside
  def takenTwice(xs: List[BigInt], i: BigInt, j: BigInt): Boolean = {
    require(i <= j)
    xs.take(j).take(i) == xs.take(i)
  }.holds

  // expect: proved
  // expect-fragment: outside
  def takenAll(xs: List[BigInt]): Boolean = {
    xs.take(xs.size) == xs
  }.holds

  // expect: proved
  // expect-fragment: outside
  def takenFront(xs: List[BigInt], ys: List[BigInt]): Boolean = {
    (xs ++ ys).take(xs.size) == xs && (xs ++ ys).drop(xs.size) == ys
  }.holds

  // expect: proved
  // expect-fragment: outside
  def takenOneMore(xs: List[BigInt], i: BigInt): Boolean = {
    require(0 <= i && i < xs.size)
    xs.take(i + 1) == xs.take(i) :+ xs(i)
  }.holds

  // expect: proved
  // expect-fragment: outside
  def unchanged(xs: List[BigInt], i: BigInt): Boolean = {
    require(0 <= i && i < xs.size)
    xs.updated(i, xs(i)) == xs
  }.holds

  // expect: proved
  // expect-fragment: outside
  def overwritten(xs: List[BigInt], i: BigInt, j: BigInt, x: BigInt): Boolean = {
    require(0 <= i && i < xs.size)
    xs.updated(i, j).updated(i, x) == xs.updated(i, x)
  }.holds

  // expect: proved
  // expect-fragment: outside
  def asSplit(xs: List[BigInt], i: BigInt, x: BigInt): Boolean = {
    require(0 <= i && i < xs.size)
    xs.updated(i, x) == xs.take(i) ++ (x :: xs.drop(i + 1))
  }.holds

  // expect: refuted
  // expect-fragment: outside
  def updatedContent(xs: List[BigInt], i: BigInt, x: BigInt): Boolean = {
    require(0 <= i && i < xs.size)
    xs.updated(i, x).content == xs.content + x
  }.holds

  // expect: proved
  // expect-fragment: outside
  def appendedIndex(xs: List[BigInt], ys: List[BigInt], i: BigInt): Boolean = {
    require(0 <= i && i < ys.size)
    (xs ++ ys)(xs.size + i) == ys(i)
  }.holds

  // expect: proved
  // expect-fragment: outside
  def reversedIndex(xs: List[BigInt], i: BigInt): Boolean = {
    require(0 <= i && i < xs.size)
    xs.reverse(i) == xs(xs.size - 1 - i)
  }.holds

  // expect: proved
  // expect-fragment: outside
  def throughEquality(xs: List[BigInt], ys: List[BigInt], i: BigInt, x: BigInt): Boolean = {
    require(0 <= i && i < xs.size && ys == xs.updated(i, x))
    ys(i) == x
  }.holds

  // With functions, by lemmas

  // expect: proved
  def forallElement(xs: List[BigInt], x: BigInt, p: BigInt => Boolean): Boolean = {
    require(xs.forall(p) && xs.contains(x))
    p(x)
  }.holds

  // expect: proved
  def forallIndex(xs: List[BigInt], i: BigInt, p: BigInt => Boolean): Boolean = {
    require(xs.forall(p) && 0 <= i && i < xs.size)
    p(xs(i))
  }.holds

  // expect: proved
  def forallLast(xs: List[BigInt], p: BigInt => Boolean): Boolean = {
    require(xs.forall(p) && xs.nonEmpty)
    p(xs.last)
  }.holds

  // expect: proved
  def forallAppended(xs: List[BigInt], ys: List[BigInt], p: BigInt => Boolean): Boolean = {
    (xs ++ ys).forall(p) == (xs.forall(p) && ys.forall(p))
  }.holds

  // expect: proved
  def forallReversed(xs: List[BigInt], p: BigInt => Boolean): Boolean = {
    xs.reverse.forall(p) == xs.forall(p)
  }.holds

  // expect: proved
  def forallSubset(xs: List[BigInt], ys: List[BigInt], p: BigInt => Boolean): Boolean = {
    require(xs.forall(p) && ys.content.subsetOf(xs.content))
    ys.forall(p)
  }.holds

  // expect: proved
  def forallParts(xs: List[BigInt], i: BigInt, p: BigInt => Boolean): Boolean = {
    require(xs.forall(p))
    xs.take(i).forall(p) && xs.drop(i).forall(p)
  }.holds

  // expect: proved
  def forallUpdated(xs: List[BigInt], i: BigInt, x: BigInt, p: BigInt => Boolean): Boolean = {
    require(xs.forall(p) && p(x) && 0 <= i && i < xs.size)
    xs.updated(i, x).forall(p)
  }.holds

  // expect: proved
  def forallWeaker(xs: List[BigInt]): Boolean = {
    require(xs.forall(_ > 5))
    xs.forall(_ > 0)
  }.holds

  // expect: refuted
  def forallStronger(xs: List[BigInt]): Boolean = {
    require(xs.forall(_ > 0))
    xs.forall(_ > 5)
  }.holds

  // expect: proved
  def existsDual(xs: List[BigInt], p: BigInt => Boolean): Boolean = {
    xs.exists(p) == !xs.forall(y => !p(y))
  }.holds

  // expect: proved
  def existsElement(xs: List[BigInt], x: BigInt): Boolean = {
    xs.exists(_ == x) == xs.contains(x)
  }.holds

  // expect: proved
  def filterElement(xs: List[BigInt], x: BigInt, p: BigInt => Boolean): Boolean = {
    xs.filter(p).contains(x) == (xs.contains(x) && p(x))
  }.holds

  // expect: proved
  def filterAll(xs: List[BigInt], p: BigInt => Boolean): Boolean = {
    (xs.filter(p) == xs) == xs.forall(p)
  }.holds

  // expect: proved
  def filterNone(xs: List[BigInt], p: BigInt => Boolean): Boolean = {
    xs.filter(p).isEmpty == !xs.exists(p)
  }.holds

  // expect: proved
  def filterTwice(xs: List[BigInt], p: BigInt => Boolean): Boolean = {
    xs.filter(p).filter(p) == xs.filter(p)
  }.holds

  // expect: proved
  def filterHalves(xs: List[BigInt], p: BigInt => Boolean): Boolean = {
    xs.filter(p).content ++ xs.filterNot(p).content == xs.content
  }.holds

  // expect: refuted
  def filterKeeps(xs: List[BigInt], x: BigInt, p: BigInt => Boolean): Boolean = {
    xs.filter(p).contains(x) == xs.contains(x)
  }.holds

  // expect: proved
  def mapElement(xs: List[BigInt], x: BigInt, f: BigInt => BigInt): Boolean = {
    require(xs.contains(x))
    xs.map(f).contains(f(x))
  }.holds

  // expect: refuted
  def mapBack(xs: List[BigInt], x: BigInt, f: BigInt => BigInt): Boolean = {
    require(xs.map(f).contains(f(x)))
    xs.contains(x)
  }.holds

  // expect: proved
  def mapForall(xs: List[BigInt], p: BigInt => Boolean, f: BigInt => BigInt): Boolean = {
    xs.map(f).forall(p) == xs.forall(y => p(f(y)))
  }.holds

  // expect: proved
  def mapSquares(xs: List[BigInt]): Boolean = {
    xs.map(y => 2 * y).forall(_ % 2 == 0)
  }.holds

  // expect: proved
  def mapIndex(xs: List[BigInt], i: BigInt, f: BigInt => BigInt): Boolean = {
    require(0 <= i && i < xs.size)
    xs.map(f)(i) == f(xs(i))
  }.holds

  // expect: proved
  def mapTaken(xs: List[BigInt], i: BigInt, f: BigInt => BigInt): Boolean = {
    xs.take(i).map(f) == xs.map(f).take(i)
  }.holds

  // expect: proved
  def mapReversed(xs: List[BigInt], f: BigInt => BigInt): Boolean = {
    xs.reverse.map(f) == xs.map(f).reverse
  }.holds

  // expect: proved
  def filled(i: BigInt, j: BigInt, x: BigInt): Boolean = {
    require(0 <= i && i < j)
    List.fill(j)(x)(i) == x && List.range(0, j)(i) == i
  }.holds
}
