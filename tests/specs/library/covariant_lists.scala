import stainless.covcollection._

object CovariantLists {
  sealed trait Shape
  case class Circle(radius: Int) extends Shape
  case object Dot extends Shape

  // expect: proved
  def widens(circles: List[Circle]): List[Shape] = {
    Dot :: circles
  }.ensuring(res => res.bsize == circles.bsize + 1 && res.headOption == Some(Dot))

  // expect: refuted
  def second(xs: List[Int]): Int = xs match {
    case Nil => 0
    case _ :: y :: _ => y
  }

  // expect: proved
  def counts: Unit = assert(List(1, 2, 3).reverse.take(2) == 3 :: 2 :: Nil && List(1).size == 1)
}
