package stainless.lang

import stainless.annotation._

/** A box with one value that can change. `swap(a, b)` exchanges the values of two of them. */
case class Cell[@mutable T](var v: T)
