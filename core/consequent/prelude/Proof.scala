package stainless.proof

/** The proof of a step that needs none. */
def trivial: Boolean = true

/** `prop`, shown by `proof`. */
def by(proof: Boolean)(prop: Boolean): Boolean = proof && prop

implicit class Refutable(prop: Boolean) {

  /** States that this is false for all arguments. */
  def neverHolds: Boolean = {
    require(!prop)
    true
  }
}
