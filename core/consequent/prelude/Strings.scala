package consequent.predef

import consequent._
import stainless.annotation._
import stainless.collection._
import stainless.lang._

/** The members of `String`. A string is the list of its UTF-16 code units. */
implicit class StringMembers(s: String) {

  /** The UTF-16 code units. */
  @intrinsic("UNITS") private[predef] def units: List[Char] = ???

  /** The number of UTF-16 code units. It is trusted to fit an `Int`, as on the JVM. */
  @library def length(): Int = {
    units.size.toInt
  }.ensuring(res => BigInt(res) == units.size)

  /** The number of UTF-16 code units. */
  def size: Int = length()

  /** The number of UTF-16 code units. */
  def bigLength(): BigInt = units.size

  /** Whether it is `""`. */
  def isEmpty(): Boolean = units.isEmpty

  /** Whether it is not `""`. */
  def nonEmpty: Boolean = units.nonEmpty

  /** This string, then `that`. */
  def +(that: String): String = Units.string(units ++ that.units)

  /** This string, then `that`. */
  def concat(that: String): String = s + that

  /** The unit at `index`, which counts from 0 and must be in range. */
  def charAt(index: Int): Char = {
    require(0 <= index && index < length())
    units.apply(BigInt(index))
  }

  /** The unit at `index`, which counts from 0 and must be in range. */
  def apply(index: Int): Char = {
    require(0 <= index && index < length())
    units.apply(BigInt(index))
  }

  /** The units from the index `start`, which must be in range. */
  def bigSubstring(start: BigInt): String = {
    require(0 <= start && start <= bigLength())
    Units.string(Units.cut(units, start)._2)
  }

  /** The units from the index `start` up to, but not including, `end`. Both must be in range. */
  def bigSubstring(start: BigInt, end: BigInt): String = {
    require(0 <= start && start <= end && end <= bigLength())
    Units.string(Units.cut(Units.cut(units, end)._1, start)._2)
  }

  /** The units from the index `start`, which must be in range. */
  def substring(start: Int): String = {
    require(0 <= start && start <= length())
    bigSubstring(BigInt(start))
  }

  /** The units from the index `start` up to, but not including, `end`. Both must be in range. */
  def substring(start: Int, end: Int): String = {
    require(0 <= start && start <= end && end <= length())
    bigSubstring(BigInt(start), BigInt(end))
  }

  /** The first `n` units, or all if there are fewer. */
  def take(n: Int): String = Units.string(Units.cut(units, BigInt(n))._1)

  /** What is left after the first `n` units. */
  def drop(n: Int): String = Units.string(Units.cut(units, BigInt(n))._2)

  /** The first unit. The string must not be empty. */
  def head: Char = {
    require(nonEmpty)
    units.head
  }

  /** The last unit. The string must not be empty. */
  def last: Char = {
    require(nonEmpty)
    units.last
  }

  /** Whether it is `prefix` and then any string. */
  def startsWith(prefix: String): Boolean =
    Units.cut(units, prefix.units.size)._1 == prefix.units

  /** Whether it is any string and then `suffix`. */
  def endsWith(suffix: String): Boolean =
    Units.cut(units, units.size - suffix.units.size)._2 == suffix.units

  /** Whether `unit` occurs in it. */
  def contains(unit: Char): Boolean = units.contains(unit)

  /** Whether `part` occurs in it. */
  def contains(part: String): Boolean = Units.occurs(part.units, units)

  /** Whether every unit satisfies `p`. */
  def forall(p: Char => Boolean): Boolean = units.forall(p)

  /** Whether some unit satisfies `p`. */
  def exists(p: Char => Boolean): Boolean = units.exists(p)

  /** This string `n` times; empty unless `n` is positive. */
  def *(n: Int): String = Units.string(Units.repeated(units, BigInt(n)))
}

/** The members of `Char`. */
implicit class CharMembers(c: Char) {

  /** Its text. */
  override def toString: String = Units.string(List(c))
}

/** The members of `Boolean`. */
implicit class BooleanMembers(b: Boolean) {

  /** Its text. */
  override def toString: String = if (b) "true" else "false"
}

/** What the members of `String` need of lists. */
object Units {

  /** The string with these UTF-16 code units. */
  @intrinsic("STRING") def string(units: List[Char]): String = ???

  /** The first `n` units and the rest. Its contract, a word equation, says all about them. */
  @opaque def cut(units: List[Char], n: BigInt): (List[Char], List[Char]) = {
    if (units.isEmpty || n <= 0) (Nil[Char](), units)
    else {
      val later = cut(units.tail, n - 1)
      (units.head :: later._1, later._2)
    }
  }.ensuring { res =>
    res._1 ++ res._2 == units &&
    res._1.size == (if (n <= 0) BigInt(0) else if (n < units.size) n else units.size)
  }

  /** Whether `part` is a stretch of `units`. */
  def occurs(part: List[Char], units: List[Char]): Boolean = {
    cut(units, part.size)._1 == part || (units.nonEmpty && occurs(part, units.tail))
  }.ensuring(res => !res || part.size <= units.size)

  /** `units`, `n` times over. */
  def repeated(units: List[Char], n: BigInt): List[Char] = {
    if (n <= 0) Nil[Char]() else units ++ repeated(units, n - 1)
  }.ensuring(res => res.size == (if (n <= 0) BigInt(0) else n * units.size))
}
