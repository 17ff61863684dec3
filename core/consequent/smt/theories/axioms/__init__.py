"""Axioms and facts, by instances at the calls that a query makes.

Every instance is a consequence of its axiom, so proofs are sound for axioms of any shape. For the
classes of Jacobs and Kuncak, "On Complete Reasoning about Axiomatic Specifications", these
instances are also enough: `prover.axioms` shows when that is so.

| Module | Job |
| --- | --- |
| `clauses` | an axiom as separate statements, and a fact without its proof |
| `templates` | a clause as one term over its variables |
| `substitution` | replacing parts of a term |
| `triggers` | which terms of a clause to match, with the matcher in `theories.triggers` |
| `matches` | a match's type arguments, and whether a model satisfies its instance |
| `instances` | the theory: which matches to take, and their lemmas |
"""
