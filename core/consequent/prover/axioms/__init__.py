"""When instances of axioms are enough, so that a model of them is a counterexample.

This follows sections 5 to 8 of Jacobs and Kuncak, "On Complete Reasoning about Axiomatic
Specifications". Proofs never rest on anything here.

| Module | Job |
| --- | --- |
| `background` | the axioms of one goal: their instances, and which failing runs count |
| `groups`, `locality` | the functions that axioms tie together, and their order in a chain |
| `constraints`, `classes` | what is said of one function, and whether that is local |
| `relations`, `witnesses`, `arithmetic` | the side conditions |
| `prover` | the queries that discharge them |
| `seeds` | calls at chosen values, such as where pieces overlap |
| `certificate` | checking a counterexample's results against the axioms |
| `small_models`, `shrinking` | finding a smaller one, with the solver and without |
| `consistency`, `simple_models`, `report` | an axiom's own obligation, and its class |
"""
