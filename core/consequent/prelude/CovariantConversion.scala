package stainless.collection

import stainless.covcollection.{List => CovariantList}

/** The conversion to the `List` of `stainless.covcollection`. */
object CovariantConversion {

  implicit class ToCovariantList[A](l: List[A]) {

    /** The same elements. */
    def toCovariantList: CovariantList[A] =
      l.foldRight(CovariantList.empty[A])((x, rest) => x :: rest)
  }
}
