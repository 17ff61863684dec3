"""Axioms and facts, by instances at the calls that a query makes.

Every instance is a consequence of its axiom, so proofs are sound for axioms of any shape. For the
classes of Jacobs and Kuncak, "On Complete Reasoning about Axiomatic Specifications", these
instances are also enough: `solver.axioms` shows when that is so.

| Module | Job |
| --- | --- |
| `clauses` | an axiom as separate statements, and a fact without its proof |
| `templates` | a clause as one term over its variables |
| `substitution` | replacing parts of a term |
| `triggers` | which terms to match, and how they give the variables |
| `matching` | the matches in a query |
| `instances` | the theory: which matches to take, and their lemmas |
"""
