package stainless.collection

import stainless.collection.TupleListOpsGenK._
import stainless.lang._

/** Lemmas about `ListMap`. */
object ListMapLemmas {

  /** Adding keeps what holds of all entries, if it holds of the new one. */
  def addValidProp[K, B](lm: ListMap[K, B], p: ((K, B)) => Boolean, a: K, b: B): Unit = {
    require(lm.forall(p) && p((a, b)))
    lemmaInsertNoDuplicatedKeysPreservesForall(lm.toList, a, b, p)
  }.ensuring(_ => (lm + (a, b)).forall(p))

  /** The same as `addValidProp`. */
  def lemmaUpdatePreservesForallPairs[K, B](
      map: ListMap[K, B], k: K, v: B, p: ((K, B)) => Boolean
  ): Unit = {
    require(map.forall(p) && p((k, v)))
    addValidProp(map, p, k, v)
  }.ensuring(_ => (map + (k, v)).forall(p))

  /** Removing keeps what holds of all entries. */
  def removeValidProp[K, B](lm: ListMap[K, B], p: ((K, B)) => Boolean, a: K): Unit = {
    require(lm.forall(p))
    lemmaForallSubset((lm - a).toList, lm.toList, p)
  }.ensuring(_ => (lm - a).forall(p))

  /** The same as `removeValidProp`. */
  def lemmaRemovePreservesForallPairs[K, B](
      map: ListMap[K, B], k: K, p: ((K, B)) => Boolean
  ): Unit = {
    require(map.forall(p))
    removeValidProp(map, p, k)
  }.ensuring(_ => (map - k).forall(p))

  /** `addValidProp`, for several entries. */
  def insertAllValidProp[K, B](
      lm: ListMap[K, B], kvs: List[(K, B)], p: ((K, B)) => Boolean
  ): Unit = {
    require(lm.forall(p) && kvs.forall(p))
    decreases(kvs.size)
    if (kvs.nonEmpty) {
      addValidProp(lm, p, kvs.head._1, kvs.head._2)
      insertAllValidProp(lm + kvs.head, kvs.tail, p)
    }
  }.ensuring(_ => (lm ++ kvs).forall(p))

  /** `removeValidProp`, for several keys. */
  def removeAllValidProp[K, B](lm: ListMap[K, B], l: List[K], p: ((K, B)) => Boolean): Unit = {
    require(lm.forall(p))
    decreases(l.size)
    if (l.nonEmpty) {
      removeValidProp(lm, p, l.head)
      removeAllValidProp(lm - l.head, l.tail, p)
    }
  }.ensuring(_ => (lm -- l).forall(p))

  /** What holds of all entries holds of a key with its value. */
  def applyForall[K, B](lm: ListMap[K, B], p: ((K, B)) => Boolean, k: K): Unit = {
    require(lm.forall(p) && lm.contains(k))
    ListSpecs.forallContained(lm.toList, p, (k, lm(k)))
  }.ensuring(_ => p((k, lm(k))))

  /** The same as `applyForall`. */
  def lemmaForallPairsThenForLookup[K, B](
      map: ListMap[K, B], k: K, p: ((K, B)) => Boolean
  ): Unit = {
    require(map.forall(p) && map.contains(k))
    applyForall(map, p, k)
  }.ensuring(_ => p((k, map(k))))

  /** `applyForall`, for a key that may have no entry. */
  def getForall[K, B](lm: ListMap[K, B], p: ((K, B)) => Boolean, k: K): Unit = {
    require(lm.forall(p))
    if (lm.contains(k)) applyForall(lm, p, k)
  }.ensuring(_ => lm.get(k).forall(v => p((k, v))))

  /** Removing a key without an entry changes nothing. */
  def removeNotPresentStillSame[K, B](lm: ListMap[K, B], a: K): Unit = {
    require(!lm.contains(a))
    ()
  }.ensuring(_ => lm - a == lm)

  /** Of two entries for one key, the second counts. */
  def addSameAsAddTwiceSameKeyDiffValues[K, B](lm: ListMap[K, B], a: K, b1: B, b2: B): Unit = {
    lemmaInsertNoDuplicatedKeysErasesIfSameKey(lm.toList, a, b1, b2)
  }.ensuring(_ => lm + (a, b2) == lm + (a, b1) + (a, b2))

  /** Adding can be swapped with removing another key. */
  def addRemoveCommutativeForDiffKeys[K, B](lm: ListMap[K, B], a1: K, b1: B, a2: K): Unit = {
    require(a1 != a2)
    lemmaInsertAndRemovePresrvNoDuplicatedKeysCommutative(lm.toList, a1, b1, a2)
  }.ensuring(_ => lm + (a1, b1) - a2 == lm - a2 + (a1, b1))

  /** Removing undoes the adding of a new key. */
  def addThenRemoveForNewKeyIsSame[K, B](lm: ListMap[K, B], a1: K, b1: B): Unit = {
    require(!lm.contains(a1))
    ()
  }.ensuring(_ => lm + (a1, b1) - a1 == lm)

  /** Removing a key before adding it changes only the order. */
  def removeThenAddForSameKeyIsSameAsAdd[K, B](lm: ListMap[K, B], a1: K, b1: B): Unit = {
    insertContent(lm.toList, a1, b1)
  }.ensuring(_ => (lm - a1 + (a1, b1)).eq(lm + (a1, b1)))

  /** Removals can be swapped. */
  def removeCommutative[K, B](lm: ListMap[K, B], a1: K, a2: K): Unit = {
    lemmaRemovePresrvNoDuplicatedKeysCommutative(lm.toList, a1, a2)
  }.ensuring(_ => lm - a1 - a2 == lm - a2 - a1)

  /** Swapping the entries for two keys changes only the order. */
  def addCommutativeForDiffKeys[K, B](lm: ListMap[K, B], a1: K, b1: B, a2: K, b2: B): Unit = {
    require(a1 != a2)
    addBoth(lm, a1, b1, a2, b2)
    addBoth(lm, a2, b2, a1, b1)
    removeCommutative(lm, a1, a2)
  }.ensuring(_ => (lm + (a1, b1) + (a2, b2)).eq(lm + (a2, b2) + (a1, b1)))

  /** The entries after two different keys are added. */
  private def addBoth[K, B](lm: ListMap[K, B], a1: K, b1: B, a2: K, b2: B): Unit = {
    require(a1 != a2)
    insertContent((lm + (a1, b1)).toList, a2, b2)
    addRemoveCommutativeForDiffKeys(lm, a1, b1, a2)
    insertContent((lm - a2).toList, a1, b1)
  }.ensuring { _ =>
    (lm + (a1, b1) + (a2, b2)).toList.content ==
      (lm - a2 - a1).toList.content ++ Set((a1, b1), (a2, b2))
  }

  /** Adding leaves the value of another key alone. */
  def addApplyDifferent[K, B](lm: ListMap[K, B], a: K, b: B, a0: K): Unit = {
    require(lm.contains(a0) && a0 != a)
    lemmaInsertNoDuplicatedKeysDoesNotModifyOtherKeyValues(lm.toList, a, b, a0)
  }.ensuring(_ => (lm + (a, b)).apply(a0) == lm(a0))

  /** Adding loses no key. */
  def addStillContains[K, B](lm: ListMap[K, B], a: K, b: B, a0: K): Unit = {
    require(lm.contains(a0))
    ()
  }.ensuring(_ => (lm + (a, b)).contains(a0))

  /** Adding brings in no other key. */
  def addStillNotContains[K, B](lm: ListMap[K, B], a: K, b: B, a0: K): Unit = {
    require(!lm.contains(a0) && a != a0)
    ()
  }.ensuring(_ => !(lm + (a, b)).contains(a0))

  /** An entry gives the value of its key. */
  def uniqueImage[K, B](lm: ListMap[K, B], a: K, b: B): Unit = {
    require(lm.toList.contains((a, b)))
    lemmaContainsTupThenGetReturnValue(lm.toList, a, b)
  }.ensuring(_ => lm.get(a) == Some(b))

  /** The value of a key comes from an entry. */
  def lemmaGetValueImpliesTupleContained[K, B](lm: ListMap[K, B], a: K, b: B): Unit = {
    require(lm.get(a) == Some(b))
    ()
  }.ensuring(_ => lm.toList.contains((a, b)))

  /** That each entry has its key in the map is a statement about sets of keys. */
  private def keysWithin[K, B](lm: ListMap[K, B], l: List[(K, B)]): Unit = {
    if (l.nonEmpty) keysWithin(lm, l.tail)
  }.ensuring { _ =>
    l.forall(p => lm.contains(p._1)) ==
      getKeysList(l).content.subsetOf(getKeysList(lm.toList).content)
  }

  /** The key of each entry has an entry. */
  def lemmaContainsAllItsOwnKeys[K, B](lm: ListMap[K, B]): Unit = {
    keysWithin(lm, lm.toList)
  }.ensuring(_ => lm.toList.forall(p => lm.contains(p._1)))

  /** Adding loses none of several keys. */
  def lemmaInsertPairStillContainsAll[K, B](
      lm: ListMap[K, B], l: List[(K, B)], k: K, v: B
  ): Unit = {
    require(l.forall(p => lm.contains(p._1)))
    if (l.nonEmpty) lemmaInsertPairStillContainsAll(lm, l.tail, k, v)
  }.ensuring(_ => l.forall(p => (lm + (k, v)).contains(p._1)))

  /** The same, with a name for the larger map. */
  def lemmaInsertPairStillContainsAllEq[K, B](
      lm: ListMap[K, B], lm2: ListMap[K, B], l: List[(K, B)], k: K, v: B
  ): Unit = {
    require(lm + (k, v) == lm2 && l.forall(p => lm.contains(p._1)))
    if (l.nonEmpty) lemmaInsertPairStillContainsAllEq(lm, lm2, l.tail, k, v)
  }.ensuring(_ => l.forall(p => (lm + (k, v)).contains(p._1)) && l.forall(p => lm2.contains(p._1)))

  /** A map that has all the keys after an entry is added has all those before. */
  def addForallContainsKeyThenBeforeAdding[K, B](
      lm: ListMap[K, B], other: ListMap[K, B], a: K, b: B
  ): Unit = {
    require((lm + (a, b)).toList.forall(p => other.contains(p._1)))
    keysWithin(other, (lm + (a, b)).toList)
    keysWithin(other, lm.toList)
  }.ensuring(_ => lm.toList.forall(p => other.contains(p._1)))

  /** The keys of some entries with one value have that value. */
  private def keysHaveValue[K, B](lm: ListMap[K, B], l: List[(K, B)], value: B): Unit = {
    require(l.content.subsetOf(lm.toList.content))
    if (l.nonEmpty) {
      uniqueImage(lm, l.head._1, l.head._2)
      keysHaveValue(lm, l.tail, value)
    }
  }.ensuring(_ => getKeysOf(l, value).forall((key: K) => lm.get(key) == Some(value)))

  /** The `keysOf` a value have it. */
  def keysOfSound[K, B](lm: ListMap[K, B], value: B): Unit = {
    keysHaveValue(lm, lm.toList, value)
  }.ensuring(_ => lm.keysOf(value).forall((key: K) => lm.get(key) == Some(value)))

  /** A new key adds one entry. */
  def addNotContainedContent[K, B](lm: ListMap[K, B], key: K, value: B): Unit = {
    require(!lm.contains(key))
    ()
  }.ensuring(_ => lm.toList.content + ((key, value)) == (lm + (key, value)).toList.content)

  /** Maps with the same entries give a key the same value. */
  def lemmaEquivalentGetSameValue[K, B](lm1: ListMap[K, B], lm2: ListMap[K, B], key: K): Unit = {
    require(lm1.eq(lm2))
    if (lm1.contains(key)) uniqueImage(lm2, key, lm1(key))
    else if (lm2.contains(key)) uniqueImage(lm1, key, lm2(key))
  }.ensuring(_ => lm1.get(key) == lm2.get(key))

  /** Maps with the same entries have the same keys. */
  def lemmaEquivalentThenSameContains[K, B](
      lm1: ListMap[K, B], lm2: ListMap[K, B], key: K
  ): Unit = {
    require(lm1.eq(lm2))
    lemmaEquivalentGetSameValue(lm1, lm2, key)
  }.ensuring(_ => lm1.contains(key) == lm2.contains(key))

  /** Maps with the same entries still have them after a key is removed. */
  def lemmaRemovePreservesEq[K, B](lm1: ListMap[K, B], lm2: ListMap[K, B], key: K): Unit = {
    require(lm1.eq(lm2))
    lemmaEquivalentGetSameValue(lm1, lm2, key)
    if (lm1.contains(key)) {
      removeContent(lm1.toList, key)
      removeContent(lm2.toList, key)
    }
  }.ensuring(_ => (lm1 - key).eq(lm2 - key))

  /** Maps with the same entries still have them after one is added. */
  def lemmaAddToEqMapsPreservesEq[K, B](
      lm1: ListMap[K, B], lm2: ListMap[K, B], key: K, value: B
  ): Unit = {
    require(lm1.eq(lm2))
    lemmaRemovePreservesEq(lm1, lm2, key)
    insertContent(lm1.toList, key, value)
    insertContent(lm2.toList, key, value)
  }.ensuring(_ => (lm1 + (key, value)).eq(lm2 + (key, value)))

  /** The same as `lemmaAddToEqMapsPreservesEq`. */
  def lemmaAddToEqMapsPreservesEqIfContainsKey[K, B](
      lm1: ListMap[K, B], lm2: ListMap[K, B], key: K, value: B
  ): Unit = {
    require(lm1.eq(lm2))
    lemmaAddToEqMapsPreservesEq(lm1, lm2, key, value)
  }.ensuring(_ => (lm1 + (key, value)).eq(lm2 + (key, value)))

  /** The same as `lemmaAddToEqMapsPreservesEq`. */
  def lemmaAddToEqMapsPreservesEqIfDoesNotContainKey[K, B](
      lm1: ListMap[K, B], lm2: ListMap[K, B], key: K, value: B
  ): Unit = {
    require(lm1.eq(lm2))
    lemmaAddToEqMapsPreservesEq(lm1, lm2, key, value)
  }.ensuring(_ => (lm1 + (key, value)).eq(lm2 + (key, value)))
}
