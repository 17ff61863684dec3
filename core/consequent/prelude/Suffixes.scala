package consequent

import stainless.annotation._
import stainless.collection._
import stainless.lang._

implicit class ListSuffixes[T](list: List[T]) {

  /** Whether this list is `that` after zero or more `tail`s. */
  @intrinsic("IS_SUFFIX") def isSuffixOf(that: List[T]): Boolean = ???

  /** The longest list that is a suffix of both. */
  @intrinsic("COMMON_SUFFIX") def commonSuffix(that: List[T]): List[T] = ???

  /** The set of the suffixes, from the empty list to this one. */
  @intrinsic("SUFFIXES") def suffixes: Set[List[T]] = ???
}

implicit class SetOfLists[T](lists: Set[List[T]]) {

  /** The first elements of those lists that have one. */
  @intrinsic("HEADS") def heads: Set[T] = ???
}
