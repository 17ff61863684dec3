package stainless.lang

/** A reason for a failure. It can be passed around, but neither compared nor taken apart. */
final class Exception(message: String = "")
