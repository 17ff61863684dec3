package stainless.util

import stainless.io.State
import stainless.lang._

/** Random values. Nothing is known of them but their range. */
object Random {

  /** Any `Boolean`. */
  def nextBoolean(implicit state: State): Boolean = { state.seed += 1; booleanAt(state.seed) }

  /** Any `Int`. */
  def nextInt(implicit state: State): Int = { state.seed += 1; intAt(state.seed) }

  /** An `Int` from 0 up to, but not including, `max`. */
  def nextInt(max: Int)(implicit state: State): Int = {
    require(max > 0)
    state.seed += 1
    val any = intAt(state.seed)
    if (0 <= any && any < max) any else 0
  }

  /** Any `BigInt`. */
  def nextBigInt(implicit state: State): BigInt = { state.seed += 1; bigIntAt(state.seed) }

  /** A `BigInt` from 0 up to, but not including, `max`. */
  def nextBigInt(max: BigInt)(implicit state: State): BigInt = {
    require(max > 0)
    state.seed += 1
    val any = bigIntAt(state.seed)
    if (0 <= any && any < max) any else BigInt(0)
  }

  private def booleanAt(position: BigInt): Boolean = ???
  private def intAt(position: BigInt): Int = ???
  private def bigIntAt(position: BigInt): BigInt = ???
}
