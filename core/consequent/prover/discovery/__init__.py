"""Proof by induction, with the lemmas that it needs found on the way.

docs/internals/prover.md describes the method, and why it is sound.

| Modules | Job |
| --- | --- |
| `terms`, `algebra`, `arithmetic`, `lists` | terms with variables, and their normal forms |
| `translation`, `definitions`, `recursion` | what a program's functions mean, as terms |
| `obligations` | the goal, and the axioms and facts that it may use |
| `conjectures`, `knowledge`, `rewriting` | lemmas, and simplifying with them |
| `cases`, `case_analysis`, `schemes`, `solver_steps` | splits, hypotheses, and the solver |
| `generalisation`, `enumeration` | the two sources of conjectures |
| `evaluation`, `testing` | ruling out the false ones |
| `search`, `discovery`, `meter` | the order in which all this is tried, and its limits |
| `statements` | the result, as data for people |
"""
