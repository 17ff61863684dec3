// A value keeps its own type under a bound, a covariant parameter, and `Any`.
import stainless.lang._

object Subtypes {
  sealed trait Pet
  case class Cat() extends Pet
  case class Dog() extends Pet

  def all[T](p: T => Boolean): Boolean = forall((x: T) => p(x))
  def each[T](p: T => Boolean): Boolean = all(p)

  // It would range over all pets.
  // expect: unsupported
  def eachPet[P <: Pet](p: P => Boolean): Boolean = each(p)

  sealed trait Home[+T]
  case class Basket(cat: Cat) extends Home[Cat]
  case class Kennel(dog: Dog) extends Home[Dog]

  // expect: proved
  def catOf(home: Home[Cat]): Cat = home match { case Basket(cat) => cat }

  // expect: refuted
  def petOf(home: Home[Pet]): Pet = home match { case Basket(cat) => cat }

  def isInt(x: Any): Boolean = x.isInstanceOf[Int]

  // expect: proved
  def branchesAreBoxedApart(b: Boolean): Boolean = { isInt(if (b) 1L else 2) == !b }.holds
}

object WrittenByScala {
  case class Renamed(n: Int) { override def productPrefix: String = "Other" }

  // expect: unsupported
  def prefix: Boolean = { Renamed(1).toString == "Renamed(1)" }.holds

  trait Sized {
    // expect: unsupported
    def size: Int
  }
  object Source { def size: Int = 3 }
  object Forwarder extends Sized { export Source.size }

  def count(x: Int): Int = 1
  def count(xs: Int*): Int = 2

  // expect: proved
  def repeatedComesLast: Boolean = { count(0) == 1 && count() == 2 && count(0, 0) == 2 }.holds
}

object NarrowedAny {
  trait Source {
    // expect: unsupported
    def get: Any
  }
  object One extends Source { def get: Int = 1 }
}
