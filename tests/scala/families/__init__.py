"""Generators of programs, each for a part of Scala where a front end can misread the source.

A family is a module with a function `write(w)`, which fills a `Writer`. It need not know what its
program means, or even whether it compiles: Scala decides that.
"""

from importlib import import_module

_NAMES = (
    "aliases",
    "anonymous_classes",
    "arguments",
    "arithmetic",
    "by_name",
    "comprehensions",
    "conversions",
    "evaluation_order",
    "extensions",
    "givens",
    "implicits",
    "imports",
    "initialisation",
    "library",
    "linearisation",
    "loops",
    "overloads",
    "patterns",
    "repeated",
    "shadowing",
    "strings",
    "visibility",
)

FAMILIES = {name: import_module(f"{__name__}.{name}").write for name in _NAMES}
