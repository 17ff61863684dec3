import stainless.collection._
import stainless.lang._

object DataTypes {
  case class Rose(children: List[Rose], parent: Option[Rose])
  case class Box[T](value: T)
  case class Endless(next: Box[Endless]) // unsupported: has no finite value
  case class Ones(rest: () => Ones) // unsupported: endless like a stream
  case class Negative(f: Option[Negative => Boolean]) // unsupported: left of `=>`
  case class Consumer[T](f: T => Boolean)
  case class Hidden(c: Option[Consumer[Hidden]]) // unsupported: left of `=>`
  case class InASet(s: Set[InASet]) // unsupported: in a set
  case class Growing[T](next: Option[Growing[(T, T)]]) // unsupported: ever larger
  case class Holder(n: List[Negative]) // unsupported: `Negative` cannot be used

  sealed trait Stream
  case class End() extends Stream
  case class More(rest: () => Stream) extends Stream
  def isEnd = More(() => End()) != End() // gives: true
  def same(a: Stream, b: Stream) = a == b // unsupported: comparing functions
  def member(fs: List[Int => Int]) = fs.contains(n => n) // unsupported: comparing functions

  def notCovariant(c: Consumer[End]): Consumer[Stream] = c // error: expected `Consumer[Stream]`
  def notContravariant(f: End => Int): Stream => Int = f // error: expected `Stream => Int`
  def widens = List(End(), More(() => End())).size // gives: 2
  def ofOptions = (if (true) Some(End()) else Some(More(() => End()))).nonEmpty // gives: true
  def staysNarrow = List(More(() => End())).head.rest().isInstanceOf[End] // gives: true
  def notBoth = { val xs = List(End()); val ys: List[End] = More(() => End()) :: xs; ys } // error: expected `End`

  case class Mutable(var n: Int)

  // A case that is not seen would make any match on these look exhaustive.
  sealed trait Local // unsupported: in unread code
  case class Seen() extends Local // unsupported: in unread code
  def anonymous = try new Local {} finally () // unsupported: `try`
  sealed trait Aliased // unsupported: by another name
  type Other = Aliased // unsupported: by another name
  case class Direct() extends Aliased // unsupported: by another name
  case class Indirect() extends Other // unsupported: extending `Other`

  type Loop = List[Loop] // error: in terms of itself
  def mutation = { val m = Mutable(0); m.n += 2; m.n } // gives: 2
  def floats(x: Double) = x // unsupported: the type `Double`
  def text(s: String) = s.trim // unsupported: `trim` on `String`
  def unharmed = Box(1).value // gives: 1
}

object OwnList {
  sealed abstract class List[+T] {
    def ::[U >: T](head: U): List[U] = OwnList.::(head, this)
    def size: Int = this match { case Nil => 0; case _ :: tail => 1 + tail.size }
  }
  case object Nil extends List[Nothing]
  case class ::[+T](head: T, tail: List[T]) extends List[T]
  def shadowsTheLibrary: Int = (1 :: 2 :: Nil).size // gives: 2
}
