"""Proving goals, and deciding obligations.

| Module | Job |
| --- | --- |
| `prove` | the one entry: `prove(goal, lemmas, budget)`, and `Session` for several questions |
| `goals` | what can be proved: a check of a function, a claim, or a formula |
| `answers` | what comes back: `Proved`, `Refuted` or `Open` |
| `states` | the state machine that unfolds, tests and inducts |
| `lemmas`, `premises` | proved claims for later proofs; what a proof rests on |
| `induction`, `houdini` | induction by a scheme; the largest set of candidates that holds |
| `finder`, `discovery` | the search for the lemmas that a proof lacks |
| `decide` | from an obligation to its outcome, through the above or `termination` and `axioms` |
"""
