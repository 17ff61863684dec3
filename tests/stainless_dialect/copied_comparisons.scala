// An invariant or a law may compare functions only where it is ghost code itself.
import stainless.annotation.{ghost, law}

object WithoutChecks {
  import stainless.lang.StaticChecks._

  case class Twice[T](a: T, b: T) { require(a == b) }
  case class ByMethod[T](a: T, b: T) {
    require(same)
    def same: Boolean = a == b
  }
}

object Comparisons {
  def constant(k: Int): Int => Int = x => k

  case class Checked[T](a: T, b: T) { require(a == b) }
  case class ByGhost[T](a: T, b: T) {
    require(same)
    import stainless.lang.StaticChecks._
    @ghost def same: Boolean = a == b
  }

  // expect: proved
  def neverRun = WithoutChecks.Twice(constant(1), constant(1))

  // expect: proved
  def methodNeverRun = WithoutChecks.ByMethod(constant(1), constant(1))

  // expect: unsupported
  def run = Checked(constant(1), constant(1))

  // expect: unsupported
  def ghostRun = ByGhost(constant(1), constant(1))

  trait Maker[T] {
    def make(k: Int): T
    @law def isStable(k: Int): Boolean = make(k) == make(k)
  }

  // expect: unsupported
  case class Constants() extends Maker[Int => Int] { def make(k: Int): Int => Int = x => k }
}
