"""The names that need no definition, and those that are known to be outside the language."""

from __future__ import annotations

import re

from consequent.semantics import types

TYPES: dict[str, types.Type] = {
    "Any": types.ANY,
    "Nothing": types.NOTHING,
    "BigInt": types.BIG_INT,
    "Boolean": types.BOOLEAN,
    "Byte": types.BYTE,
    "Char": types.CHAR,
    "Int": types.INT,
    "Long": types.LONG,
    "Short": types.SHORT,
    "String": types.STRING,
    "Unit": types.UNIT,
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
    "summon": ("summon[T]: T", "The `given` of that type."),
    "implicitly": ("implicitly[T]: T", "The implicit value of that type."),
    "ghost": ("ghost[T](code: T): Unit", "Code that is there only for the proof."),
    "ghostExpr": ("ghostExpr[T](code: T): Unit", "Code that is there only for the proof."),
    "old": ("old[T](value: T): T", "In a postcondition: the value when the call began."),
    "snapshot": ("snapshot[T](value: T): T", "A deep copy, which later changes leave alone."),
    "freshCopy": ("freshCopy[T](value: T): T", "A deep copy, which shares nothing with the value."),
    "swap": ("swap[T](a: Array[T], i: Int, b: Array[T], j: Int): Unit", "Also of two `Cell`s."),
    "because": ("because(proof: Boolean): Boolean", "`p because q` is `q && p`."),
    "forall": ("forall[T](condition: T => Boolean): Boolean", "Holds for every value."),
    "choose": ("choose[T](condition: T => Boolean): T", "Some value that fits; one must exist."),
    "error": ("error[T](reason: String): T", "A place that no run may reach."),
    "print": ("print(value: Any): Unit", "Computes the value. The output is not modelled."),
    "println": ("println(value: Any): Unit", "Computes the value. The output is not modelled."),
    "???": ("??? : T", "A value that is left open."),
    "BigInt": ("BigInt(value: Int): BigInt", "An integer without bounds."),
}  # fmt: skip

# Forms that are written after a value.
SUFFIX_FORMS = {
    "ensuring": ("ensuring(condition: T => Boolean): T", "A postcondition."),
    "holds": ("holds: Boolean", "A lemma: this is true for all arguments."),
    "because": FORMS["because"],
    "invariant": ("invariant(condition: Boolean): Unit", "Holds before and after each iteration."),
    "noReturnInvariant": ("noReturnInvariant(condition: Boolean): Unit", "Not at a `return`."),
    "passes": ("passes(examples: A => B): Boolean", "`(in, out)` agrees with the cases given."),
    "isInstanceOf": ("isInstanceOf[T]: Boolean", "Whether the value is one of the cases of `T`."),
    "asInstanceOf": ("asInstanceOf[T]: T", "The same value; it must be one of the cases of `T`."),
}

TERMS = frozenset(FORMS) | {"Int", "Long", "Short", "Byte", "Char"}

ARRAY = "stainless.lang.Array"  # where the prelude keeps `scala.Array`
PREDEF = "consequent.predef"  # the library's package for members and classes of Scala's own
SEQ = f"{PREDEF}.Seq"
EXCEPTION = "stainless.lang.Exception"
STATIC_CHECKS = "stainless.lang.StaticChecks"
OPEN_PACKAGES = ("stainless.lang", "stainless.collection")  # imported everywhere
BIT_VECTORS = "stainless.math.BitVectors"  # an object there; its members are built in here
PACKAGES = {"consequent", "stainless", BIT_VECTORS} | {
    f"stainless.{name}"
    for name in ("lang", "lang.StaticChecks", "collection", "annotation", "proof", "equations")
}
ROOT_ALIASES = {"leon": "stainless", "_root_": ""}
SCALA_PREFIXES = ("scala", "scala.Predef", "scala.math", "java.lang")
HARMLESS_IMPORTS = ("scala.language", "scala.annotation", "stainless.annotation", "scala.Predef")


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


WIDEST_VECTOR = 256
BIT_VECTOR_FORMS = _words("min max fromByte fromShort fromInt fromLong")

# Scala's own classes and functions that the library defines in `PREDEF`, by their full names.
PREDEF_NAMES = frozenset(
    f"{holder}.{name}"
    for holder in ("math", "scala.math", "Math", "java.lang.Math")
    for name in ("abs", "min", "max", "floorDiv", "floorMod")
) | _words("""
    scala.Seq scala.collection.Seq scala.collection.immutable.Seq scala.PartialFunction
    scala.Vector scala.collection.immutable.Vector scala.reflect.ClassTag
""")


def type_named(name: str) -> types.Type | None:
    """The built-in type or the bit vector of that name, if there is one."""
    found = re.fullmatch(r"(U?)Int([1-9][0-9]{0,2})", name)
    if found and int(found[2]) <= WIDEST_VECTOR:
        return types.bit_vector(int(found[2]), not found[1])
    return TYPES.get(name)


# A class may extend one of these. It is then read as if it had no such parent.
EXCEPTIONS = _words("""
    Throwable Exception Error RuntimeException AssertionError NotImplementedError MatchError
    IllegalArgumentException IllegalStateException ArithmeticException NoSuchElementException
    UnsupportedOperationException IndexOutOfBoundsException ArrayIndexOutOfBoundsException
    NumberFormatException NullPointerException
""")

FOREIGN_NAMES = EXCEPTIONS | _words("""
    scala java math sys collection util annotation language Predef Console System Math Integer
    AnyRef AnyVal Null Object Double Float Real BigDecimal Seq Vector
    Range Iterable Iterator Stream LazyList StringBuilder Ordering Ordered Numeric PartialFunction
    Character
    ListSet Heap AnyHeapRef BitVectors Conversion
    printf assume identity locally classOf
    reads modifies objectId indexedAt
    any2RelReasoning any2EqProof Tuple1 Tuple Product Equals Symbol compiletime
""")

# What a wildcard import of one of Stainless's packages binds, besides the prelude's definitions.
PACKAGE_MEMBERS = {
    "stainless.lang": _words("""
        ghost because forall choose decreases error partialEval specialize inline unfold BigInt
        ghostExpr old snapshot freshCopy swap print indexedAt tupleToString
        reads modifies objectId Heap
        Exception Try Success Failure Real Rational
    """),
    STATIC_CHECKS: _words("require assert Ensuring"),
    "stainless.math": _words("""
        Pi E sin cos tan asin acos atan atan2 sinh cosh tanh exp expm1 log log10 log1p pow sqrt cbrt
        hypot ceil floor rint round toDegrees toRadians
    """),
    "stainless.proof": _words("check"),
}

# The members that Scala's own classes have, whether or not we model them. No extension hides one.
JAVA_METHODS = ("toString", "hashCode", "clone")  # an override may have `()` or not
UNIVERSAL_MEMBERS = _words("""
    == != ## equals toString hashCode getClass isInstanceOf asInstanceOf
""")
REFERENCE_MEMBERS = _words("eq ne synchronized notify notifyAll wait")
PRODUCT_MEMBERS = _words("""
    productArity productElement productElementName productElementNames productIterator
    productPrefix canEqual
""")
_ARITHMETIC = "+ - * / % < <= > >= << >> & | ^ unary_- unary_~"
_CONVERSIONS = "toByte toShort toChar toInt toLong toFloat toDouble"
MACHINE_INTEGER_MEMBERS = _words(f"{_ARITHMETIC} {_CONVERSIONS} >>> unary_+")
BOOLEAN_MEMBERS = _words("&& || & | ^ unary_!")
BIG_INT_MEMBERS = _words(f"""
    {_ARITHMETIC} {_CONVERSIONS} /% &~ abs bigInteger bitCount bitLength byteValue charValue
    clearBit compare compareTo doubleValue flipBit floatValue gcd intValue isProbablePrime
    isValidByte isValidChar isValidDouble isValidFloat isValidInt isValidLong isValidShort isWhole
    longValue lowestSetBit max min mod modInverse modPow pow setBit shortValue sign signum testBit
    to toByteArray underlying until
""")
STRING_MEMBERS = _words("""
    + charAt chars codePointAt codePointBefore codePointCount codePoints compareTo
    compareToIgnoreCase concat contains contentEquals describeConstable endsWith equalsIgnoreCase
    formatted getBytes getChars indent indexOf intern isBlank isEmpty lastIndexOf length lines
    matches offsetByCodePoints regionMatches repeat replace replaceAll replaceFirst split
    startsWith strip stripIndent stripLeading stripTrailing subSequence substring toCharArray
    toLowerCase toUpperCase transform translateEscapes trim
""")
ARRAY_MEMBERS = _words("apply update length clone") | UNIVERSAL_MEMBERS | REFERENCE_MEMBERS
# The members of the prelude's classes that Stainless has only as extensions, or not at all.
ADDED_MEMBERS = {
    "stainless.lang.Set": _words(
        "exists filter flatMap forall map nonEmpty size toList withFilter"
    ),
    "stainless.lang.Map": _words("isEmpty keySet keys nonEmpty toList values"),
}
TUPLE_MEMBERS = _words("""
    ++ *: :* copy drop head init last map reverse size splitAt tail take toArray toIArray toList zip
""")
FUNCTION_MEMBERS = _words("apply andThen compose curried tupled")

# What Predef adds to numbers, characters and Booleans.
RICH_MEMBERS = _words("""
    < <= > >= abs signum doubleValue floatValue intValue isValidByte isValidChar isValidShort
    isValidLong isWhole round toOctalString isControl isSpaceChar isTitleCase toTitleCase getType
    getNumericValue booleanValue charValue
""")
# Members that Predef or Stainless's library adds to some type, and that we do not model.
FOREIGN_MEMBERS = _words("""
    toDouble toFloat toScala mkString toArray toSeq toVector iterator foreach to until pow gcd
    throwing invariant values valueOf fromOrdinal tupled curried pre
    isValidInt toBinaryString toHexString sign longValue shortValue byteValue isUpper isLower
    toUpper toLower asDigit isWhitespace isLetterOrDigit size head tail zip toList nn formatted
    bitLength testBit compare compareTo isDigit isLetter neverHolds ^^ sum product
    sorted sortBy sortWith zipWithIndex reduce reduceLeft reduceRight collect distinct min max
""")

ANNOTATIONS = _words("""
    axiom fact law solve induct opaque extern library ignore invariant intrinsic
    ghost pure inline inlineOnce inlineInvariant tailrec main unchecked mutable keep partialEval
    traceInduct deprecated nowarn targetName infix specialized export internal erasable wrapping
""")
FOREIGN_ANNOTATIONS = _words("dropVCs anyHeapRef refEq")
