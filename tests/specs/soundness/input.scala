// Two reads need not give the same, wherever their `State` comes from.
import stainless.io._
import stainless.lang._

object Input {
  // expect: proved
  def read(): Int = StdIn.readInt(using newState)

  // expect: refuted
  def fromOneState(using State): Boolean = { StdIn.readInt == StdIn.readInt }.holds

  // expect: unsupported
  def fromTwoStates: Boolean = { StdIn.readInt(using newState) == StdIn.readInt(using newState) }.holds

  // expect: unsupported
  def throughACall: Boolean = { read() == read() }.holds

  // expect: unsupported
  def filled: Boolean = { val a = Array.fill(2)(read()); a(0) == a(1) }.holds

  // expect: proved
  def echo(): Unit = { implicit val state: State = newState; StdOut.println(StdIn.readInt) }

  // expect: proved
  def echoTwice(): Unit = { echo(); echo() }
}
