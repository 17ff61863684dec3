package consequent.predef

/** A value of type `Any`. A test can tell only which built-in type it has, if any. */
sealed abstract class Boxed

case class BoxedBoolean(value: Boolean) extends Boxed
case class BoxedBigInt(value: BigInt) extends Boxed
case class BoxedInt(value: Int) extends Boxed
case class BoxedLong(value: Long) extends Boxed
case class BoxedShort(value: Short) extends Boxed
case class BoxedByte(value: Byte) extends Boxed
case class BoxedChar(value: Char) extends Boxed
case class BoxedString(value: String) extends Boxed

/** Any other value. It is no case class, so values of type `Any` cannot be compared. */
final class BoxedObject() extends Boxed
