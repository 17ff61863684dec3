package stainless.lang

import stainless.annotation._
import stainless.collection._

/** A finite map from keys to values. */
@intrinsic("Map")
sealed abstract class Map[A, B] {

  /** The value of `k`, which must be a key. */
  @intrinsic("LOOKUP") def apply(k: A): B = ???

  /** Whether `a` is a key. */
  @intrinsic("CONTAINS") def contains(a: A): Boolean = ???

  /** Whether `a` is a key. */
  @intrinsic("CONTAINS") def isDefinedAt(a: A): Boolean = ???

  /** Whether there are no keys. */
  @intrinsic("IS_EMPTY") def isEmpty: Boolean = ???

  /** The set of the keys. */
  @intrinsic("KEYS") def keySet: Set[A] = ???

  /** The entries of both maps. Where they share a key, `b` wins. */
  @intrinsic("UNION") def ++(b: Map[A, B]): Map[A, B] = ???

  /** This map without the keys in `b`. */
  @intrinsic("DIFFERENCE") def --(b: Set[A]): Map[A, B] = ???

  /** Whether there is a key. */
  def nonEmpty: Boolean = !isEmpty

  /** The value of `k`, if it is a key. */
  def get(k: A): Option[B] = if (contains(k)) Some(apply(k)) else None[B]()

  /** The value of `k` if it is a key, or else `default`. */
  def getOrElse(k: A, default: B): B = if (contains(k)) apply(k) else default

  /** This map with the value `v` for `k`. */
  def updated(k: A, v: B): Map[A, B] = this ++ Map(k -> v)

  /** This map with the entry `kv`. */
  def +(kv: (A, B)): Map[A, B] = updated(kv._1, kv._2)

  /** This map with the value `v` for `k`. */
  def +(k: A, v: B): Map[A, B] = updated(k, v)

  /** This map without the key `k`. */
  def removed(k: A): Map[A, B] = this -- Set(k)

  /** This map without the key `k`. */
  def -(k: A): Map[A, B] = removed(k)

  /** Each key once, in an order that is left open. */
  def keys: List[A] = keySet.toList

  /** The value of each of `keys`. */
  def values: List[B] = valuesOf(keys)

  /** The entry of each of `keys`. */
  def toList: List[(A, B)] = entriesOf(keys)

  /** A lemma: `keys` holds the keys. */
  def keysPost(a: A): Unit = {
    ()
  }.ensuring(_ => keys.contains(a) == contains(a))

  /** A lemma: `values` holds the value of every key. */
  def valuesPost1(a: A): Unit = {
    if (contains(a)) entryIsListed(keys, a)
  }.ensuring(_ => !contains(a) || values.contains(apply(a)))

  /** A key whose value is `b`, which must be in `values`. */
  def valuesPost2(b: B): A = {
    require(values.contains(b))
    keyOf(keys, b)
  }.ensuring(a => contains(a) && apply(a) == b)

  /** A lemma: `toList` holds the entry of every key. */
  def toListPost(a: A): Unit = {
    if (contains(a)) entryIsListed(keys, a)
  }.ensuring(_ => !contains(a) || toList.contains((a, apply(a))))

  private def valuesOf(ks: List[A]): List[B] = {
    require(ks.content.subsetOf(keySet))
    if (ks.isEmpty) Nil[B]() else apply(ks.head) :: valuesOf(ks.tail)
  }.ensuring(res => res.size == ks.size)

  private def entriesOf(ks: List[A]): List[(A, B)] = {
    require(ks.content.subsetOf(keySet))
    if (ks.isEmpty) Nil[(A, B)]() else (ks.head, apply(ks.head)) :: entriesOf(ks.tail)
  }.ensuring(res => res.size == ks.size)

  private def entryIsListed(ks: List[A], a: A): Unit = {
    require(ks.content.subsetOf(keySet) && ks.contains(a))
    if (ks.head != a) entryIsListed(ks.tail, a)
  }.ensuring(_ => valuesOf(ks).contains(apply(a)) && entriesOf(ks).contains((a, apply(a))))

  private def keyOf(ks: List[A], b: B): A = {
    require(ks.content.subsetOf(keySet) && valuesOf(ks).contains(b))
    if (apply(ks.head) == b) ks.head else keyOf(ks.tail, b)
  }.ensuring(a => contains(a) && apply(a) == b)
}

object Map {

  /** The empty map. */
  def empty[A, B]: Map[A, B] = Map[A, B]()

  /** The map with these entries. Of those with one key, the last wins. */
  def fromList[K, V](l: List[(K, V)]): Map[K, V] =
    if (l.isEmpty) Map[K, V]() else Map(l.head._1 -> l.head._2) ++ fromList(l.tail)
}
