"""Loops: their invariants, and the runs that break a check in or after them.

docs/internals/loops.md gives the argument.

| Module | Job |
| --- | --- |
| `decide` | an obligation of a function that has loops, stage by stage |
| `shapes` | which local functions are loops |
| `nest` | the loops of a function, each with what it can see of its surroundings |
| `summaries` | the program in which invariants stand for loops |
| `samples` | the states that real runs come to, and the values of guesses there |
| `guesses`, `numbers`, `indices`, `contracts` | candidates for invariants |
| `inference` | the candidates that are proved |
| `unrolling` | a symbolic run through the first iterations |
"""
