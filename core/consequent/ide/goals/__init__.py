"""The goal of an obligation: what is to be shown and what is known there, as Scala.

| Module | Job |
| --- | --- |
| `result` | the goal as text and places |
| `context` | what is known at one point of a function |
| `cases` | the cases of an obligation, each with its context and its claim |
| `progress` | which of those cases the prover can show |
| `attempt` | where the search for an induction and its lemmas is stuck |
"""
