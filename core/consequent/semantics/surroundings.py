"""What a local class sees of the code around it: its names, and the conditions that hold there."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import field, replace

from consequent.records import record
from consequent.semantics.notes import Reference
from consequent.semantics.symbols import Scope
from consequent.syntax import tree
from consequent.syntax.traversal import free_names, walk


@record
class Local:
    """A name of the code around a class. Without a `definition`, the class cannot use it."""

    reference: Reference
    definition: tree.Param | tree.ValDef | tree.FunctionDef | tree.TypeParam | None
    is_implicit: bool = False


@record
class Surroundings:
    """The names and conditions that hold at one place in a member."""

    scope: Scope  # with the imports and the local classes
    terms: Mapping[str, Local] = field(default_factory=dict)
    types: Mapping[str, Local] = field(default_factory=dict)
    facts: tuple[tree.Expr, ...] = ()
    is_exact: bool = True  # the facts are all that must hold for a run to get here

    def binding(self, terms: Mapping[str, Local]) -> Surroundings:
        """What is known of a variable says nothing of another that hides it."""
        has_implicits = any(it.is_implicit for it in terms.values())
        kept = self.without_code(lambda it: has_implicits or bool(terms.keys() & free_names(it)))
        facts = tuple(it for it in self.facts if terms.keys().isdisjoint(free_names(it)))
        is_exact = self.is_exact and len(facts) == len(self.facts)
        return replace(self, terms={**kept.terms, **terms}, facts=facts, is_exact=is_exact)

    def without_code(self, would_change: Callable[[tree.Node], bool]) -> Surroundings:
        """The class gets no copy of a `val` or a `def` that might mean something else in it."""
        terms = {
            name: replace(it, definition=None)
            if it.definition and is_code(it) and would_change(it.definition)
            else it
            for name, it in self.terms.items()
        }
        return replace(self, terms=terms)

    def knowing(self, fact: tree.Expr) -> Surroundings:
        if names_this(fact):
            return replace(self, is_exact=False)
        return replace(self, facts=(*self.facts, fact))


UNUSABLE = Local(Reference("", ""), None)


def is_code(local: Local) -> bool:
    return isinstance(local.definition, tree.ValDef | tree.FunctionDef)


def names_this(node: tree.Node) -> bool:
    return any(isinstance(it, tree.This | tree.Super) for it in walk(node))
