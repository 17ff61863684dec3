// Scala compares and prints the instances of a plain class by reference, however they get there.
import stainless.lang._
import stainless.collection._
import stainless.annotation._

final class Plain(val n: BigInt)

object ThroughTypeParameters {
  trait Equality[T] { def same(a: T, b: T): Boolean }
  final class OfLists[B]() extends Equality[List[B]] {
    def same(a: List[B], b: List[B]): Boolean = a == b
  }

  // expect: unsupported
  def underAFixedArgument: Boolean = {
    val lists: Equality[List[Plain]] = new OfLists[Plain]()
    lists.same(List(new Plain(1)), List(new Plain(1)))
  }.holds

  sealed trait Packed
  case class One[B](value: B) extends Packed
  def packed[B](value: B): Packed = One(value)

  // expect: unsupported
  def underAForgottenArgument: Boolean = { packed(new Plain(1)) == packed(new Plain(1)) }.holds

  // expect: proved
  def numbersAreValues: Boolean = { packed(BigInt(1)) == packed(BigInt(1)) }.holds

  trait Test { def passes: Boolean }
  def equal[B](a: B, b: B): Test = new Test { def passes: Boolean = a == b }

  // expect: not-proved
  def inAnAnonymousClass: Boolean = { equal(new Plain(1), new Plain(1)).passes }.holds

  def text[T](value: T): String = value.toString

  // expect: unsupported
  def addresses: Boolean = { text(new Plain(1)) == text(new Plain(1)) }.holds

  trait Copier[A] {
    def copy(a: A): A
    @law def keeps(a: A): Boolean = copy(a) == a
  }

  // expect: unsupported
  def inALaw: Copier[Plain] = new Copier[Plain] { def copy(a: Plain): Plain = new Plain(a.n) }
}

object SameOrNot {
  trait Root
  trait Reader extends Root
  trait Writer extends Root

  // One object may be both.
  // expect: unsupported
  def differ(r: Reader, w: Writer): Boolean = { (r: Root) != (w: Root) }.holds

  trait Token
  def fresh: Token = { case object Local extends Token; Local }

  // expect: unsupported
  def oneLocalObject: Boolean = { fresh == fresh }.holds
}

object Lambdas {
  def same[T](a: T, b: T): Boolean = a == b

  // The JVM makes two objects.
  // expect: unsupported
  def alike: Boolean = { same[BigInt => BigInt](x => x, x => x) }.holds

  def isNil[T](xs: List[T]): Boolean = xs == Nil[T]()

  // expect: proved
  def onlyTested(f: BigInt => BigInt): Boolean = { !isNil(List(f)) }.holds

  // expect: proved
  def passedOn(f: BigInt => BigInt): Boolean = { List(f).head(1) == f(1) }.holds
}

object ExternResults {
  case class Counter(var n: BigInt)
  case class Holder(counter: Counter)
  @extern @pure def inside(holder: Holder): Counter = holder.counter
  @extern @pure def unread(holder: Holder): Counter = try holder.counter finally ()
  @extern @pure def copied(holder: Holder): Counter = Counter(holder.counter.n)

  // expect: not-proved
  def shared(holder: Holder): Unit = {
    require(holder.counter.n == 0)
    inside(holder).n = 1
    assert(holder.counter.n == 0)
  }

  // expect: not-proved
  def perhapsShared(holder: Holder): Unit = {
    require(holder.counter.n == 0)
    unread(holder).n = 1
    assert(holder.counter.n == 0)
  }

  case class Slot(var counter: Counter)
  @extern def store(slot: Slot, @pure counter: Counter): Unit = try slot.counter = counter finally ()

  @extern def countAll(slot: Slot, counter: Counter, ns: List[BigInt]): List[Unit] =
    ns.map(n => { slot.counter.n += n; counter.n += 1 })

  // expect: proved
  def notStored(slot: Slot, counter: Counter): Unit = {
    countAll(slot, counter, Nil[BigInt]())
    slot.counter.n = 1
    counter.n = 2
    assert(slot.counter.n == 1)
  }

  // expect: not-proved
  def perhapsStored(slot: Slot, counter: Counter): Unit = {
    store(slot, counter)
    slot.counter.n = 1
    counter.n = 2
    assert(slot.counter.n == 1)
  }

  // expect: proved
  def separate(holder: Holder): Unit = {
    require(holder.counter.n == 0)
    copied(holder).n = 1
    assert(holder.counter.n == 0)
  }
}
