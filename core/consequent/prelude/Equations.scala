package stainless.equations

/** The reason for a step that needs none. */
def trivial: Boolean = true

/** Makes a Boolean reason out of a call to a lemma of any type. */
def keepEvidence[C](x: C): Boolean = true
