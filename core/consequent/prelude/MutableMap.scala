package stainless.lang

import stainless.annotation._

/** A map that can change, with a value for every key: `default`, unless `entries` has another. */
@mutable
case class MutableMap[K, V](private val entries: Map[K, V], private val default: V) {

  /** The value of the key. */
  def apply(key: K): V = if (entries.contains(key)) entries(key) else default

  /** Gives the key this value. `map(key) = value` calls it. */
  @intrinsic("update") def update(key: K, value: V): Unit = ???

  /** A copy in which the key has this value. */
  def updated(key: K, value: V): MutableMap[K, V] = MutableMap(entries.updated(key, value), default)

  /** A copy, with the same values. */
  def duplicate(): MutableMap[K, V] = MutableMap(entries, default)
}

object MutableMap {

  /** The map in which every key has the value that `default` gives. */
  def withDefaultValue[K, V](default: () => V): MutableMap[K, V] = MutableMap(Map[K, V](), default())
}
