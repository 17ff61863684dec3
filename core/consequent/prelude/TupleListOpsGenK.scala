package stainless.collection

import stainless.lang._

/** The lists of entries that a `ListMap` is made of, and lemmas about them. */
object TupleListOpsGenK {

  /** The keys, in order. */
  def getKeysList[K, B](l: List[(K, B)]): List[K] = {
    if (l.isEmpty) Nil[K]() else l.head._1 :: getKeysList(l.tail)
  }.ensuring(res => res.size == l.size)

  /** Whether `key` has an entry. */
  def containsKey[K, B](l: List[(K, B)], key: K): Boolean = getKeysList(l).contains(key)

  /** Whether no key has two entries. */
  def noDuplicatedKeys[K, B](l: List[(K, B)]): Boolean =
    l.isEmpty || (!containsKey(l.tail, l.head._1) && noDuplicatedKeys(l.tail))

  /** Whether no key has two entries. */
  def invariantList[K, B](l: List[(K, B)]): Boolean = noDuplicatedKeys(l)

  /** The number of entries, or `Int.MaxValue` if that is less. */
  def intSize[K, B](l: List[(K, B)]): Int = l.isize

  /** The value of the first entry for `key`, if there is one. */
  def getValueByKey[K, B](l: List[(K, B)], key: K): Option[B] = {
    if (l.isEmpty) None[B]()
    else if (l.head._1 == key) Some(l.head._2)
    else getValueByKey(l.tail, key)
  }.ensuring { res =>
    res.isDefined == containsKey(l, key) && (res.isEmpty || l.contains((key, res.get)))
  }

  /** The entries that have this value. */
  def filterByValue[K, B](l: List[(K, B)], value: B): List[(K, B)] = l.filter(_._2 == value)

  /** The keys of the entries that have this value. */
  def getKeysOf[K, B](l: List[(K, B)], value: B): List[K] = getKeysList(filterByValue(l, value))

  /** The entries with this one: in the place of the one for its key, or else in front. */
  def insertNoDuplicatedKeys[K, B](l: List[(K, B)], newKey: K, newValue: B): List[(K, B)] = {
    require(invariantList(l))
    if (!containsKey(l, newKey)) (newKey, newValue) :: l
    else if (l.head._1 == newKey) (newKey, newValue) :: l.tail
    else l.head :: insertNoDuplicatedKeys(l.tail, newKey, newValue)
  }.ensuring { res =>
    getKeysList(res) == (if (containsKey(l, newKey)) getKeysList(l) else newKey :: getKeysList(l)) &&
    invariantList(res) && getValueByKey(res, newKey) == Some(newValue)
  }

  /** The entries without the one for `key`. */
  def removePresrvNoDuplicatedKeys[K, B](l: List[(K, B)], key: K): List[(K, B)] = {
    require(invariantList(l))
    if (!containsKey(l, key)) l
    else if (l.head._1 == key) l.tail
    else l.head :: removePresrvNoDuplicatedKeys(l.tail, key)
  }.ensuring { res =>
    getKeysList(res).content == getKeysList(l).content - key && invariantList(res) &&
    res.content.subsetOf(l.content)
  }

  /** The keys are the first parts of the entries, and differ. */
  def keysAreFirsts[K, B](l: List[(K, B)]): Unit = {
    require(invariantList(l))
    if (l.nonEmpty) keysAreFirsts(l.tail)
  }.ensuring(_ => getKeysList(l) == l.map(_._1) && ListOps.noDuplicate(getKeysList(l)))

  /** Each of some keys has an entry. */
  def keysAreContained[K, B](l: List[(K, B)], ks: List[K]): Unit = {
    require(ks.content.subsetOf(getKeysList(l).content))
    if (ks.nonEmpty) keysAreContained(l, ks.tail)
  }.ensuring(_ => ks.forall(k => containsKey(l, k)))

  /** The key of an entry has an entry. */
  def lemmaContainsTupleThenContainsKey[K, B](l: List[(K, B)], key: K, value: B): Unit = {
    require(l.contains((key, value)))
    if (l.head._1 != key) lemmaContainsTupleThenContainsKey(l.tail, key, value)
  }.ensuring(_ => containsKey(l, key))

  /** A key without an entry is in no entry. */
  def lemmaNotContainsKeyThenNotContainsTuple[K, B](l: List[(K, B)], key: K, value: B): Unit = {
    require(!containsKey(l, key))
    if (l.contains((key, value))) lemmaContainsTupleThenContainsKey(l, key, value)
  }.ensuring(_ => !l.contains((key, value)))

  /** An entry gives the value of its key. */
  def lemmaContainsTupThenGetReturnValue[K, B](l: List[(K, B)], key: K, value: B): Unit = {
    require(invariantList(l) && l.contains((key, value)))
    if (l.head._1 != key) lemmaContainsTupThenGetReturnValue(l.tail, key, value)
    else lemmaNotContainsKeyThenNotContainsTuple(l.tail, key, value)
  }.ensuring(_ => getValueByKey(l, key) == Some(value))

  /** A key has only one value. */
  def lemmaContainsTwoDifferentTuplesSameKeyImpossible[K, B](
      l: List[(K, B)], key: K, v1: B, v2: B
  ): Unit = {
    require(invariantList(l) && l.contains((key, v1)) && l.contains((key, v2)))
    lemmaContainsTupThenGetReturnValue(l, key, v1)
    lemmaContainsTupThenGetReturnValue(l, key, v2)
  }.ensuring(_ => v1 == v2)

  /** The value of a key comes from an entry. */
  def lemmaGetValueByKeyImpliesContainsTuple[K, B](l: List[(K, B)], key: K, v: B): Unit = {
    require(getValueByKey(l, key) == Some(v))
    ()
  }.ensuring(_ => l.contains((key, v)))

  /** A key with an entry has a value. */
  def lemmaContainsKeyImpliesGetValueByKeyDefined[K, B](l: List[(K, B)], key: K): Unit = {
    require(containsKey(l, key))
    ()
  }.ensuring(_ => getValueByKey(l, key).isDefined)

  /** A key with a value has an entry. */
  def lemmaGetValueByKeyIsDefinedImpliesContainsKey[K, B](l: List[(K, B)], key: K): Unit = {
    require(getValueByKey(l, key).isDefined)
    ()
  }.ensuring(_ => containsKey(l, key))

  /** A key with an entry is listed. */
  def lemmaInListThenGetKeysListContains[K, B](l: List[(K, B)], key: K): Unit = {
    require(containsKey(l, key))
    ()
  }.ensuring(_ => getKeysList(l).contains(key))

  /** A listed key has an entry. */
  def lemmaInGetKeysListThenContainsKey[K, B](l: List[(K, B)], key: K): Unit = {
    require(getKeysList(l).contains(key))
    ()
  }.ensuring(_ => containsKey(l, key))

  /** Fewer entries have fewer keys. */
  def lemmaSubsetThenKeysSubset[K, B](l1: List[(K, B)], l2: List[(K, B)]): Unit = {
    require(l1.content.subsetOf(l2.content))
    if (l1.nonEmpty) {
      lemmaContainsTupleThenContainsKey(l2, l1.head._1, l1.head._2)
      lemmaSubsetThenKeysSubset(l1.tail, l2)
    }
  }.ensuring(_ => getKeysList(l1).content.subsetOf(getKeysList(l2).content))

  /** Maps with the same entries have the same keys. */
  def lemmaEqMapSameKeysSet[K, B](lm1: ListMap[K, B], lm2: ListMap[K, B]): Unit = {
    require(lm1.eq(lm2))
    lemmaSubsetThenKeysSubset(lm1.toList, lm2.toList)
    lemmaSubsetThenKeysSubset(lm2.toList, lm1.toList)
  }.ensuring(_ => lm1.keys().content == lm2.keys().content)

  /** What holds of all entries holds of fewer. */
  def lemmaForallSubset[K, B](l1: List[(K, B)], l2: List[(K, B)], p: ((K, B)) => Boolean): Unit = {
    require(l2.forall(p) && l1.content.subsetOf(l2.content))
    if (l1.nonEmpty) {
      ListSpecs.forallContained(l2, p, l1.head)
      lemmaForallSubset(l1.tail, l2, p)
    }
  }.ensuring(_ => l1.forall(p))

  /** Removing takes out one key. */
  def lemmaRemoveFromListThenKeysSetRemove[K, B](l: List[(K, B)], key: K): Unit = {
    require(invariantList(l))
    ()
  }.ensuring { _ =>
    getKeysList(l).content - key == getKeysList(removePresrvNoDuplicatedKeys(l, key)).content
  }

  /** Removing takes out the entry for the key. */
  def removeContent[K, B](l: List[(K, B)], key: K): Unit = {
    require(invariantList(l) && containsKey(l, key))
    if (l.head._1 != key) removeContent(l.tail, key)
    else lemmaNotContainsKeyThenNotContainsTuple(l.tail, key, l.head._2)
  }.ensuring { _ =>
    removePresrvNoDuplicatedKeys(l, key).content == l.content - ((key, getValueByKey(l, key).get))
  }

  /** Inserting swaps the entry for the key. */
  def insertContent[K, B](l: List[(K, B)], key: K, value: B): Unit = {
    require(invariantList(l))
    if (containsKey(l, key) && l.head._1 != key) insertContent(l.tail, key, value)
  }.ensuring { _ =>
    insertNoDuplicatedKeys(l, key, value).content ==
      removePresrvNoDuplicatedKeys(l, key).content + ((key, value))
  }

  /** Inserting keeps what holds of all entries, if it holds of the new one. */
  def lemmaInsertNoDuplicatedKeysPreservesForall[K, B](
      l: List[(K, B)], key: K, value: B, p: ((K, B)) => Boolean
  ): Unit = {
    require(invariantList(l) && l.forall(p) && p((key, value)))
    if (containsKey(l, key) && l.head._1 != key)
      lemmaInsertNoDuplicatedKeysPreservesForall(l.tail, key, value, p)
  }.ensuring(_ => insertNoDuplicatedKeys(l, key, value).forall(p))

  /** Inserting leaves the other keys alone. */
  def lemmaInsertNoDuplicatedKeysDoesNotModifyOtherKeyValues[K, B](
      l: List[(K, B)], newKey: K, newValue: B, otherKey: K
  ): Unit = {
    require(invariantList(l) && newKey != otherKey)
    if (containsKey(l, newKey) && l.head._1 != newKey)
      lemmaInsertNoDuplicatedKeysDoesNotModifyOtherKeyValues(l.tail, newKey, newValue, otherKey)
  }.ensuring { _ =>
    getValueByKey(insertNoDuplicatedKeys(l, newKey, newValue), otherKey) ==
      getValueByKey(l, otherKey)
  }

  /** A new key makes the list one longer. */
  def lemmaAddNewKeyIncrementSize[K, B](l: List[(K, B)], key: K, value: B): Unit = {
    require(invariantList(l) && !containsKey(l, key))
    ()
  }.ensuring(_ => insertNoDuplicatedKeys(l, key, value).length == l.length + 1)

  /** A key that is there leaves the length alone. */
  def lemmaAddExistingKeyPreservesSize[K, B](l: List[(K, B)], key: K, value: B): Unit = {
    require(invariantList(l) && containsKey(l, key))
    ()
  }.ensuring(_ => insertNoDuplicatedKeys(l, key, value).length == l.length)

  /** Of two insertions for one key, the second counts. */
  def lemmaInsertNoDuplicatedKeysErasesIfSameKey[K, B](
      l: List[(K, B)], key1: K, v1: B, v2: B
  ): Unit = {
    require(invariantList(l))
    if (containsKey(l, key1) && l.head._1 != key1)
      lemmaInsertNoDuplicatedKeysErasesIfSameKey(l.tail, key1, v1, v2)
  }.ensuring { _ =>
    insertNoDuplicatedKeys(insertNoDuplicatedKeys(l, key1, v1), key1, v2) ==
      insertNoDuplicatedKeys(l, key1, v2)
  }

  /** Removals can be swapped. */
  def lemmaRemovePresrvNoDuplicatedKeysCommutative[K, B](
      l: List[(K, B)], key1: K, key2: K
  ): Unit = {
    require(invariantList(l))
    if (l.nonEmpty) lemmaRemovePresrvNoDuplicatedKeysCommutative(l.tail, key1, key2)
  }.ensuring { _ =>
    removePresrvNoDuplicatedKeys(removePresrvNoDuplicatedKeys(l, key1), key2) ==
      removePresrvNoDuplicatedKeys(removePresrvNoDuplicatedKeys(l, key2), key1)
  }

  /** An insertion can be swapped with the removal of another key. */
  def lemmaInsertAndRemovePresrvNoDuplicatedKeysCommutative[K, B](
      l: List[(K, B)], key1: K, v1: B, key2: K
  ): Unit = {
    require(invariantList(l) && key1 != key2)
    if (containsKey(l, key1) && l.head._1 != key1)
      lemmaInsertAndRemovePresrvNoDuplicatedKeysCommutative(l.tail, key1, v1, key2)
  }.ensuring { _ =>
    insertNoDuplicatedKeys(removePresrvNoDuplicatedKeys(l, key2), key1, v1) ==
      removePresrvNoDuplicatedKeys(insertNoDuplicatedKeys(l, key1, v1), key2)
  }
}
