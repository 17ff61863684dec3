import stainless.collection._
import stainless.lang._
import stainless.math._

// The library's contracts are proved elsewhere. These pin down what its members compute.
object Meaning {
  def xs: List[BigInt] = List(1, 2, 3, 4)

  // expect: proved
  def positions = {
    xs(2) == 3 &&
    xs.last == 4 &&
    xs.init == List[BigInt](1, 2, 3) &&
    (xs :+ BigInt(5)).size == 5 &&
    xs.updated(1, 9) == List[BigInt](1, 9, 3, 4) &&
    xs.slice(1, 3) == List[BigInt](2, 3) &&
    xs.lastOption == Some(BigInt(4)) &&
    xs.tailOption.get.headOption.get == 2
  }.holds

  // expect: proved
  def clamping = {
    xs.take(-1).isEmpty &&
    xs.take(9) == xs &&
    xs.drop(-1) == xs &&
    xs.drop(9).isEmpty &&
    xs.splitAtIndex(1) == (List[BigInt](1), List[BigInt](2, 3, 4)) &&
    List[BigInt](1, 2, 3).evenSplit == (List[BigInt](1), List[BigInt](2, 3))
  }.holds

  // expect: proved
  def splicing = {
    xs.insertAt(1, BigInt(9)) == List[BigInt](1, 9, 2, 3, 4) &&
    xs.insertAt(-1, List[BigInt](8, 9)) == List[BigInt](1, 2, 3, 8, 9, 4) &&
    xs.replaceAt(3, List[BigInt](8, 9)) == List[BigInt](1, 2, 3, 8, 9) &&
    xs.rotate(-1) == List[BigInt](4, 1, 2, 3) &&
    xs.padTo(5, 0) == List[BigInt](1, 2, 3, 4, 0) &&
    xs.padTo(2, 0) == xs
  }.holds

  // expect: proved
  def pieces = {
    xs.chunks(3) == List(List[BigInt](1, 2, 3), List[BigInt](4)) &&
    List[BigInt](1, 0, 0, 2).splitAt(0) == List(List[BigInt](1), Nil[BigInt](), List[BigInt](2)) &&
    xs.zip(List(true)) == List((BigInt(1), true))
  }.holds

  // expect: proved
  def byValue = {
    List[BigInt](1, 2, 1) - 1 == List[BigInt](2) &&
    xs -- List[BigInt](2, 3) == List[BigInt](1, 4) &&
    (xs & List[BigInt](4, 2)) == List[BigInt](2, 4) &&
    List[BigInt](2, 1, 2).unique == List[BigInt](2, 1) &&
    List[BigInt](1, 2, 1).replace(1, 7) == List[BigInt](7, 2, 7) &&
    xs.indexOf(3) == 2 &&
    xs.indexOf(7) == -1
  }.holds

  // expect: proved
  def predicates = {
    xs.partition(_ > 2) == (List[BigInt](3, 4), List[BigInt](1, 2)) &&
    xs.count(_ > 1) == 3 &&
    xs.find(_ > 1) == Some(BigInt(2)) &&
    xs.indexWhere(_ > 2) == 2 &&
    xs.takeWhile(_ != 3) == List[BigInt](1, 2) &&
    xs.dropWhile(_ != 3) == List[BigInt](3, 4)
  }.holds

  // expect: proved
  def folds = {
    xs.foldLeft(BigInt(0))(_ - _) == -10 &&
    xs.foldRight(BigInt(0))(_ - _) == -2 &&
    List[BigInt](1, 2).scanLeft(BigInt(0))(_ + _) == List[BigInt](0, 1, 3) &&
    List[BigInt](1, 2).scanRight(BigInt(0))(_ + _) == List[BigInt](3, 2, 0) &&
    xs.groupBy(_ > 2).apply(true) == List[BigInt](3, 4)
  }.holds

  // expect: proved
  def printedCounterexamples = {
    List.fill(2)(BigInt(7)) == List[BigInt](7, 7) &&
    List.range(1, 5) == xs &&
    List.fill(2)(List[BigInt](1, 2)).flatten == List[BigInt](1, 2, 1, 2)
  }.holds

  // expect: proved
  def maps = {
    List((true, 1), (true, 2)).toMap == Map(true -> 2) &&
    Map(1 -> 2).updated(1, 3).get(1) == Some(3) &&
    (Map(1 -> 2) - 1).getOrElse(1, 0) == 0 &&
    (Bag.empty[Int] + 1 + 1).get(1) == 2
  }.holds

  // expect: proved
  def options = {
    None[Int]().orElse(Some(1)).get == 1 &&
    Some(1).filter(_ > 1).isEmpty &&
    Left[BigInt, Boolean](1).swap.map(_ - 1).get == 0 &&
    Right[Int, Int](1).left.toOption.isEmpty
  }.holds

  // expect: proved
  def arithmetic = {
    floorDiv(-7, 2) == -4 &&
    floorMod(-7, 2) == 1 &&
    floorMod(7, -2) == -1 &&
    signum(-7) == -1 &&
    abs(BigInt(-3)) == 3 &&
    ListOps.sorted(List[BigInt](3, 1, 2)) == List[BigInt](1, 2, 3)
  }.holds

  // expect: refuted
  def lastOfAny(ys: List[BigInt]): BigInt = ys.last

  // expect: refuted
  def valueOfAny(option: Option[BigInt]): BigInt = option.get

  // expect: refuted
  def pastTheEnd(ys: List[BigInt]): BigInt = ys(ys.size)
}
