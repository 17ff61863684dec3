import stainless.annotation._
import stainless.lang._

object Vectors {
  // expect: proved
  def appends(a: Int, b: Int): Boolean = { (Vector(a) :+ b) == Vector(a) ++ Vector(b) && Vector(a, b)(1) == b }.holds

  // expect: refuted
  def first(v: Vector[Int]): Int = v(0)

  // expect: trusted
  @extern def lines(n: Int): Vector[String] = Vector.tabulate(n)(" " * _)

  // expect: unsupported
  def likeASeq: Boolean = { Vector(1) != Seq(1) }.holds

  // expect: unsupported
  def tested(s: Seq[Int]): Boolean = { !s.isInstanceOf[Vector[Int]] }.holds

  // expect: unsupported
  def matched(s: Seq[Int]): Int = s match { case _: Vector[Int] => 1; case _ => 0 }

  // expect: unsupported
  def asASeq(v: Vector[Int]): Int = v match { case Seq(a) => a; case _ => 0 }

  // expect: unsupported
  def takenApart(v: Vector[Int]): Int = v match { case Vector(a) => a; case _ => 0 }

  // expect: unsupported
  def boxed: Boolean = { (Vector(1): Any) != (Seq(1): Any) }.holds
}
