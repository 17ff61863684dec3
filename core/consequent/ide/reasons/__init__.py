"""Why a proved obligation holds, in a few lines of Scala. `ide.projections` does this for sets.

| Module | Job |
| --- | --- |
| `result` | a reason as text |
| `terms` | the solver's terms as Scala |
| `cases` | an obligation as conjunctions of terms, one for each way through the body |
| `words` | the step that closes a proof about `::`, `++` and `reverse` |
| `instances` | the instances of axioms and facts that close a proof |
"""
