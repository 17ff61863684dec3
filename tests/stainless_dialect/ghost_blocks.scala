// The JVM never runs `ghost { … }`, so only its changes to what is `@ghost` outlive it.
import stainless.annotation.{ghost => ghostly}
import stainless.lang._
import stainless.lang.StaticChecks._

object GhostBlocks {
  case class Counter(var n: BigInt, @ghostly var calls: BigInt)

  def reset(c: Counter): Unit = c.n = 0

  // expect: refuted
  def assigned: Boolean = { var b = false; ghost { b = true }; b }.holds

  // expect: proved
  def seenInside: Boolean = { var b = false; ghost { b = true; assert(b) }; !b }.holds

  // expect: refuted
  def checkedInside: Unit = { var b = false; ghost { b = true; assert(!b) } }

  // expect: refuted
  def compared(a: Array[Int]): Boolean = { var b = false; ghost { b = a == a.clone }; b }.holds

  // expect: proved
  def throughACall(c: Counter): Unit = { ghost { reset(c) } }.ensuring(_ => c.n == old(c).n)

  // expect: proved
  def inALoop(c: Counter): Boolean = {
    var i = BigInt(0)
    val start = c.n
    (while (i < 3) { ghost { reset(c) }; i += 1 }).invariant(c.n == start)
    c.n == start
  }.holds

  // expect: proved
  def withALoop: Boolean = { var i = BigInt(0); ghost { while (i < 3) i += 1 }; i == 0 }.holds

  // expect: proved
  def counted(c: Counter): Unit = { ghost { c.calls += 1 } }.ensuring(_ => c.calls > old(c).calls)

  // expect: proved
  def ofACopy(c: Counter): Unit = {
    @ghostly val copy = snapshot(c)
    @ghostly var steps = 0
    ghost { reset(copy); steps += 1 }
    assert(copy.n == 0 && steps == 1)
  }

  // expect: unsupported
  def both(c: Counter): Unit = ghost { c.calls += 1; c.n += 1 }

  // expect: unsupported
  def returning: Boolean = { ghost { return true }; false }.holds
}
