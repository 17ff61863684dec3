package judge

/** A value as text that shows its type. `values.py` writes the interpreter's values the same way. */
object Show {
  def apply(value: Any): String = value match {
    case number: BigInt => s"BigInt($number)"
    case number: Int => s"Int($number)"
    case number: Long => s"Long($number)"
    case number: Short => s"Short($number)"
    case number: Byte => s"Byte($number)"
    case char: Char => s"Char(${char.toInt})"
    case text: String => applied("String", text.map(_.toInt.toString))
    case tuple: Tuple => applied("", fields(tuple))
    case items: Seq[?] => applied("Seq", items.map(apply))
    case _: PartialFunction[?, ?] => "<function>"
    case product: Product => data(product)
    case array: Array[?] => applied("Array", array.toSeq.map(apply))
    case _ if value != null && isFunction(value.getClass) => "<function>"
    case _ => String.valueOf(value)
  }

  private def data(value: Product): String = value.getClass.getName match {
    case "stainless.collection.Cons" | "stainless.collection.Nil" =>
      val cells = Iterator.iterate(value)(_.productElement(1).asInstanceOf[Product])
      applied("List", cells.takeWhile(_.productArity > 0).map(it => apply(it.productElement(0))).toSeq)
    case "stainless.lang.Set" | "stainless.lang.Map" | "stainless.lang.Bag" =>
      val entries = value.productElement(0).asInstanceOf[Iterable[?]]
      applied(value.productPrefix, entries.toSeq.map(apply).sorted)
    case _ => applied(value.productPrefix, fields(value))
  }

  private def fields(value: Product) = value.productIterator.map(apply).toSeq

  private def applied(name: String, parts: Seq[String]) = parts.mkString(s"$name(", ", ", ")")

  private def isFunction(it: Class[?]): Boolean =
    it.getName.startsWith("scala.Function") || it.getInterfaces.exists(isFunction)
}
