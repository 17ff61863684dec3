package stainless.io

import stainless.annotation._
import stainless.lang._

/** The world outside the program. Each input and output changes it. */
case class State(var seed: BigInt)

/** The world when the program starts. */
def newState: State = State(0)

/** The standard input. Nothing is known of what it gives. */
object StdIn {

  /** The next `Int`. */
  def readInt(implicit state: State): Int = { state.seed += 1; intAt(state.seed) }

  /** The next `BigInt`. */
  def readBigInt(implicit state: State): BigInt = { state.seed += 1; bigIntAt(state.seed) }

  /** The next `Boolean`. */
  def readBoolean(implicit state: State): Boolean = { state.seed += 1; booleanAt(state.seed) }

  private def intAt(position: BigInt): Int = ???
  private def bigIntAt(position: BigInt): BigInt = ???
  private def booleanAt(position: BigInt): Boolean = ???
}

/** The standard output. */
object StdOut {

  /** Writes the value. */
  def print[T](value: T)(implicit state: State): Unit = state.seed += 1

  /** Writes the value, and ends the line. */
  def println[T](value: T)(implicit state: State): Unit = state.seed += 1

  /** Ends the line. */
  def println()(implicit state: State): Unit = state.seed += 1
}

/** A file that is being written. It has a name for as long as it is open. */
case class FileOutputStream(var filename: Option[String]) {

  /** Whether it can be written. */
  def isOpen: Boolean = filename.isDefined

  /** Writes the value, and tells whether that has worked. The file must be open. */
  def write[T](value: T): Boolean = {
    require(isOpen)
    FileOutputStream.accepts(filename, value)
  }

  /** Closes the file, and tells whether that has worked. */
  def close(): Boolean = {
    val closed = FileOutputStream.accepts(filename, ())
    filename = None[String]()
    closed
  }
}

object FileOutputStream {

  /** Opens the file. That may fail, so ask `isOpen`. */
  def open(filename: String): FileOutputStream =
    FileOutputStream(if (accepts(None[String](), filename)) Some(filename) else None[String]())

  private def accepts[T](filename: Option[String], value: T): Boolean = ???
}
