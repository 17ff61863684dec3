package stainless.collection

import stainless.lang._

/** A map that is a list of entries with different keys. A new key goes in front. */
case class ListMap[K, B](toList: List[(K, B)]) {
  require(TupleListOpsGenK.invariantList(toList))

  /** Whether there are no entries. */
  def isEmpty: Boolean = toList.isEmpty

  /** Whether both have the same entries, in any order. */
  def eq(other: ListMap[K, B]): Boolean = toList.content == other.toList.content

  /** The first entry. There must be one. */
  def head: (K, B) = {
    require(!isEmpty)
    toList.head
  }

  /** All but the first entry. There must be one. */
  def tail: ListMap[K, B] = {
    require(!isEmpty)
    ListMap(toList.tail)
  }

  /** The number of entries, which must be less than `Int.MaxValue`. */
  def size: Int = {
    require(toList.size < Int.MaxValue)
    toList.isize
  }

  /** Whether `key` has an entry. */
  def contains(key: K): Boolean = {
    TupleListOpsGenK.containsKey(toList, key)
  }.ensuring(res => res == get(key).isDefined)

  /** The value of `key`, if it has an entry. */
  def get(key: K): Option[B] = TupleListOpsGenK.getValueByKey(toList, key)

  /** The value of `key`, which must have an entry. */
  def apply(key: K): B = {
    require(contains(key))
    get(key).get
  }

  /** The keys, in the order of the entries. */
  def keys(): List[K] = {
    TupleListOpsGenK.keysAreContained(toList, TupleListOpsGenK.getKeysList(toList))
    TupleListOpsGenK.keysAreFirsts(toList)
    TupleListOpsGenK.getKeysList(toList)
  }.ensuring { res =>
    ListOps.noDuplicate(res) && res == toList.map(_._1) &&
    res.forall(k => TupleListOpsGenK.containsKey(toList, k))
  }

  /** The keys that have this value. */
  def keysOf(value: B): List[K] = TupleListOpsGenK.getKeysOf(toList, value)

  /** This map with the entry `keyValue`, in the place of any other with its key. */
  def +(keyValue: (K, B)): ListMap[K, B] =
    ListMap(TupleListOpsGenK.insertNoDuplicatedKeys(toList, keyValue._1, keyValue._2))

  /** This map with the entries, added from first to last. */
  def ++(keyValues: List[(K, B)]): ListMap[K, B] = {
    decreases(keyValues.size)
    if (keyValues.isEmpty) this else (this + keyValues.head) ++ keyValues.tail
  }

  /** This map without the key. */
  def -(key: K): ListMap[K, B] = ListMap(TupleListOpsGenK.removePresrvNoDuplicatedKeys(toList, key))

  /** This map without the keys. */
  def --(keys: List[K]): ListMap[K, B] = {
    decreases(keys.size)
    if (keys.isEmpty) this else (this - keys.head) -- keys.tail
  }

  /** Whether every entry satisfies `p`. */
  def forall(p: ((K, B)) => Boolean): Boolean = toList.forall(p)
}

object ListMap {

  /** The map without entries. */
  def empty[A, B]: ListMap[A, B] = ListMap(Nil[(A, B)]())

  /** The map with these entries. Of those with one key, the last wins. */
  def fromList[K, V](l: List[(K, V)]): ListMap[K, V] = empty[K, V] ++ l

  implicit class ToListMapOps[K, V](l: List[(K, V)]) {

    /** The map with these entries. Of those with one key, the last wins. */
    def toListMap: ListMap[K, V] = fromList(l)
  }
}
