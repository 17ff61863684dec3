// An object stays mutable when the type that shows it to be so is forgotten.
import stainless.lang._

object ForgottenState {
  case class Counter(var n: Int)

  sealed trait Packed { def get: Int }
  case class Pack[T](value: T, read: T => Int) extends Packed { def get: Int = read(value) }

  // expect: unsupported
  def stale: Boolean = {
    val counter = Counter(0)
    val packed: Packed = Pack(counter, (c: Counter) => c.n)
    counter.n = 1
    packed.get == 0
  }.holds
}
