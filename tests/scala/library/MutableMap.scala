package stainless.lang

/** A key gets its default value when it is first read, so that a change to that value lasts. */
final class MutableMap[K, V](values: scala.collection.mutable.Map[K, V], default: () => V) {
  def apply(key: K): V = values.getOrElseUpdate(key, default())
  def update(key: K, value: V): Unit = values(key) = value
  def duplicate(): MutableMap[K, V] = new MutableMap(values.clone(), default)
  def updated(key: K, value: V): MutableMap[K, V] = {
    val copy = duplicate()
    copy(key) = value
    copy
  }
}

object MutableMap {
  def withDefaultValue[K, V](default: () => V): MutableMap[K, V] =
    new MutableMap(scala.collection.mutable.Map.empty, default)

  def apply[K, V](entries: Map[K, V], default: V): MutableMap[K, V] =
    new MutableMap(scala.collection.mutable.Map.from(entries.entries), () => default)
}
