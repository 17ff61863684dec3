"""The names that need no definition, and those that are known to be outside the language."""

from __future__ import annotations

from consequent.ir import sorts

TYPES = {
    "BigInt": sorts.BIG_INT,
    "Boolean": sorts.BOOLEAN,
    "Byte": sorts.BYTE,
    "Char": sorts.CHAR,
    "Int": sorts.INT,
    "Long": sorts.LONG,
    "Short": sorts.SHORT,
    "String": sorts.STRING,
    "Unit": sorts.UNIT,
}

# With what an editor shows for them.
FORMS = {
    "require": ("require(condition: Boolean): Unit", "A precondition, or a class invariant."),
    "assert": ("assert(condition: Boolean): Unit", "Proved, then known to the end of the block."),
    "check": ("check(condition: Boolean): Unit", "Proved, then known after the block too."),
    "decreases": ("decreases(measure: BigInt*): Unit", "What shrinks at every recursive call."),
    "unfold": ("unfold[T](call: T): Unit", "Shows the body of an `@opaque` function at a call."),
    "inline": ("inline[T](call: T): T", "The value of a call, with its body shown."),
    "partialEval": ("partialEval[T](value: T): T", "The same value."),
    "specialize": ("specialize[T](call: T): T", "The same value."),
    "ghost": ("ghost[T](code: T): Unit", "Code that is there only for the proof."),
    "because": ("because(proof: Boolean): Boolean", "`p because q` is `q && p`."),
    "forall": ("forall[T](condition: T => Boolean): Boolean", "Holds for every value."),
    "choose": ("choose[T](condition: T => Boolean): T", "Some value that fits; one must exist."),
    "error": ("error[T](reason: String): T", "A place that no run may reach."),
    "???": ("??? : T", "A value that is left open."),
    "BigInt": ("BigInt(value: Int): BigInt", "An integer without bounds."),
}  # fmt: skip

# Forms that are written after a value.
SUFFIX_FORMS = {
    "ensuring": ("ensuring(condition: T => Boolean): T", "A postcondition."),
    "holds": ("holds: Boolean", "A lemma: this is true for all arguments."),
    "because": FORMS["because"],
    "passes": ("passes(examples: A => B): Boolean", "`(in, out)` agrees with the cases given."),
    "isInstanceOf": ("isInstanceOf[T]: Boolean", "Whether the value is one of the cases of `T`."),
    "asInstanceOf": ("asInstanceOf[T]: T", "The same value; it must be one of the cases of `T`."),
}

TERMS = frozenset(FORMS) | {"Int", "Long", "Short", "Byte", "Char"}

OPEN_PACKAGES = ("stainless.lang", "stainless.collection")  # imported everywhere
PACKAGES = {"consequent", "stainless"} | {
    f"stainless.{name}"
    for name in ("lang", "lang.StaticChecks", "collection", "annotation", "proof", "equations")
}
ROOT_ALIASES = {"leon": "stainless", "_root_": ""}
SCALA_PREFIXES = ("scala", "scala.Predef", "scala.math", "java.lang")
HARMLESS_IMPORTS = ("scala.language", "scala.annotation", "stainless.annotation", "scala.Predef")


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


FOREIGN_NAMES = _words("""
    scala java math sys collection util annotation language Predef Console System Math Integer
    Any AnyRef AnyVal Nothing Null Object Double Float Real Rational BigDecimal Array Seq Vector
    Range Iterable Iterator Stream LazyList StringBuilder Ordering Ordered Numeric PartialFunction
    Exception Throwable RuntimeException IllegalArgumentException Try Success Failure Character
    Cell MutableMap CMap IArray ListMap ListSet Heap AnyHeapRef Nat StrOps BitVectors Conversion
    println print printf assume identity implicitly summon locally classOf old snapshot freshCopy
    swap reads modifies objectId indexedAt wrapping tupleToString
    any2RelReasoning any2EqProof ~> Tuple1 Tuple Product Equals Symbol compiletime
""")

UNIVERSAL_MEMBERS = _words("""
    toString hashCode getClass eq ne synchronized ordinal productArity productElement
""")

FOREIGN_MEMBERS = _words("""
    toDouble toFloat toScala mkString toArray toSeq toVector iterator foreach to until pow gcd
    throwing invariant values valueOf fromOrdinal fromScala tupled curried pre toListMap
    bitLength testBit compare compareTo isDigit isLetter neverHolds ^^ sum product
    sorted sortBy sortWith zipWithIndex reduce reduceLeft reduceRight collect distinct min max
""")

ANNOTATIONS = _words("""
    axiom fact solve induct opaque extern library ignore invariant intrinsic
    ghost pure inline inlineOnce inlineInvariant tailrec main unchecked mutable keep partialEval
    traceInduct deprecated nowarn targetName infix specialized export internal erasable
""")
FOREIGN_ANNOTATIONS = _words("law wrapping dropVCs anyHeapRef refEq")
