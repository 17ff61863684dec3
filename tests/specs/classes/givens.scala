// The spellings of `given`, `using` and context bounds.
import stainless.lang._
import stainless.collection._
import stainless.annotation._

object Givens:
  trait Size[T]:
    def of(x: T): BigInt
    extension (x: T) def bigger(y: T): Boolean = of(x) > of(y)

  object Size:
    given Size[BigInt] with
      def of(x: BigInt): BigInt = x
    given pairs[A: Size, B](using b: Size[B]): Size[(A, B)] with
      def of(x: (A, B)): BigInt = summon[Size[A]].of(x._1) + b.of(x._2)

  object Extra:
    given flags: Size[Boolean] = new Size { def of(x: Boolean): BigInt = if x then 1 else 0 }
    given [T](using Size[T]): Size[Option[T]] = new Size[Option[T]]:
      def of(x: Option[T]): BigInt = x match
        case Some(v) => implicitly[Size[T]].of(v)
        case None()  => 0

  def size[T: Size](x: T): BigInt = summon[Size[T]].of(x)

  // expect: proved
  def fromTheCompanion(a: BigInt, b: BigInt): Boolean = { size((a, (b, a))) == a + b + a }.holds

  // expect: refuted
  def wrongSum(a: BigInt, b: BigInt): Boolean = { size((a, b)) == a }.holds

  // expect: proved
  def imported: Boolean = {
    import Extra.given
    size[Option[Boolean]](Some(true)) == 1
  }.holds

  // expect: proved
  def importedByType: Boolean = {
    import Extra.{given Size[Boolean]}
    size(false) == 0
  }.holds

  // expect: error
  def starLeavesGivensOut: BigInt =
    import Extra.*
    size(true)

  // expect: proved
  def localWins(a: BigInt): Boolean = {
    given Size[BigInt] with
      def of(x: BigInt): BigInt = a
    size(BigInt(7)) == a
  }.holds

  // expect: proved
  def throughTheInstance[T: Size](x: T, y: T): BigInt = { if x.bigger(y) then BigInt(1) else BigInt(0) }
    .ensuring(_ >= 0)

  case class Box[T: Size](item: T):
    def weight: BigInt = size(item) + 1

  // expect: proved
  def inAClass(a: BigInt): Boolean = { Box(a).weight == a + 1 }.holds

  object Sizing:
    def apply[T](using s: Size[T]): Size[T] = s

  implicit class SizeOps[T](x: T)(implicit s: Size[T]):
    def measured: BigInt = s.of(x)
    def doubled: BigInt = measured + size(x)

  // expect: proved
  def inScala2Style(a: BigInt): Boolean = { a.doubled == 2 * Sizing[BigInt].of(a) }.holds
