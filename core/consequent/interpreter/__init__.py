"""Runs the core language. It shares no code with the solver, so that it can catch its mistakes.

| Module | Job |
| --- | --- |
| `interpreter` | the entry point: one run from an `Input` to a result |
| `scopes` | the functions, lambdas and quantifiers around a target |
| `compiler`, `operations`, `code` | expressions as flat segments of operations on registers |
| `machine`, `memory` | runs segments on a stack of its own, and counts the work; past results |
| `primitives`, `measures` | the meaning of operators, and of `decreases` |
| `runtime` | what compiled code runs against; preconditions and termination |
| `oracle`, `validity` | what cannot simply be run: invariants of inputs, missing bodies, `forall` |
| `native` | the same functions as generated Python, to screen many inputs quickly |
| `domains`, `enumeration` | the values of each sort: in order, at random, and smaller |
| `search`, `narrowing` | the search for an input that passes a test |
| `shrinking`, `row_edits` | the shrink loop |
| `testing` | evaluates and tests guessed expressions on sample inputs |
"""

from consequent.interpreter.code import Closure, Event, EventKind, Frame
from consequent.interpreter.interpreter import Interpreter
from consequent.interpreter.oracle import ForallDecider, OpenForall
from consequent.interpreter.results import Failed, GaveUp, Rejected, Result, Returned

__all__ = [
    "Closure",
    "Event",
    "EventKind",
    "Failed",
    "ForallDecider",
    "Frame",
    "GaveUp",
    "Interpreter",
    "OpenForall",
    "Rejected",
    "Result",
    "Returned",
]
