"""The numbers that steer the search for proofs and counterexamples, each with its reason.

None of them can make a verdict wrong. They decide how soon an answer comes, and whether it comes
within the budget. "Work" is in the units of `ir.budget`, of about a microsecond each. A "round" is
one question to Z3, followed by the theories' lemmas about its model.

Read a number as `tuning.NAME`, after `from consequent import tuning`.
"""

# --- The solver ---


# --- Symbolic execution ---


# --- Closures and comprehensions ---


# --- Folds and inferred contracts ---


# --- Triggers and quantifiers ---


# --- The search for failing inputs, and shrinking ---


# --- The keys of obligations ---


# --- The prover ---
